"""Numbers as people write them: with either decimal mark, and with thousands set apart."""

import unicodedata
from collections.abc import Callable, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..network import Floats, Mask
from ..options import Unsettled
from ..reading import Reading, quoted
from .table import FLAG, Column, cell_text, distinct, is_missing

_GAP = " '’"


def _pattern(mark: str, other: str) -> str:
    indian = r"[1-9]\d?(,\d\d)+,\d{3}|" if other == "," else ""
    whole = rf"({indian}[1-9]\d{{0,2}}([{other}{_GAP}]\d{{3}})+|\d+)"
    return rf"^[-+]?({whole}([{mark}]\d*)?|[{mark}]\d+)([eE][-+]?\d+)?$"


_FORMS = {"point": _pattern(".", ","), "comma": _pattern(",", ".")}
_SYMBOLS = "$€£¥%"


def read_weights(
    reading: Reading, column: Column, separator: str, where: Callable[[int], str]
) -> Floats:
    """Each cell's value: NaN if it is no number."""
    if not _is_text(column.type):
        if not _is_number(column.type):
            return np.full(len(column), np.nan)
        return _finite(column.cast(pa.float64(), safe=False))
    if (plain := _plain(reading, column)) is not None:
        return plain
    texts, rows = distinct(column)
    texts = _tidy(reading, texts.cast(pa.string()).fill_null(""))
    fits = {mark: _matches(texts, form) for mark, form in _FORMS.items()}

    def example(among: np.ndarray) -> str:
        row = int(among[rows].argmax())
        return f"{where(row)} of {reading.name} has {quoted(cell_text(column[row].as_py()))}"

    mark = _decimal_mark(reading, texts, fits, separator, example)
    digits = pc.replace_substring_regex(texts, f"[{',' if mark == 'point' else '.'}{_GAP}]", "")
    digits = pc.replace_substring(digits, ",", ".")
    values: Floats = _finite(pc.if_else(fits[mark], digits, None).cast(pa.float64()))[rows]
    return values


def _is_text(kind: pa.DataType) -> bool:
    return bool(pa.types.is_string(kind) or pa.types.is_dictionary(kind))


def _is_number(kind: pa.DataType) -> bool:
    tests = pa.types.is_integer, pa.types.is_floating, pa.types.is_decimal, pa.types.is_boolean
    return any(test(kind) for test in tests)


def _finite(values: Column | pa.Array) -> Floats:
    found: Floats = np.require(values.to_numpy(zero_copy_only=False), np.float64, "W")
    found[np.isinf(found)] = np.nan
    return found


def _matches(texts: pa.Array, pattern: str) -> np.ndarray:
    return np.asarray(pc.match_substring_regex(texts, pattern))


def _plain(reading: Reading, column: Column) -> Floats | None:
    """The values of a column that is written as a program writes it."""
    if reading.options.get("decimal") == "comma" or not pa.types.is_string(column.type):
        return None
    values, done = np.empty(len(column)), 0
    try:
        for chunk in column.chunks:
            values[done : (done := done + len(chunk))] = _finite(chunk.cast(pa.float64()))
    except pa.ArrowInvalid:
        return None
    head = column.slice(0, 10_000).combine_chunks().fill_null("")
    settled = (_matches(head, r"\.") & ~_matches(head, r"^[-+]?[1-9]\d{0,2}\.\d{3}$")).any()
    if not settled and any(map(_has_point, column.chunks)):
        return None
    reading.choose("decimal", "point")
    return values


def _has_point(texts: pa.Array) -> bool:
    """The bytes may hold more than this slice of them, but are much faster to search."""
    content = texts.buffers()[2]
    return bool(content and b"." in content.to_pybytes() and _matches(texts, r"\.").any())


def _tidy(reading: Reading, texts: pa.Array) -> pa.Array:
    if not pc.all(pc.string_is_ascii(texts)).as_py():
        # NFKC would turn 10² into 102.
        texts = pa.array(
            [
                "".join(
                    unicodedata.normalize("NFKC", c) if c.isspace() or c > "\uff00" else c
                    for c in text.replace("−", "-")
                )
                for text in texts.to_pylist()
            ]
        )
    texts = pc.utf8_trim_whitespace(texts)
    if _matches(texts, rf"\d({FLAG})").any():
        reading.note("Letters and stars after a number are flags. The number counts as it is.")
        texts = pc.replace_substring_regex(texts, rf"(\d)({FLAG})", r"\1")
    marked = [s for s in _SYMBOLS if pc.any(pc.match_substring(texts, s)).as_py()]
    if len(marked) == 1:
        sign = f"[{marked[0]}]"
        # A share beside plain numbers is of another scale.
        if marked != ["%"] or not _matches(texts, r"^[\d.,]*[1-9][\d.,]*$").any():
            texts = pc.replace_substring_regex(texts, rf"^([-+]?){sign} ?| ?{sign}$", r"\1")
            reading.note(f"Left the sign {marked[0]} off the weights.")
    return texts


def _decimal_mark(
    reading: Reading,
    texts: pa.Array,
    fits: dict[str, np.ndarray],
    separator: str,
    example: Callable[[np.ndarray], str],
) -> str:
    if "decimal" in reading.options:
        return str(reading.choose("decimal"))
    advice = "name the decimal mark with --decimal point or --decimal comma"
    only_point, only_comma = fits["point"] & ~fits["comma"], fits["comma"] & ~fits["point"]
    either = fits["point"] & fits["comma"] & _matches(texts, "[.,]")
    reading.choose("decimal")
    if only_point.any() and only_comma.any():
        rarer = min(only_comma, only_point, key=np.sum)
        cause = f"{example(rarer)}, whose decimal mark differs from that of other weights"
        raise Unsettled(cause, "decimal", advice)
    if only_comma.any():
        reading.note("The decimal mark is a comma.")
        return str(reading.choose("decimal", "comma"))
    if either.any() and not only_point.any():
        commas = _matches(texts, ",") & either
        # No program writes 1.250 beside a bare 800, unless it means a thousand and more.
        padded = _matches(texts, r"\.\d\d0$").any() and _matches(texts, r"^[1-9]\d*$").any()
        if separator != "," and (separator == ";" or commas.any() or padded):
            cause = f"{example(either)}, whose mark may set apart thousands or decimals"
            raise Unsettled(cause, "decimal", advice)
        first = texts[int((commas if commas.any() else either).argmax())].as_py()
        kind = "sets apart thousands" if commas.any() else "is a decimal point"
        reading.note(f"The mark in a weight such as {first} {kind}.")
    return str(reading.choose("decimal", "point"))


def missing_among(column: Column, values: Floats, codes: Sequence[str] = ()) -> Mask:
    """The cells that say their figure is missing or suppressed, in a mark or a publisher's code."""
    missing: Mask = np.isin(values, [float(code) for code in codes])
    if len(gaps := np.flatnonzero(np.isnan(values))):
        cells, which = distinct(column.take(gaps))
        missing[gaps] = np.array([is_missing(cell_text(c).strip()) for c in cells.to_pylist()])[
            which
        ]
    return missing


def complaint(cell: object) -> str:
    text = cell_text(cell).strip()
    return f"has the weight {quoted(text)}, which is not a number" if text else "has no weight"
