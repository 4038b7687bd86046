"""Runs exported FMUs in FMPy."""

import ctypes
import shutil
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import fmpy
import numpy as np
import pytest
from fmpy.fmi1 import FMICallException
from fmpy.fmi3 import FMU3Slave
from fmpy.validation import validate_fmu
from support import EXAMPLES, HERE, HWML, MIXER, WORK, bits, interpreted, run

PRESS = EXAMPLES / "press"
EXPORTS: dict[str, list[object]] = {
    "press": [PRESS],
    "rig": [HERE / "rig.hwml.yaml"],
    "mixer": [MIXER, "--expose", "level"],
    "single": [PRESS, "--sim", "--real", "f32", "--int", "i32"],
    "fixed": [MIXER, "--real", "I16F16"],
}
WARNING, ERROR = 1, 3


def path_of(name: str) -> str:
    return str(WORK / f"{name}.fmu")


@pytest.fixture(scope="module", autouse=True)
def exported() -> None:
    def export(name: str) -> None:
        # One export is built by clippy, which otherwise never sees the wrapper.
        lints = ["RUSTC_WORKSPACE_WRAPPER=clippy-driver", "RUSTFLAGS=-Dwarnings -Dclippy::undocumented_unsafe_blocks"]
        run("env", *(lints if name == "mixer" else []), HWML, "export", "fmu", *EXPORTS[name], "-o", path_of(name))
        shutil.rmtree(WORK / f"{name}.unpacked", ignore_errors=True)
        fmpy.extract(path_of(name), WORK / f"{name}.unpacked")

    with ThreadPoolExecutor(2) as pool:
        list(pool.map(export, EXPORTS))


class Instance:
    """An instance whose variables go by name, and whose log is kept."""

    def __init__(self, name: str, *, is_started: bool = True, is_logging: bool = False) -> None:
        description = fmpy.read_model_description(path_of(name))
        self.variables = {variable.name: variable for variable in description.modelVariables}
        self.period = float(description.coSimulation.fixedInternalStepSize)
        self.log: list[tuple[int, str]] = []
        self.time = 0.0
        self.fmu = FMU3Slave(guid=description.guid, modelIdentifier=name, unzipDirectory=str(WORK / f"{name}.unpacked"))
        self.fmu.instantiate(loggingOn=is_logging, logMessage=self.note)
        if is_started:
            self.start()

    def note(self, _environment: object, status: int, _category: bytes, message: bytes) -> None:
        self.log.append((status, message.decode()))

    def start(self) -> None:
        self.time = 0.0
        self.fmu.enterInitializationMode(startTime=0.0, stopTime=100.0)
        self.fmu.exitInitializationMode()

    def access(self, verb: str, path: str, *values: object) -> Any:
        variable = self.variables[path]
        kind = variable.type.replace("Enumeration", "Int64")
        return getattr(self.fmu, verb + kind)([variable.valueReference], *values)

    def __getitem__(self, path: str) -> Any:
        return self.access("get", path)[0]

    def __setitem__(self, path: str, value: object) -> None:
        self.access("set", path, [value])

    def step(self, ticks: float = 1) -> None:
        self.fmu.doStep(self.time, ticks * self.period)
        self.time += ticks * self.period

    def fails(self, words: str, call: Callable[[], object]) -> None:
        with pytest.raises(FMICallException) as raised:
            call()
        assert raised.value.status == ERROR and self.log[-1][0] == ERROR and words in self.log[-1][1]


@pytest.mark.parametrize("name", EXPORTS)
def test_fmpy_finds_nothing_wrong(name: str) -> None:
    assert validate_fmu(path_of(name)) == []


def test_the_description_has_the_models_facts() -> None:
    description = fmpy.read_model_description(path_of("mixer"))
    assert description.modelName == 'Mixer <b> & */ "co" ??/'
    assert description.description == "First line\n#error second line \\"
    variables = {variable.name: variable for variable in description.modelVariables}
    level = variables["level"]
    assert (level.unit, level.min, level.max, level.start) == ("degC", "5.0", "90.0", "5.0")
    assert level.description == "Ends a comment: */ int broken; /*"
    assert variables["gains.kp"].description == "<![CDATA[ gain ]]>"
    assert variables["recipe"].start == 'a<b & "c"'
    assert [item.name for item in variables["gear"].declaredType.items] == ["park", "slowMix", "größte"]
    assert [variables[path].causality for path in ["time", "mixer.time", "level.out"]] == [
        "independent",
        "output",
        "output",
    ]

    units = {unit.name: unit.baseUnit for unit in description.unitDefinitions}
    assert (units["degC"].K, units["degC"].factor, units["degC"].offset) == (1, 1, 273.15)
    assert (units["rpm"].rad, units["rpm"].s, units["rpm"].factor) == (1, -1, pytest.approx(np.pi / 30))

    instance = Instance("mixer", is_started=False)
    starts = {"level": 5, "gear": 1, "switch": 4, "gains.default": True, "recipe": 'a<b & "c"'}
    assert {path: instance[path] for path in starts} == starts


