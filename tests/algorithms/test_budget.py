"""The caches' accounts are right, and hold them within one budget."""

import tracemalloc
import weakref

import numpy as np
import pytest
from random_graphs import random_graph

from twosides.algorithms import assess, find_pair, natural_pair
from twosides.algorithms._budget import BUDGET, Budget, Cache, chosen_limit
from twosides.algorithms._sizing import size_of
from twosides.algorithms._warm_up import compile_all

MB = 10**6


class Owner:
    pass


OWNER = Owner()


def block(megabytes=1):
    return np.empty(int(megabytes * MB), np.uint8)


def caches(megabytes):
    budget = Budget(int(megabytes * MB))
    return budget, Cache(budget=budget), Cache(budget=budget)


def kept(cache):
    return "".join(key for _, key in cache.entries)


def test_what_was_used_longest_ago_goes_from_any_cache_and_no_failure_is_kept():
    budget, one, other = caches(4.5)
    for cache, key in zip((one, other, one, other, one, other), "axbyaz", strict=True):
        cache.get(OWNER, key, block)
    with pytest.raises(ZeroDivisionError):
        one.get(OWNER, "c", lambda: 1 / 0)
    assert (kept(one), kept(other)) == ("ba", "yz")
    other.get(OWNER, "w", block)
    assert (kept(one), kept(other)) == ("a", "yzw")
    assert budget.used == pytest.approx(4 * MB, rel=0.01)


def test_a_value_beyond_the_budget_stays_until_the_next_and_leaves_room_for_small_ones():
    budget, large, small = caches(1)
    large.put(OWNER, "a", block(3))
    for key in "wxyz":
        small.put(OWNER, key, block(0.05))
    assert (kept(large), kept(small)) == ("a", "xyz")
    large.put(OWNER, "b", block(0.5))
    assert kept(large) == "b" and budget.used <= budget.limit


def test_a_dropped_value_is_found_for_as_long_as_someone_holds_it():
    _, cache, _ = caches(0)
    shown = cache.get(OWNER, "shown", block)
    for key in "ab":
        cache.get(OWNER, key, block)
    assert kept(cache) == "b" and cache.find(OWNER, "a") is None
    assert cache.get(OWNER, "shown", block) is shown


def test_values_go_with_their_owner_and_so_does_what_they_own():
    (budget, one, other), owner = caches(9), Owner()
    inner = weakref.ref(other.get(one.get(owner, "a", Owner), "b", block))
    assert inner() is not None and one.find(Owner(), "a") is None
    del owner
    assert inner() is None and budget.used == 0


def test_a_graph_counts_once_for_as_long_as_any_pair_holds_it():
    budget, graph = Budget(9 * MB), random_graph(300, 150, False)
    pairs = Cache(most=2, budget=budget)
    for key in "abc":
        pairs.put(OWNER, key, natural_pair(graph, 0))
        assert graph._bytes < budget.used < 1.5 * graph._bytes
    pairs.put(OWNER, "d", "no pair")
    assert kept(pairs) == "cd" and budget.used > graph._bytes
    pairs.put(OWNER, "c", "no pair")
    assert budget.used < 2000


def test_a_size_takes_in_long_containers_and_the_arrays_behind_views_and_closures():
    array, texts = block(), {number: f"{number:01000}" for number in range(1000, 3000)}
    assert size_of([array[:1], array[1:]])[0] == pytest.approx(MB, rel=0.01)
    assert size_of(lambda: array)[0] == pytest.approx(MB, rel=0.01)
    assert size_of(texts)[0] == pytest.approx(2.2 * MB, rel=0.05)


@pytest.mark.parametrize("directed", [False, True])
def test_the_accounts_match_what_searches_and_a_verdict_leave_allocated(directed):
    def work(graph):
        find_pair(graph, 0, max_volume=graph.volume / 100)
        assess(natural_pair(graph, 0))

    compile_all()  # or a kernel might be loaded while allocations are traced
    work(random_graph(60, 10, directed))
    graph, start = random_graph(1000, 10, directed), next(BUDGET.clock)
    tracemalloc.start()
    work(graph)
    allocated = tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    new = [e for cache in BUDGET.caches for e in cache.entries.values() if e.used > start]
    counted = sum(entry.size + sum(part._bytes for part in entry.shared) for entry in new)
    assert counted == pytest.approx(allocated, rel=0.1)


@pytest.mark.parametrize(("text", "limit"), [("", 500), ("2000", 2000), ("0", 0), ("2 GB", 500)])
def test_the_environment_sets_the_budget(monkeypatch, caplog, text, limit):
    monkeypatch.setenv("TWOSIDES_MEMORY", text)
    assert chosen_limit() == limit * MB
    assert ("TWOSIDES_MEMORY is a whole number" in caplog.text) == (text == "2 GB")
