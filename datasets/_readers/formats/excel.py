"""Workbooks of Excel and LibreOffice."""

import io
import re
import zipfile
from typing import Any

from .. import limits, unpacking
from ..options import Unsettled, position
from ..reading import Reading, listed, quoted, reason
from ..tables.header import from_rows, names_both_ends
from ..tables.table import SAMPLE, Table, cell_text, is_number
from . import markup

_CELL = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]{0,9})(\d{1,15})["'](?![^<>]*/>)""")
_SPAN = re.compile(rb"<(\w+:)?dimension\s[^>]*>|\suniqueCount\s*=\s*\"\d+\"")
_ERROR = re.compile(rb"""(<(?:\w+:)?c\s[^<>]*?\bt=["'])e(?=["'])""")
_UNCALCULATED = re.compile(
    rb'<c (r="\w+")(?![^<>]*t="str")[^<>]*+><f(?: [^<>]*+)?>([^<>]*+)</f>(?:<v ?/>|<v></v>)?</c>'
)
_VALUES = "value-type", "value", "string-value", "date-value", "formula"


def read(reading: Reading, data: bytes) -> Table:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        source = _checked(reading, data) if unpacking.is_zip(data) else io.BytesIO(data)
        book = CalamineWorkbook.from_filelike(source)
        name = _sheet(reading, book)
        sheet = book.get_sheet_by_name(name)
        reading.report(0.3, "Reading the sheet")
        rows = sheet.to_python()
    except CalamineError as error:
        raise reading.refusal(f"is no workbook that can be read ({reason(error)})") from None
    except BaseException as error:
        if type(error).__name__ != "PanicException":  # Rust's, which has no name to import
            raise
        raise reading.refusal(f"is a damaged workbook ({reason(error)})") from None
    if not rows:
        raise reading.refusal(f"has nothing on the sheet {quoted(name)}")
    return from_rows(reading, rows, "Row", sheet.start[0] + 1 if sheet.start else 1)


def _checked(reading: Reading, data: bytes) -> io.BytesIO:
    """The workbook packed anew from what was measured. Its reader lays out every sheet in full,
    and believes the sizes that a file declares."""
    plain = io.BytesIO()
    with zipfile.ZipFile(plain, "w") as archive:
        for name, part in unpacking.extract_all(reading, data):
            if b"sheetData" in part:
                _check_span(reading, part)
                part = _with_gaps_shown(reading, part)
            elif name == "content.xml":
                _check_repeats(reading, part)
            xml = name.lower().endswith(".xml")
            archive.writestr(name, _SPAN.sub(b"", part) if xml else part)
    plain.seek(0)
    return plain


def _with_gaps_shown(reading: Reading, sheet: bytes) -> bytes:
    """Calamine gives an error, or a formula with no saved value, as an empty cell: as no tie."""
    sheet, formulas = _UNCALCULATED.subn(rb'<c \1 t="str"><v>=\2</v></c>', sheet)
    if formulas:
        reading.note(
            "The workbook has formulas with no saved value, which are read as text. "
            "Open it in a spreadsheet and save it, to get their values."
        )
    return _ERROR.sub(rb"\1str", sheet)


def _check_span(reading: Reading, sheet: bytes) -> None:
    rows, letters = 0, {b"A"}
    for cell in _CELL.finditer(sheet):
        if cell[1]:
            rows = max(rows, int(cell[2]))
            letters.add(cell[1])
    last = max(map(bytes.upper, letters), key=lambda name: (len(name), name))
    columns = sum((letter - 64) * 26**place for place, letter in enumerate(reversed(last)))
    limits.check_cells(reading, rows * columns)


def _check_repeats(reading: Reading, content: bytes) -> None:
    """In OpenDocument, repeated rows and cells take room if a value comes with or after them."""
    row = column = width = used = cells = 0
    filled = False

    def closed(element: markup.Element, _: list[markup.Element]) -> None:
        nonlocal row, column, width, used, cells, filled
        own = {name.rpartition(":")[2]: value for name, value in element.attributes.items()}
        count = own.get("number-columns-repeated") or own.get("number-rows-repeated") or "1"
        times = int(count[:18]) if count.isdecimal() else 1
        if element.tag.endswith("table-cell"):
            column += times
            if not own.keys().isdisjoint(_VALUES):
                width, filled = max(width, column), True
        elif element.tag == "table-row":
            row, column = row + times, 0
            if filled:
                limits.check_cells(reading, cells + (used := row * width))
            filled = False
        elif element.tag == "table":
            cells, row, width, used = cells + used, 0, 0, 0

    markup.walk(reading, content, closed)


def _sheet(reading: Reading, book: Any) -> str:
    from python_calamine import SheetVisibleEnum

    names: list[str] = book.sheet_names
    if len(names) == 1 and "sheet" not in reading.options:
        return names[0]
    if (wanted := reading.choose("sheet", None, names)) is not None:
        if (at := position(names, wanted)) is not None:
            return names[at]
        cause = f"{reading.name} has no sheet {quoted(wanted)}"
        raise Unsettled(cause, "sheet", f"its sheets are {listed(names, 12)}")
    merits = {name: _merit(book.get_sheet_by_name(name).to_python(nrows=SAMPLE)) for name in names}
    if not any(merits.values()):
        raise reading.refusal("has no sheet with a table")
    shown = {s.name for s in book.sheets_metadata if s.visible == SheetVisibleEnum.Visible}
    best = max(names, key=lambda name: (merits[name], name in shown))
    reading.choose("sheet", best)
    if others := [name for name in names if merits[name] and name != best]:
        reading.note(f"Read the sheet {quoted(best)}, and left out {listed(others)}.")
    return best


def _merit(rows: list[list[Any]]) -> int:
    """How much a sheet looks like edges: 0 if it is empty."""
    cells = [[cell_text(cell).strip() for cell in row[:200]] for row in rows]
    wide = [row for row in cells if sum(map(bool, row)) > 1]
    if any(map(names_both_ends, wide[:10])) and len(wide) > 1:
        return 4
    if any(len({*row[1:]} & {other[0] for other in wide} - {""}) > 1 for row in wide[:5]):
        return 4  # a matrix
    numbers = any(is_number(cell) for row in wide for cell in row)
    return any(map(any, cells)) + (len(wide) > 1) + (len(wide) > 1 and numbers)
