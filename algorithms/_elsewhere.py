"""The one process that fills Numba's cache, while others answer without it.

It keeps a marker file fresh in the cache's folder, with a byte for each kernel that is done.
"""

import atexit
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

_BEAT, _DEAD = 0.5, 10.0  # seconds between its signs of life, and without one
_GRACE = 8.0  # seconds; on few cores it would slow the very command that it cannot help
_started, _planned = threading.Lock(), threading.Lock()


def done_so_far(marker: Path) -> int | None:
    """How many kernels it has compiled, or None if it is not running."""
    with suppress(OSError):
        status = marker.stat()
        if abs(time.time() - status.st_mtime) < _DEAD:
            return status.st_size
    return None


def start_soon(marker: Path) -> None:
    """Start it after a while, or else as this process ends."""
    if _planned.acquire(blocking=False):
        atexit.register(start, marker)
        timer = threading.Timer(_GRACE, start, (marker,))
        timer.daemon = True
        timer.start()


def start(marker: Path) -> None:
    """Start it, unless it is running or the folder takes no file. It may outlive this process."""
    if done_so_far(marker) is not None or not _started.acquire(blocking=False):
        return
    if not sys.executable or getattr(sys, "frozen", False):
        return
    with suppress(OSError, RuntimeError):  # no thread starts as Python ends
        try:
            marker.write_bytes(b".")
            process = subprocess.Popen(
                [sys.executable, "-P", "-m", f"{__package__}._warm_up"],
                env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )
        except OSError:
            marker.unlink()
            raise
        threading.Thread(target=process.wait, daemon=True).start()


def be(marker: Path, work: Callable[[], None], done: Callable[[], int]) -> None:
    """Do the work as that process."""
    finished = threading.Event()

    def beat() -> None:
        while not finished.is_set():
            with suppress(OSError), marker.open("ab") as file:
                file.truncate(done())
                os.utime(marker)
            finished.wait(_BEAT)

    heart = threading.Thread(target=beat)
    heart.start()
    try:
        work()
    finally:
        finished.set()
        heart.join()
        with suppress(OSError):
            marker.unlink()
