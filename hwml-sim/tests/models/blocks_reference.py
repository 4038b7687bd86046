"""Writes blocks.csv: an input, and what SciPy and python-control make of it at 128 Hz."""

from pathlib import Path

import control
import numpy as np
from scipy import linalg, signal

RATE = 128
DT = 1 / RATE
# Each sample is a whole number of 1/64, so that every profile holds it.
x = np.round(64 * (2 + np.random.default_rng(7).normal(size=48))) / 64


def filtered(b, a):
    return signal.lfilter(b, a, x)


def low_pass(cutoff, values, start):
    share = 1 - np.exp(-2 * np.pi * cutoff * DT)
    return signal.lfilter([share], [1, share - 1], values - start) + start


def pid():
    z = control.tf([1, 0], [1], DT)
    on_error = control.forced_response(1.5 + 20 * DT * z / (z - 1), U=3 - x).outputs
    slope = low_pass(20, np.diff(x, prepend=x[0]) / DT, 0)
    return on_error - slope / 32 + 0.25


def state_space():
    system = control.ss([[-400, -30], [25, -2]], [[300], [1]], [[0.5, 1]], [[0.125]])
    return control.forced_response(control.c2d(system, DT), U=x).outputs


def kalman():
    """Started at its steady covariance, the filter is a fixed system that SciPy can run."""
    f, h = np.array([[1, 0.25], [0, 0.875]]), np.array([[1.0, 0]])
    q, r = np.diag([0.125, 0.25]), np.array([[0.5]])
    spread = linalg.solve_discrete_are(f.T, h.T, q, r)
    gain = spread @ h.T / (h @ spread @ h.T + r)
    kept = np.eye(2) - gain @ h
    print("P0:", (kept @ spread).tolist())
    return signal.dlsim((kept @ f, gain, kept @ f, gain, DT), x)[1][:, 1]


columns = {
    "x": x,
    "pid": pid(),
    "integrator": filtered([DT], [1, -1]),
    "lowPass": low_pass(6, x, x[0]),
    "butterworth": filtered(*signal.butter(2, 9, fs=RATE)),
    "highPass": filtered(*signal.butter(2, 40, "highpass", fs=RATE)),
    "notch": filtered(*signal.iirnotch(50, 3, fs=RATE)),
    "stateSpace": state_space(),
    "kalman": kalman(),
}
table = np.column_stack(list(columns.values()))
path = Path(__file__).with_name("blocks.csv")
np.savetxt(path, table, "%.13g", ",", header=",".join(columns), comments="")
