"""One attempt to read a source: what the user chose, what was guessed, and what was seen."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from twosides.algorithms import InputError
from twosides.algorithms._seam import first_few

from .._model.dataset import Progress
from .._words import counted
from .options import Unsettled


@dataclass
class Reading:
    """It is filled as the work goes, so a refused file still has a preview."""

    name: str
    options: dict[str, Any] = field(default_factory=dict)
    progress: Progress | None = None
    uploaded: bool = False  # such a file may not lead to any other file
    notes: list[str] = field(default_factory=list)
    used: dict[str, Any] = field(default_factory=dict)  # each option that mattered, and its value
    choices: dict[str, list[str]] = field(default_factory=dict)
    # The columns that `where` could choose by: the values of each, and the one chosen.
    filters: dict[str, tuple[list[str], str | None]] = field(default_factory=dict)
    measures: list[str] = field(default_factory=list)  # columns that could be added to the weight
    columns: list[str] = field(default_factory=list)
    first_rows: list[list[str]] = field(default_factory=list)
    one_row: list[str] = field(default_factory=list)  # that the first note is about
    per_place: Any = None  # an upload as an Arrow table, if it may have a row for each place

    def choose(self, option: str, guess: Any = None, among: Iterable[str] | None = None) -> Any:
        """The user's value if there is one, else the guess."""
        self.used[option] = self.options.get(option, guess)
        if among is not None:
            self.choices[option] = list(among)
        return self.used[option]

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def assume(self, option: str, text: str) -> None:
        """Note a guess, unless the user made the choice."""
        if option not in self.options:
            self.note(text)

    def report(self, share: float, label: str) -> None:
        if self.progress:
            self.progress(share, label)

    def refusal(self, cause: str) -> InputError:
        return InputError(f"{self.name} {cause}.")

    @contextmanager
    def refusing(self, cause: str, *errors: type[Exception]) -> Iterator[None]:
        """Turn a library's errors into a refusal, which ends with their complaint."""
        try:
            yield
        except InputError:
            raise
        except errors as error:
            raise self.refusal(f"{cause} ({reason(error)})") from None

    def bad_rows(self, count: int, cause: str, *, among: int, what: str = "row") -> None:
        """Refuse rows that cannot be read, unless the user asked to leave them out.

        If most of the file is like them, the rest is more likely misread than right.
        """
        if count == among or count > max(among / 2, 4):
            more = f", and {count:,} of its {among:,} {what}s are like it" if count > 1 else ""
            raise InputError(f"{cause}{more}.")
        if not self.choose("skip_bad_rows", False):
            more = f" (and {counted(count - 1, f'more {what}')} like it)" if count > 1 else ""
            raise Unsettled(
                cause + more, "skip_bad_rows", "correct the file, or pass --skip-bad-rows"
            )
        self.note(f"Left out {counted(count, f'bad {what}')}. {cause}.")

    def show(self, columns: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
        self.columns = list(columns)
        self.first_rows = [[cell[:80] for cell in row[:40]] for row in rows]


def quoted(value: object) -> str:
    text = str(value)
    return repr(text if len(text) <= 60 else text[:60] + "…")


def listed(values: Sequence[object], most: int = 6) -> str:
    return first_few(map(quoted, values), most, len(values), ", ")


def reason(error: BaseException) -> str:
    """A library's complaint, cut to fit into a sentence."""
    return (str(error).strip().splitlines() or [type(error).__name__])[0][:160].rstrip(".")
