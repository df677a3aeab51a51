"""An atlas on disk, as CSV or Parquet. Both hold the same table."""

import csv
import io
import json
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from sys import intern
from typing import Any, BinaryIO

from twosides.algorithms import InputError

from .._folders import Unwritable, path_of
from .._spreadsheet import defused, restored
from .table import COLUMNS, Atlas, Row

VERSION = 1

About = dict[str, Any]

_ABOUT = b"twosides.atlas"  # the key in Parquet's metadata
_CREDITS = ("data", "citation", "mark", "parameters")
_FROM_CELL: dict[str, Callable[[str], Any]] = {
    "Int64": lambda cell: int(cell) if cell else None,
    "int64": int,
    "float64": lambda cell: float(cell) if cell else None,
    "bool": lambda cell: {"true": True, "false": False}[cell.lower()],
    "str": restored,
    "object": lambda cell: tuple(map(intern, json.loads(cell))),
}


@contextmanager
def writing(out: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise Unwritable(f"Cannot write {out}: {error.strerror or error}.") from None


def check_out(out: str | os.PathLike[str]) -> Path:
    """The path, if it names a format and what stands there may be replaced."""
    path = path_of(out)
    if path.suffix.lower() not in _WRITERS:
        raise InputError(f"The atlas's file name must end in .csv or .parquet, not {path.name!r}.")
    return check_writable(path)


def check_writable(out: str | os.PathLike[str]) -> Path:
    path = path_of(out)
    with writing(path):
        if not path.parent.is_dir():
            raise Unwritable(f"Cannot write {path}: there is no folder {path.parent}.")
        if path.exists() and not path.is_file():
            raise Unwritable(f"Cannot write {path}: it is not a plain file.")
        if path.exists() and not os.access(path, os.W_OK):
            raise Unwritable(f"Cannot write {path}: it is read-only.")
    return path


def write_atlas(atlas: Atlas, out: Path) -> None:
    about = {"format_version": VERSION, "rows": len(atlas._rows)}
    about |= {name: getattr(atlas, name) for name in _CREDITS}
    write_whole(out, lambda file: _WRITERS[out.suffix.lower()](atlas, about, file))


def write_whole(out: Path, write: Callable[[BinaryIO], object]) -> None:
    """Replace `out` in one step. The caller holds its checkpoint, so no other run writes here."""
    draft = out.with_name(f"{out.name}.writing")
    try:
        with writing(out):
            with draft.open("wb") as file:
                write(file)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(out)
    finally:
        with suppress(OSError):
            draft.unlink()


def read_atlas(path: str | os.PathLike[str]) -> Atlas:
    """Open an atlas that `build_atlas` or `twosides atlas` wrote."""
    try:
        with path_of(path).open("rb") as file:
            read = _read_parquet if file.read(4) == b"PAR1" else _read_csv
            file.seek(0)
            about, rows = read(file)
        if about["format_version"] > VERSION:
            raise InputError(
                f"{path} is an atlas of format {about['format_version']}: "
                "upgrade twosides to read it."
            )
        atlas = Atlas(**{name: about[name] for name in _CREDITS}, _rows=list(rows))
        if len(atlas._rows) != about["rows"]:
            raise InputError(
                f"{path} is not whole: it has {len(atlas._rows):,} rows of {about['rows']:,}."
            )
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror or 'it is damaged'}.") from None
    except (ValueError, KeyError, TypeError, AttributeError, csv.Error):
        raise InputError(f"{path} is not an atlas, or is damaged.") from None
    return atlas


def _write_csv(atlas: Atlas, about: About, file: BinaryIO) -> None:
    # The byte order mark tells Excel the encoding. A comment line would trip other readers, so
    # what holds for the whole file stands in a cell of its first row.
    text = io.TextIOWrapper(file, encoding="utf-8-sig", newline="")
    table = csv.writer(text)
    table.writerow([*COLUMNS, "about", "mark", "format_version"])
    for number, row in enumerate(atlas._rows):
        cells = [_cell(row[column]) for column in COLUMNS]
        table.writerow([*cells, "" if number else _json(about), atlas.mark, VERSION])
    text.detach()


def _cell(value: Any) -> Any:
    if isinstance(value, tuple):
        return _json(value)
    return defused(value) if isinstance(value, str) else value


def _json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def _read_csv(file: BinaryIO) -> tuple[About, Iterator[Row]]:
    csv.field_size_limit(2**31 - 1)  # a side can hold millions of ids
    with io.TextIOWrapper(file, encoding="utf-8-sig", newline="") as text:
        lines = list(csv.DictReader(text, strict=True))
    about = json.loads(next((line["about"] for line in lines if line["about"]), ""))
    return about, (
        {column: _FROM_CELL[kind](line[column]) for column, kind in COLUMNS.items()}
        for line in lines
    )


def _write_parquet(atlas: Atlas, about: About, file: BinaryIO) -> None:
    import pyarrow as pa
    from pyarrow import parquet

    types = {"Int64": pa.int64(), "str": pa.string(), "object": pa.list_(pa.string())}
    fields = [(column, types.get(kind, kind)) for column, kind in COLUMNS.items()]
    table = pa.Table.from_pylist(atlas._rows, pa.schema(fields, {_ABOUT: _json(about)}))
    for column, value in (("mark", atlas.mark), ("format_version", VERSION)):
        table = table.append_column(column, pa.repeat(value, len(table)))
    parquet.write_table(table, file, compression="zstd", write_page_checksum=True)


def _read_parquet(file: BinaryIO) -> tuple[About, Iterator[Row]]:
    from pyarrow import parquet

    table = parquet.ParquetFile(file, page_checksum_verification=True).read(use_threads=False)

    def rows() -> Iterator[Row]:
        for batch in table.select(list(COLUMNS)).to_batches(64):
            for row in batch.to_pylist():
                yield row | {side: tuple(map(intern, row[side])) for side in ("left", "right")}

    return json.loads(table.schema.metadata[_ABOUT]), rows()


_WRITERS = {".csv": _write_csv, ".parquet": _write_parquet}
