import pickle
from pathlib import Path
from typing import Any

import hwml
import numpy as np
import pandas as pd
import pytest
from conftest import Loader

SCALE = """
_types: { Gear: { enum: [park, drive] }, Triple: { array: float, length: 3 } }
force: { input: hardware, units: N, range: [0, 5000] }
count: { input: user, type: int, value: 1 }
gear: { input: user, type: Gear, value: park }
label: { input: user, value: none }
push: { input: user, type: Triple, value: [0, 0, 0] }
gain: 2.0
work: { formula: prev.work + gain * raw(force) * raw(dt), state: true, output: log }
twice: { formula: 2 * count, output: log }
moves: { formula: gear.drive, output: log }
shown: { formula: gear, output: log }
echo: { formula: label, output: log }
side: { formula: "push[1]", output: log }
root: { formula: sqrt(count), output: log }
"""


def test_arrays_of_every_type_go_in_and_come_out(load: Loader) -> None:
    inputs = {
        "force [kN]": np.array([1, 2, 3], np.float32),
        "count": np.array([9, 0, 4, 0, 2**61, 0])[::2],
        "gear": ["park", "drive", "park"],
        "label": np.array(["a", "", "b, c"]),
        "push": np.arange(9).reshape(3, 3),
    }
    run = load(SCALE).run(inputs)
    assert list(run) == ["tick", "time", "work", "twice", "moves", "shown", "echo", "side", "root"]
    assert run["work"].tolist() == [20, 60, 120]
    assert run["twice"].tolist() == [18, 8, 2**62]
    assert run["moves"].dtype == bool and run["moves"].tolist() == [False, True, False]
    assert (run["shown"].tolist(), run["echo"].tolist()) == (inputs["gear"], ["a", "", "b, c"])
    assert run["side"].tolist() == [1, 4, 7]
    assert pd.DataFrame(run).shape == (3, 9)


def test_a_dataframe_is_timed_as_a_trace_is(load: Loader) -> None:
    model = load(SCALE)
    by_time = model.run(pd.DataFrame({"time": [5.0, 5.02], "force": [100, 200]}))
    assert by_time["work"].tolist() == [2, 4, 8]
    by_dates = model.run(
        pd.DataFrame({"time": pd.date_range("2024-01-01", periods=2, freq="20ms"), "force": [100, 200]})
    )
    assert by_dates["work"].tolist() == [2, 4, 8]
    by_steps = model.run({"dt": [0.5, 0.25], "force": [1, 4]}, duration=1.0)
    assert (by_steps["time"].tolist(), by_steps["work"].tolist()) == ([0, 0.25, 0.5, 0.75], [1, 3, 5, 7])
    assert model.run({"force": [100]}, ticks=3)["work"].tolist() == [2, 4, 6]


@pytest.mark.parametrize("unit", ["", " [ms]", " (us)"])
def test_durations_keep_their_own_unit(load: Loader, unit: str) -> None:
    model = load("pulse: { input: user, units: ms, output: log }")
    spans = np.array([250, 250], "timedelta64[ms]")
    run = model.run({f"pulse{unit}": spans, f"dt{unit}": spans})
    assert (run["pulse"].tolist(), run["time"].tolist()) == ([250, 250], [0, 0.25])


def test_ticks_one_by_one_give_the_numbers_of_a_run(press: hwml.Model) -> None:
    setpoints, gains = np.linspace(300, 700, 400), {"control.kp": np.float64(0.2)}
    run = press.run({"setpoint": setpoints}, set=gains)
    for _ in range(2):
        press.reset(set=gains)
        assert [press.tick({"setpoint": value})["ram.drive"] for value in setpoints] == run["ram.drive"].tolist()
    assert not np.array_equal(press.run({"setpoint": setpoints})["ram.drive"], run["ram.drive"])
    assert press.outputs["loadCell.force"] == hwml.Port("float", "N") and press.tick_rate == 1000


def test_set_takes_units_lists_and_strings(load: Loader) -> None:
    values = {"force": "2 kN", "gain": 3, "push": np.array([1, 2, 3]), "gear": "drive", "label": " 7 µ"}
    run = load(SCALE).run(ticks=1, set=values, signals=["work", "push[2]", "moves", "echo"])
    assert [column[0] for column in run.values()] == [0, 0, 60, 3, True, " 7 µ"]


