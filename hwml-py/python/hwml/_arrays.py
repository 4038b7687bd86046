"""Turns Python's values into what the native module takes, and its columns into arrays."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from ._errors import bad_input

Array = NDArray[Any]

# The unit that ends a column's name, as in `dt [ms]` or `dt (ms)`. An index such as `[0]` is none.
_UNIT = re.compile(r"\s*(\(.*\)|\[(?!\d+\]).*\])$")


class Columns(Protocol):
    """Arrays by name: a `dict`, or a DataFrame of pandas."""

    def items(self) -> Iterable[tuple[Any, Any]]: ...


def assignments(values: Mapping[str, Any] | None, strings: Iterable[str]) -> list[str]:
    """Each value as `--set` takes it. The paths in `strings` hold text, which is then quoted."""
    quoted = set(strings)

    def spelt(path: str, value: Any) -> str:
        if isinstance(value, str):
            return json.dumps(value) if path in quoted else value
        try:
            return json.dumps(value, default=_plain)
        except TypeError as error:
            raise bad_input(f"`{path}`: {error}", "give a number, a bool, a string, a list or a dict") from None

    return [f"{path}={spelt(path, value)}" for path, value in (values or {}).items()]


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    raise TypeError(f"a {type(value).__name__} is no value of a model")


def flattened(inputs: Columns) -> Iterator[tuple[str, Array | list[str]]]:
    """A column for each scalar. The first axis of an array is time, and any others are its indices."""
    for name, values in inputs.items():
        array = np.asarray(values)
        if array.ndim == 0:
            raise bad_input(f"`{name}` is a single value, and no array", "give a value that holds with `set=`")
        # Durations and dates know their own unit, and are passed on in seconds whatever the name says.
        heading = _UNIT.sub("", str(name)) + " [s]" if array.dtype.kind in "mM" else str(name)
        path, bracket, unit = heading.partition(" [")
        for index in np.ndindex(array.shape[1:]):
            indices = "".join(f"[{position}]" for position in index)
            yield path + indices + bracket + unit, _column(name, array[(slice(None), *index)])


def _column(name: str, array: Array) -> Array | list[str]:
    match array.dtype.kind:
        case "f":
            return np.ascontiguousarray(array, np.float64)
        case "i" | "u" if np.can_cast(array.dtype, np.int64):
            return np.ascontiguousarray(array, np.int64)
        case "b":
            return np.ascontiguousarray(array)
        case "m":
            return np.ascontiguousarray(array / np.timedelta64(1, "s"))
        case "M":
            return _column(name, array - array[:1])
        # The model reads these as it reads the cells of a file, and so refuses what does not fit.
        case "u" | "U" | "O" | "T":
            return [str(value) for value in array]
    raise bad_input(f"`{name}` is an array of {array.dtype}", "give numbers, bools or strings")


def finished(values: Array | list[str], names: list[str] | None) -> Array:
    """A column of the native module as an array. An enum's positions become its `names`."""
    if isinstance(values, list):
        return np.array(values, dtype=str)
    return values if names is None else np.array(names)[values]
