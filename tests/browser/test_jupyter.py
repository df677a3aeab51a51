"""The explorer in a real JupyterLab."""

import re
import shutil
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import expect

from driver import BIN, running
from twosides.datasets import load
from twosides.explorer import Explorer
from twosides.explorer._model.locator import locator_for

CELLS = [
    "import panel as pn\n"
    "from twosides.explorer import Explorer\n"
    'one = Explorer("wars", seed="Japan", years=(1941, 1945), target=0.5)\n'
    "one",
    "f'seed: {one.seed} with {sorted(one.pair.right)}'",
    'one.years = (1960, 1999)\none.seed = "India"\none.pair',
    'other = Explorer("wars", seed="Peru", years=(1870, 1900), target=0.5)\npn.Row(one, other)',
    "other.map",
    "pn.Column(other.sweep_plot, other.curve_plot)",
    'other.seed = "Japan"\nother.pair.to_frame()',
    'from twosides.explorer import Lesson\nLesson("push")',
    'pn.config.comms = "vscode"\nLesson("push")',
]
# What a busy kernel does under JupyterLab 4.4, until it has opened the channel of a new output.
LOSE_MESSAGES = """() => {
    const send = WebSocket.prototype.send
    window.losing = true
    WebSocket.prototype.send = function (message) {
        const text = typeof message === "string" ? message : new TextDecoder().decode(message)
        if (!(window.losing && text.includes('"comm_msg"'))) send.call(this, message)
    }
}"""


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    """Gives the address of a notebook, in a workspace of its own."""
    folder = tmp_path_factory.mktemp("lab")
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(c) for c in CELLS])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, folder / "try.ipynb")
    shutil.copy(Path(__file__).parents[2] / "notebooks/1-start.ipynb", folder)
    command = [BIN / "jupyter-lab", "--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0"]
    command += ["--LabApp.news_url=None", "--LabApp.extension_manager=readonly", "-y"]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    command += ["--LabApp.expose_app_in_browser=True"]
    folders = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    env = {name: str(folder / f".{name}") for name in folders}
    with running(command, r"http://127\.0\.0\.1:\d+/lab\?token=\w+", env, folder) as server:
        yield lambda name: server.url.replace("/lab?", f"/lab/workspaces/{name}/tree/{name}.ipynb?")


def test_the_explorer_works_both_ways_in_jupyterlab(lab, visit):
    tab = visit(lab("try"), size=(1600, 3600))
    page = tab.page
    expect(page.get_by_text(re.compile(r"\| Idle"))).to_be_visible()

    def run(number):
        cell = page.locator(".jp-CodeCell").nth(number)
        cell.locator(".cm-content").click()
        page.keyboard.press("Control+Enter")
        expect(cell.locator(".jp-InputPrompt")).to_have_text(re.compile(r"\[\d+\]"))
        return cell.locator(".jp-OutputArea")

    first = run(0)
    expect(first.locator("h1")).to_contain_text("Japan")
    tab.ready("740")
    wars = load("wars")
    tab.click(locator_for(wars._places((1941, 1945))), "2")
    expect(first.locator("h1")).to_contain_text(re.compile("^United States"))
    expect(run(1)).to_contain_text(re.compile(r"seed: 2 with .*'740'"))

    expect(run(2)).to_contain_text("Pakistan")
    expect(first.locator("h1")).to_contain_text(re.compile("^India.*Pakistan"))
    places = locator_for(wars._places((1960, 1999)))
    tab.until(lambda: {"750", "770"} <= tab.layer("members", places).keys())
    tab.press("Timeline")
    expect(first.get_by_text("Click a column to go")).to_be_visible()

    both = run(3).locator("h1")
    expect(both).to_have_text([re.compile("^India"), re.compile("^Peru.*Chile")])
    alone = run(4)
    expect(alone.get_by_label("Legend")).to_contain_text("Other side")
    expect(run(5).get_by_text("Lovász–Simonovits curve")).to_be_visible()
    expect(run(6).locator("table")).to_contain_text("China")
    expect(both).to_have_text([re.compile("^India"), re.compile("^Japan.*China")])
    places = locator_for(wars._places((1870, 1900)))
    tab.until(lambda: {"740", "710"} <= tab.layer("members", places).keys())

    page.evaluate(LOSE_MESSAGES)
    lesson = run(7)
    lesson.locator('.room[data-step="1"] .says').click()
    page.keyboard.press("ArrowRight")
    page.evaluate("window.losing = false")
    expect(lesson.locator('.room[data-step="2"]')).to_be_visible()
    page.keyboard.press("ArrowRight")
    expect(lesson.locator('.room[data-step="3"]')).to_be_visible()

    # VS Code shows a widget of jupyter_bokeh, for which Panel links its styles from a CDN.
    page.route("**/*.css*", lambda route: route.fulfill(content_type="text/css", body=""))
    widget = run(8)
    widget.locator('.room[data-step="1"] .says').click()
    page.keyboard.press("ArrowRight")
    expect(widget.locator('.room[data-step="2"]')).to_be_visible()


def test_run_all_ends_on_the_present_state_and_so_does_a_reload(lab, visit):
    tab = visit(lab("1-start"), size=(1300, 3600))
    page, wars = tab.page, load("wars")

    def command(name):
        page.evaluate("(name) => jupyterapp.commands.execute(name).then(() => {})", name)

    def shows(seed, years):
        expect(page.locator(".explorer h1").first).to_contain_text(re.compile(f"^{seed}"))
        pair = Explorer(wars, seed=seed, years=years).pair
        tab.ready().shows(pair, locator_for(wars._places(years)))

    expect(page.get_by_text(re.compile(r"\| Idle"))).to_be_visible()
    processor = tab.context.new_cdp_session(page)
    processor.send("Emulation.setCPUThrottlingRate", {"rate": 4})
    command("notebook:run-all-cells")
    shows("Peru", (1870, 1900))
    processor.send("Emulation.setCPUThrottlingRate", {"rate": 1})

    # This replaces the output that holds the scripts. What is saved then falls behind the kernel.
    page.locator(".jp-CodeCell .cm-content", has_text="explorer = Explorer").click()
    command("notebook:run-cell")
    expect(page.locator(".explorer h1").first).to_contain_text("pairs hold")
    tab.ready()
    years = Explorer(wars).years
    places = locator_for(wars._places(years))
    tab.click(places, "2")
    page.get_by_role("tab", name="Tours").click()
    expect(page.get_by_role("tab", name="Tours")).to_have_attribute("aria-selected", "true")
    command("docmanager:save")
    page.reload()
    shows("United States", years)
    tab.click(places, "740")
    shows("Japan", years)
    page.get_by_role("tab", name="Members").click()
    expect(page.locator(".explorer table").first).to_contain_text("United States")
