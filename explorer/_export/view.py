"""The view at the moment of an export: a seed's pair, or the overview."""

import textwrap
import unicodedata
from collections.abc import Callable, Hashable, Iterable
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from twosides.algorithms import Pair
from twosides.algorithms._seam import TUNING, Assessment, PairTies
from twosides.datasets._seam import Progress, Years, counted, printable

from .._drawing.scene import Scene, scene
from .._drawing.whole import main_scene
from .._model.answer import Answer
from .._model.overview import Overview
from .._model.reasons import expectation
from .._model.settings import Cut
from .._words import caveats, changes, groups, records, sentences, story, whole, why

Row = dict[str, Any]


def wrapped(text: str, width: int) -> list[str]:
    """The lines of a caption or a comment. A name in it may hold any character, but breaks none."""
    padded = "".join(  # an East Asian letter takes the room of two
        letter + ("\0" if unicodedata.east_asian_width(letter) in ("W", "F") else "")
        for letter in printable(text, lambda _: " ")
    )
    return [line.replace("\0", "") for line in textwrap.wrap(padded, width)]


@dataclass(frozen=True)
class _Shown:
    answer: Answer
    _: KW_ONLY
    zoom: bool = False
    arcs: bool = True
    progress: Progress = field(default=lambda share, label: None)  # of the export
    tell: Callable[[str], None] = field(default=lambda notice: None)  # of a flaw in the file

    def windows(self) -> dict[str, Years | None]:
        """The years that count, of the window on show and of the one that it is compared with."""
        question = self.answer.question
        both = {"years": question.years, "versus": self.answer.versus}
        return {k: one and question.facets.time.counted(one) for k, one in both.items()}

    def credit(self) -> str:
        dataset = self.answer.question.dataset
        mark = dataset.mark and f"This data is {dataset.mark}."
        locator = self.answer.locator
        places = f"{locator.credit}. {locator.licence}" if locator.licence else locator.credit
        return " ".join(filter(None, [mark, dataset.citation, places]))

    def notes(self) -> list[str]:
        question = self.answer.question
        return [*question.dataset.notes, *why.notes(question, expectation(question))]

    def _setting(self, warnings: list[str]) -> dict[str, Any]:
        period = story.period(self.answer.question) or None
        return {**self.windows(), "period": period, "warnings": warnings}

    def _lost(self, nodes: Iterable[Hashable]) -> list[str]:
        lost = sum(node not in self.answer.locator for node in nodes)
        return [f"The map has no place for {counted(lost, 'member')}."] if lost else []


@dataclass(frozen=True)
class Snapshot(_Shown):
    """One seed's pair."""

    pair: Pair
    key: str | None = None  # the data set's name, if `load` knows it
    cut: Cut | None = None
    check: Assessment | None = None

    def topic(self) -> str:
        return self.answer.question.seed_name

    def headline(self) -> str:
        return sentences.headline(self.answer.question, self.pair)

    def meaning(self) -> str:
        return sentences.meaning(self.answer.question, self.pair)

    def scene(self) -> Scene:
        return scene(self.answer, self.pair, self.check, arcs=self.arcs)

    def members(self) -> list[Row]:
        return _members(self.pair)

    def reasons(self) -> dict[str, Any]:
        question = self.answer.question
        return why.record(question, self.pair, expectation(question))

    def record(self) -> dict[str, Any]:
        asked = records.asked(self.answer.question, self.pair)
        cut = self.cut and str(self.cut)
        questioned = records.questioned(self.answer.question, self.check)
        measures = records.measures(self.pair)
        return {**asked, "cut": cut, **measures, **questioned, **self._setting(self.warnings())}

    def warnings(self) -> list[str]:
        """What the page warns of, beside the headline and on the map."""
        found = [f"{text}." for text in caveats.all_of(self.answer.question, self.pair, self.check)]
        return found + self._lost([*self.pair.left, *self.pair.right])

    def findings(self) -> list[str]:
        """The pins, the doubtful members and what changed, in sentences."""
        answer, pair = self.answer, self.pair
        question, compared = answer.question, changes.of_methods(answer, pair)
        changed = changes.of_windows(
            question, answer.shift, answer.then, None if self.cut else pair
        )
        told = [self.reasons()["why"], *groups.lines(question), story.pinned(question)]
        told += [*caveats.of_members(pair, self.check), " ".join(changed)]
        return list(filter(None, [*told, compared and f"{compared}."]))

    def settings(self) -> str:
        """The parameters and the result in one line."""
        question, pair = self.answer.question, self.pair
        dataset = question.dataset
        parts = [
            f"seed {question.seed_name}",
            f"method {question.method}",
            f"target {'none' if pair.target is None else f'{pair.target:g}'}",
            f"size {100 * question.size:.4g}%",
            dataset.directed and f"side {question.side or 'either'}",
            dataset.directed and f"{question.weighting} flows",
            *(
                f"{k} {story.setting(v)}"
                for k, v in pair.parameters.items()
                if k in TUNING and k in question.variant.options
            ),
            self.cut and f"cut {self.cut}",
            f"{story.symbol(dataset)} = {pair.ratio:.3f}",
            f"volume {story.number(pair.volume)}",
        ]
        return f"{records.subject(question)}: {'; '.join(part for part in parts if part)}."


@dataclass(frozen=True)
class Panorama(_Shown):
    """The main pairs. Of the answer's question, only the data, window and weighting count."""

    overview: Overview
    key: str | None = None

    def topic(self) -> str:
        return "overview"

    def headline(self) -> str:
        return whole.headline(self.answer.question, self.overview)

    def meaning(self) -> str:
        return whole.meaning(self.answer.question, self.overview)

    def scene(self) -> Scene:
        return main_scene(self.answer, self.overview, arcs=self.arcs)

    def pairs(self) -> list[Row]:
        return records.pair_rows(self.answer.question, self.overview)

    def members(self) -> list[Row]:
        """A place has a row for each pair that it is in."""
        rows = []
        for pair, own in zip(self.overview.pairs, self.pairs(), strict=True):
            core = {*own["left_core"], *own["right_core"]}
            rows += [
                {"pair": own["rank"], **row, "role": "core" if row["id"] in core else "fringe"}
                for row in _members(pair)
            ]
        return rows

    def record(self) -> dict[str, Any]:
        told = records.of_overview(self.answer.question, self.overview)
        told |= {"format_version": records.VERSION, "overview": True}
        told["seeds"] = [pair.seed for pair in self.overview.pairs]
        told["share_of_all_pairs"] = told.pop("share")  # in a table, `share` is one pair's
        return told | self._setting(self.warnings())

    def warnings(self) -> list[str]:
        return self._lost({node for one in self.overview.pairs for node in (*one.left, *one.right)})

    def findings(self) -> list[str]:
        question = self.answer.question
        changed = " ".join(whole.of_windows(question, self.overview))
        return [*groups.lines(question, seed=False), *filter(None, [changed])]

    def settings(self) -> str:
        question = self.answer.question
        flows = f" of {question.weighting} flows" if question.dataset.directed else ""
        return f"{records.subject(question)}: the main pairs{flows}."


AnyView = Snapshot | Panorama


def _members(pair: Pair) -> list[Row]:
    columns = PairTies(pair).members
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