def test_inputs_that_a_simulation_feeds_are_left_out() -> None:
    variables = Instance("single").variables.values()
    assert [variable.name for variable in variables if variable.causality == "input"] == ["setpoint", "guard.reset"]


@pytest.mark.parametrize("ticks", [1, 20])
def test_a_simulation_equals_hwml_run(ticks: int) -> None:
    setpoints = np.array(
        [(0, 400), (0.5, 400), (0.5, 700), (2, 700)], dtype=[("time", float), ("setpoint", np.float32)]
    )
    result = fmpy.simulate_fmu(path_of("single"), stop_time=2, output_interval=ticks / 1000, input=setpoints)
    trace = "time,setpoint\n0,400\n0.5,700\n"
    expected = interpreted(PRESS, *EXPORTS["single"][1:], "--duration", "2s", trace=trace)
    for path in ["loadCell.force", "ram.drive"]:
        # The first sample is tick 0's, and each later one that of its step's last tick.
        rows = expected[path][:1] + expected[path][ticks - 1 :: ticks]
        assert bits(list(result[path])) == bits([np.float32(row) for row in rows])
    assert abs(result["loadCell.force"][-1] - 700) < 20


@pytest.mark.parametrize("name, profile", [("mixer", []), ("fixed", ["--real", "I16F16"])])
def test_every_kind_of_value_crosses(name: str, profile: list[str]) -> None:
    values = {"enabled": True, "level": 21.7, "table[1][2]": 0.3, "gains.kp": 1.1, "switch": 7, "recipe": "süß"}
    instance = Instance(name)
    for path, value in values.items():
        instance[path] = value
    instance["gains.gears[1]"] = instance["gear"] = 2
    instance.step(5)
    trace = ",".join(values) + "\n" + ",".join(map(str, values.values()))
    expected = interpreted(MIXER, *profile, "--ticks", 5, trace=trace)
    for path in ["höhe", "sums[1]", "echo.kp", "class", "mixer.time"]:
        assert bits([instance[path]]) == bits(expected[path][-1:])
    assert [instance[path] for path in ["title", "echo.label", "echo.gears[1]", "mixer.gear"]] == ["süß", "stock", 2, 2]
    assert instance["time"] == 0.1


def test_a_step_pushes_and_pops_one_item() -> None:
    instance = Instance("mixer", is_logging=True)
    instance["doses.push"], instance["doses.pushed"], instance["pairs.pop"] = True, 9, True
    instance["names.push"], instance["names.pushed"] = True, "salt"
    instance.step()
    assert instance["dose"] == 9
    instance.step(2)
    assert [instance[path] for path in ["dose", "pairs.hasPopped", "pairs.popped[0]"]] == [0, True, 1]
    assert not instance["names.hasPopped"] and not instance.log
    instance["names.pop"] = True
    instance.step()
    assert instance["names.popped"] == "salt" and instance.log == [(WARNING, "the buffer `names` refused an item")]


def test_a_controller_closes_the_loop_with_a_plant() -> None:
    controller, plant = Instance("press"), Instance("rig")
    forces = []
    for _ in range(1500):
        controller["loadCell.counts"], controller["ram.position"] = plant["counts"], plant["position"]
        controller.step()
        plant["drive"] = controller["ram.drive"]
        plant.step()
        forces.append(controller["loadCell.force"])
    assert bits(forces) == bits(interpreted(PRESS, "--sim", "--ticks", 1500)["loadCell.force"])
    assert abs(forces[-1] - 400) < 5


def test_two_instances_do_not_disturb_each_other() -> None:
    first, second, failing = (Instance("single") for _ in range(3))
    second["setpoint"] = 250
    failing["setpoint"] = float("nan")
    for tick in range(600):
        first.step()
        second.step()
        if tick == 300:
            failing.fails("NaN", failing.step)
    for instance, setpoint in [(first, 400), (second, 250)]:
        expected = interpreted(PRESS, *EXPORTS["single"][1:], "--ticks", 600, "--set", f"setpoint={setpoint}")
        assert instance["loadCell.force"] == np.float32(expected["loadCell.force"][-1]) and not instance.log


def test_a_saved_state_undoes_steps_and_faults() -> None:
    instance = Instance("mixer")
    instance.step(3)
    state, time = instance.fmu.getFMUState(), instance.time
    instance.step(4)
    expected = instance["höhe"]
    instance["switch"] = 0
    instance.fails("fmi3DoStep: tick 7: division by zero in `class`", instance.step)
    instance.fails("state Terminated", instance.step)

    instance.fmu.setFMUState(state)
    instance.time = time
    assert (instance["switch"], instance["mixer.time"]) == (4, 2)
    instance.step(4)
    assert instance["höhe"] == expected

    other, stale = Instance("mixer"), ctypes.c_void_p(state.value)
    other.fails("has not saved", lambda: other.fmu.setFMUState(state))
    instance.fmu.freeFMUState(state)
    instance.fails("has freed", lambda: instance.fmu.setFMUState(stale))
    instance.fmu.reset()
    instance.start()
    instance.step(7)
    assert instance["höhe"] == expected


