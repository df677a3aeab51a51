import pickle
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from twosides.algorithms import InputError
from twosides.algorithms._seam import Cache
from twosides.datasets import Dataset, load
from twosides.datasets._model.places import Places
from twosides.datasets._model.ties import Event, Ties
from twosides.datasets._once import Once


def nowhere(dataset, years):
    return Places()


def make(rows, directed=False, ids="abcde", **facts):
    """A data set from rows of source, target, weight and perhaps year."""
    source, target, weight, *year = zip(*rows, strict=True)
    ids = list(ids)
    ties = Ties(
        np.array([ids.index(node) for node in source]),
        np.array([ids.index(node) for node in target]),
        np.array(weight, dtype=float),
        np.array(year[0]) if year else None,
    )
    facts.setdefault("names", ids)
    weightings = ("gross", "net", "relative") if directed else ("gross",)
    return Dataset(
        "test", "Test", ids, directed=directed, _ties=ties, _draw_map=nowhere,
        weightings=weightings, **facts,
    )  # fmt: skip


def arcs(graph):
    matrix = graph.to_scipy().tocoo()
    ends = zip(matrix.row, matrix.col, matrix.data, strict=True)
    return {graph.labels[u] + graph.labels[v]: weight for u, v, weight in ends}


DATED = [
    ("a", "b", 1, 1900),
    ("b", "a", 2, 1901),
    ("c", "c", 5, 1901),
    ("a", "d", 0, 1902),
    ("b", "c", 4, 1910),
]


def test_repeats_are_summed_and_loops_and_zeros_left_out():
    graph = make(DATED).graph()
    assert arcs(graph) == {"ab": 3, "ba": 3, "bc": 4, "cb": 4}
    assert list(graph.labels) == list("abcde")


def test_a_window_includes_both_ends_and_keeps_the_nodes_of_its_rows():
    graph = make(DATED).graph((1901, 1902))
    assert arcs(graph) == {"ab": 2, "ba": 2}
    assert list(graph.labels) == list("abcd")


def test_a_window_over_all_years_is_the_whole_graph():
    dataset = make(DATED)
    assert dataset.years == (1900, 1910)
    assert dataset.graph([1900, 1910]) is dataset.graph((0, 10**30)) is dataset.graph()


@pytest.mark.parametrize("directed", [False, True])
def test_any_window_agrees_with_counting_rows(directed):
    rng = np.random.default_rng(1)
    rows = [(*rng.choice(list("abcde"), 2), rng.integers(4), rng.integers(20)) for _ in range(200)]
    dataset = make(rows, directed)
    for first in range(18):
        expected = Counter()
        for u, v, weight, year in rows:
            if first <= year <= first + 2 and u != v:
                expected[u + v] += weight
                expected[v + u] += 0 if directed else weight
        assert arcs(dataset.graph((first, first + 2))) == +expected


def test_weightings():
    dataset = make(
        [
            ("a", "b", 30),
            ("b", "a", 10),
            ("b", "c", 5),
            ("c", "b", 5),
            ("d", "a", 2),
            ("d", "e", 0),
        ],
        True,
    )
    assert arcs(dataset.graph()) == {"ab": 30, "ba": 10, "bc": 5, "cb": 5, "da": 2}
    assert arcs(dataset.graph(weighting="net")) == {"ab": 20, "da": 2}
    assert arcs(dataset.graph(weighting="relative")) == {"ab": 0.5, "da": 1}


@pytest.mark.parametrize(
    ("question", "cause"),
    [
        ({"years": (1910, 1900)}, "reversed"),
        ({"years": (1904, 1906)}, "no ties in 1904–1906"),
        ({"years": (1800, 1801)}, "covers 1900–1910"),
        ({"years": "1900-1910"}, "a first and a last year"),
        ({"years": (1900.5, 1901)}, "a first and a last year"),
        ({"years": 1900}, "a first and a last year"),
        ({"weighting": "net"}, "no weighting 'net'"),
    ],
)
def test_a_bad_question_names_its_cause(question, cause):
    with pytest.raises(InputError, match=cause):
        make(DATED).graph(**question)


def test_years_need_a_time_axis():
    with pytest.raises(InputError, match="no time axis"):
        make([("a", "b", 1)]).graph((1900, 1910))


@pytest.mark.parametrize("weight", [-1, np.nan, np.inf])
def test_a_bad_weight_cannot_hide_in_a_sum(weight):
    with pytest.raises(InputError, match="between a and b weighs"):
        make([("a", "b", 5), ("a", "b", weight)], True).graph(weighting="net")


