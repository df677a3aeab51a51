"""Atlases on disk: the same bytes however they were made, and nothing lost when a run fails."""

import csv
import errno
import json
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from twosides.algorithms import Graph, InputError
from twosides.datasets import build_atlas, load, read_atlas
from twosides.datasets._atlas import search

FIXTURES = Path(__file__).parent / "fixtures"
WAR = {"years": (1939, 1945), "target": 0.3}
formats = pytest.mark.parametrize("suffix", [".csv", ".parquet"])


@pytest.fixture
def searched(monkeypatch):
    """The rows that are really searched."""
    rows, run = [], search.Search.run
    monkeypatch.setattr(search.Search, "run", lambda self, row: rows.append(row) or run(self, row))
    return rows


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    out = tmp_path_factory.mktemp("whole") / "atlas.csv"
    return len(build_atlas("wars", out, **WAR).seeds), out.read_bytes()


def interrupt(source, out, at=0.5, **options):
    """Run until Ctrl-C, and give the share that was done."""

    def progress(share, _):
        if share >= at:
            raise KeyboardInterrupt(share)

    with pytest.raises(KeyboardInterrupt) as stopped:
        build_atlas(source, out, workers=1, progress=progress, **options)
    return stopped.value.args[0]


@formats
def test_any_number_of_threads_gives_the_same_bytes(tmp_path, suffix):
    outs = [tmp_path / f"{workers}{suffix}" for workers in (1, 2, 7)]
    for out in outs:
        build_atlas("wars", out, windows=[(1914, 1918), (1939, 1945)], workers=int(out.stem))
    assert len({out.read_bytes() for out in outs}) == 1
    assert set(tmp_path.iterdir()) == set(outs)


@formats
def test_ids_come_back_as_they_were(tmp_path, suffix):
    ids = ["007", "7", "1e3", "NA", "", " x ", "=1+1", "-5", "'q", '"', "a,b;c", "a\r\nb", "\r"]
    ids += ["Åland 北京", "@x", "nul\0", "alone"]
    matrix = np.eye(len(ids), k=1)
    matrix[-2] = 0
    graph = Graph.from_scipy(matrix + matrix.T, labels=ids, names=[f"={i}" for i in ids])
    made = build_atlas(graph, tmp_path / f"a{suffix}", size=0.3)
    read = read_atlas(tmp_path / f"a{suffix}")
    assert sorted(read.seeds.seed) == sorted(ids)
    assert read.seeds.equals(made.seeds)
    assert read.parameters == made.parameters
    if suffix == ".csv":
        with (tmp_path / "a.csv").open(encoding="utf-8-sig", newline="") as file:
            cells = [cell for line in csv.reader(file) for cell in line]
        assert not [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@"))]


@formats
def test_plain_pandas_reads_it_with_its_credit_and_mark(tmp_path, suffix):
    out = tmp_path / f"a{suffix}"
    made = build_atlas(replace(load("wars"), mark="simulated", citation="Ours, 2001."), out, **WAR)
    table = pd.read_csv(out) if suffix == ".csv" else pd.read_parquet(out)
    assert list(table.ratio) == pytest.approx(list(made.seeds.ratio))
    assert (set(table.mark), set(table.format_version)) == ({"simulated"}, {1})
    assert table.columns[0] == "first_year"
    assert table.over_limit.dtype == bool
    assert tuple((json.loads if suffix == ".csv" else list)(table.left[0])) == made.seeds.left[0]
    read = read_atlas(out)
    assert (read.citation, read.mark) == ("Ours, 2001.", "simulated")
    assert read.parameters["target"] == 0.3


@formats
def test_format_1_keeps_opening(suffix):
    """The path 01 –3– 02 –1– =c –3– d, and a node with no ties, at target 0.2."""
    atlas = read_atlas(FIXTURES / f"atlas-1{suffix}")
    assert list(atlas.pairs.left) == [("02",), ("=c",)]
    assert list(atlas.pairs.right) == [("01",), ("d",)]
    assert list(atlas.pairs.ratio) == pytest.approx([1 / 7, 1 / 7])
    assert list(atlas.seeds.seed) == ["02", "=c", "01", "d", "e"]
    assert list(atlas.seeds["rank"].fillna(0)) == [1, 2, 1, 2, 0]
    assert atlas.parameters["target"] == 0.2


@formats
def test_a_file_cut_short_is_refused(tmp_path, suffix):
    content = (FIXTURES / f"atlas-1{suffix}").read_bytes()
    for length in range(0, len(content.rstrip(b"\r\n")) - 3, 7):
        (tmp_path / "cut").write_bytes(content[:length])
        with pytest.raises(InputError):
            read_atlas(tmp_path / "cut")


def test_a_later_format_and_other_files_are_refused(tmp_path):
    content = (FIXTURES / "atlas-1.csv").read_bytes()
    (tmp_path / "later.csv").write_bytes(content.replace(b'version"":1', b'version"":2'))
    pd.DataFrame({"a": [1]}).to_parquet(tmp_path / "other.parquet")
    for name, cause in [("later.csv", "upgrade"), ("other.parquet", "not an"), ("no", "Cannot")]:
        with pytest.raises(InputError, match=cause):
            read_atlas(tmp_path / name)


def test_an_interrupted_run_keeps_the_old_file_and_resumes(tmp_path, whole, searched):
    seeds, content = whole
    out = tmp_path / "atlas.csv"
    out.write_text("last week's")
    done = round(seeds * interrupt("wars", out, **WAR))
    assert out.read_text() == "last week's"
    with pytest.raises(InputError):
        read_atlas(tmp_path / "atlas.csv.partial")
    words = []
    build_atlas("wars", out, progress=lambda _, text: words.append(text), **WAR)
    assert f"({done} from an earlier run)" in words[0]
    assert len(searched) <= seeds + 3  # those under way at the interruption
    assert out.read_bytes() == content
    assert list(tmp_path.iterdir()) == [out]


@pytest.mark.parametrize(
    "tear",
    [
        lambda log: log[:-5],
        lambda log: log[:-5] + bytes(4096),
        lambda log: log + b"\xff" * 20,
        lambda log: log[:200] + bytes([log[200] ^ 1]) + log[201:],
        lambda log: log[:9],
        lambda log: bytes(len(log)),
    ],
)
def test_a_torn_checkpoint_costs_only_time(tmp_path, whole, tear):
    out, log = tmp_path / "atlas.csv", tmp_path / "atlas.csv.partial"
    interrupt("wars", out, 0.3, **WAR)
    log.write_bytes(tear(log.read_bytes()))
    done = interrupt("wars", out, 0.7, **WAR)
    assert interrupt("wars", out, 0, **WAR) == done  # what follows the tear counts too
    build_atlas("wars", out, **WAR)
    assert out.read_bytes() == whole[1]


@pytest.mark.parametrize("changed", ["data", "target", "size", "code"])
def test_only_the_same_search_resumes(tmp_path, monkeypatch, changed):
    wars, out, options = load("wars"), tmp_path / "atlas.csv", dict(WAR)
    interrupt(wars, out, **options)
    if changed == "data":
        wars = replace(wars, _ties=replace(wars._ties, weight=wars._ties.weight[::-1] + 1))
    elif changed == "code":
        monkeypatch.setattr(search, "CODE", "other")
    else:
        options[changed] = 0.5
    assert interrupt(wars, out, 0, **options) == 0


def test_a_killed_run_resumes_and_a_live_one_is_left_alone(tmp_path, whole):
    out = tmp_path / "atlas.csv"
    script = (
        "import sys; from twosides.datasets import build_atlas\n"
        "def progress(share, _):\n"
        "    if share > 0.4: input('half\\n')\n"
        f"build_atlas('wars', sys.argv[1], workers=1, progress=progress, **{WAR})"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script, out], text=True, **pipes) as process:
        try:
            assert process.stdout.readline() == "half\n"
            with pytest.raises(InputError, match="Another run"):
                build_atlas("wars", out, **WAR)
        finally:
            process.kill()
    assert not out.exists()
    assert interrupt("wars", out, 0, **WAR) > 0.4
    build_atlas("wars", out, **WAR)
    assert out.read_bytes() == whole[1]


