"""Atlases on a real Dask cluster, whose workers are processes on loopback."""

import logging
import socket
import sys
import threading
from contextlib import contextmanager

import dask
import numpy as np
import psutil
import pytest
from distributed import Client, Future, LocalCluster
from scipy import sparse

from twosides.algorithms import Graph, InputError
from twosides.datasets import build_atlas
from twosides.datasets._atlas import cluster as _cluster
from twosides.datasets._atlas import search


@contextmanager
def local_cluster(workers):
    # By default a cluster gives up for good on a worker that is not back 15 s after its death.
    with (
        dask.config.set({"distributed.deploy.lost-worker-timeout": "1h"}),
        LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            processes=True,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",  # Dask always serves its health check
            scheduler_kwargs={"dashboard": False},
            silence_logs=logging.CRITICAL,
        ) as running,
    ):
        yield running


@pytest.fixture(scope="module")
def cluster():
    with local_cluster(2) as running, Client(running, set_as_default=False) as client:
        yield running.scheduler_address, client


@pytest.fixture(scope="module")
def graph():
    matrix = sparse.random_array((120, 120), density=0.03, rng=np.random.default_rng(1))
    return Graph.from_scipy(matrix, directed=True, labels=[f"n{i}" for i in range(120)])


def holders(client):
    plugins = client.run(lambda dask_worker: list(dask_worker.plugins))
    return [name for names in plugins.values() for name in names if "twosides" in name]


def test_a_series_has_the_bytes_of_a_run_on_threads(cluster, tmp_path):
    address, client = cluster
    asked = {"windows": [(1914, 1918), (1939, 1945)], "target": 0.3}
    build_atlas("wars", tmp_path / "threads.parquet", workers=1, **asked)
    build_atlas("wars", tmp_path / "dask.parquet", scheduler=address, **asked)
    assert (tmp_path / "dask.parquet").read_bytes() == (tmp_path / "threads.parquet").read_bytes()
    assert holders(client) == []


def test_each_worker_gets_the_graph_once(cluster, graph):
    address, client = cluster

    def count_graphs(dask_worker):
        build, dask_worker.graphs = Graph.__init__, []

        def counted(self, *parts):
            dask_worker.graphs.append(parts[0].shape[0])
            build(self, *parts)

        Graph.__init__ = counted

    client.run(count_graphs)
    build_atlas(graph, size=0.05, scheduler=address)
    assert list(client.run(lambda dask_worker: dask_worker.graphs).values()) == [[120], [120]]


def test_a_run_on_threads_resumes_on_dask(cluster, graph, tmp_path):
    def stop(share, _):
        if share > 0.5:
            raise KeyboardInterrupt

    shares = []
    out, asked = tmp_path / "a.csv", {"size": 0.05}
    with pytest.raises(KeyboardInterrupt):
        build_atlas(graph, out, progress=stop, **asked)
    atlas = build_atlas(
        graph, out, scheduler=cluster[0], workers=1, progress=lambda s, _: shares.append(s), **asked
    )
    assert shares[0] > 0.5
    assert atlas.seeds.equals(build_atlas(graph, **asked).seeds)


def test_a_stopped_run_leaves_no_fetch_behind(cluster, graph, monkeypatch):
    """One left on Dask's callback thread would outlive its client, and hang every later run."""
    fetch, fetchers = Future.result, set()

    def noted(task, timeout=None):
        fetchers.add(threading.current_thread())
        return fetch(task, timeout)

    def stop(share, _):
        if share:
            raise KeyboardInterrupt

    monkeypatch.setattr(Future, "result", noted)
    with pytest.raises(KeyboardInterrupt):
        build_atlas(graph, size=0.05, scheduler=cluster[0], progress=stop)
    assert fetchers == {threading.current_thread()}


