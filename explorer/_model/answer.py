"""All that one question yields, worked out off the event loop."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from twosides.algorithms import Graph, InputError, Pair
from twosides.algorithms._seam import Cache
from twosides.datasets._seam import Places, Progress, Years

from .locator import Locator, locator_for
from .overview import Overview, of, overview
from .partners import Partners, Shift, partners_if_any, shift
from .question import Question, carried
from .reasons import described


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
    overview: Overview | None = None  # if it is on show, in place of the seed's pair

    def rival_at(self, target: float | None) -> Pair | None:
        """What a switch to the other method would show."""
        if self.rival is None or self.rival_method is None:
            return None
        if target == self.rival.ratio and self.question.by(self.rival_method).way.own_size:
            return self.rival  # the switch took its target from this very pair
        dataset, method = self.question.dataset, self.question.method
        return self.rival.retarget(carried("target", target, dataset, method, self.rival_method))


_PATIENCE = 0.4  # seconds for which an earlier overview stays, and between two that fill in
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


def with_overview(
    shown: Answer, earlier: Overview | None, progress: Progress, interim: Callable[[Answer], None]
) -> Answer:
    """If the search takes a while, `interim` gets the map and then the pairs so far."""
    due, so_far, told = time.monotonic() + (_PATIENCE if earlier else 0.02), list[Pair](), None

    def keep(pairs: list[Pair]) -> None:
        nonlocal so_far
        so_far = pairs

    def report(share: float, words: str) -> None:
        nonlocal due, told
        progress(share, words)
        if time.monotonic() > due and so_far is not told:
            due, told = time.monotonic() + _PATIENCE, so_far
            interim(replace(shown, overview=of(so_far, done=False).after(earlier)))

    found = overview(shown.question, shown.versus, progress=report, found=keep)
    return replace(shown, overview=found.after(earlier))


def _answer(
    question: Question, rival_method: str | None, versus: Years | None, shared: bool
) -> Answer:
    graph = found = rival = then = None
    problem = ""
    # Only what every tab can open is cached: an upload must go when its tab does.
    find = search if shared else Question.search
    if question.facets.groups.seedless is not question.dataset:
        # A new group needs its gross graph too, which another core can build meanwhile.
        threading.Thread(
            target=partners_if_any, args=[replace(question, weighting="gross")]
        ).start()
    try:
        graph = question.graph()
        found = find(question)
        described(question)  # so that no view has to wait for it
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
