"""`twosides atlas`, as typed."""

import json

import pytest

from twosides.datasets import read_atlas
from twosides.explorer._commands.cli import main


def test_the_first_pair_is_what_find_gives_for_its_seed(tmp_path, capsys):
    asked = ["wars", "--years", "1900-1950", "--volume", "40%", "--target", "0.3"]
    assert main(["atlas", *asked, "--out", str(tmp_path / "a.csv"), "--workers", "2"]) == 0
    printed = capsys.readouterr()
    first = read_atlas(tmp_path / "a.csv").pairs.iloc[0]
    assert f"{first.left_names} ↔ {first.right_names}" in printed.out.splitlines()[2]
    assert "Wrote" in printed.err
    assert main(["find", *asked, "--seed", first.seed, "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (tuple(found["left"]), tuple(found["right"])) == (first.left, first.right)
    assert found["ratio"] == first.ratio


@pytest.mark.parametrize(
    ("flags", "windows"),
    [
        ("--windows 1939-1945,1914", [[1914, 1914], [1939, 1945]]),
        ("--years 1910-1924 --width 10", [[1910, 1919], [1920, 1924]]),
        ("--years 1910-1924 --width 10 --step 5", [[1910, 1919], [1915, 1924]]),
    ],
)
def test_a_series_of_windows_under_one_volume(tmp_path, flags, windows):
    out = tmp_path / "a.parquet"
    assert main(["atlas", "wars", "--out", str(out), "--volume", "30", *flags.split()]) == 0
    atlas = read_atlas(out)
    assert atlas.parameters["windows"] == windows
    assert ((atlas.seeds.volume > 30) == atlas.seeds.over_limit).all()


def test_a_users_file(tmp_path):
    (tmp_path / "ties.csv").write_text("source,target,weight\n007,b,3\nb,c,1\n", encoding="utf-8")
    assert main(["atlas", str(tmp_path / "ties.csv"), "--out", str(tmp_path / "a.csv")]) == 0
    assert sorted(read_atlas(tmp_path / "a.csv").seeds.seed) == ["007", "b", "c"]
    assert main(["atlas", str(tmp_path / "ties.csv"), "--out", str(tmp_path / "ties.csv")]) == 2
    assert (tmp_path / "ties.csv").read_text(encoding="utf-8").startswith("source,")


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--workers 0", "workers"),
        ("--volume 0%", "size"),
        ("--volume many", "volume"),
        ("--target 2", "target"),
        ("--years 1700-1710", "empty"),
        ("--step 5", "--width"),
        ("--width 0", "width"),
        ("--windows 1914-1918 --years 1900-1950", "--windows"),
        ("--windows 1914-1918,soon", "years"),
        ("--out atlas.txt", ".csv or .parquet"),
    ],
)
def test_a_mistake_gets_one_sentence(tmp_path, monkeypatch, capsys, flags, cause):
    monkeypatch.chdir(tmp_path)
    assert main(["atlas", "wars", "--out", "a.csv", *flags.split()]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line
    assert list(tmp_path.iterdir()) == []
