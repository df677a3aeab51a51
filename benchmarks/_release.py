"""The last release, served from git's history, to measure against in the same run."""

import io
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import driver

from ._report import ROOT

COMMIT = "539ff63"


@contextmanager
def serving() -> Iterator[Any]:
    archive = ["git", "archive", COMMIT, "algorithms", "datasets", "explorer"]
    packed = subprocess.run(archive, cwd=ROOT, capture_output=True, check=True).stdout
    with tempfile.TemporaryDirectory() as folder, tarfile.open(fileobj=io.BytesIO(packed)) as files:
        files.extractall(Path(folder) / "twosides", filter="data")
        # Only the release has this module, so the checkout cannot run in its place.
        start = "from twosides.explorer._cli import main; main()"
        command = [sys.executable, "-c", start, "serve", "--port", "0", "--no-browser"]
        with driver.running(command, r"http://127\.0\.0\.1:\d+/", cwd=folder) as server:
            yield server
