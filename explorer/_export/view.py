"""The view at the moment of an export."""

import textwrap
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from twosides.algorithms import Pair
from twosides.algorithms._seam import TUNING, Assessment
from twosides.datasets._seam import Progress, Years, counted, printable

from .._model.answer import Answer
from .._model.settings import Cut
from .._words import caveats, changes, records, story


def wrapped(text: str, width: int) -> list[str]:
    """The lines of a caption or a comment. A name in it may hold any character, but breaks none."""
    padded = "".join(  # an East Asian letter takes the room of two
        letter + ("\0" if unicodedata.east_asian_width(letter) in ("W", "F") else "")
        for letter in printable(text, lambda _: " ")
    )
    return [line.replace("\0", "") for line in textwrap.wrap(padded, width)]


@dataclass(frozen=True)
class Snapshot:
    answer: Answer
    pair: Pair
    key: str | None = None  # the data set's name, if `load` knows it
    cut: Cut | None = None
    zoom: bool = False
    arcs: bool = True
    check: Assessment | None = None
    progress: Progress = field(default=lambda share, label: None)  # of the export
    tell: Callable[[str], None] = field(default=lambda notice: None)  # of a flaw in the file

    def windows(self) -> dict[str, Years | None]:
        """The years that count, of the window on show and of the one that it is compared with."""
        question = self.answer.question
        both = {"years": question.years, "versus": self.answer.versus}
        return {k: one and question.facets.time.counted(one) for k, one in both.items()}

    def record(self) -> dict[str, Any]:
        asked = records.asked(self.answer.question, self.pair)
        cut = self.cut and str(self.cut)
        questioned = records.questioned(self.answer.question, self.check)
        measures = records.measures(self.pair)
        said = {"period": story.period(self.answer.question) or None, "warnings": self.warnings()}
        return {**asked, "cut": cut, **measures, **questioned, **self.windows(), **said}

    def warnings(self) -> list[str]:
        """What the page warns of, beside the headline and on the map."""
        found = [f"{text}." for text in caveats.all_of(self.answer.question, self.pair, self.check)]
        locator = self.answer.locator
        if lost := sum(node not in locator for node in (*self.pair.left, *self.pair.right)):
            found.append(f"The map has no place for {counted(lost, 'member')}.")
        return found

    def findings(self) -> list[str]:
        """The pins, the doubtful members and what changed, in sentences."""
        answer, pair = self.answer, self.pair
        question, compared = answer.question, changes.of_methods(answer, pair)
        changed = changes.of_windows(
            question, answer.shift, answer.then, None if self.cut else pair
        )
        told = story.pinned(question), *caveats.of_members(pair, self.check), " ".join(changed)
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

    def credit(self) -> str:
        dataset = self.answer.question.dataset
        mark = dataset.mark and f"This data is {dataset.mark}."
        locator = self.answer.locator
        places = f"{locator.credit}. {locator.licence}" if locator.licence else locator.credit
        return " ".join(filter(None, [mark, dataset.citation, places]))
