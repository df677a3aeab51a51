"""All that one question yields, worked out off the event loop."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from twosides.algorithms import Graph, InputError, Pair
from twosides.algorithms._seam import Cache
from twosides.datasets._seam import Places, Years

from .locator import Locator, locator_for
from .partners import Partners, Shift, partners_if_any, shift
from .question import Question, carried


@dataclass(frozen=True, eq=False)
class Answer:
    question: Question
    places: Places  # held, like the graph, so that the caches find it while it is on show
    locator: Locator
    graph: Graph | None  # None for an empty window
    has_data: NDArray[np.bool_]  # for each place of the locator
    search: Pair | None
    problem: str  # why there is no search
    rival_method: str | None  # the method that this one is compared with
    rival: Pair | None
    versus: Years | None = None  # the window that this one is compared with
    then: Pair | None = None  # the search there
    partners: Partners | None = None  # held for its graph, as `places` is
    shift: Shift | None = None

    def rival_at(self, target: float | None) -> Pair | None:
        """What a switch to the other method would show."""
        if self.rival is None or self.rival_method is None:
            return None
        if target == self.rival.ratio and self.question.by(self.rival_method).way.own_size:
            return self.rival  # the switch took its target from this very pair
        dataset, method = self.question.dataset, self.question.method
        return self.rival.retarget(carried("target", target, dataset, method, self.rival_method))


_SEARCHES: Cache[Pair] = Cache(most=48)
UNDER_WAY: set[object] = set()  # a mark for each question of any tab that is being answered


def search(question: Question) -> Pair:
    return _SEARCHES.get(question.dataset, question.key, question.search)


def search_in(
    question: Question, years: Years, find: Callable[[Question], Pair] = Question.search
) -> Pair | None:
    """What the user would see in another window."""
    try:
        return find(replace(question, years=years))
    except InputError:
        return None


def answer(
    question: Question, rival_method: str | None, versus: Years | None = None, *, shared: bool
) -> Answer:
    """A question with no pair is answered too: with its map, and the reason."""
    UNDER_WAY.add(mark := object())
    try:
        return _answer(question, rival_method, versus, shared)
    finally:
        UNDER_WAY.discard(mark)


def _answer(
    question: Question, rival_method: str | None, versus: Years | None, shared: bool
) -> Answer:
    graph = found = rival = then = None
    problem = ""
    # Only what every tab can open is cached: an upload must go when its tab does.
    find = search if shared else Question.search
    try:
        graph = question.graph()
        found = find(question)
        if rival_method:
            rival = find(question.by(rival_method))
    except InputError as error:
        problem = "" if found else str(error)
    if found and versus:
        then = search_in(question, versus, find)
    places = question.facets.places.map(question.years if graph else None)
    locator = locator_for(places)
    has_data = locator.has_data(graph)
    own = partners_if_any(question, found), versus and shift(question, found, versus)
    compared = rival_method, rival, versus, then, *own
    return Answer(question, places, locator, graph, has_data, found, problem, *compared)
