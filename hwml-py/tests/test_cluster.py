"""A test's runs on worker processes, which talk over loopback."""

import os
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import hwml
import numpy as np
import pytest
from distributed import Client, LocalCluster, Worker, WorkerPlugin
from hwml import _cluster


@pytest.fixture(scope="module")
def client() -> Iterator[Client]:
    cluster = LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
    with cluster, Client(cluster) as connected:
        yield connected


@pytest.fixture(autouse=True)
def short_ranges(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(_cluster, "FEWEST_TICKS", 1)


def assert_same(table: hwml.Table, local: hwml.Table) -> None:
    assert list(table) == list(local) and table.failures == local.failures
    for name, column in local.items():
        assert table[name].dtype == column.dtype, name
        assert np.ascontiguousarray(table[name]).tobytes() == np.ascontiguousarray(column).tobytes(), name


def test_workers_give_the_local_table(vat: hwml.Model, client: Client) -> None:
    local = vat.test("fill", runs=333, seed=7)
    assert_same(vat.test("fill", runs=333, seed=7, client=client), local)
    assert len(local.failures) == 2


def test_workers_need_none_of_the_files(client: Client, tmp_path: Path) -> None:
    folder = shutil.copytree(Path(__file__).parents[2] / "examples" / "rover", tmp_path / "rover")
    rover = hwml.load(folder)
    local = rover.test("approach")
    shutil.rmtree(folder)
    assert_same(rover.test("approach", client=client), local)


class DiesOnce(WorkerPlugin):
    """Ends the process of the first worker that begins its third range, with no warning to anyone."""

    def __init__(self, marker: Path) -> None:
        self.marker, self.begun = marker, 0

    def setup(self, worker: Worker) -> None:
        self.begun = 0

    def transition(self, key: Any, start: str, finish: str, **kwargs: Any) -> None:
        self.begun += finish == "executing" and "run_range" in str(key)
        if self.begun == 3:
            try:
                self.marker.touch(exist_ok=False)
            except FileExistsError:
                return
            os._exit(1)


def test_a_worker_that_dies_midway_changes_nothing(vat: hwml.Model, client: Client, tmp_path: Path) -> None:
    client.register_plugin(DiesOnce(tmp_path / "died"), name="dies-once")
    table = vat.test("fill", runs=2000, client=client)
    assert (tmp_path / "died").exists()
    assert_same(table, vat.test("fill", runs=2000))


@pytest.mark.parametrize(
    ("count", "ticks", "threads"), [(1, 1, 0), (1000, 10**12, 8), (10**12, 2000, 1000), (7, 5, 99)]
)
def test_ranges_cover_each_run_once(count: int, ticks: int, threads: int) -> None:
    starts, stops = zip(*_cluster.ranges(count, ticks, threads), strict=True)
    assert (0, *stops) == (*starts, count) and len(starts) <= _cluster.MOST_RANGES