def test_a_changed_copy_does_not_share_graphs():
    dataset = make([("a", "b", 1)])
    dataset.graph()
    assert arcs(replace(dataset, directed=True).graph()) == {"ab": 1}


@pytest.mark.parametrize("get", [Once().get, partial(Cache().get, nowhere)])
def test_a_value_is_built_once_however_many_threads_ask(get):
    builds, together = [], threading.Barrier(8)

    def build():
        builds.append(1)
        threading.Event().wait(0.05)
        return object()

    def ask(_):
        together.wait()
        return get("key", build)

    with ThreadPoolExecutor(8) as pool:
        assert len(set(pool.map(ask, range(8)))) == len(builds) == 1
    assert get("another key", lambda: "new") == "new"


def test_a_used_data_set_pickles():
    wars = load("wars")
    graph, places = wars.graph((1900, 1950)), wars._places((1900, 1950))
    wars.resolve("Peru")
    copy = pickle.loads(pickle.dumps(wars))
    assert arcs(copy.graph((1900, 1950))) == arcs(graph)
    assert copy._places((1900, 1950)).shapes.anchors.ids == places.shapes.anchors.ids
    assert copy.resolve("peru") == "135"


def test_events_are_cut_to_the_window_and_come_heaviest_first():
    wars = load("wars")
    assert wars._time.events(wars.ids.index("255"), wars.ids.index("220"), (1871, 1916)) == [
        Event("First World War", (1914, 1916), 3),
        Event("Franco-Prussian War", (1871, 1871), 1),
    ]


def test_an_exact_id_wins_over_a_name_and_over_another_letter_case():
    dataset = make(
        [("NA", "na", 1)], ids=["NA", "na", "7", "007", "-7"], names=["x", "y", "NA", "7", "z"]
    )
    assert [dataset.resolve(seed) for seed in ("NA", "na", 7, 7.0, "007", " -7 ")] == [
        "NA", "na", "7", "7", "007", "-7",
    ]  # fmt: skip
    with pytest.raises(InputError, match=r"more than one node: x \(NA\); y \(na\)"):
        dataset.resolve("Na")


def test_odd_names_keep_their_own_rows():
    names = ["two\nlines", "nul\0inside", "", "São Paulo", "東京"]
    dataset = make([("a", "b", 1)], names=names)
    seeds = "two lines", "nul inside", "SAO  PAULO", "東京"
    assert [dataset.resolve(seed) for seed in seeds] == list("abde")


@pytest.mark.parametrize(
    ("seed", "node"),
    [
        ("usa", "2"), ("United States", "2"), ("U.S.A.", "2"), (2, "2"), (np.int64(2), "2"),
        ("Prussia", "255"), ("GMY", "255"), ("deu", "255"), ("USSR", "365"),
        ("austria hungary", "300"), ("Wurttemberg", "271"), ("Yugoslavia", "345"),
    ],
)  # fmt: skip
def test_countries_resolve(seed, node):
    assert load("wars").resolve(seed) == node


@pytest.mark.parametrize(
    ("seed", "node"),
    [
        ("Cuyahoga, Ohio", "39035"), ("Cuyahoga County, OH", "39035"), ("cuyahoga", "39035"),
        (6075, "06075"), ("Orleans Parish", "22071"), ("Saint Louis city, MO", "29510"),
        ("Baltimore County", "24005"), ("dona ana nm", "35013"), ("Washington, DC", "11001"),
    ],
)  # fmt: skip
def test_counties_resolve(seed, node):
    assert load("simulated-migration").resolve(seed) == node


@pytest.mark.parametrize(
    ("name", "seed", "message"),
    [
        ("wars", "Germny", r"nearest matches are Germany \(255\)"),
        ("wars", "Switzerland", "has no ties in wars"),
        ("wars", " ", "empty"),
        ("wars", "qqq" * 10_000, "No country in wars is called 'q{80}…'"),
        ("simulated-migration", "Washington", "more than one county: Washington, Alabama.*more"),
        ("simulated-migration", "Cuyahgoa, Ohio", "nearest matches are Cuyahoga, Ohio"),
    ],
    ids=range(6),
)
def test_a_seed_that_fits_no_place_or_several_gets_help(name, seed, message):
    with pytest.raises(InputError, match=message):
        load(name).resolve(seed)


def test_search_puts_whole_matches_before_beginnings_and_later_words():
    dataset = make([("a", "b", 1)], names=["New York", "Yorkshire", "York", "Boston", "Yorktown"])
    assert dataset._naming.nearest("york") == ["c", "e", "b", "a"]
    assert dataset._naming.nearest("york", 2) == ["c", "e"]
    assert dataset._naming.nearest(" ,") == []
