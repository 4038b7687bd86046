"""Tunes the press's gains with SciPy, and plots its step before and after.

pip install ./hwml-py scipy matplotlib
python examples/press/tune.py tuned.png
"""

import sys
from pathlib import Path

import hwml
import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray
from scipy.optimize import minimize

Floats = NDArray[np.float64]

GAINS = {"control.kp": 0.12, "control.ki": 1.1, "control.brake": 0.5}
# The gains must suit the lightest ram and the heaviest, in kg.
MASSES = (8, 16)
SETPOINTS = np.repeat([400.0, 700.0], 1000)

press = hwml.load(Path(__file__).parent, sim=True)


def forces(gains: Floats, mass: float) -> Floats:
    values = dict(zip(GAINS, gains, strict=True)) | {"sim_rig.mass": mass}
    return press.run({"setpoint": SETPOINTS}, set=values)["loadCell.force"]


def cost(gains: Floats) -> float:
    """The mean error of the worse ram, in newtons. Pressing too hard counts five times."""
    errors = [forces(gains, mass) - SETPOINTS for mass in MASSES]
    return max(float(np.mean(np.maximum(5 * error, -error))) for error in errors)


def main(picture: Path, evaluations: int = 300) -> tuple[float, float]:
    start = np.array(list(GAINS.values()))
    # The search is over factors of two, which keeps each gain positive and within reason.
    found = minimize(
        lambda doublings: cost(start * 2**doublings),
        np.zeros(len(start)),
        method="Nelder-Mead",
        bounds=[(-3, 3)] * len(start),
        options={"maxfev": evaluations, "initial_simplex": np.vstack([np.zeros(len(start)), np.eye(len(start)) / 2])},
    )
    tuned = start * 2**found.x
    for path, before, after in zip(GAINS, start, tuned, strict=True):
        print(f"{path:14} {before:6.3f} -> {after:6.3f}")
    print(f"{'mean error, N':14} {cost(start):6.1f} -> {found.fun:6.1f}")

    figure = Figure(figsize=(8, 4), layout="constrained")
    axes = figure.subplots()
    times = np.arange(len(SETPOINTS)) / press.tick_rate
    axes.plot(times, SETPOINTS, ":", color="black", label="set force")
    for name, gains, color in (("as written", start, "tab:gray"), ("tuned", tuned, "tab:blue")):
        for mass, style in zip(MASSES, ("-", "--"), strict=True):
            axes.plot(times, forces(gains, mass), style, color=color, label=f"{name}, {mass} kg")
    axes.set(xlabel="time (s)", ylabel="force (N)")
    axes.legend()
    figure.savefig(picture, dpi=120)
    return cost(start), float(found.fun)


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "tuned.png"))
