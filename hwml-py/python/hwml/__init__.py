"""Runs and tests hwml models, with NumPy arrays in and out.

>>> model = hwml.load("examples/press", sim=True)
>>> run = model.run(duration=2.0, set={"control.kp": 0.2})
>>> table = model.test("step", runs=100_000)
"""

from ._errors import Diagnostic, Error, Fault, InputError, Interrupted, ModelError, ModelWarning
from ._model import Model, Port, load
from ._native import VERSION as __version__
from ._tables import Table

__all__ = [
    "Diagnostic",
    "Error",
    "Fault",
    "InputError",
    "Interrupted",
    "Model",
    "ModelError",
    "ModelWarning",
    "Port",
    "Table",
    "__version__",
    "load",
]
