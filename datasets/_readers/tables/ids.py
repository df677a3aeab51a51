"""Ids, which are text: numbering them, merging the spellings of a node, and parting lists."""

import re
import unicodedata
from collections.abc import Sequence

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from ..._maps.recognition import is_place
from ..._maps.spellings import country_named
from ..._words import counted
from ..network import Indices, Network
from ..options import Unsettled
from ..reading import Reading, listed, quoted
from .table import Column, cell_text, distinct

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\ufeff\u00ad"))
_LIST = re.compile(r"\s*[,;|]\s*| [/&+] ")
_MOST_SEARCHED = 50_000  # nodes, for lists
_ROUNDED = re.compile(r"\d([.,]\d+)?E\+(1[1-9]|2\d)", re.I)


def number(reading: Reading, columns: Sequence[Column]) -> tuple[list[str], list[Indices]]:
    """The ids in some columns, and each cell's index among them. An empty cell has the id ""."""
    chunks = [chunk for column in columns for chunk in _as_text(reading, column).chunks]
    cells = pa.chunked_array(chunks, pa.string())
    reading.report(0.45, "Numbering the nodes")
    texts, rows = distinct(cells)
    ids, moved = _merge_spellings(reading, texts.fill_null(""), rows)
    rows = rows if moved is None else moved[rows]
    return ids, np.split(rows, np.cumsum([len(column) for column in columns])[:-1])


def _as_text(reading: Reading, column: Column) -> Column:
    if pa.types.is_string(column.type):
        return column
    if pa.types.is_integer(column.type):
        return column.cast(pa.string())
    values, rows = distinct(column)
    cells = values.to_pylist()
    if pa.types.is_floating(values.type):
        exact = 2**24 if values.type.bit_width < 64 else 1e15
        if long := [cell for cell in cells if cell is not None and abs(cell) >= exact]:
            raise reading.refusal(
                f"holds long ids such as {long[0]:.0f} as floating-point numbers, which have lost "
                "their last digits: store them as text"
            )
    return pa.chunked_array([pa.array(map(cell_text, cells), pa.string()).take(rows)])


def _merge_spellings(
    reading: Reading, texts: pa.Array, rows: Indices
) -> tuple[list[str], Indices | None]:
    """The ids, and where each text went if any were merged."""
    ids: list[str] = texts.to_pylist()
    keep_case = reading.choose("keep_case", False)
    odd = np.asarray(pc.match_substring_regex(texts, r"[^!-~ ]|^ | $|  |\.0+$|[eE]\+\d\d$|\.$"))
    if not odd.any() and (keep_case or len(pc.unique(pc.ascii_lower(texts))) == len(ids)):
        return ids, None
    for at in np.flatnonzero(odd):
        ids[at] = " ".join(unicodedata.normalize("NFC", ids[at]).translate(_INVISIBLE).split())
    _refuse_rounded(reading, [ids[at] for at in np.flatnonzero(odd)])
    ids = _without_point_zero(reading, ids)
    if not keep_case:
        ids = _in_one_case(reading, ids, np.bincount(rows, minlength=len(ids)))
    moved, merged = pd.factorize(np.array(ids, dtype=object))
    ids = merged.tolist()
    known = set(ids)
    if alike := [node for node in ids if node.endswith(".") and node[:-1] and node[:-1] in known]:
        reading.note(f"{quoted(alike[0])} and {quoted(alike[0][:-1])} are kept as two nodes.")
    return ids, moved.astype(np.int32)


def _refuse_rounded(reading: Reading, ids: list[str]) -> None:
    if rounded := next(filter(_ROUNDED.fullmatch, ids), None):
        raise reading.refusal(
            f"has ids such as {rounded}, which have lost their last digits: save them as text"
        )


def _without_point_zero(reading: Reading, ids: list[str]) -> list[str]:
    """A data frame with one gap saves all its whole numbers as 6075.0."""
    pointed = [node for node in ids if "." in node]
    if not pointed or not all(re.fullmatch(r"\d+\.0", node) for node in pointed):
        return ids
    reading.note(f"Ids such as {pointed[0]} were read as whole numbers.")
    return [node.removesuffix(".0") for node in ids]


def _in_one_case(reading: Reading, ids: list[str], uses: np.ndarray) -> list[str]:
    groups: dict[str, dict[str, int]] = {}
    for node, count in zip(ids, uses.tolist(), strict=True):
        key = node.lower() if node.isascii() else _full_width_folded(node)
        spellings = groups.setdefault(key, {})
        spellings[node] = spellings.get(node, 0) + count
    varied = [spellings for spellings in groups.values() if len(spellings) > 1]
    if not varied:
        return ids
    example = listed(list(varied[0]), 2).replace("', '", "' and '")
    # In codes such as aB3x and Ab3X, or in a and A, the case is the whole point.
    if "keep_case" not in reading.options and any(map(_case_matters, varied)):
        reading.choose("keep_case", True)
        reading.note(f"Ids that differ only in letter case, such as {example}, are kept apart.")
        return ids
    chosen = {}
    for spellings in varied:
        best = max(spellings, key=lambda text: (spellings[text], not _is_one_case(text)))
        chosen.update(dict.fromkeys(spellings, best))
    reading.note(
        f"Merged ids that differ only in letter case, such as {example} "
        f"({counted(len(varied), 'node')})."
    )
    return [chosen.get(node, node) for node in ids]


def _full_width_folded(text: str) -> str:
    return "".join(unicodedata.normalize("NFKC", c) if c > "\uff00" else c for c in text).lower()


def _is_one_case(text: str) -> bool:
    return text in (text.lower(), text.upper())


def _case_matters(spellings: dict[str, int]) -> bool:
    mixed = [text for text in spellings if not _is_one_case(text) and not text.istitle()]
    return len(next(iter(spellings))) == 1 or (len(mixed) > 1 and " " not in mixed[0])


def part_lists(reading: Reading, network: Network) -> None:
    """A cell such as "Peru, Bolivia" is a list if each part is a country or stands alone too."""
    ids, forced = network.ids, reading.options.get("parties")
    if network.names or (len(ids) > _MOST_SEARCHED and not forced):
        return
    parts = {node: own for node in ids if len(own := {*_LIST.split(node)} - {""}) > 1}
    alone = set(ids) - parts.keys()

    def known(node: str) -> list[bool]:
        return [bool(forced or (alone and (p in alone or country_named(p)))) for p in parts[node]]

    lists = {node: parts[node] for node in parts if any(known(node)) and not is_place(node)}
    if not (sure := next((node for node in lists if all(known(node))), None)):
        return
    cause = f"{reading.name} has cells such as {quoted(sure)}, which list several parties"
    if forced is None and network.weight_name:
        advice = "give each the row's weight with --parties, or keep one node with --no-parties"
        raise Unsettled(cause, "parties", advice, [{"parties": True}, {"parties": False}])
    if not reading.choose("parties", True):
        return
    reading.note(f"{cause}. Each of them has the row's ties.")
    members = [sorted(lists.get(node, [node])) for node in ids]
    counts = np.array(list(map(len, members)))
    flat, names = pd.factorize(np.array([one for own in members for one in own], object))
    for end in "source", "target":
        network.take(rows := np.repeat(np.arange(len(network.weight)), counts[vars(network)[end]]))
        first = (counts.cumsum() - counts)[vars(network)[end]]
        vars(network)[end] = flat[first + np.arange(len(rows)) - rows.searchsorted(rows)].astype(
            np.int32
        )
    network.ids, network.degrees = names.tolist(), None
