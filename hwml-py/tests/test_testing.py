import csv
import re
import runpy
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from pathlib import Path

import hwml
import numpy as np
import pandas as pd
import pytest
from conftest import EXAMPLES, Loader

COMMAND = Path(sys.executable).with_name("hwml")


def test_the_table_is_that_of_the_command(vat: hwml.Model, tmp_path: Path) -> None:
    table = vat.test("fill", runs=50, seed=3)
    done = subprocess.run(
        [COMMAND, "test", tmp_path, "--runs", "50", "--seed", "3", "--format", "csv"],
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 4
    header, *rows = csv.reader(done.stdout.splitlines())
    assert header == list(table) == list(pd.DataFrame(table).columns)
    for name, cells in zip(header, zip(*rows, strict=True), strict=True):
        read = {"U": str, "b": "true".__eq__}.get(table[name].dtype.kind, lambda cell: float(cell or "nan"))
        np.testing.assert_array_equal(table[name], [read(cell) for cell in cells])
    assert table["passed"].any() and np.isnan(table["peak"]).any()
    assert [failure.code for failure in table.failures] == ["test-failed"] * 2
    assert all(failure.message in done.stderr for failure in table.failures)


def test_a_denied_range_fails_the_runs_that_leave_it(load: Loader) -> None:
    model = """
k: 0
y: { formula: k * tick, range: [0, 6], output: log }
_tests: { t: { ticks: 3, vary: { k: { each: [3, 4] } }, measure: { m: y } } }"""
    assert load(model).test("t")["passed"].tolist() == [True, True]
    table = load(model, deny="out-of-range").test("t")
    assert table["passed"].tolist() == [True, False]
    assert "`y` outside its range" in table.failures[0].message


def test_a_test_is_found_by_name(press: hwml.Model) -> None:
    assert press.tests == ["step", "overload"]
    table = press.test("overload")
    assert table["passed"].tolist() == [True] and not table.failures
    with pytest.raises(hwml.InputError, match="did you mean `step`"):
        press.test("stop")


@pytest.mark.parametrize(
    ("work", "count"),
    [(lambda model: model.run(ticks=10**8, signals=[]), "tick"), (lambda model: model.test("long"), "run")],
    ids=["run", "test"],
)
def test_ctrl_c_stops_the_work_and_keeps_the_finished_rows(
    load: Loader, work: Callable[[hwml.Model], object], count: str
) -> None:
    model = load("""
y: { formula: noise() + noise(), output: log }
_tests: { long: { ticks: 20, runs: 1e8, measure: { last: y } } }""")
    # The timer's thread can send the signal only because the work has let go of the interpreter's lock.
    timer = threading.Timer(1, signal.raise_signal, [signal.SIGINT])
    timer.start()
    with pytest.raises(hwml.Interrupted) as raised:
        work(model)
    timer.join()
    (length,) = {len(column) for column in raised.value.partial.values()}
    assert 0 < length < 10**8 and raised.value.partial[count][0] == 0


def test_ctrl_c_stops_the_command() -> None:
    arguments = ["test", str(EXAMPLES / "press"), "overload", "--runs", "1000000000", "--format", "csv"]
    with subprocess.Popen([COMMAND, *arguments], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        assert process.stdout
        rows = [process.stdout.readline() for _ in range(2)]
        process.send_signal(signal.SIGINT)
        messages = process.communicate(timeout=60)[1]
    assert rows == ["test,run,passed\n", "overload,0,true\n"]
    assert process.returncode == 130 and "Traceback" not in messages


def test_the_tuning_example_improves_the_gains(tmp_path: Path) -> None:
    example = runpy.run_path(str(EXAMPLES / "press" / "tune.py"))
    before, after = example["main"](tmp_path / "tuned.png", evaluations=40)
    assert after < 0.9 * before
    assert (tmp_path / "tuned.png").read_bytes().startswith(b"\x89PNG")


def test_the_manual_is_true(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    monkeypatch.chdir(EXAMPLES.parent)
    (block,) = re.findall(r"```python\n(.*?)```", Path("docs/python.md").read_text(), re.DOTALL)
    (tmp_path / "manual.py").write_text(block)
    assert len(runpy.run_path(str(tmp_path / "manual.py"))["table"]["run"]) == 100
