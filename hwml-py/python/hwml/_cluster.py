"""Splits a test's runs into ranges for the workers of a `dask.distributed` client.

A run depends only on its number, so a range gives the same rows on any worker, and any number of times.
Dask therefore does all the scheduling, and makes a lost range again by itself.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from . import _native
from ._errors import Error
from ._options import Options
from ._tables import Part

if TYPE_CHECKING:
    from distributed import Client

# Several ranges for each thread even out slow workers.
RANGES_A_THREAD = 4
# A range has enough ticks to outweigh compiling the model, and few enough that losing it costs little.
FEWEST_TICKS = 2_000_000
MOST_TICKS = 200_000_000
MOST_RUNS = 1_000_000
# The scheduler keeps a record of each task.
MOST_RANGES = 100_000


@dataclass(frozen=True)
class Job:
    """All that a worker needs for a test. The model's files are in it, so no disk is shared."""

    files: list[tuple[str, bytes]]
    options: Options
    test: str
    runs: int | None
    version: str = _native.VERSION


def ranges(count: int, ticks: int, threads: int) -> list[tuple[int, int]]:
    even = -(-count // (RANGES_A_THREAD * max(threads, 1)))
    size = min(max(even, FEWEST_TICKS // ticks), MOST_TICKS // ticks, MOST_RUNS)
    size = max(size, -(-count // MOST_RANGES))
    return [(start, min(start + size, count)) for start in range(0, count, size)]


def share(job: Job) -> Job:
    """Makes the job the result of a task. Data that is scattered instead is lost with its worker."""
    return job


def run_range(runs: tuple[int, int], job: Job, jobs: int) -> Part:
    if job.version != _native.VERSION:
        raise Error(f"the client has hwml {job.version}, but a worker has {_native.VERSION}")
    test = _native.Model.unpack(job.files, job.options).test(job.test, job.runs, False)
    columns, failures, error = test.run(*runs, jobs)
    if error:
        raise error
    return Part(columns, failures)


def run_on(client: Client, test: _native.Test, job: Job, jobs: int) -> tuple[list[Part], BaseException | None]:
    """The parts in the order of their runs. After Ctrl-C, those that were finished, and that exception."""
    from distributed import as_completed

    shared = client.submit(share, job, pure=False)
    spans = ranges(test.count, test.ticks, sum(client.nthreads().values()))
    futures = client.map(run_range, spans, job=shared, jobs=jobs, pure=False)
    positions = {future.key: position for position, future in enumerate(futures)}
    parts: dict[int, Part] = {}
    interrupt = None
    try:
        for future in as_completed(futures, loop=client.loop):
            parts[positions[future.key]] = future.result()
            future.release()
    except KeyboardInterrupt as error:
        interrupt = error
    finally:
        client.cancel([shared, *(future for future in futures if positions[future.key] not in parts)])
    return [parts[position] for position in sorted(parts)], interrupt
