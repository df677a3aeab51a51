"""Caches mend themselves, and temporary folders outlive no process."""

import errno
import io
import subprocess
import sys
import tempfile
from functools import partial

import numpy as np
import pytest

from twosides.datasets import build_atlas, load, read_atlas
from twosides.datasets._atlas.checkpoint import build_in_cache, checkpoint_path
from twosides.datasets._cache import recall
from twosides.datasets._catalogue import refugees
from twosides.datasets._scratch import remove_abandoned


def folder_instead(path):
    path.unlink()
    path.mkdir()


def other_arrays(change):
    def damage(path):
        np.savez(path, **change(dict(np.load(io.BytesIO(path.read_bytes())))))

    return damage


DAMAGE = {
    "emptied": lambda path: path.write_bytes(b""),
    "halved": lambda path: path.write_bytes(path.read_bytes()[: path.stat().st_size // 2]),
    "garbage": lambda path: path.write_bytes(b"garbage" * 99),
    "folder": folder_instead,
}
ARRAYS = {
    "no column": other_arrays(lambda arrays: {"year": arrays["year"]}),
    "short column": other_arrays(lambda arrays: arrays | {"year": arrays["year"][:1]}),
    "other values": other_arrays(lambda arrays: arrays | {"people": arrays["people"] * 2}),
}


@pytest.fixture
def flows(no_data, tmp_path, monkeypatch):
    """Loads two flows, and gives their weight and how often R's file has been read."""
    table = {"origin": ["SYR", "IRQ"], "asylum": ["TUR", "SYR"], "year": [1, 2], "people": [5, 2]}
    reads = []

    def read(path):
        reads.append(path)
        return {name: np.array(column) for name, column in table.items()}

    monkeypatch.setattr(refugees, "_read", read)
    (tmp_path / "flows.rda").touch()
    return lambda: (refugees.load(tmp_path / "flows.rda").graph().total_weight, len(reads))


@pytest.mark.parametrize("damage", DAMAGE | ARRAYS)
def test_a_damaged_copy_is_rebuilt_once(flows, no_data, damage):
    flows()
    (copy,) = (no_data / "refugees").iterdir()
    (DAMAGE | ARRAYS)[damage](copy)
    assert [flows(), flows()] == [(7, 2), (7, 2)]


@pytest.mark.parametrize("fault", [errno.ENOSPC, errno.EROFS, None])
def test_a_copy_that_cannot_be_written_is_done_without(flows, no_data, monkeypatch, fault):
    def fail(path, **_):
        path.write_text("the first part")
        raise OSError(fault, "no")

    monkeypatch.setattr(np, "savez", fail)
    if fault is None:
        no_data.write_text("a file where the folder should be")
    assert [flows(), flows()] == [(7, 1), (7, 2)]
    assert list(no_data.glob("*/*")) == []


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_atlas_and_its_checkpoint_are_rebuilt(no_data, damage):
    build = partial(build_atlas, load("wars"), years=(1823, 1830))
    out = no_data / "atlases" / "one.parquet"
    first = build_in_cache(out, lambda out: build(out=out))
    checkpoint_path(out).write_bytes(out.read_bytes())
    for path in out, checkpoint_path(out):
        DAMAGE[damage](path)
    assert recall(out, read_atlas) is None
    build_in_cache(out, lambda out: build(out=out))
    assert recall(out, read_atlas).seeds.equals(first.seeds)


def test_a_folder_with_files_in_the_way_stays(no_data):
    out = no_data / "one.parquet"
    (out / "notes").mkdir(parents=True)
    build = partial(build_atlas, load("wars"), years=(1823, 1830))
    assert len(build_in_cache(out, lambda out: build(out=out)).seeds)
    assert (out / "notes").exists()


def test_uploads_go_once_their_server_is_killed_and_not_before(tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    (tmp_path / "twosides-notes").write_text("the user's own")
    code = (
        "from twosides.explorer._uploads.store import Uploads; files = Uploads(); "
        "files.begin([('a.csv', 3)]); files.receive(b'a,b'); print(flush=True); input()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", code], **pipes) as server:
        server.stdout.readline()
        remove_abandoned()
        server.kill()
    assert [path.read_text() for path in tmp_path.rglob("a.csv")] == ["a,b"]
    remove_abandoned()
    assert [path.name for path in tmp_path.iterdir()] == ["twosides-notes"]