@pytest.mark.slow
def test_a_result_that_dies_with_its_worker_is_computed_again(cluster, graph, monkeypatch):
    address, client = cluster
    client.wait_for_workers(2)
    pids = client.run(lambda: psutil.Process().pid)
    fetch, killed = Future.result, []

    def after_a_kill(task, timeout=None):
        if not killed:
            killed.extend(task.client.who_has([task])[task.key])
            psutil.Process(pids[killed[0]]).kill()
        return fetch(task, timeout)

    monkeypatch.setattr(Future, "result", after_a_kill)
    atlas = build_atlas(graph, size=0.05, scheduler=address)
    assert killed and atlas.seeds.equals(build_atlas(graph, size=0.05).seeds)


def test_workers_with_other_code_are_refused(cluster, graph, monkeypatch):
    monkeypatch.setattr(search, "CODE", "other")
    with pytest.raises(InputError, match="another version"):
        build_atlas(graph, scheduler=cluster[0])


@pytest.mark.parametrize("victims", [1, 2])
@pytest.mark.slow
def test_workers_killed_in_mid_run(cluster, graph, tmp_path, victims):
    """With both dead, the run can end only if their successors are sent the graph."""
    address, client = cluster
    client.wait_for_workers(2)
    doomed = list(client.run(lambda: psutil.Process().pid).values())[:victims]
    killed_at = []

    def progress(share, _):
        while share > 0.1 and doomed:
            psutil.Process(doomed.pop()).kill()
            killed_at.append(share)

    build_atlas(graph, tmp_path / "dask.csv", size=0.05, scheduler=address, progress=progress)
    build_atlas(graph, tmp_path / "threads.csv", size=0.05)
    assert len(killed_at) == victims and killed_at[0] < 0.7
    assert (tmp_path / "dask.csv").read_bytes() == (tmp_path / "threads.csv").read_bytes()


def test_a_worker_that_dies_while_the_graph_is_sent(cluster, graph):
    address, client = cluster
    client.wait_for_workers(2)

    def die_at_the_next_plugin(dask_worker):
        dask_worker.handlers["plugin-add"] = lambda **_: psutil.Process().kill()

    doomed = next(iter(client.nthreads()))
    client.run(die_at_the_next_plugin, workers=[doomed])
    atlas = build_atlas(graph, size=0.05, scheduler=address)
    assert doomed not in client.nthreads()
    assert atlas.seeds.equals(build_atlas(graph, size=0.05).seeds)


def test_a_scheduler_with_no_workers(graph, tmp_path, monkeypatch):
    monkeypatch.setattr(_cluster, "PATIENCE_FOR_WORKERS", 0.3)
    with local_cluster(0) as empty, pytest.raises(InputError, match="has no workers"):
        build_atlas(graph, tmp_path / "a.csv", scheduler=empty.scheduler_address)
    assert list(tmp_path.iterdir()) == []


def test_a_scheduler_that_stops_in_mid_run(graph, tmp_path, monkeypatch):
    monkeypatch.setattr(_cluster, "PATIENCE", 2)
    with local_cluster(1) as doomed, pytest.raises(InputError, match="stopped answering"):
        build_atlas(
            graph,
            tmp_path / "a.csv",
            size=0.05,
            scheduler=doomed.scheduler_address,
            progress=lambda share, _: share and doomed.close(),
        )
    assert [path.name for path in tmp_path.iterdir()] == ["a.csv.partial"]


@pytest.mark.parametrize("listening", [False, True])
def test_an_address_where_no_scheduler_answers(graph, monkeypatch, listening):
    monkeypatch.setattr(_cluster, "PATIENCE", 0.5)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        if listening:
            silent.listen()
        with pytest.raises(InputError, match="No Dask scheduler answers"):
            build_atlas(graph, scheduler=f"tcp://127.0.0.1:{silent.getsockname()[1]}")


@pytest.mark.parametrize("address", ["pigeon://loft", "tcp://127.0.0.1:port"])
def test_text_that_is_no_address(graph, address):
    with pytest.raises(InputError, match="an address looks like"):
        build_atlas(graph, scheduler=address)


def test_without_dask_the_message_says_what_to_install(graph, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match="pip install"):
        build_atlas(graph, scheduler="pigeon://loft")
