"""The line under the pair, the picture behind it, and a dropped table of traits."""

import pandas as pd
from playwright.sync_api import expect

from twosides.algorithms import natural_pair
from twosides.datasets import load


def test_a_dropped_table_becomes_traits_of_the_pair_on_show(visit, tmp_path):
    data = load("wars")
    pair = natural_pair(data.graph((1900, 1950)), germany := data.resolve("Germany"))
    values = [100.5 * (node in pair.right) + row / 100 for row, node in enumerate(data.ids)]
    pd.DataFrame({"state": data.names, "<b>far": values}).to_csv(tmp_path / "t.csv", index=False)
    tab = visit(f"?v=3&data=wars&years=1900-1950&seed={germany}").ready(germany)
    page = tab.page
    expect(page.locator(".why")).to_have_count(0)
    tab.press("Open your file…")
    page.get_by_label("Data file").set_input_files(tmp_path / "t.csv")
    page.get_by_text("Use it as traits").click()
    expect(page.locator(".why")).to_contain_text("“<b>far” is higher on the other side")
    expect(page.locator(".member")).to_have_count(len(pair.left) + len(pair.right))
    page.locator(".drawer").get_by_label("Close").click()
    page.locator(".why button").click()
    page.locator(".member.right").last.hover()
    node = page.locator(".member:hover").get_attribute("data-id")
    expect(page.locator(".drawer .top")).to_contain_text(data.names[data.ids.index(node)])


def test_the_fit_arrives_in_the_line_and_the_table(visit):
    page = visit("?v=3&data=simulated-migration&seed=17031").ready("17031").page
    expect(page.locator(".why")).to_contain_text("what size and distance predict")
    expect(page.locator(".partners tbody tr").first).to_contain_text("×")
