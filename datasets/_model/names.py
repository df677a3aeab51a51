"""Finding a node from what a person types: an id, a code or a name, whole or in part."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from functools import cached_property
from itertools import islice

import numpy as np

from twosides.algorithms import InputError
from twosides.algorithms._seam import first_few

from .._once import Once
from .._words import DIRECTION_MARKS, displayed

_END = "\0"
_PUNCTUATION = str.maketrans(dict.fromkeys(",.()_/\t\n\r", " ") | dict.fromkeys("'’`"))
_MARK = re.compile(f"[\u0300-\u036f{DIRECTION_MARKS}]")  # of accent or of direction
_HYPHEN = re.compile(r"[-–](?<=[a-z].)(?=[a-z])")
_SPACES = re.compile("  +")
_CANDIDATES = 400  # matches that are looked at for one piece of text


def fold(text: str) -> str:
    """The text without what people vary: letter case, accents, punctuation and spacing."""
    text = text.casefold()
    if not text.isascii():
        text = _MARK.sub("", unicodedata.normalize("NFKD", text))
    text = _HYPHEN.sub(" ", text.translate(_PUNCTUATION))
    return _SPACES.sub(" ", text.replace(" & ", " and ").replace("saint ", "st ")).strip(" ")


def loosely(text: str) -> str:
    """As `fold`, and a number without its leading zeros."""
    return (text.lstrip("0") or "0") if text.isdigit() else fold(text)


class Spellings:
    """Texts that each stand for a node.

    They are folded and searched as one long string, which takes a million of them in its stride.
    """

    def __init__(self, texts: Sequence[str], nodes: Sequence[str]) -> None:
        self._texts, self._nodes = texts, nodes
        joined = _END.join(texts)
        if joined.count(_END) >= len(texts):
            joined = _END.join(text.replace(_END, " ") for text in texts)
        joined = fold(joined).replace(f" {_END}", _END).replace(f"{_END} ", _END)
        self._bytes = _encode(f"{_END}{joined}{_END}" if len(texts) else "")
        self._starts = np.flatnonzero(np.frombuffer(self._bytes, np.uint8) == 0)

    def equal_to(self, text: str) -> list[str]:
        """The nodes that are spelt so. Those that differ in letter case alone come before all."""
        rows = list(self._rows(f"{_END}{fold(text)}{_END}"))
        same = [row for row in rows if self._texts[row] == text]
        close = [row for row in rows if self._texts[row].casefold() == text.casefold()]
        return list(dict.fromkeys(self._nodes[row] for row in same or close or rows))

    def starting_with(self, text: str) -> list[str]:
        return self._shortest_first(_END + fold(text))

    def with_word(self, text: str) -> list[str]:
        return self._shortest_first(" " + fold(text))

    def containing(self, text: str) -> list[str]:
        return self._shortest_first(fold(text))

    def similar_to(self, text: str) -> Iterator[tuple[float, str]]:
        """Nodes whose spelling shares three letters in a row with the text, and how like it is."""
        wanted = fold(text)[:40]
        padded = _END + wanted
        pieces = {padded[:2]} | {padded[at : at + 3] for at in range(len(padded) - 2)}
        rows = {row for piece in pieces for row in islice(self._rows(piece), _CANDIDATES)}
        matcher = SequenceMatcher(b=wanted, autojunk=False)
        for row in sorted(rows):
            matcher.set_seq1(fold(self._texts[row][:80]))
            if matcher.quick_ratio() >= 0.6 and (likeness := matcher.ratio()) >= 0.6:
                yield likeness, self._nodes[row]

    def _shortest_first(self, piece: str) -> list[str]:
        rows = islice(self._rows(piece), _CANDIDATES)
        return [self._nodes[row] for row in sorted(rows, key=lambda row: len(self._texts[row]))]

    def _rows(self, piece: str) -> Iterator[int]:
        needle, at = _encode(piece), 0
        while 0 <= (at := self._bytes.find(needle, at)) < len(self._bytes) - 1:
            row = int(self._starts.searchsorted(at, side="right")) - 1
            yield row
            at = int(self._starts[row + 1])


class Directory:
    """The ids, names and aliases of a data set, in that order of trust."""

    def __init__(
        self, ids: Sequence[str], names: Sequence[str], aliases: Sequence[tuple[str, str]]
    ) -> None:
        self._tiers = [Spellings(ids, ids)]
        if names is not ids:
            self._tiers.append(Spellings(names, ids))
        self._named = 0 if names is ids else 1  # the first tier that holds names
        self._tiers.append(Spellings([text for text, _ in aliases], [node for _, node in aliases]))

    def exact(self, text: str) -> Iterator[list[str]]:
        """The nodes that the whole text stands for, tier by tier."""
        return (tier.equal_to(text) for tier in self._tiers)

    def begun(self, text: str) -> Iterator[str]:
        """Nodes that are spelt so, then those with a name or a word that begins so."""
        for nodes in self.exact(text):
            yield from nodes
        for search in Spellings.starting_with, Spellings.with_word:
            for tier in self._tiers[self._named :]:
                yield from search(tier, text)

    def partial(self, text: str) -> Iterator[str]:
        """Nodes that fit a partly typed text, the best first. A node may come more than once."""
        yield from self.begun(text)
        for search in Spellings.starting_with, Spellings.with_word:
            yield from search(self._tiers[0], text)
        for tier in self._tiers:
            yield from tier.containing(text)
        similar = [match for tier in self._tiers for match in tier.similar_to(text)]
        for _, node in sorted(similar, key=lambda match: -match[0]):
            yield node


def _encode(text: str) -> bytes:
    return text.encode("utf-8", "surrogatepass")


class Names:
    """What the nodes of one data set are called."""

    def __init__(
        self,
        of: str,
        place: str,
        ids: Sequence[str],
        names: Sequence[str],
        aliases: Sequence[tuple[str, str]],
        inner: Callable[[], Sequence[tuple[str, str]]] = tuple,
    ) -> None:
        self.inner = inner  # the names of what lies inside the nodes, such as towns, with their ids
        self._inner = Once[tuple[Sequence[tuple[str, str]], Spellings]]()
        self._of, self._place, self._ids, self._names = of, place, ids, names
        self.aliases = aliases  # (code or other name, id); the id need not be a node
        self._directories = Once[Directory]()

    @cached_property
    def rows(self) -> dict[str, int]:
        """The number of each id."""
        return dict(zip(self._ids, range(len(self._ids)), strict=True))

    @cached_property
    def absent(self) -> dict[str, str]:
        """The ids that have aliases and are no nodes, each with its first alias as its name."""
        return {node: text for text, node in reversed(self.aliases) if node not in self.rows}

    def including(self, others: Mapping[str, str]) -> "Names":
        """The names as they would be if these ids, with these names, were nodes too."""
        ids, names = (*self._ids, *others), (*self._names, *others.values())
        return Names(self._of, self._place, ids, names, self.aliases, self.inner)

    def shown(self, node: str) -> str:
        """The name for a reader."""
        return displayed(self.plain(node))

    def resolve(self, seed: object, *, inner: bool = True) -> str:
        """The node of this name, or else, with `inner`, the one that holds what has the name."""
        text = str(int(seed) if isinstance(seed, float) and seed.is_integer() else seed)
        if text in self.rows:
            return text
        text = text.strip()
        if text in self.rows:
            return text
        place = self._place
        if not text:
            raise InputError(f"The seed is empty: name a {place}.")
        shown = text if len(text) <= 80 else text[:80] + "…"
        known = False
        for matches in self._exact(text, inner):
            nodes = [node for node in matches if node in self.rows]
            if len(nodes) == 1:
                return nodes[0]
            if nodes:
                raise InputError(f"{shown!r} fits more than one {place}: {self._choices(nodes)}.")
            known = known or bool(matches)
        if known:
            raise InputError(f"{shown!r} has no ties in {self._of}.")
        nearest = self.nearest(text, 5)
        hint = f": the nearest matches are {self._choices(nearest)}" if nearest else ""
        raise InputError(f"No {place} in {self._of} is called {shown!r}{hint}.")

    def exactly(self, text: str) -> list[str]:
        """The ids that have the whole text as their name or code."""
        return next(filter(None, self._directory.exact(text)), [])

    def holders(self, text: str, limit: int, *, whole: bool = False) -> list[tuple[str, str]]:
        """What lies inside a node and has a name that begins so, with that node."""
        pairs, spellings = self._inner_names()
        found: dict[str, str] = {}
        for rows in spellings.equal_to(text), [] if whole else spellings.starting_with(text):
            for name, node in (pairs[row] for row in sorted(map(int, rows))):
                if node in self.rows and len(found) < limit and fold(text):
                    found.setdefault(node, name)
        return [(name, node) for node, name in found.items()]

    def _exact(self, text: str, inner: bool) -> Iterator[list[str]]:
        yield from self._directory.exact(text)
        if inner:
            pairs, spellings = self._inner_names()
            yield list(dict.fromkeys(pairs[int(row)][1] for row in spellings.equal_to(text)))

    def _inner_names(self) -> tuple[Sequence[tuple[str, str]], Spellings]:
        def build() -> tuple[Sequence[tuple[str, str]], Spellings]:
            pairs = self.inner()
            return pairs, Spellings([text for text, _ in pairs], [*map(str, range(len(pairs)))])

        return self._inner.get(None, build)

    def plain(self, node: str) -> str:
        """The name as the data has it, for a program. An id that is no node stands for itself."""
        row = self.rows.get(node)
        return node if row is None else self._names[row]

    def nearest(self, text: str, limit: int = 8) -> list[str]:
        """The ids that best fit a partly typed id, code or name."""
        return self._first(self._directory.partial, text, limit)

    def begun(self, text: str, limit: int = 8) -> list[str]:
        """Those of `nearest` that need no guess: a whole spelling, or the start of a word."""
        return self._first(self._directory.begun, text, limit)

    def _first(self, search: Callable[[str], Iterator[str]], text: str, limit: int) -> list[str]:
        found: dict[str, None] = {}
        if fold(text) and limit > 0:
            for node in search(text.strip()):
                if node in self.rows:
                    found[node] = None
                if len(found) == limit:
                    break
        return list(found)

    def _choices(self, nodes: Sequence[str]) -> str:
        def named(node: str) -> str:
            same = self.plain(node) == node
            return self.shown(node) if same else f"{self.shown(node)} ({displayed(node)})"

        return first_few(map(named, nodes), 6, len(nodes))

    @property
    def _directory(self) -> Directory:
        return self._directories.get(None, lambda: Directory(self._ids, self._names, self.aliases))
