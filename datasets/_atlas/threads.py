"""Searching seeds side by side on this computer. The compiled search runs without the GIL."""

import os
from collections.abc import Callable, Generator, Iterable, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from dataclasses import dataclass
from itertools import islice
from typing import Protocol, TypeVar

from twosides.algorithms import InputError

from .search import Found, Search

Task = TypeVar("Task")
Result = TypeVar("Result")
Answers = Generator[list[Found], None, None]

_TICK = 0.25  # seconds


class Workers(Protocol):
    def answers(self, search: Search, rows: Sequence[int]) -> Answers:
        """The answers in any order. An empty list comes at each tick, so that callers can stop."""


@dataclass(frozen=True)
class Threads:
    """Atlases that share a pool take turns in it, since each queues only a few seeds."""

    pool: Executor
    count: int

    def answers(self, search: Search, rows: Sequence[int]) -> Answers:
        def submit(row: int) -> Future[Found]:
            try:
                return self.pool.submit(search.run, row)
            except RuntimeError as error:  # the system has no thread left, or Python is ending
                raise InputError(f"The atlas has stopped: {error}.") from None

        return gathered(submit, rows, lambda: 3 * self.count)


def gathered(
    submit: Callable[[Task], Future[Result]], tasks: Iterable[Task], most: Callable[[], int]
) -> Generator[list[Result], None, None]:
    """Keep at most `most()` tasks submitted, and drop them when the caller stops."""
    waiting = iter(tasks)
    running: set[Future[Result]] = set()
    try:
        while True:
            running.update(map(submit, islice(waiting, max(most() - len(running), 0))))
            if not running:
                return
            done, running = wait(running, _TICK, FIRST_COMPLETED)
            yield [future.result() for future in done]
    finally:
        for future in running:
            future.cancel()


def cores() -> int:
    """The cores that this process may use."""
    allowed = getattr(os, "sched_getaffinity", None)
    return len(allowed(0)) if allowed else os.cpu_count() or 1
