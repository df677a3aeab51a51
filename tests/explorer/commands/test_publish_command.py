"""`twosides publish` and its function, without a browser."""

import pytest

from twosides.algorithms import InputError
from twosides.explorer import publish
from twosides.explorer._commands.cli import main
from twosides.explorer._model import time_windows


def test_an_interrupted_run_resumes_and_gives_the_same_page(tmp_path):
    out, said = tmp_path / "wars.html", []

    def stop_halfway(share, words):
        if share > 0.5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        publish("wars", out, years=(1879, 1883), progress=stop_halfway)
    assert [path.name for path in tmp_path.iterdir()] == ["wars.html.partial"]
    publish("wars", out, years=(1879, 1883), progress=lambda _, words: said.append(words))
    assert "from an earlier run" in said[0]
    assert main(["publish", "wars", "--years=1879-1883", f"--out={tmp_path / 'whole.html'}"]) == 0
    assert out.read_bytes() == (tmp_path / "whole.html").read_bytes()
    assert len(list(tmp_path.iterdir())) == 2


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--out page.csv", "must end in .html"),
        ("--out missing/page.html", "there is no folder"),
        ("--out page.html --seed Atlantis", "Atlantis"),
        ("--out page.html --side up", "side"),
        ("--out page.html --step 5", "--step needs --width"),
        ("--out page.html --workers 0", "workers"),
    ],
)
def test_a_mistake_gets_one_sentence_and_leaves_no_file(
    flags, cause, tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    assert main(["publish", "wars", *flags.split()]) == 2
    assert cause in capsys.readouterr().err.splitlines()[-1]
    assert list(tmp_path.iterdir()) == []


def test_a_page_that_would_be_too_large_is_refused_early(tmp_path, monkeypatch):
    monkeypatch.setattr("twosides.explorer._views.publishing.site._MOST_BYTES", 1000)
    shares = []
    with pytest.raises(InputError, match="publish fewer windows"):
        publish("wars", tmp_path / "page.html", progress=lambda share, _: shares.append(share))
    assert max(shares) < 0.1


@pytest.mark.parametrize("covered", [(1816, 2014), (1962, 2025), (2011, 2013), (2014, 2014)])
def test_the_default_windows_cover_each_year_once(covered):
    windows = time_windows.tenths(covered)
    assert len(windows) <= 10
    assert [y for a, b in windows for y in range(a, b + 1)] == [*range(covered[0], covered[1] + 1)]
