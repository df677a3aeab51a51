"""Reading an upload in another process, where it can be stopped and holds no lock of a server's.

`serve` is that process. It and its parent send each other pickles of their own
making: a user's file is only ever named by its path.
"""

from __future__ import annotations

import os
import pickle
import queue
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from twosides.algorithms import InputError

from .._model.dataset import Dataset, Progress
from .options import Unsettled
from .questions import Choice, choices
from .reading import Reading

_WORKERS = 3  # at a time, which bounds the memory that a class can take
_SMALL = 1_500_000  # bytes of plain text, which are read before a process could start
_LARGE = 50_000_000  # after which a worker ends, to give its memory back
_IDLE = 120  # seconds for which a worker waits for the next correction


@dataclass
class Attempt:
    """What came of a reading: a data set or a refusal, and a preview either way."""

    reading: Reading
    dataset: Dataset | None = None
    error: InputError | None = None
    choices: Sequence[Choice] = ()  # if the error is a question


def attempt(path: Path, name: str, options: dict[str, Any], progress: Progress) -> Attempt:
    """Read an upload. `progress` is called often, and stops the work by raising."""
    reading = Reading(name, options, uploaded=True)
    files = [path, *filter(None, [options.get("places")])]
    if all(map(_is_small_text, files)):
        return _attempt(reading, path, progress)
    while not _slots.acquire(timeout=0.1):
        progress(0, "Waiting for other files to be read")
    try:
        worker = _Worker.take()
        try:
            found = worker.ask(reading, path, progress)
            reusable = sum(file.stat().st_size for file in files) < _LARGE
        except BaseException:
            worker.end()
            raise
        worker.rest() if reusable else worker.end()
        return found
    finally:
        _slots.release()


def holds_places(path: Path) -> bool:
    from .place_files import looks_like_places  # pandas is slow to import

    return looks_like_places(path)


def _is_small_text(path: Path) -> bool:
    if path.stat().st_size > _SMALL:
        return False
    data = path.read_bytes()
    packed = data.startswith((b"\x1f\x8b", b"BZh", b"PAR1"))
    return not packed and (b"\0" not in data or data.startswith((b"\xff\xfe", b"\xfe\xff")))


def _attempt(reading: Reading, path: Path, progress: Progress) -> Attempt:
    from .opening import open_source

    reading.progress = progress
    try:
        return Attempt(reading, open_source(reading, path))
    except Unsettled as question:

        def again(options: dict[str, Any]) -> Dataset:
            progress(0.9, "Trying each answer")
            return open_source(Reading(reading.name, options, uploaded=True), path)

        tried = choices(question, path, reading.options, again)
        return Attempt(reading, error=question.with_traceback(None), choices=tried)
    except InputError as error:
        return Attempt(reading, error=error.with_traceback(None))
    except MemoryError:
        return Attempt(reading, error=reading.refusal("needs more memory than there is"))
    finally:
        reading.progress = None


class _Worker:
    def __init__(self) -> None:
        command = [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"]
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self._messages: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._timer: threading.Timer | None = None
        threading.Thread(target=self._listen, daemon=True).start()

    @classmethod
    def take(cls) -> _Worker:
        with _lock:
            worker = _resting.pop() if _resting else None
        if worker is None:
            return cls()
        assert worker._timer
        worker._timer.cancel()
        return worker

    def ask(self, reading: Reading, path: Path, progress: Progress) -> Attempt:
        assert self._process.stdin
        with suppress(OSError):  # then it has ended, which its listener reports
            pickle.dump((reading, path), self._process.stdin)
            self._process.stdin.flush()
        state = 0.0, "Starting to read"
        while True:
            progress(*state)
            with suppress(queue.Empty):
                message = self._messages.get(timeout=0.1)
                if message is None:
                    raise reading.refusal("stopped its reader: it is damaged, or too large")
                if isinstance(message, Attempt):
                    return message
                state = message

    def rest(self) -> None:
        def retire() -> None:
            with _lock:
                if self not in _resting:
                    return
                _resting.remove(self)
            self.end()

        self._timer = threading.Timer(_IDLE, retire)
        self._timer.daemon = True
        with _lock:
            _resting.append(self)
            self._timer.start()

    def end(self) -> None:
        assert self._process.stdin
        self._process.kill()
        self._process.wait()
        with suppress(OSError):
            self._process.stdin.close()

    def _listen(self) -> None:
        assert self._process.stdout
        try:
            with self._process.stdout as replies, suppress(EOFError, pickle.UnpicklingError):
                while True:
                    self._messages.put(pickle.load(replies))
        finally:
            self._messages.put(None)


_slots = threading.Semaphore(_WORKERS)
_lock = threading.Lock()
_resting: list[_Worker] = []


def serve() -> None:
    """Answer the parent until it goes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # what a library prints is no reply
    _stand_back()

    def send(message: Any) -> None:
        try:
            pickle.dump(message, replies, protocol=5)
            replies.flush()
        except OSError:
            os._exit(0)

    while True:
        try:
            reading, path = pickle.load(sys.stdin.buffer)
        except EOFError:
            return
        tempfile.tempdir = str(path.parent)  # so that all goes with the upload
        send(_attempt(reading, path, lambda *state: send(state)))


def _stand_back() -> None:
    """Leave the server its processor time, and half of the memory."""
    if sys.platform != "win32":
        os.nice(5)
    if sys.platform == "linux":
        import resource

        half = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // 2
        with suppress(ValueError):  # a lower limit is in force
            resource.setrlimit(resource.RLIMIT_DATA, (max(half, 4 << 30),) * 2)
