"""Opening a large CSV file, beside pandas.read_csv."""

from __future__ import annotations

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from ._report import table

ROWS = 1_000_000, 3_000_000, 10_000_000
ROWS_PER_NODE = 100

# Each measurement has a process of its own, so that the peak of memory is that of one reading.
_MEASURE = """
import json, sys, time
import pandas, psutil
from twosides.datasets import load
import twosides.datasets._readers.opening

def peak():
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset
    if sys.platform == "linux":  # its getrusage would count the parent's memory too
        with open("/proc/self/status") as status:
            return 1024 * int(next(line for line in status if "VmHWM" in line).split()[1])
    import resource
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss

def clocks():
    return time.perf_counter(), time.process_time()

reader, path, small = sys.argv[1:]
load(small).graph(), pandas.read_csv(small)
before, reports, marks = peak(), [], [clocks()]
if reader == "pandas":
    pandas.read_csv(path)
else:
    data = load(path, progress=lambda *_: reports.append(time.perf_counter()))
    marks.append(clocks())
    data.graph()
marks.append(clocks())
moments = [marks[0][0], *reports, marks[1][0]]
print(json.dumps({
    "seconds": [wall - marks[0][0] for wall, _ in marks[1:]],
    "processor": [own - marks[0][1] for _, own in marks[1:]],
    "bytes": peak() - before,
    "silence": max(b - a for a, b in zip(moments, moments[1:])),
}))
"""


def main() -> None:
    print(f"Random rows of source, target and weight, with one node for {ROWS_PER_NODE} rows.\n")
    header = ["Ids", "Rows", "read_csv", "load", "Ratio", "Ratio of processor time"]
    header += ["Ratio with graph()", "Peak bytes a row", "Longest wait for progress"]
    with tempfile.TemporaryDirectory() as folder:
        table(header, _lines(Path(folder)))


def _lines(folder: Path) -> Iterator[list[str]]:
    small, path = folder / "small.csv", folder / "edges.csv"
    for kind, prefix in ("numbers", ""), ("names", "user_"):
        _write(small, 1000, prefix)
        for rows in ROWS:
            _write(path, rows, prefix)
            theirs, ours = (_measure(reader, path, small) for reader in ("pandas", "twosides"))
            (base,), (opened, built) = theirs["seconds"], ours["seconds"]
            yield [
                kind,
                f"{rows:,}",
                f"{base:.2f} s",
                f"{opened:.2f} s",
                f"{opened / base:.2f}",
                f"{ours['processor'][0] / theirs['processor'][0]:.2f}",
                f"{built / base:.2f}",
                f"{ours['bytes'] / rows:.0f}",
                f"{ours['silence']:.1f} s",
            ]


def _write(path: Path, rows: int, prefix: str) -> None:
    rng = np.random.default_rng(0)
    numbers = pa.array(np.arange(rows // ROWS_PER_NODE)).cast(pa.string())
    ids = pc.binary_join_element_wise(prefix, numbers, "")
    source, target = (ids.take(rng.integers(0, len(ids), rows)) for _ in range(2))
    edges = pa.table({"source": source, "target": target, "weight": rng.integers(1, 1000, rows)})
    pyarrow.csv.write_csv(edges, path, pyarrow.csv.WriteOptions(quoting_style="none"))


def _measure(reader: str, path: Path, small: Path) -> Any:
    command = [sys.executable, "-c", _MEASURE, reader, str(path), str(small)]
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