def test_a_large_state_needs_little_stack() -> None:
    instance = Instance("rig")
    instance["drive"] = 50

    def work() -> object:
        instance.fmu.setFMUState(instance.fmu.getFMUState())
        instance.step(10)
        moved = instance["position"]
        instance.fmu.reset()
        return moved > 0

    usual = threading.stack_size(256 * 1024)
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(work).result()
    threading.stack_size(usual)


def test_a_range_warns_once_for_each_crossing() -> None:
    instance = Instance("mixer")
    for is_logging in [False, True]:
        instance.fmu.setDebugLogging(is_logging, ["logStatusWarning"])
        for level in [20, 95, 96]:
            instance["level"] = level
            instance.step(2)
    assert instance.log == [(WARNING, "tick 8: `level` is outside its range")]


def test_initial_outputs_follow_the_initial_inputs() -> None:
    instance = Instance("mixer", is_started=False)
    instance.fmu.enterInitializationMode()
    assert instance["class"] == 25
    instance["switch"] = 5
    assert instance["class"] == 20
    instance["switch"] = 0
    instance.fmu.exitInitializationMode()
    state = instance.fmu.getFMUState()
    instance.fails("no outputs yet", lambda: instance["class"])
    instance.fmu.setFMUState(state)
    instance["switch"] = 2
    instance.step()
    assert (instance["class"], instance["mixer.time"]) == (50, 0)


def reference(instance: Instance, path: str) -> Any:
    return (ctypes.c_uint32 * 1)(instance.variables[path].valueReference)


WRONG_CALLS: list[tuple[str, Callable[[Instance], object]]] = [
    *(("no whole number of ticks", lambda it, n=n: it.step(n)) for n in [1.5, 0.4, 0, -1, 1e300, np.inf, np.nan]),
    ("but the FMU is at 0.0 s", lambda it: it.fmu.doStep(1.0, it.period)),
    ("but the FMU is at 0.0 s", lambda it: it.fmu.doStep(np.nan, it.period)),
    ("after the stop time", lambda it: it.step(5001)),
    ("no variable has the reference 4000000000", lambda it: it.fmu.getFloat64([4_000_000_000])),
    ("no variable has the reference 999", lambda it: it.fmu.setBoolean([999], [True])),
    ("as Float64, not Int64", lambda it: it.fmu.getInt64([it.variables["level"].valueReference])),
    ("no variable of that type", lambda it: it.fmu.getUInt8([1])),
    ("`class` is no input", lambda it: it.access("set", "class", [1])),
    ("items 0 to 2, and not 3", lambda it: it.access("set", "gear", [3])),
    ("`recipe`: a string must be UTF-8 of at most 32", lambda it: it.access("set", "recipe", ["x" * 33])),
    ("cannot hold 40000.0", lambda it: it.access("set", "level", [40000.0])),
    ("cannot hold NaN", lambda it: it.access("set", "level", [np.nan])),
    ("1 references have 2 values", lambda it: it.fmu.getFloat64([0], 2)),
    ("null pointer", lambda it: it.fmu.fmi3GetFloat64(it.fmu.component, reference(it, "level"), 1, None, 1)),
    ("null pointer", lambda it: it.fmu.fmi3SetFloat64(it.fmu.component, None, 1, None, 1)),
    ("this call needs Instantiated", lambda it: it.fmu.enterInitializationMode()),
    ("this call needs Initialization Mode", lambda it: it.fmu.exitInitializationMode()),
    ("state Terminated", lambda it: (it.fmu.terminate(), it.access("set", "level", [1.0]))),
    ("does not support", lambda it: it.fmu.enterEventMode()),
    ("no log category", lambda it: it.fmu.setDebugLogging(True, ["logAll"])),
]


@pytest.mark.parametrize("words, call", WRONG_CALLS)
def test_a_wrong_call_is_an_error(words: str, call: Callable[[Instance], object]) -> None:
    instance = Instance("fixed")
    instance.fails(words, lambda: call(instance))


def test_a_step_needs_an_initialized_instance() -> None:
    instance = Instance("press", is_started=False)
    instance.fails("the FMU is in the state Instantiated, and this call needs Step Mode", instance.step)
    with pytest.raises(FMICallException):
        instance.fmu.fmi3Terminate(None)


def test_another_fmus_token_is_refused() -> None:
    instance = Instance("press")
    instance.fmu.guid = fmpy.read_model_description(path_of("single")).guid
    with pytest.raises(Exception, match="Failed to instantiate"):
        instance.fmu.instantiate(logMessage=instance.note)
    assert "instantiation token" in instance.log[-1][1]
