"""The examples in the docs run with no data folder, and the links lead somewhere."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

from twosides import datasets, explorer
from twosides.explorer._commands.cli import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FILES = {  # those that the examples call the reader's own
    "trade.csv": "exporter,importer,value,year\nPeru,Chile,3,2019\nChile,Brazil,4,2020\n"
    "Peru,Brazil,1,2020\nFrance,Peru,2,2020\n",
    "flights.csv": "origin,destination,seats,passengers\nLIM,SCL,9,7\nSCL,GRU,8,5\n",
    "airports.csv": "iata,latitude,longitude\nLIM,-12,-77.1\nSCL,-33.4,-70.8\nGRU,-23.4,-46.5\n",
}


def examples(page):
    return re.findall(r"```(python|console)\n(.*?)```", page.read_text(encoding="utf-8"), re.S)


@pytest.mark.parametrize("page", [*filter(examples, PAGES)], ids=lambda page: page.name)
def test_the_examples_run(page, no_data, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, content in FILES.items():
        Path(name).write_text(content)
    names = {}
    for kind, code in examples(page):
        if kind == "python":
            exec(code, names)
        for line in re.findall(r"^\$ twosides (.*)", code, re.M):
            assert main(shlex.split(line, comments=True)) == 0, line


@pytest.mark.parametrize("package", [datasets, explorer])
def test_the_docstrings_examples_run(package, no_data):
    names = {name: getattr(package, name) for name in package.__all__}
    runner = doctest.DocTestRunner()
    for name, value in names.items():
        for test in doctest.DocTestFinder().find(value, name, globs=dict(names)):
            runner.run(test)
    assert runner.tries > 0
    assert runner.failures == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings(page):
    for target, heading in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if heading:
            titles = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.M)
            assert heading in [re.sub(r"[^\w -]", "", t).lower().replace(" ", "-") for t in titles]
