#!/usr/bin/env python3
"""Times a test's runs: against the same loop in Numba, from Python, and on Dask's workers. Needs a Unix.

Usage: pip install './hwml-py[dask]' numba; sweep.py [speed] [memory] [python] [cluster]; all by default.
"""

import resource
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import hwml
import numba
import numpy as np
from commands import CHECKOUT, HWML, PRESS, SCRATCH, measure, write
from distributed import Client, LocalCluster
from numpy.typing import NDArray

SERVO = Path(__file__).parent / "models" / "servo.hwml.yaml"
TICKS = 2000
ROUNDS = 9

Floats = NDArray[np.float64]


@numba.njit(parallel=True, error_model="numpy")
def by_hand(kps: Floats, masses: Floats, frictions: Floats) -> tuple[Floats, Floats, NDArray[np.bool_]]:
    count = len(kps)
    peaks, efforts, passed = np.empty(count), np.empty(count), np.empty(count, np.bool_)
    for run in numba.prange(count):
        kp, mass, friction = kps[run], masses[run], frictions[run]
        integral = speed = position = peak = effort = error = 0.0
        in_travel = True
        for _ in range(TICKS):
            error = 1.0 - position
            integral = min(max(integral + 90.0 * error * 0.001, -20.0), 20.0)
            drive = min(max(kp * error + integral, -50.0), 50.0)
            peak = max(peak, position)
            effort += drive * drive * 0.001
            in_travel &= position < 2.0
            speed += (drive - friction * speed) / mass * 0.001
            position += speed * 0.001
        peaks[run], efforts[run], passed[run] = peak, effort, in_travel and abs(error) < 0.1
    return peaks, efforts, passed


def timed(work: Callable[[], Any]) -> tuple[float, float]:
    """Seconds by the clock, and of the processor."""

    def used() -> float:
        both = (resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
        return sum(usage.ru_utime + usage.ru_stime for usage in both)

    start, before = time.perf_counter(), used()
    work()
    return time.perf_counter() - start, used() - before


def contest(contestants: dict[str, Callable[[], Any]]) -> None:
    """Lets two take turns. Prints the best round of each, and the ratio of the first to the second."""
    rounds = [[timed(work) for work in contestants.values()] for _ in range(ROUNDS)]
    for name, times in zip(contestants, zip(*rounds, strict=True), strict=True):
        print("  {:24} {:6.3f} s  {:6.3f} s of processor".format(name, *min(times)))
    for position, kind in enumerate(("the clock", "processor time")):
        ratios = [first[position] / second[position] for first, second in rounds]
        print(f"  ratio by {kind}: median {statistics.median(ratios):.2f}, {min(ratios):.2f} to {max(ratios):.2f}")


def speed() -> None:
    text = subprocess.run([HWML, "test", SERVO, "--format", "csv"], check=True, capture_output=True, text=True).stdout
    rows = np.genfromtxt(text.splitlines(), delimiter=",", names=True, dtype=None, encoding="utf-8", deletechars="")
    varied = [np.ascontiguousarray(rows[name]) for name in ("kp", "sim_axis.mass", "sim_axis.friction")]
    # This call also compiles the loop, which is not timed.
    for name, values in zip(("peak", "effort", "passed"), by_hand(*varied), strict=True):
        if not np.array_equal(rows[name], values):
            sys.exit(f"the two disagree about `{name}`")

    print(f"{len(rows)} runs of {TICKS} ticks with the same bits, on {numba.get_num_threads()} threads")
    contest(
        {
            "hwml test": lambda: subprocess.run([HWML, "test", SERVO], check=True, stdout=subprocess.DEVNULL),
            "Numba": lambda: by_hand(*varied),
        }
    )


def memory() -> None:
    for runs, ticks in ((1000, 2000), (1000, 2_000_000), (10_000_000, 2000)):
        model = write(SCRATCH / "servo.hwml.yaml", SERVO.read_text().replace(f"ticks: {TICKS}", f"ticks: {ticks}"))
        print(f"{runs:8} runs of {ticks:7} ticks", measure([HWML, "test", model, "--runs", str(runs)], 1))


def python() -> None:
    ticks = 5_000_000
    # A test of one run is the interpreter's loop, and keeps nothing but its last value.
    write(SCRATCH / "press" / "_tests.hwml.yaml", f"alone: {{ ticks: {ticks}, measure: {{ last: ram.drive }} }}")
    press = hwml.load(write(SCRATCH / "press" / PRESS.name, PRESS.read_text()), sim=True)
    setpoints = np.full(ticks, 400.0)
    print(f"{ticks} ticks of the press, from an array to an array for each output")
    contest({"Model.run": lambda: press.run({"setpoint": setpoints}), "the interpreter": lambda: press.test("alone")})
    print("A run of one tick with other constants:")
    print("  {:.5f} s".format(min(timed(lambda: press.run(ticks=1, set={"control.kp": 0.2}))[0] for _ in range(50))))


def cluster() -> None:
    servo, runs = hwml.load(SERVO), 300_000
    with LocalCluster(threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as local, Client(local) as client:
        print(f"{runs} runs on {len(client.nthreads())} workers; processor time leaves the workers out")
        contest(
            {
                "workers": lambda: servo.test("step", runs=runs, client=client),
                "threads": lambda: servo.test("step", runs=runs),
            }
        )
        print("A test of one run, which is one range:")
        contest(
            {
                "workers": lambda: servo.test("step", runs=1, client=client),
                "threads": lambda: servo.test("step", runs=1),
            }
        )


if __name__ == "__main__":
    SCRATCH.mkdir(parents=True, exist_ok=True)
    subprocess.run(["cargo", "build", "--quiet", "--release", "-p", "hwml-cli"], cwd=CHECKOUT, check=True)
    for part in (speed, memory, python, cluster):
        if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            part()
