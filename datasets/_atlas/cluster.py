"""Searching seeds on a Dask cluster. This module needs the optional `distributed`."""

import asyncio
import logging
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from typing import Any

from distributed import Client, KilledWorker, Security, WorkerPlugin, get_worker
from distributed.comm import connect

from twosides.algorithms import Graph, InputError

from . import search as searching
from .search import Found, Search
from .threads import Answers, gathered

PATIENCE = 10.0  # seconds to wait for the scheduler
PATIENCE_FOR_WORKERS = 30.0  # a worker that died may be on its way back
_MOST_SEEDS = 16  # in one task: enough to hide its cost, and little to lose with a worker
_SENDINGS = 3
_DYING = "Dask workers keep dying: they may be short of memory."


class _Holder(WorkerPlugin):
    """Holds the graph on each worker.

    Dask sends a plugin once to every worker, also to those that join later. Scattered data
    would be lost with the workers that hold it, and dropped and sent again while they idle.
    """

    def __init__(self, search: Search) -> None:
        self.search = search


def _run(holder: str, code: str, rows: Sequence[int]) -> list[Found]:
    if code != searching.CODE:
        raise InputError("A Dask worker has another version of twosides: install the same on all.")
    held: Any = get_worker().plugins[holder]
    return [held.search.run(row) for row in rows]


@dataclass
class Cluster:
    client: Any
    address: str
    holder: str
    most: int | None  # tasks at once, if the user has set a limit
    threads: int = 0
    counted: float = 0.0
    seen: float = 0.0  # when there last was a worker
    sent: bool = False
    lost: bool = False

    def answers(self, search: Search, rows: Sequence[int]) -> Answers:
        self.seen = time.monotonic()
        try:
            while not self._count_threads():
                yield []
                time.sleep(0.1)
            self._send(search)
            step = min(max(len(rows) // (8 * self.threads), 1), _MOST_SEEDS)
            batches = (rows[at : at + step] for at in range(0, len(rows), step))
            for tasks in gathered(self._submit, batches, self._room):
                yield [found for task in tasks for found in self._fetch(task)]
        except KilledWorker:
            raise InputError(_DYING) from None
        except (CancelledError, OSError):
            raise self._gone() from None

    def _submit(self, rows: Sequence[int]) -> Future[Any]:
        """A future of the finished task. Its result is left for the caller's thread to fetch.

        All the clients of a process share one thread for callbacks. A fetch there would wait for
        ever if its client closed meanwhile, and no later run would hear of a finished task.
        """
        finished: Future[Any] = Future()
        task = self.client.submit(_run, self.holder, searching.CODE, rows, pure=False)

        def finish(_: Any) -> None:
            if finished.set_running_or_notify_cancel():
                finished.set_result(task)

        task.add_done_callback(finish)
        finished.add_done_callback(lambda _: finished.cancelled() and task.release())
        return finished

    def _fetch(self, task: Any) -> list[Found]:
        while True:
            try:
                return list(task.result(timeout=PATIENCE))
            except TimeoutError:  # the result died with its worker, and Dask computes it again
                self._count_threads()

    def _room(self) -> int:
        threads = self._count_threads()
        return self.most or 3 * max(threads, 1)

    def _count_threads(self) -> int:
        """It raises if the scheduler has gone, or has had no workers for too long."""
        if self.client.status != "running":
            raise self._gone()
        now = time.monotonic()
        if not self.threads or now - self.counted > 1:
            each = self.client.nthreads(callback_timeout=6 * PATIENCE)  # it may just be busy
            self.threads, self.counted = sum(each.values()), now
        if self.threads:
            self.seen = now
        elif now - self.seen > PATIENCE_FOR_WORKERS:
            raise InputError(
                f"The Dask scheduler at {self.address} has no workers: "
                f"start some with `dask worker {self.address}`."
            )
        return self.threads

    def _send(self, search: Search) -> None:
        graph = search.graph
        unlabelled = Graph.from_scipy(graph.to_scipy(), graph.directed)
        self.sent = True
        for _ in range(_SENDINGS):
            try:
                self.client.register_plugin(_Holder(replace(search, graph=unlabelled)), self.holder)
                return
            except (ImportError, AttributeError) as error:
                raise InputError(
                    f"The Dask workers need this version of twosides installed ({error})."
                ) from None
            except OSError:
                # One worker's death fails the whole call, which says nothing of the others.
                self.counted = 0.0
                self._count_threads()
        raise InputError(_DYING)

    def _gone(self) -> InputError:
        self.lost = True
        return InputError(f"The Dask scheduler at {self.address} has stopped answering.")


async def _knock(address: str) -> None:
    """A Client would wait for ever on a port that takes the call and then says nothing."""
    call = connect(address, PATIENCE, **Security().get_connection_args("client"))
    (await asyncio.wait_for(call, PATIENCE)).abort()


@contextmanager
def connected(address: str, name: str, most: int | None) -> Iterator[Cluster]:
    """`name` tells runs apart. One that resumes replaces the graph that its forerunner left."""
    try:
        with ThreadPoolExecutor(1) as apart:  # a notebook's own thread has an event loop already
            apart.submit(asyncio.run, _knock(address)).result()
        client: Any = Client(address, timeout=PATIENCE, set_as_default=False)
    except (ValueError, TypeError):
        raise InputError(
            f"Cannot reach {address!r}: an address looks like tcp://127.0.0.1:8786."
        ) from None
    except Exception:  # what a server of another kind replies can fail in any way
        raise InputError(f"No Dask scheduler answers at {address}.") from None
    cluster = Cluster(client, address, f"twosides-atlas-{name}", most)
    try:
        yield cluster
    finally:
        # Whatever goes wrong in leaving must not hide why the run has ended.
        with suppress(Exception):
            if cluster.sent and not cluster.lost:
                client.sync(
                    client.scheduler.unregister_worker_plugin,
                    name=cluster.holder,
                    callback_timeout=PATIENCE,  # a frozen worker would never reply
                )
        log = logging.getLogger("distributed.client")
        was = log.disabled
        log.disabled = True  # it prints a traceback when closed while it tries to reconnect
        with suppress(Exception):
            client.close()
        log.disabled = was