def test_a_fault_names_its_signal_and_tick_and_keeps_the_rows_before(load: Loader) -> None:
    model = load(SCALE)
    with pytest.raises(hwml.Fault, match="tick 2: not a number") as raised:
        model.run({"count": [4, 1, -1, 9]}, set={"force": 1})
    fault = pickle.loads(pickle.dumps(raised.value))
    assert (fault.signal, fault.tick, fault.partial["root"].tolist()) == ("root", 2, [2, 1])
    model.tick({"force": 100})
    with pytest.raises(hwml.Fault, match="force"):
        model.tick({"force": float("nan")})
    assert model.tick({"force": 100})["work"] == 4


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"inputs": {"force": [1], "count": [2.5]}}, "`count`, row 0: `2.5` is not a whole number"),
        ({"inputs": {"force": [1, None]}}, "row 1: `None` is not a number"),
        ({"inputs": {"force": [1], "gear": ["drve"]}}, "did you mean `drive`"),
        ({"inputs": {"force": [1], "gear": [1]}}, "not a value of `Gear`"),
        ({"inputs": {"force": [1, 2], "count": [1]}}, "has 2 rows"),
        ({"inputs": {"force [m]": [1]}}, "force"),
        ({"inputs": {"force": 3}}, "single value"),
        ({"inputs": {"force": [1j]}}, "complex"),
        ({"inputs": {"force": [1, 1], "time": [1, 0]}}, "time falls"),
        ({"inputs": {"force": [1], "dt": [0]}, "duration": 1}, "never reaches"),
        ({"ticks": 1}, "no value for `force`"),
        ({"ticks": -1}, "cannot be -1"),
        ({"duration": float("nan")}, "cannot be nan"),
        ({"set": {"force": 1}}, "no length"),
        ({"ticks": 1, "set": {"gian": 1}}, "did you mean `gain`"),
        ({"ticks": 1, "set": {"gain": float("nan")}}, "`gain` takes a value"),
        ({"ticks": 1, "set": {"gain": object()}}, "no value of a model"),
        ({"ticks": 1, "signals": "wrok"}, "did you mean `work`"),
    ],
)
def test_bad_input_says_what_is_wrong(load: Loader, arguments: dict[str, Any], words: str) -> None:
    with pytest.raises(hwml.InputError, match=words):
        load(SCALE).run(**arguments)


def test_a_run_too_long_for_memory_is_refused(press: hwml.Model) -> None:
    with pytest.raises(MemoryError):
        press.run(ticks=2**62)


def test_warnings_are_pythons_own(load: Loader) -> None:
    with pytest.warns(hwml.ModelWarning) as caught:
        load(SCALE + "idle: { formula: gain }").run({"force": [1, 6000, 7000], "cuont": [1, 2, 3]})
    codes = [warning.message.args[0].code for warning in caught if isinstance(warning.message, Warning)]
    assert codes == ["unused", "unknown-column", "out-of-range"]
    assert {warning.filename for warning in caught} == {__file__, str(Path(__file__).with_name("conftest.py"))}


def test_a_runs_warnings_can_be_allowed_or_denied(load: Loader, recwarn: pytest.WarningsRecorder) -> None:
    inputs = {"force": [1, 6000, 7000], "cuont": [1, 2, 3]}
    assert len(load(SCALE, allow=["unknown-column", "out-of-range"]).run(inputs)["tick"]) == 3
    with pytest.raises(hwml.InputError, match=r"error\[unknown-column\]"):
        load(SCALE, deny="unknown-column").run(inputs)
    with pytest.raises(hwml.Fault, match=r"error\[out-of-range\]") as raised:
        load(SCALE, allow="unknown-column", deny="out-of-range").run(inputs)
    assert (raised.value.signal, raised.value.tick, len(raised.value.partial["tick"])) == ("force", 1, 1)
    assert not recwarn


def test_a_denied_range_stops_each_tick_outside_it_and_keeps_the_state(load: Loader) -> None:
    text = "x: { input: user, range: [0, 5] }\nsum: { formula: prev.sum + x, state: true, output: log }"
    model = load(text, deny="out-of-range")
    for _ in range(2):
        with pytest.raises(hwml.Fault, match="outside its range"):
            model.tick({"x": 9})
    assert model.tick({"x": 2}) == {"sum": 2}


def test_a_measured_step_warns_of_a_proof_at_the_fixed_rate(load: Loader) -> None:
    text = "step: { formula: dt, output: log }\n_assert: { short: step < 1 }"
    model = load(text)
    with pytest.warns(hwml.ModelWarning, match="`short` holds only at the fixed rate") as caught:
        assert [model.tick(dt=dt)["step"] for dt in (None, 2, 3)] == [0.01, 2, 3]
    assert len(caught) == 1
    denying = load(text, deny="unproven")
    for _ in range(2):
        with pytest.raises(hwml.InputError, match="unproven"):
            denying.tick(dt=2)


def test_errors_of_the_model_are_an_exception_with_their_places(load: Loader, tmp_path: Path) -> None:
    with pytest.raises(hwml.ModelError, match="did you mean `gain`") as raised:
        load("gain: 2\ny: { formula: gian * 2 }")
    (found,) = raised.value.diagnostics
    assert (found.code, found.file, found.line, found.column) == ("unknown-reference", "main.hwml.yaml", 2, 15)
    with pytest.raises(hwml.ModelError, match="no file"):
        hwml.load(tmp_path / "nothing.hwml.json")
    with pytest.raises(ValueError, match="f16"):
        load("a: 1", real="f16")


def test_a_loaded_model_outlives_its_files(load: Loader, tmp_path: Path) -> None:
    model = load(SCALE, real="f32")
    (tmp_path / "main.hwml.yaml").unlink()
    assert model.run(ticks=1, set={"force": 1, "gain": 0.1})["work"][0] == np.float32(0.1) * np.float32(0.01)


def test_only_a_model_that_ticks_is_proven_again(load: Loader) -> None:
    model = load("gain: 2\ny: { formula: gain, output: hardware }\n_assert: { low: y < 5 }")
    assert model.run(ticks=1, set={"gain": 9})["y"][0] == 9
    with pytest.raises(hwml.ModelError, match="unproven"):
        model.reset(set={"gain": 9})
