"""The last release, served from git's history, to measure against in the same run."""

import io
import subprocess
import sys
import tarfile
from contextlib import AbstractContextManager
from functools import cache
from pathlib import Path
from typing import Any

import driver

from ._report import ROOT

COMMIT = "d7139f2"


@cache
def folder() -> Path:
    """Where the release's `twosides` stands. It is kept, and so is its compiled code."""
    home = ROOT / "build" / COMMIT
    if not home.exists():
        archive = ["git", "archive", COMMIT, "algorithms", "datasets", "explorer"]
        packed = subprocess.run(archive, cwd=ROOT, capture_output=True, check=True).stdout
        with tarfile.open(fileobj=io.BytesIO(packed)) as files:
            files.extractall(home / "twosides", filter="data")
    return home


def serving(*arguments: str) -> AbstractContextManager[Any]:
    start = f"""
from twosides.explorer._commands import cli
assert {COMMIT!r} in cli.__file__, "The checkout would run in the release's place."
cli.main()
"""
    command = [sys.executable, "-c", start, "serve", *arguments, "--port", "0", "--no-browser"]
    return driver.running(command, r"http://127\.0\.0\.1:\d+/", cwd=folder())
