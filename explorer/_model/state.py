"""One exploration: the question, its answer and what is on show. It holds no widget."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import fields, replace
from functools import partial
from typing import Any, TypeVar

import param

from twosides.algorithms import Graph, InputError, Pair, assess
from twosides.algorithms._seam import METHODS, NATURAL, PINS, Cuts
from twosides.datasets import Dataset
from twosides.datasets._seam import Facets, Progress, Years

from . import assessing, parsing, reasons, scope, settings, time_windows
from .answer import Answer, answer, search, with_overview
from .jobs import Deliver, Job, Jobs
from .offer import Offer
from .overview import Overview, overview
from .question import Question, carried, usual

T = TypeVar("T")
QUESTION = [field.name for field in fields(Question)]
_ASKED = [*QUESTION, "rival", "versus", "overview"]


def _ignore(_: object) -> None:
    pass


class State(param.Parameterized):
    """Views read these parameters and set them; the state keeps the answer up to date."""

    # The question
    key = param.String(None, allow_None=True, doc="The data set's key; None for a tab's own file.")
    source = param.Parameter(doc="The data set as it was opened.")
    within = param.Parameter((), doc="The regions and places of the source that are kept.")
    level = param.Parameter(doc="What they are grouped by, or None.")
    dataset = param.Parameter(doc="The source, within those and at that level.")
    seed = param.Parameter()
    years = param.Parameter()
    size = param.Number(1.0)
    side = param.Parameter()
    method = param.String(NATURAL.key)
    weighting = param.Parameter()
    alpha = param.Parameter()
    epsilon = param.Parameter()
    steps = param.Parameter()
    left = param.Parameter((), doc="The places that are pinned there.")
    right = param.Parameter(())
    without = param.Parameter(())
    rival = param.Parameter(doc="The method that the answer is compared with.")
    versus = param.Parameter(doc="The window that it is compared with.")
    overview = param.Boolean(False, doc="Whether the main pairs show, and not the seed's.")

    # What picks from the answer
    target = param.Parameter()
    cut = param.Parameter(doc="A series and an index, picked on a plot. It overrules the target.")

    # The answer. While work runs, it belongs to `answer.question`, not to the values above.
    answer = param.Parameter()
    pair = param.Parameter()
    check = param.Parameter(doc="How sure the pair is, once that is known.")

    # What is on show
    preview = param.Parameter(doc="The pair under the mouse in a plot.")
    member = param.Parameter(doc="The selected member.")
    pointed = param.Parameter(doc="The member under the mouse in the table.")
    lit = param.Parameter(doc="The number of the main pair under the mouse, from 0.")
    main = param.Parameter(doc="A graph and its overview, for the page of a seed.")
    fit = param.Parameter(
        doc="What sizes and distances predict in the answer's window, once known."
    )
    theme = param.String("auto")
    system_dark = param.Boolean(False)
    zoom = param.Boolean(True, doc="Whether the map follows the pair.")
    arcs = param.Boolean(True)
    flows = param.Boolean(False)
    tab = param.String(settings.TABS[0])
    drawer = param.String("")
    dialog = param.String("")
    shading = param.Parameter(doc="A ratio for each id, which colours the places outside the pair.")
    awaited = param.Parameter(doc="The key and view to open once its download ends.")
    loading = param.Parameter(doc="The key and title of the data set that is on its way.")
    notices = param.Parameter(())
    work = param.Parameter((), doc="The key, label and finished share of each running job.")

    def __init__(self, offer: Offer | None = None, deliver: Deliver | None = None) -> None:
        super().__init__()
        self.offer = offer or Offer()
        self.jobs = Jobs(deliver, self._report)
        self._closers: list[Callable[[], object]] = []
        self._answered: dict[str, Any] = {}  # the controls that the answer on show belongs to
        self._linked: dict[str, Any] = {}
        self._aside: dict[str, tuple[str, ...]] = {}  # pins, while the method takes none
        self._matched: float | None = None  # the target that a switch took from the natural pair
        self._uncut: Years | None = None  # the window before Compare cut it in two
        self._place = ""  # of the source, that the seed was before a change of level
        self._fitting: object = None  # the data set and the window of the last fit
        self._version: object = None  # of the files that the data set was read from
        self.param.watch(self._ask, _ASKED, onlychanged=True)
        self.param.watch(self._pick, ["target", "cut"])

    @property
    def dark(self) -> bool:
        return bool(self.system_dark if self.theme == "auto" else self.theme == "dark")

    @property
    def question(self) -> Question:
        return Question(**{name: getattr(self, name) for name in QUESTION})

    @property
    def whole(self) -> Overview | None:
        """The overview, while it is on show."""
        return self.answer.overview if self.answer else None

    @property
    def open_tab(self) -> str:
        """The list of main pairs stands in for the tables of a seed."""
        return "pairs" if self.whole and self.tab in settings.OF_A_SEED else str(self.tab)

    @property
    def outdated(self) -> bool:
        """Whether the files of the data set on show have changed since it was loaded."""
        return self.offer.version(self.key) != self._version

    def open(self, key: str, view: Mapping[str, Any] | None = None) -> None:
        """Load one of the data sets on offer. If that fails, the current view stays."""
        title = self.offer.titles().get(key, "the data")
        self._load(key, title, lambda: self.offer.load(key), view or {})

    def show(self, dataset: Dataset, key: str | None = None, **view: Any) -> None:
        """Explore a data set that is already loaded, such as a user's file."""
        self._load(key, dataset.title, lambda: dataset, view)

    def change(self, **typed: Any) -> None:
        """Set controls from what a user gave. One bad value changes nothing, and is raised."""
        if self.dataset is None:
            raise InputError("The data is still loading.")
        if typed.get("seed") == self.seed and "seed" in typed:
            typed["seed"] = self.seed  # a group is more than its id
        moved = self._rescoped({name: typed.pop(name) for name in scope.NAMES if name in typed})
        dataset = moved.get("dataset", self.dataset)
        values = {
            name: settings.read(name, value, self.question.dataset if name == "member" else dataset)
            for name, value in typed.items()
        }
        if values.keys() & settings.OF_A_PAIR:
            values.setdefault("overview", False)
        values = moved | (dict.fromkeys(PINS, ()) if moved and "seed" in values else {}) | values
        if values.get("overview") and isinstance(values.get("seed", self.seed), scope.Together):
            values["seed"] = scope.lone(values.get("seed", self.seed))
        if any(values.get(name) for name in PINS) and typed.keys() & PINS:
            values.setdefault("method", NATURAL.key)
        # Pins belong to one seed's natural pair.
        pinnable = METHODS[values.get("method", NATURAL.key)].takes_pins
        if values.get("seed", self.seed) != self.seed or not pinnable:
            values = dict.fromkeys(PINS, ()) | values
        if values.get("method", self.method) != self.method:
            if self.target and self.target == self._matched and pinnable:
                values.setdefault("target", None)
            values.setdefault("rival", None if typed.keys() & PINS else self.method)
            for name in {"target", "size"} - values.keys():
                switch = self.dataset, self.method, values["method"]
                if (value := carried(name, getattr(self, name), *switch)) != getattr(self, name):
                    values[name] = value
        elif values.get("seed", self.seed) != self.seed:
            values.setdefault("rival", None)
        if values.get("rival", self.rival) == values.get("method", self.method):
            values["rival"] = None
        if "target" in values:
            values.setdefault("cut", None)
        if values.keys() & {*QUESTION, "target", "versus", "overview"}:
            values["notices"] = ()
        self._remember(values)
        self.param.update(**values)

    def join(self, keys: Sequence[str]) -> None:
        """Add regions and places to the seed, or take one of its members out."""
        self.change(seed=scope.joined(self.dataset, None if self.overview else self.seed, keys))

    def look_inside(self) -> None:
        """Go to the main pairs among the members of the seed."""
        question = self.question
        places = question.facets.groups.below(question.seed, self.source)
        named = Facets(self.source).groups.regions.members
        region = [key for key, nodes in named.items() if set(nodes) == set(places)]
        level = self.level if isinstance(self.seed, scope.Together) else None
        self.change(within=region[:1] or places, level=level, overview=True)

    def switch(self, method: str) -> None:
        """Go to another method as the page's buttons do, which keep the two comparable."""
        method = settings.read("method", method, self.dataset)
        if method == self.method:
            return
        values: dict[str, Any] = {"method": method, "rival": self.method}
        if METHODS[method].takes_pins:
            values |= self._aside
        elif self.question.way.own_size and self.target is None:
            shown = self.answer and self.answer.question == self.question and self.answer.search
            # The usual target would open on a looser pair than the one just seen.
            if shown and shown.ratio < (usual(self.dataset, method)["target"] or 0):
                self._matched = values["target"] = shown.ratio or None
        self.change(**values)

    def compare(self) -> None:
        """Start or stop comparing with another window."""
        if self.versus:
            self.change(versus=None)
            return
        whole = self.years
        years, versus = time_windows.to_compare(self.dataset.years, whole)
        self.change(years=years, versus=versus)
        self._uncut = whole

    def open_pair(self, number: int) -> None:
        """Go from the overview to one of its pairs, whatever was last asked of another."""
        if self.whole and 0 <= number < len(self.whole.pairs):
            plain = {"method": NATURAL.key, "rival": None, "side": None, **dict.fromkeys(PINS, ())}
            plain |= usual(self.dataset, NATURAL.key)
            self.change(seed=self.whole.pairs[number].seed, **plain)

    def find_main(self) -> None:
        """Find, unseen, the main pairs of the flows on show, between which the seed may stand."""
        shown = self.answer
        ordinary = shown and shown.question.dataset is self.dataset  # its seed is no group
        graph = ordinary and not shown.overview and shown.graph
        if (self.main and self.main[0] is graph) or not (graph and graph.directed and self.pair):
            return

        def work(progress: Progress) -> tuple[Graph, Overview]:
            with self._turn(progress) as give_way:
                return graph, overview(shown.question, progress=give_way)

        if assessing.is_small(graph):
            self.jobs.start("main", "", work, partial(setattr, self, "main"), _ignore, quiet=True)

    def expect(self, seed: str) -> None:
        """Start on a seed that may be asked for next, if its search is quick and will be kept."""
        if self.key and self.jobs.in_background and self.question.way.own_size:
            unpinned: dict[str, Any] = dict.fromkeys(PINS, ())
            question = replace(self.question, dataset=self.dataset, seed=seed, **unpinned)
            self.jobs.start("next", "", lambda _: search(question), _ignore, _ignore, quiet=True)

    def pin(self, node: str, where: str | None) -> None:
        """Put a place in one of the lists of pins, or in none."""
        node = self.dataset.resolve(node)
        held = self.question.pins if self.question.way.takes_pins else self._aside
        pins = {name: [n for n in held.get(name, ()) if n != node] for name in PINS}
        if where is not None:
            pins[parsing.choice(where, "pin", PINS)].append(node)
        self.change(**pins)

    def assess(self, *, asked: bool = False) -> None:
        """Find out how sure the pair is: unseen if that is quick, and else only if asked to."""
        pair = self.pair
        if pair is None or self.cut or self.check or self.whole:
            return
        if not self.answer.question.way.assessed:
            return
        keep = partial(setattr, self, "check")
        if asked:
            self.run("check", "Shuffling", lambda progress: assess(pair, progress=progress), keep)
        elif self.jobs.in_background and assessing.is_quick(pair):
            work = partial(assessing.in_turn, pair)
            self.jobs.start("check", "", work, keep, lambda e: self.tell(str(e)), quiet=True)

    def run(
        self, key: str, label: str, work: Callable[[Progress], T], done: Callable[[T], None]
    ) -> None:
        """Start background work, whose failure becomes a notice."""
        self.jobs.start(key, label, work, done, lambda error: self.tell(str(error)))

    def cancel(self, key: str) -> None:
        """Stop work, and go back to what it would have replaced."""
        self.jobs.cancel(key)
        if key == "answer":
            self.param.update(**self._answered)
        elif key == "data":
            self.loading = None
        elif key.partition("-")[0] == self.drawer:
            self.drawer = ""

    def settle(self, patience: float = math.inf) -> None:
        """Block until the answer belongs to the question, for at most so many seconds."""
        self.jobs.wait(("data", "answer"), patience)

    def refresh(self) -> None:
        """Answer the same question again, after a download has changed its map."""
        self._start_search()

    def on_close(self, callback: Callable[[], object]) -> None:
        self._closers.append(callback)

    def close(self) -> None:
        """The tab has gone: stop its work, and free what it holds."""
        self.jobs.close()
        while self._closers:
            self._closers.pop()()

    def tell(self, notice: str) -> None:
        if notice not in self.notices:
            self.notices = (*self.notices[-4:], notice)

    def series(self, name: str) -> Cuts:
        found: Pair = self.answer.search
        return {"sweep": found.sweep, "frontier": found.frontier, "curve": found.curve.cuts}[name]

    def pair_at(self, name: str, index: int) -> Pair | None:
        """One cut of a plotted series, or None if the answer on show has no such cut."""
        if not (self.answer and self.answer.search and 0 <= index < len(self.series(name))):
            return None
        pair: Pair = self.answer.search.retarget(self.target).at(self.series(name), index)
        return pair

    def _rescoped(self, asked: dict[str, Any]) -> dict[str, Any]:
        """What another level or region changes. The seed and the pins keep their places."""
        if not asked:
            return {}
        source, old = self.source, self.question.facets.groups
        values = scope.read(source, **{"level": self.level, "within": self.within} | asked)
        if (dataset := values["dataset"]) is self.dataset:
            return {}
        new = Facets(dataset).groups

        def first_kept(places: Iterable[str]) -> str | None:
            return next(filter(None, (new.above(place, source) for place in places)), None)

        places = old.below(self.seed, source)
        self._place = place = self._place if self._place in places else places[0]
        taken = {seed := first_kept([place, *places])}
        for name in PINS:
            nodes = (first_kept(old.below(node, source)) for node in getattr(self, name))
            values[name] = tuple(n for n in dict.fromkeys(nodes) if seed and n and n not in taken)
            taken |= {*values[name]}
        if self.size == usual(self.dataset, self.method)["size"]:
            values["size"] = usual(dataset, self.method)["size"]
        values["seed"] = seed or settings.first_seed(dataset, self.years, self.weighting)
        return values | {"cut": None, "member": None, "overview": self.overview or not seed}

    def _remember(self, values: dict[str, Any]) -> None:
        """Keep what this change puts away, and add to it what it brings back."""
        if values.get("years", self.years) != self.years:
            self._uncut = None
        if self._uncut and not values.get("versus", self.versus):
            values["years"], self._uncut = self._uncut, None
        if "target" in values and values["target"] != self._matched:
            self._matched = None
        if values.get("seed", self.seed) != self.seed:
            self._aside = {}
        elif self.question.way.takes_pins:
            takes_pins = METHODS[values.get("method", self.method)].takes_pins
            self._aside = {} if takes_pins else self.question.pins
            if self._aside:
                values["notices"] = (
                    f"Your pins are set aside until you return to {NATURAL.label}.",
                )

    def _load(
        self, key: str | None, title: str, fetch: Callable[[], Dataset], view: Mapping[str, Any]
    ) -> None:
        def load(_: Progress) -> tuple[dict[str, Any], list[str], object]:
            source = Facets(fetch()).as_told
            values, notices = settings.opening(source, view)
            return {"key": key, "source": source, **values}, notices, self.offer.version(key)

        def loaded(opening: tuple[dict[str, Any], list[str], object]) -> None:
            values, notices, self._version = opening
            self._aside, self._matched, self._uncut = {}, None, None
            # A link's cut and member belong to the answer that is yet to come.
            self._linked = {name: values[name] for name in ("cut", "member")}
            self.param.update(**values | dict.fromkeys(self._linked), loading=None)
            for notice in notices:
                self.tell(notice)

        def failed(error: InputError) -> None:
            self.loading = None
            self.tell(str(error))
            if self.dataset is None and key not in (None, "wars"):
                self.open("wars")

        self.loading = key, title
        self.jobs.start("data", f"Loading “{title}”", load, loaded, failed)

    def _ask(self, *_: Any) -> None:
        shown = self.answer
        asked = self.question, self.rival, self.versus, self.overview or None
        whole = self.whole and self.whole.done
        if shown and (shown.question, shown.rival_method, shown.versus, whole) == asked:
            self.jobs.cancel("answer")
            self.assess()
        else:
            self.jobs.cancel("check")
            self._start_search()

    def _start_search(self) -> None:
        question, rival, versus = self.question, self.rival, self.versus
        shared = self.key is not None
        pins: dict[str, Any] = self._aside if rival and METHODS[rival].takes_pins else {}

        whole, asked = self.overview, self._asked()
        same = self.answer and self.answer.question.dataset is question.dataset
        earlier = self.whole if same else None

        def interim(new: Answer) -> None:
            self.jobs.meanwhile(
                "answer", lambda: self._accept(new) if asked == self._asked() else 0
            )

        def work(progress: Progress) -> Answer:
            new = answer(question, rival, versus, shared=shared)
            if whole:
                return with_overview(new, earlier, progress, interim)
            if pins and new.rival:  # compare with the pair as it was shown
                with suppress(InputError):
                    return replace(new, rival=replace(question.by(rival), **pins).search())
            return new

        self.run("answer", "Searching", work, self._accept)

    def _asked(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("key", "source", *scope.NAMES, *_ASKED)}

    def _accept(self, new: Answer) -> None:
        self._answered = self._asked()
        linked, self._linked = self._linked, {}
        cut = linked.get("cut")
        if not cut and self.answer and self.answer.question == new.question:
            cut = self.cut
        with param.parameterized.batch_call_watchers(self):
            fit = reasons.known(new.question) if new.graph else None
            self.param.update(answer=new, fit=fit, preview=None, pointed=None, lit=None)
            self.cut = cut if cut and self.pair_at(*cut) else None
            self.member = linked.get("member") or self.member
            self._pick()
            self._fit()

    def _fit(self) -> None:
        """Unseen, and once for a window: a click does not start it anew."""
        question = self.answer.question
        window = question.facets.groups.seedless, question.years
        if self.fit or not self.answer.graph:
            self.jobs.cancel("fit")
        elif not (self.jobs.runs("fit") and self._fitting == window):
            self._fitting = window

            def work(progress: Progress) -> reasons.Expectation:
                with self._turn(progress, first=True) as give_way:
                    return reasons.expectation(question, give_way)

            self.jobs.start("fit", "", work, partial(setattr, self, "fit"), _ignore, quiet=True)

    def _turn(self, progress: Progress, *, first: bool = False) -> AbstractContextManager[Progress]:
        """Unasked work waits for its turn, unless it runs in the caller's own thread."""
        waits = self.jobs.in_background
        return assessing.turn(progress, first=first) if waits else nullcontext(progress)

    def _pick(self, *_: Any) -> None:
        found = self.answer and self.answer.search
        pair = found and ((self.cut and self.pair_at(*self.cut)) or found.retarget(self.target))
        member = self.member
        if not pair or (member and member not in pair.left and member not in pair.right):
            member = None
        self.jobs.cancel("check")
        check = assessing.known(pair) if pair and not self.cut else None
        self.param.update(pair=pair, member=member, check=check)
        self.assess()

    def _report(self, jobs: list[Job]) -> None:
        self.work = tuple((job.key, job.label, job.share) for job in jobs)
