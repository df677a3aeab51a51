"""All that one question yields, worked out off the event loop."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from twosides.algorithms import Graph, InputError, Pair
from twosides.algorithms._seam import Cache, Side
from twosides.datasets._seam import Places, Years

from .locator import Locator, locator_for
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
    no_then: str = ""  # why there is none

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
    problem = no_then = ""
    # Only what every tab can open is cached: an upload must go when its tab does.
    find = search if shared else Question.search
    try:
        graph = question.graph()
        found = find(question)
        if rival_method:
            rival = find(question.by(rival_method))
    except InputError as error:
        problem = "" if found else str(error)
    try:
        if found and versus:
            # A seed that sent in one window and received in the other would turn every side round.
            side: Side = "left" if question.seed in found.left else "right"
            then = find(
                replace(question, years=versus, side=side if found.graph.directed else None)
            )
    except InputError as error:
        no_then = str(error)
    places = question.facets.places.map(question.years if graph else None)
    locator = locator_for(places)
    has_data = locator.has_data(graph)
    compared = rival_method, rival, versus, then, no_then
    return Answer(question, places, locator, graph, has_data, found, problem, *compared)
