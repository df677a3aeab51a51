"""The push, beside STAG's and beside a sparse matrix–vector product."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
from scipy import sparse

from twosides.algorithms import loc_bipart_dc
from twosides.algorithms._cover import LEFT
from twosides.algorithms._paper.push import signed_pagerank
from twosides.datasets._catalogue.block_models import sbm

from ._recovery import Trial, trials
from ._report import ROOT, table, timed

ALPHA = 0.1


def main() -> None:
    print(f"The undirected block model, α = {ALPHA}, ε = 1/(20γ). Medians, taken in turns.\n")
    table(
        ["n₁", "Push, ns an edge", "SciPy's product, ns an edge", "Times as long"],
        (_per_edge(n1) for n1 in (1_000, 10_000)),
    )
    try:
        python = _stag_python()
    except subprocess.CalledProcessError:
        print("Skipped the race with STAG, which could not be installed.")
    else:
        _race(python, list(trials(partial(sbm, 10_000), 1, 3)))


def _per_edge(n1: int) -> list[str]:
    times = []
    for trial in trials(partial(sbm, n1), 1, 21):
        matrix, vector = trial.graph._out, np.ones(trial.graph.nodes)
        epsilon = 1 / (20 * trial.volume)
        diffusion, push = timed(signed_pagerank, trial.graph, trial.seed, LEFT, ALPHA, epsilon)
        times.append((push / diffusion.visits, timed(matrix.dot, vector)[1] / matrix.nnz))
    push, product = 1e9 * np.median(times, axis=0)
    return [f"{n1:,}", f"{push:.1f}", f"{product:.1f}", f"{push / product:.1f}"]


def _stag_python() -> Path:
    """STAG needs NumPy 1, so it gets an environment of its own."""
    folder = ROOT / ".venvs" / "stag"
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not (folder / "installed").exists():
        subprocess.run([sys.executable, "-m", "venv", folder], check=True)
        install = [str(python), "-m", "pip", "install", "--quiet", "stag==2.1.2", "numpy<2"]
        subprocess.run(install, check=True, stdout=sys.stderr)
        (folder / "installed").touch()
    return python


def _race(python: Path, cases: list[Trial]) -> None:
    graph, volume = cases[0].graph, cases[0].volume
    epsilon, times = 1 / (20 * volume), []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "cover.npz"
        cover = sparse.bmat([[None, graph._out], [graph._out, None]])
        sparse.save_npz(path, sparse.csc_matrix(cover), compressed=False)
        command = [python, Path(__file__).with_name("_stag_push.py"), path, ALPHA, epsilon]
        pipe = subprocess.PIPE
        with subprocess.Popen(list(map(str, command)), stdin=pipe, stdout=pipe, text=True) as stag:
            assert stag.stdin and stag.stdout
            for trial in cases:
                print(trial.seed, file=stag.stdin, flush=True)
                theirs, at_seed = map(float, stag.stdout.readline().split())
                runs = [timed(loc_bipart_dc, graph, trial.seed, volume) for _ in range(5)]
                if abs(runs[0][0].curve.mass[0] - at_seed) > 1e-3:
                    raise RuntimeError("STAG and twosides did not compute the same vector.")
                times.append((float(np.median([seconds for _, seconds in runs])), theirs))
    ours, theirs = np.median(times, axis=0)
    table(
        ["n₁", "loc_bipart_dc, with its sweep", "STAG's push on the double cover", "Times as fast"],
        [["10,000", f"{1e3 * ours:.1f} ms", f"{theirs:.2f} s", f"{theirs / ours:.0f}"]],
    )
