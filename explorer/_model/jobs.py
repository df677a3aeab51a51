"""Work that one tab runs off the event loop, where only the newest of each kind counts."""

import logging
import threading
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from twosides.algorithms import InputError
from twosides.algorithms._seam import reporting_waits
from twosides.datasets._seam import Progress

T = TypeVar("T")
# Runs a function where it may touch the state. Any thread may call it.
Deliver = Callable[[Callable[[], None]], object]

log = logging.getLogger("twosides")

_SLOW = 0.5  # seconds after which an outdated job no longer holds up its successor
_REPORT_EVERY = 0.2


class Cancelled(BaseException):
    """Raised by a job's progress function. No `except Exception` on the way may swallow it."""


@dataclass(eq=False)
class Job:
    key: str
    label: str
    work: Callable[[Progress], Any]
    done: Callable[[Any], None]
    failed: Callable[[InputError], None]
    quiet: bool = False  # whether it runs unseen
    share: float | None = None
    outcome: Any = None
    reported: float = 0.0
    finished: threading.Event = field(default_factory=threading.Event)


class Jobs:
    """Runs each kind of job on a thread of its own, so no tab queues behind another.

    A new job replaces the one with its key, whose result is dropped. With no `deliver`, jobs
    run at once in the caller's thread.
    """

    def __init__(self, deliver: Deliver | None, report: Callable[[list[Job]], None]) -> None:
        self._deliver = deliver
        self._report = report
        self._lock = threading.Lock()
        self._current: dict[str, Job] = {}
        self._waiting: dict[str, Job] = {}
        self._runners: Counter[str] = Counter()

    @property
    def in_background(self) -> bool:
        return self._deliver is not None

    def start(
        self,
        key: str,
        label: str,
        work: Callable[[Progress], T],
        done: Callable[[T], None],
        failed: Callable[[InputError], None],
        *,
        quiet: bool = False,
    ) -> None:
        job = self._current[key] = Job(key, label, work, done, failed, quiet)
        if self._deliver is None:
            self._run(job)
            self._finish(job)
            return
        self._show()
        with self._lock:
            self._waiting[key] = job
            # A running thread takes the job next, unless its own is still going after a while.
            runner = threading.Timer(_SLOW * bool(self._runners[key]), self._serve, (job,))
        runner.daemon = True
        runner.start()

    def runs(self, key: str) -> bool:
        return key in self._current

    def meanwhile(self, key: str, action: Callable[[], object]) -> None:
        """From a job's thread: run this where it may touch the state, if such a job is still on."""
        if job := self._current.get(key):
            self._send(job, lambda _: self._counts(job) and action())

    def cancel(self, key: str) -> None:
        if self._current.pop(key, None):
            self._show()

    def close(self) -> None:
        self._current.clear()

    def wait(self, keys: tuple[str, ...], patience: float) -> None:
        """Block until no job has one of these keys, and apply what they found."""
        deadline = time.monotonic() + patience
        while job := next((j for key in keys if (j := self._current.get(key))), None):
            if job.finished.wait(0.03):
                self._finish(job)
            elif time.monotonic() > deadline:
                return

    def _serve(self, first: Job) -> None:
        key = first.key
        with self._lock:
            # Compiled code cannot be stopped, so at most two threads run for one key.
            if self._waiting.get(key) is not first or self._runners[key] == 2:
                return
            self._runners[key] += 1
        while True:
            with self._lock:
                job = self._waiting.pop(key, None)
                if job is None:
                    self._runners[key] -= 1
                    return
            self._run(job)
            self._send(job, self._finish)

    def _run(self, job: Job) -> None:
        def progress(share: float, label: str) -> None:
            if not self._counts(job):
                raise Cancelled
            job.share, job.label = share, label or job.label
            if not job.quiet and time.monotonic() - job.reported > _REPORT_EVERY:
                job.reported = time.monotonic()
                self._send(job, lambda _: self._show())

        try:
            if self._counts(job):
                with reporting_waits(progress):
                    job.outcome = job.work(progress)
        except Cancelled:
            pass
        except Exception as error:
            job.outcome = as_input_error(error)
        finally:
            job.finished.set()

    def _counts(self, job: Job) -> bool:
        return self._current.get(job.key) is job

    def _send(self, job: Job, action: Callable[[Job], Any]) -> None:
        if self._deliver and self._counts(job):
            self._deliver(lambda: action(job))

    def _finish(self, job: Job) -> None:
        with self._lock:
            if not self._counts(job):
                return
            del self._current[job.key]
        try:
            (job.failed if isinstance(job.outcome, InputError) else job.done)(job.outcome)
        finally:
            self._show()

    def _show(self) -> None:
        self._report([job for job in self._current.values() if not job.quiet])


def as_input_error(error: Exception) -> InputError:
    """What to tell the user. A fault of ours goes to the log, and never to the page."""
    if isinstance(error, InputError):
        return error
    if isinstance(error, MemoryError):
        return InputError("There is not enough memory for this.")
    log.error("Unexpected error", exc_info=error)
    return InputError(f"twosides hit a fault of its own ({type(error).__name__}); see its log.")
