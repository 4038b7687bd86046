"""A test's table, put together from ranges of its runs."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from . import _native
from ._arrays import Array, finished
from ._errors import Diagnostic


class Table(dict[str, Array]):
    """An array for each column of `hwml test --format csv`, with an element for each run.

    A run that faulted has NaN for its measures, or an empty string. `failures` has the error for the
    first run that failed each check, and is empty if all runs passed.
    """

    failures: list[Diagnostic]


@dataclass
class Part:
    """The results of a range of runs, as the native module gives them."""

    columns: list[tuple[str, Array | list[str], list[str] | None]]
    failures: list[tuple[int, int, int]]


def joined(test: _native.Test, name: str, parts: Sequence[Part], *, explains: bool = True) -> Table:
    """The table of `parts`, which are in the order of their runs. There is at least one."""
    columns = []
    for pieces in zip(*(part.columns for part in parts), strict=True):
        arrays = [finished(values, names) for _, values, names in pieces]
        columns.append((pieces[0][0], arrays[0] if len(arrays) == 1 else np.concatenate(arrays)))
    (_, runs), (_, passed), (_, ended), *own = columns

    table = Table(test=np.broadcast_to(name, len(runs)), run=runs)
    table.update(own[: test.varied_count])
    for path, values in own[test.varied_count :]:
        is_text = values.dtype.kind == "U"
        table[path] = values if ended.all() else np.where(ended, values, "" if is_text else np.nan)
    table["passed"] = passed

    failures: dict[int, tuple[int, int]] = {}
    for cause, first, count in (failure for part in parts for failure in part.failures):
        first, earlier = failures.get(cause, (first, 0))
        failures[cause] = (first, earlier + count)
    table.failures = [test.explain((cause, *failures[cause])) for cause in sorted(failures) if explains]
    return table
