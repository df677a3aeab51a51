"""Opening a large CSV file, beside pandas.read_csv."""

from __future__ import annotations

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ._edge_files import ROWS_PER_NODE, write_edges
from ._report import table

ROWS = 1_000_000, 3_000_000, 10_000_000

# Each file has a process of its own, so that the first peak of memory is that of one reading.
_MEASURE = """
import json, sys, time
import numpy, pandas, psutil, pyarrow
from twosides.datasets import load

def peak():
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset
    if sys.platform == "linux":  # its getrusage would count the parent's memory too
        with open("/proc/self/status") as status:
            return 1024 * int(next(line for line in status if "VmHWM" in line).split()[1])
    import resource
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss

def timed(work):
    pyarrow.default_memory_pool().release_unused()
    wall, own = time.perf_counter(), time.process_time()
    result = work()
    return result, (time.perf_counter() - wall, time.process_time() - own)

path, small = sys.argv[1:]
load(small).graph(), pandas.read_csv(small)
before, runs = peak(), []
for _ in range(3):
    moments = [time.perf_counter()]
    report = lambda *_: moments.append(time.perf_counter())
    data, opening = timed(lambda: load(path, progress=report))
    silence = numpy.diff([*moments, time.perf_counter()]).max()
    building, used = timed(data.graph)[1], peak() - before
    del data
    runs.append([*opening, building[0], *timed(lambda: pandas.read_csv(path))[1], silence, used])
print(json.dumps(numpy.min(runs, axis=0).tolist()))
"""


def main() -> None:
    print(f"Random rows of source, target and weight, with one node for {ROWS_PER_NODE} rows.")
    print("Each time is the best of three.\n")
    header = ["Ids", "Rows", "read_csv", "load", "Ratio", "Ratio of processor time"]
    header += ["Ratio with graph()", "Peak bytes a row", "Longest wait for progress"]
    with tempfile.TemporaryDirectory() as folder:
        table(header, _lines(Path(folder)))


def _lines(folder: Path) -> Iterator[list[str]]:
    small, path = folder / "small.csv", folder / "edges.csv"
    for kind, prefix in ("numbers", ""), ("names", "user_"):
        write_edges(small, 1000, prefix)
        for rows in ROWS:
            write_edges(path, rows, prefix)
            opened, own, built, base, base_own, silence, used = _measure(path, small)
            yield [
                kind,
                f"{rows:,}",
                f"{base:.2f} s",
                f"{opened:.2f} s",
                f"{opened / base:.1f}",
                f"{own / base_own:.1f}",
                f"{(opened + built) / base:.1f}",
                f"{used / rows:.0f}",
                f"{silence:.1f} s",
            ]


def _measure(path: Path, small: Path) -> Any:
    command = [sys.executable, "-c", _MEASURE, str(path), str(small)]
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
