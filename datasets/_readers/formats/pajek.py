"""Pajek's networks. NetworkX's reader takes only one section of edges, and no comments."""

import re

from ..._words import counted
from .. import limits
from ..network import Network, coordinate
from ..reading import Reading, quoted
from ..tables.table import is_number
from .listing import EdgeListing

_WORD = re.compile(r'"([^"]*)"|(\S+)')
_RELATIONS = "The file's relations are summed into one."
_EDGES = "arcs", "edges", "arcslist", "edgeslist", "matrix"
_OTHERS = "network", "partition", "vector", "permutation", "cluster", "hierarchy", "description"


def read(reading: Reading, data: bytes) -> Network:
    return _Parser(reading).parse(data.decode().split("\n"))


class _Parser:
    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._listing = EdgeListing(reading)
        self._count = self._first_kind = self._line = 0
        self._cells: int | None = None  # read so far, while in a matrix
        self._kinds: set[str] = set()

    def parse(self, lines: list[str]) -> Network:
        section = "network"
        for self._line, text in enumerate(lines, 1):
            text = text.strip()
            if text.startswith("*"):
                self._end_matrix()
                words = text[1:].lower().split() or [""]
                if words[0] == "network" and self._count:
                    self._reading.note("Only the first of the project's networks is read.")
                    break
                section = self._open(words, section, len(lines))
            elif text and not text.startswith("%") and section not in _OTHERS:
                words = [a or b for a, b in _WORD.findall(text)] if '"' in text else text.split()
                if section == "vertices":
                    self._vertex(words)
                elif section == "matrix":
                    self._matrix_row(words)
                else:
                    self._kinds.add(section)
                    self._edges(words, section)
        self._end_matrix()
        network = self._listing.network()
        if self._kinds == {"matrix"}:
            network.matrix, network.directed, network.mutual = True, None, None
            network.hint = False if self._first_kind else None
        return network

    def _fault(self, cause: str) -> Exception:
        return self._reading.refusal(f"is not valid Pajek: line {self._line:,} {cause}")

    def _open(self, words: list[str], before: str, lines: int) -> str:
        section = words[0]
        if section == "vertices":
            if self._count:
                if before not in _OTHERS:
                    raise self._fault("starts a second list of vertices")
                return before  # those of a partition or a vector
            sizes = [int(word) for word in words[1:3] if word.isdecimal() and len(word) < 19]
            if not sizes or sizes[1:] > sizes[:1]:
                raise self._fault("does not give the number of vertices")
            self._count, self._first_kind = sizes[0], sum(sizes[1:])
            limits.check_nodes(self._reading, self._count, lines)
            self._listing.number_nodes(self._count)
        elif section in _EDGES:
            if not self._count:
                raise self._fault("lists edges before *Vertices")
            if words[1:2] and words[1].startswith(":"):
                self._reading.note(_RELATIONS)
            self._cells = 0 if section == "matrix" else None
        elif section not in _OTHERS:
            raise self._fault(f"starts the unknown section {quoted('*' + section)}")
        return section

    def _node(self, word: str) -> int:
        if not (word.isdecimal() and len(word) < 19 and 1 <= int(word) <= self._count):
            raise self._fault(f"names the vertex {quoted(word)}, but they are 1 to {self._count:,}")
        return int(word)

    def _vertex(self, words: list[str]) -> None:
        values: dict[str, object] = {"label": words[1]} if words[1:] else {}
        if len(words) > 3 and is_number(words[2]) and is_number(words[3]):
            values.update(x=words[2], y=-coordinate(words[3]))  # y points down
        self._listing.describe(self._node(words[0]), values)

    def _edges(self, words: list[str], section: str) -> None:
        if words[1:] and re.fullmatch(r"\d+:", words[0]):  # the number of its relation
            self._reading.note(_RELATIONS)
            words = words[1:]
        directed, source = section.startswith("arcs"), self._node(words[0])
        if section.endswith("list"):
            for word in words[1:]:
                self._listing.edge((source, self._node(word)), {}, self._line, directed)
            return
        if len(words) < 2:
            raise self._reading.refusal(f"is cut off: line {self._line:,} has no target")
        # Drawing options, such as "c Red", may follow the two ends at once.
        drawn = len(words) > 3 and words[2].isalpha() and len(words[2]) < 4 and words[2] != "nan"
        weighted = len(words) > 2 and not drawn and not words[2].startswith("[")
        values = {"weight": words[2]} if weighted else {}
        times = re.search(r"\[(\d[\d,*\- ]*)\]?", " ".join(words[2:]))  # as in [3-5,9,12-*]
        spans = re.findall(r"(\d+)(?: ?- ?(\d+|\*))?", times[1]) if times else []
        spells = [(first, (last or first).strip("*")) for first, last in spans]
        row = self._listing.edge((source, self._node(words[1])), values, self._line, directed)
        self._listing.last("time", spells, row)

    def _shape(self) -> tuple[int, int]:
        return self._first_kind or self._count, self._count - self._first_kind

    def _matrix_row(self, words: list[str]) -> None:
        assert self._cells is not None
        rows, columns = self._shape()
        self._kinds.add("matrix")
        if self._cells + len(words) > rows * columns:
            raise self._fault(f"goes beyond a matrix of {rows:,} by {columns:,}")
        for cell, word in enumerate(words, self._cells):
            if word.strip("0.") or word == ".":
                ends = cell // columns + 1, cell % columns + 1 + self._first_kind
                self._listing.edge(ends, {"weight": word}, self._line, True)
        self._cells += len(words)

    def _end_matrix(self) -> None:
        rows, columns = self._shape()
        if self._cells is not None and self._cells < rows * columns:
            lacking = counted(rows * columns - self._cells, "cell")
            raise self._reading.refusal(
                f"is cut off at line {self._line:,}: its matrix lacks {lacking}"
            )
        self._cells = None