def test_a_full_disk_loses_neither_the_old_file_nor_the_work(tmp_path, monkeypatch, searched):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    out = tmp_path / "atlas.csv"
    out.write_text("last week's")
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        with pytest.raises(InputError, match="No space left"):
            build_atlas("wars", out, **WAR)
    assert out.read_text() == "last week's"
    assert {path.name for path in tmp_path.iterdir()} == {"atlas.csv", "atlas.csv.partial"}
    searched.clear()
    build_atlas("wars", out, **WAR)
    assert searched == []


def test_a_bad_path_is_refused_before_the_work(tmp_path, searched):
    (tmp_path / "folder.csv").mkdir()
    (tmp_path / "notes.csv.partial").write_text("mine")
    (tmp_path / "edges.csv").write_text("a,b\n")
    before = set(tmp_path.iterdir())
    for name, cause in [
        ("atlas.xlsx", "must end in"),
        ("missing/atlas.csv", "no folder"),
        ("edges.csv/atlas.csv", "no folder"),
        ("folder.csv", "not a plain file"),
        ("notes.csv", "in the way"),
        ("n" * 300 + ".csv", "Cannot write"),
        ("n" * 248 + ".csv", "Cannot write"),  # too long only for the files beside it
    ]:
        with pytest.raises(InputError, match=cause):
            build_atlas("wars", tmp_path / name)
    with pytest.raises(InputError, match="its own source"):
        build_atlas(tmp_path / "edges.csv", tmp_path / "edges.csv")
    assert searched == []
    assert set(tmp_path.iterdir()) == before
    assert (tmp_path / "notes.csv.partial").read_text() == "mine"


def test_a_name_that_starts_with_a_tilde_is_a_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match="Cannot read"):
        read_atlas("~wars.csv")
    atlas = build_atlas("wars", "~wars.csv", years=(1879, 1883))
    assert read_atlas("~wars.csv").seeds.equals(atlas.seeds)
