"""A loaded model."""

from __future__ import annotations

import builtins
import math
import operator
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from . import _cluster, _native
from ._arrays import Array, Columns, assignments, finished, flattened
from ._errors import Fault, Interrupted, bad_input
from ._options import Options
from ._tables import Part, Table, joined

if TYPE_CHECKING:
    from distributed import Client


@dataclass(frozen=True)
class Port:
    """One scalar of an input or an output. Its values are plain numbers in its `unit`."""

    type: str
    unit: str | None


def load(
    path: str | PathLike[str],
    *,
    sim: bool | None = None,
    real: Literal["f64", "f32", "I16F16", "I32F32"] = "f64",
    int: Literal["i64", "i32"] = "i64",
    seed: builtins.int | None = None,
    strict: bool = False,
    allow: Iterable[str] = (),
    deny: Iterable[str] = (),
) -> Model:
    """Reads and checks the model at `path`, which is a file or a folder.

    The options are the flags of the command. Raises `ModelError`, and warns with `ModelWarning`.
    """
    options = Options(sim, _whole("seed", seed, 0), strict, tuple(_names(allow)), tuple(_names(deny)), real, int)
    return Model(Path(path).absolute(), options)


def _names(names: Iterable[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def _whole(name: str, value: int | None, least: int) -> int | None:
    if value is not None and not least <= operator.index(value) < 2**64:
        raise bad_input(f"`{name}` cannot be {value}", f"give a whole number of at least {least}")
    return None if value is None else operator.index(value)


class Model:
    """A model that has no errors; `load` makes one. Later edits to its files do not change it."""

    tick_rate: float
    """Ticks a second."""
    inputs: dict[str, Port]
    """The external inputs, by path."""
    outputs: dict[str, Port]
    """The outputs, by path."""

    def __init__(self, path: Path, options: Options) -> None:
        self._proven = _native.Model.open(path, options)
        self._session = self._proven.start([], None, True)
        # Runs and tests drive nothing, so they need not wait for the proofs each time.
        self._path, self._options = path, replace(options, proves=False)
        self._simulated = self._proven.with_options(self._options)
        self.tick_rate = self._session.tick_rate
        self.inputs = {path: Port(kind, unit) for path, kind, unit in self._session.input_ports}
        self.outputs = {path: Port(kind, unit) for path, kind, unit in self._session.output_ports}
        self._strings = [path for path, port in self.inputs.items() if port.type == "string"]

    def __repr__(self) -> str:
        return f"<hwml.Model {str(self._path)!r}>"

    def _start(
        self, model: _native.Model, set: Mapping[str, Any] | None, signals: Iterable[str] | None
    ) -> _native.Session:
        shown = None if signals is None else _names(signals)
        return model.start(assignments(set, self._strings), shown, False)

    def run(
        self,
        inputs: Columns | None = None,
        *,
        duration: float | None = None,
        ticks: int | None = None,
        set: Mapping[str, Any] | None = None,
        signals: Iterable[str] | None = None,
    ) -> dict[str, Array]:
        """Runs the model from its start, and returns an array for `tick`, for `time` and for each signal.

        `inputs` has an array for each input, and may have `time` or `dt` as a trace does. The run lasts
        `duration` seconds or `ticks`, or else as long as those arrays. `set` gives values to constants,
        parameters and inputs. `signals` are paths or `"all"`, and by default the outputs.

        Raises `Fault` if a tick faults. The state of `tick` is not touched.
        """
        columns = list(flattened(inputs)) if inputs is not None else []
        if not columns and duration is None and ticks is None:
            raise bad_input("the run has no length", "give it `duration=`, `ticks=` or arrays of inputs")
        if duration is not None and not 0 <= duration < math.inf:
            raise bad_input(f"`duration` cannot be {duration}", "give a number of seconds")
        results, error = self._start(self._simulated, set, signals).run(columns, _whole("ticks", ticks, 0), duration)
        run: dict[str, Array] = {"tick": np.arange(len(results[0][1]))}
        run |= {path: finished(values, names) for path, values, names in results}
        if isinstance(error, KeyboardInterrupt):
            raise Interrupted(run) from None
        if isinstance(error, Fault):
            error.partial = run
        if error:
            raise error
        return run

    def tick(self, inputs: Mapping[str, Any] | None = None, *, dt: float | None = None) -> dict[str, Any]:
        """Runs one tick, and returns the outputs. An input holds its value until it is given another.

        `dt` is a measured step in seconds. Raises `Fault`, which leaves the state as it was.
        """
        return self._session.tick(assignments(inputs, self._strings), dt)

    def reset(self, *, set: Mapping[str, Any] | None = None, signals: Iterable[str] | None = None) -> None:
        """Goes back to before the first `tick`. `set` and `signals` are as for `run`.

        The assertions are proven again with the new constants, since ticks may drive a machine.
        """
        self._session = self._start(self._proven, set, signals)

    @property
    def tests(self) -> list[str]:
        """The names of the model's `_tests`."""
        return self._simulated.test_names()

    def test(
        self,
        name: str,
        *,
        runs: int | None = None,
        seed: int | None = None,
        jobs: int | None = None,
        client: Client | None = None,
    ) -> Table:
        """Makes the runs of the test `name`, and returns a row for each. A failing run raises nothing.

        `runs`, `seed` and `jobs` are the flags of `hwml test`. With a `client` of `dask.distributed`,
        its workers make the runs, each task on `jobs` threads or else on one. The table is the same.
        """
        options = self._options if seed is None else replace(self._options, seed=_whole("seed", seed, 0))
        runs, jobs = _whole("runs", runs, 1), _whole("jobs", jobs, 1)
        test = self._simulated.with_options(options).test(name, runs, True)
        if client is None:
            columns, failures, error = test.run(0, test.count, jobs)
            parts = [Part(columns, failures)]
        else:
            parts, error = _cluster.run_on(client, test, _cluster.Job(test.pack(), options, name, runs), jobs or 1)
        if isinstance(error, KeyboardInterrupt):
            none = Part(test.run(0, 0, 1)[0], [])
            raise Interrupted(joined(test, name, parts or [none], explains=False)) from None
        if error:
            raise error
        return joined(test, name, parts)
