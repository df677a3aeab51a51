"""A name can neither turn the words around it nor widen what holds it."""

import json

import pandas as pd
from playwright.sync_api import expect

from driver import serving
from twosides.explorer import publish
from twosides.explorer._commands.cli import main

TURNING, LONG, HEBREW, ARABIC = "Mirror\u202e", "W" * 499 + "1", "חיפה", "عدن"
TIES = [(TURNING, HEBREW, 400), (TURNING, ARABIC, 312), (TURNING, LONG, 100)]
# Whether these pieces of an element's text stand in this order on the screen.
IN_ORDER = """(element, pieces) => {
    const node = element.firstChild, range = document.createRange()
    let at = 0
    const boxes = pieces.map((piece) => {
        at = node.data.indexOf(piece, at)
        range.setStart(node, at)
        range.setEnd(node, at + piece.length)
        return range.getBoundingClientRect()
    })
    return boxes.slice(1).every((box, i) => box.left > boxes[i].left)
}"""
FITS = "(e) => e.offsetWidth <= e.parentElement.clientWidth"


def test_on_the_page_in_the_report_and_in_a_published_page(visit, tmp_path, capsys):
    path = tmp_path / "odd.csv"
    pd.DataFrame(TIES, columns=["from", "to", "people"]).to_csv(path, index=False)
    assert main(["explain", str(path), "--seed", TURNING]) == 0
    told = capsys.readouterr().out
    assert "Mirror sent" in told
    assert max(map(len, told.splitlines())) < 200
    assert main(["explain", str(path), "--seed", TURNING, "--json"]) == 0
    assert {TURNING, LONG, HEBREW} <= set(json.loads(capsys.readouterr().out)["names"].values())

    def check(page):
        expect(page.locator("h1")).to_contain_text("812")
        assert page.locator("h1").evaluate(IN_ORDER, ["Mirror", "8", "1", "2", HEBREW, "and"])
        expect(page.get_by_role("cell", name="W…W").first).to_be_visible()
        assert all(table.evaluate(FITS) for table in page.locator("table:visible").all())
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")

    with serving(str(path)) as own:
        tab = visit(f"{own.url}?v=2").ready()
        check(tab.page)
        tab.press("Share…")
        with tab.page.expect_download() as download:
            tab.press("Report as HTML")
        download.value.save_as(tmp_path / "report.html")
        tab.page.goto((tmp_path / "report.html").as_uri())
        check(tab.page)
    check(visit(publish(path, tmp_path / "page.html").as_uri() + "?v=2").ready().page)
