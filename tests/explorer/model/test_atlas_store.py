"""The explorer's atlases: shared, cached by content, bounded, and light on the machine."""

import threading
import time
import weakref
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest

from twosides.algorithms._budget import BUDGET
from twosides.datasets import load
from twosides.datasets._atlas import search
from twosides.datasets._atlas.build import Plan
from twosides.explorer._model.atlases import store as atlas_store
from twosides.explorer._model.atlases.digest import Shading
from twosides.explorer._model.atlases.store import Shelf, Store, content_key
from twosides.explorer._model.jobs import Cancelled
from twosides.explorer._model.locator import locator_for

pytestmark = pytest.mark.usefixtures("no_data")


def plan(data=None, years=(1939, 1945), size=1.0, target=None):
    return Plan(data or load("wars"), (years,), size, None, target, None, "gross")


def quiet(*_):
    pass


@pytest.fixture
def searched(monkeypatch):
    """The row and the thread of each search, which is slow enough for tabs to overlap."""
    calls, run = [], search.Search.best

    def slow(self, row):
        calls.append((row, threading.get_ident()))
        time.sleep(0.02)
        return run(self, row)

    monkeypatch.setattr(search.Search, "best", slow)
    return calls


def give_up(share, _):
    if share > 0.2:
        raise Cancelled


def test_thirty_tabs_share_one_run_that_outlives_those_that_leave(searched):
    store = Store()
    with ThreadPoolExecutor(30) as tabs:
        asked = [tabs.submit(store.digest, plan(), None, p) for p in [give_up, quiet] * 15]
    (digest,) = {future.result() for future in asked[1::2]}
    assert len(searched) == len(digest.seeds)


def test_all_atlases_together_leave_a_core_free(searched, monkeypatch):
    monkeypatch.setattr(atlas_store, "cores", lambda: 3)
    store = Store()
    with ThreadPoolExecutor(4) as tabs:
        list(tabs.map(lambda t: store.digest(plan(size=t), None, quiet), [0.1, 0.2, 0.3, 0.4]))
    assert len({thread for _, thread in searched}) == 2


def test_a_run_stops_with_its_last_tab_and_goes_on_from_there(searched, monkeypatch):
    monkeypatch.setattr(atlas_store, "cores", lambda: 2)
    monkeypatch.setattr(atlas_store, "_POLL", 0.005)
    store, whole = Store(), plan(years=(1900, 1950))
    with pytest.raises(Cancelled):
        store.digest(whole, None, give_up)
    for run in list(store._runs.values()):
        assert run.ended.wait(60)
    assert store.cached(content_key(whole), None) is None
    assert len(Store().digest(whole, None, quiet).seeds) >= len(searched) - 3


def ratios(digest):
    return dict(zip(digest.seeds, digest.at_target.ratios.tolist(), strict=True))


def test_a_new_target_on_a_small_graph_needs_no_search(searched):
    store = Store()
    first, second = (store.digest(plan(target=t), None, quiet) for t in (0.1, 0.6))
    assert len(searched) == len(first.seeds)
    assert (
        ratios(first) != ratios(second) == ratios(Store().digest(plan(target=0.6), Shelf(), quiet))
    )


def test_the_key_is_the_content_and_the_parameters():
    wars = load("wars")
    assert content_key(plan(replace(wars, name="copy"))) == content_key(plan())
    others = [
        plan(replace(wars, _ties=replace(wars._ties, weight=2 * wars._ties.weight))),
        plan(replace(wars, names=wars.names[::-1])),
        plan(years=(1914, 1918)),
        plan(size=0.5),
        plan(target=0.5),
    ]
    assert len({content_key(p) for p in [plan(), *others]}) == 6


def test_a_new_server_finds_it_on_disk_unless_that_is_damaged(no_data, searched):
    first = Store().digest(plan(), None, quiet)
    assert ratios(Store().digest(plan(), None, quiet)) == ratios(first)
    assert len(searched) == len(first.seeds)
    (file,) = (no_data / "atlases").iterdir()
    file.write_bytes(file.read_bytes()[:-50])
    assert ratios(Store().digest(plan(), None, quiet)) == ratios(first)
    assert ratios(Store().cached(content_key(plan()), None)) == ratios(first)


def test_a_tabs_own_file_stays_with_the_tab(no_data):
    store, own = Store(), Shelf()
    digest = store.digest(plan(), own, quiet)
    assert store.cached(content_key(plan()), own) is digest
    assert store.cached(content_key(plan()), None) is None
    assert not no_data.exists()


def test_a_cache_that_cannot_be_written_is_done_without(no_data):
    no_data.write_text("a file where the folder should be")
    store = Store()
    digest = store.digest(plan(), None, quiet)
    assert digest.seeds
    assert store.cached(content_key(plan()), None) is digest


def test_memory_and_disk_are_bounded(no_data, monkeypatch):
    store, plans = Store(), [plan(target=t) for t in (0.1, 0.2, 0.3)]
    digest = store.digest(plans[0], None, quiet)
    (file,) = (no_data / "atlases").iterdir()
    monkeypatch.setattr(atlas_store, "MOST_BYTES", 2.5 * file.stat().st_size)
    for later in plans[1:]:
        store.digest(later, None, quiet)
    assert {path.stem for path in file.parent.iterdir()} == set(map(content_key, plans[1:]))
    monkeypatch.setattr(BUDGET, "limit", 0)
    first = weakref.ref(digest)
    del digest
    store.digest(plan(target=0.4), None, quiet)
    assert first() is None


def test_bands_rise_with_the_ratio_and_agree_with_the_legend():
    locator = locator_for(load("wars")._places(None))
    ratios = np.linspace(0, 1, 51)
    shading = Shading(["nowhere", *locator.ids[:50]], ratios)
    numbers, bands = shading.bands(locator, 5)
    assert list(numbers) == list(range(50))
    assert (np.diff(bands) >= 0).all() and set(bands) == set(range(5))
    low, high = (float(end.lstrip("≤≥")) for end in shading.ends)
    assert ((bands == 0) == (ratios[1:] <= low + 1e-9)).all()
    assert ((bands == 4) == (ratios[1:] >= high - 1e-9)).all()
    assert set(Shading(locator.ids[:3], np.full(3, 0.304)).bands(locator, 5)[1]) <= {0, 1}
