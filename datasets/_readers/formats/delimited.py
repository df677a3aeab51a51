"""CSV, TSV and text parted by white space, with the comments of SNAP and KONECT."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from ..._words import counted
from .. import limits
from ..options import Unsettled
from ..reading import Reading, listed, reason
from ..tables.header import find_header, names_both_ends
from ..tables.table import PREVIEW, SAMPLE, Column, Row, Table, column_names, is_number
from ..tables.vocabulary import is_total
from ..tables.years import is_year
from .dialect import Text, find_dialect, single_spaced, split

_SEP_LINE = re.compile(rb'"?sep=([\t -~])"?[;,\t]*\n', re.I)
_FENCE = re.compile(rb"\A\s*?```\w*\n|(?<=\n)```\s*\Z")
# NetworkX's attributes and Gephi's times may hold the separator with no quotes around them.
_UNQUOTED = rb"(?:^|(?<=[ ,;|\t]))(?:\{(?:'.*\}|'.*|\})|<[\[(][^>\n]*+>)"
_NETWORKX = re.compile(
    rb"(?:#.*\n|\n)*+(?:[^{\n]*\n)?(?:[^{\n]*([,;|\t]) ?|[^\s,;]+ [^\s,;]+ )\{['}]"
)
_MARKDOWN_RULE = re.compile(rb"^\|( ?:?-+:? ?\|)+$", re.M)
_HEAD = 4 << 20
_PIECE = 16 << 20
_BATCH = 100_000


def read(reading: Reading, data: bytes) -> Table:
    data, declared = _without_wrapping(reading, data)
    lines = _first_lines(data)
    reading.show(["line"], ([line] for line in lines[:PREVIEW]))
    text = find_dialect(reading, data, lines, declared)
    comments = [line for line in lines[:100] if text.is_comment(line)]
    sample = list(islice(text.rows(reading), SAMPLE))
    line, header = _commented_header(reading, text, lines, sample)
    if filled := _with_optional_weights(reading, text, sample):
        text, sample = filled, list(islice(filled.rows(reading), SAMPLE))
    title = ""
    if header:
        first = line + 1
    else:
        header, body, title = find_header(reading, sample)
        sample = sample[body:]
        if not sample:
            raise reading.refusal("has a header, but no edges")
        first = sample[0][0]
    names = column_names(header, _width(header, sample))
    reading.show(names, (row for _, row in sample[:PREVIEW]))
    table = _table(reading, text, first, names)
    table.headed, table.title = bool(header), title
    counted_out = _heed(reading, table, comments)
    if len(table) > 100 and not counted_out and not data.endswith(b"\n"):
        reading.note("The last line has no line end. If the file was cut off there, it is wrong.")
    return table


def without_fence(data: bytes) -> bytes:
    """Text that was copied with its Markdown code fence."""
    return _FENCE.sub(b"\n", data) if data[:100].lstrip().startswith(b"```") else data


def spaced(reading: Reading, data: bytes, first: int, names: list[str]) -> Table:
    """The numbers of a format whose columns are known, from a line on."""
    table = _table(reading, Text(single_spaced(data), " ", True, len(names)), first, names)
    table.show(reading)
    return table


def _first_lines(data: bytes) -> list[str]:
    """Whole lines: the comments at the top, and enough of the rest to guess from."""
    above = re.match(rb"(?:[#%][^\n]*+\n)*+", data[:_HEAD])
    most = 10 * SAMPLE + (above[0].count(b"\n") if above else 0)
    lines = data[:_HEAD].decode(errors="ignore").split("\n", most)
    if len(lines) > most or (len(data) > _HEAD and len(lines) > 1):
        lines.pop()
    return lines


def _table(reading: Reading, text: Text, first: int, names: list[str]) -> Table:
    columns, numbers = _fast(reading, text, first, len(names)), None
    if columns is None:
        columns, numbers = _careful(reading, text, first, len(names))

    def where(row: int) -> str:
        if numbers is None:  # Arrow counts no lines, and only a message needs them
            return f"Line {next(islice(text.rows(reading, first), row, None))[0]:,}"
        return f"Line {numbers[row].as_py():,}"

    return Table(names, columns, where, separator=text.separator)


def _without_wrapping(reading: Reading, data: bytes) -> tuple[bytes, str | None]:
    """Lines that are no part of the table become empty, so that the others keep their numbers."""
    edge = _NETWORKX.match(data[:10_000])
    if edge or re.search(rb"[,;\n]<\[", data[:10_000]):
        data = re.sub(_UNQUOTED, lambda c: b'"%s"' % c[0].replace(b'"', b'""'), data, flags=re.M)
    if rule := _MARKDOWN_RULE.search(data[:10_000]):
        data = data[: rule.start()] + data[rule.end() :]
    if declared := _SEP_LINE.match(data):
        return data[declared.end() - 1 :], declared[1].decode()
    return data, (edge[1] or b" ").decode() if edge else None


def _with_optional_weights(reading: Reading, text: Text, sample: list[Row]) -> Text | None:
    """In NCOL, two ends may or may not have a weight after them. A first line proves nothing, as it
    may be a title or the counts, and nor does a last one that is cut off."""
    rows = [row for _, row in sample]
    weights = [row[2] for row in rows if len(row) == 3]
    fits = all(len(row) in (2, 3) for row in rows) and all(is_number(w) or not w for w in weights)
    if text.separator not in " \t" or not (weights and fits) or all(map(is_year, weights)):
        return None
    gap, head = text.separator.encode(), text.data[text.offset(sample[0][0]) : _HEAD // 8]
    bare = re.compile(rb"^[^#%%\n%s][^\n%s]*+%s[^\n%s]++(?=\n)" % (gap, gap, gap, gap), re.M)
    named = not rows[0][0].isdigit() and any(set(rows[0]) & set(row[:2]) for row in rows[1:])
    header = names_both_ends(rows[0]) and len(rows[0][0]) > 1
    if header or not bare.search(head, 0 if named else 1):
        return None
    reading.note("An edge with no weight weighs 1, as in NCOL.")
    return replace(text, data=bare.sub(rb"\g<0>%s1" % gap, text.data + b"\n"), width=3)


def _commented_header(
    reading: Reading, text: Text, lines: list[str], sample: list[Row]
) -> tuple[int, list[str]]:
    """The line and names of a header that stands in a comment, as in `# FromNodeId ToNodeId`."""
    given = reading.options.get("header_row")
    if not sample or (given is None and names_both_ends(sample[0][1])):
        return 0, []
    for number in range(min(sample[0][0] - 1, len(lines)), 0, -1):
        line = lines[number - 1]
        cells = split(line.lstrip("#% \t"), text.separator)
        guessed = given is None and len(cells) == text.width and names_both_ends(cells)
        if text.is_comment(line) and (guessed or given == number):
            return reading.choose("header_row", number), cells
    return 0, []


def _width(header: list[str], sample: list[Row]) -> int:
    usual = max((n, width) for width, n in Counter(len(row) for _, row in sample).items())[1]
    if header and usual == len(header) + 1 and all(row[-1].strip() for _, row in sample):
        # R gives the column of row names no heading.
        labels = [row[0] for _, row in sample]
        counting = labels == [str(row + 1) for row in range(len(labels))]
        if counting or 2 * len(set(labels) & set(header)) > min(len(labels), len(header)):
            header.insert(0, "")
    return len(header) or usual


def _fast(reading: Reading, text: Text, first: int, width: int) -> list[Column] | None:
    """The columns through Arrow, or None if the rows are not all regular."""
    data, start = text.data, text.offset(first)

    def has(piece: bytes) -> bool:  # the search for one byte is much the faster
        return data.find(piece[-1:], start) >= 0 and data.find(piece, start) >= 0

    quotes = has(b'"')
    if width < 2 or has(b"\n#") or has(b"\n%"):
        return None
    if quotes and (data.count(b'"', start) % 2 or has(f'{text.separator} "'.encode())):
        return None
    names = [str(at) for at in range(width)]
    options = (
        pyarrow.csv.ReadOptions(column_names=names, block_size=1 << 20),
        pyarrow.csv.ParseOptions(delimiter=text.separator),
        pyarrow.csv.ConvertOptions(
            column_types=dict.fromkeys(names, pa.string()), check_utf8=False
        ),
    )
    pieces, buffer = [], pa.py_buffer(data)
    while start < len(data):
        reading.report(0.05 + 0.4 * start / len(data), "Reading the rows")
        end = data.find(b"\n", start + _PIECE) + 1 or len(data)
        try:
            pieces.append(pyarrow.csv.read_csv(pa.BufferReader(buffer[start:end]), *options))
        except pa.ArrowInvalid as error:
            if "Empty CSV" not in reason(error):
                return None
        start = end
    if not pieces:
        return None
    columns: list[Column] = pa.concat_tables(pieces).columns
    if quotes and any(pc.any(pc.match_substring(column, "\n")).as_py() for column in columns):
        return None
    return columns


def _careful(reading: Reading, text: Text, first: int, width: int) -> tuple[list[Column], Column]:
    """The columns and each row's line number. Short rows are filled up; long ones are bad."""
    rows, lines = _mended(reading, text, first, width), text.data.count(b"\n") + 1
    chunks: list[list[pa.Array]] = [[] for _ in range(width + 1)]
    long: list[Row] = []
    short: list[int] = []
    last, cells = 0, 0
    while batch := list(islice(rows, _BATCH)):
        reading.report(0.05 + 0.4 * batch[0][0] / lines, "Reading the rows")
        limits.check_cells(reading, cells := cells + width * len(batch), len(text.data))
        kept = []
        for line, row in batch:
            if len(row) != width:
                if not "".join(row).strip():
                    continue
                if "".join(row[width:]).strip():
                    long.append((line, [] if long else row))
                    continue
                if 1 < len(row) < width:
                    short.append(line)
                row = row[:width] + [""] * (width - len(row))
            kept.append([*row, line])
            last = line
        for chunk, column in zip(chunks, zip(*kept, strict=True), strict=False):
            chunk.append(pa.array(column))
    if long:
        line, row = long[0]
        cause = (
            f"Line {line:,} of {reading.name} has {len(row):,} cells where the table has {width}"
        )
        among = len(long) + sum(map(len, chunks[-1]))
        reading.bad_rows(len(long), f"{cause} ({listed(row)})", among=among)
    columns = [pa.chunked_array(chunk, pa.string()) for chunk in chunks[:-1]]
    numbers = pa.chunked_array(chunks[-1], pa.int64())
    if short == [last] and not is_total(columns[0][-1].as_py()):
        cause = f"{reading.name} is cut off: its last line, {last:,}, lacks cells"
        reading.bad_rows(1, cause, among=len(numbers))
        return [column[:-1] for column in columns], numbers[:-1]
    if short:
        reading.note(
            f"Took the last cells as empty in {counted(len(short), 'short row')}, "
            f"first in line {short[0]:,}."
        )
    return columns, numbers


def _mended(reading: Reading, text: Text, first: int, width: int) -> Iterator[Row]:
    """The rows. Two short ones that make one whole were parted by a line end within a cell."""
    rows = text.rows(reading, first)
    if width < 5 or text.separator == " ":  # where rows are short because they lack a weight
        yield from rows
        return
    held: Row | None = None
    for line, row in rows:
        if held and len(held[1]) + len(row) == width + 1:
            reading.note("Joined the rows that a line end within a cell had broken in two.")
            line, row = held[0], [*held[1][:-1], f"{held[1][-1]} {row[0]}", *row[1:]]
        elif held:
            yield held
        held = (line, row) if 1 < len(row) < width else None
        if not held:
            yield line, row
    if held:
        yield held


def _heed(reading: Reading, table: Table, comments: list[str]) -> bool:
    """Take in what the comments say of the graph, and tell whether they count its edges."""
    if not comments:
        return False
    reading.note("Left out the comments, which are the lines that start with # or %.")
    said = "\n".join(comments)
    promised = re.search(r"Nodes: \d+,?\s+Edges: (\d{1,18})", said)
    if kind := re.match(r"%\s*(sym|asym|bip)\b", said):
        table.directed, table.bipartite = kind[1] == "asym", kind[1] == "bip"
        promised = re.search(r"^%\s*(\d{1,18})\s+\d+\s+\d+\s*$", said, re.M)
    elif kind := re.search(r"\b(un|non-?|not )?directed\b", said, re.I):
        table.directed = not kind[1]
    if promised and len(table) < int(promised[1]):
        cause = (
            f"{reading.name} is cut off: it declares {int(promised[1]):,} edges, "
            f"but ends after {len(table):,}"
        )
        if not reading.choose("skip_bad_rows", False):
            raise Unsettled(cause, "skip_bad_rows", "get it again, or pass --skip-bad-rows")
        reading.note(f"{cause}.")
    return bool(promised)
