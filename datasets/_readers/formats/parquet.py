"""Parquet, and Arrow tables in memory."""

import json

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from twosides.algorithms import InputError

from .. import limits
from ..reading import Reading, listed, quoted
from ..tables.table import Column, Table, cell_text, column_names, distinct, text_column


def read(reading: Reading, data: bytes) -> Table:
    return from_arrow(read_arrow(reading, data))


def read_arrow(reading: Reading, data: bytes) -> pa.Table:
    import pyarrow.parquet as pq

    if not data.endswith(b"PAR1"):
        raise reading.refusal("is cut off: the end of a Parquet file is missing")
    most = limits.unpacked(len(data))
    with reading.refusing("is a damaged Parquet file", pa.ArrowException, OSError, UnicodeError):
        file = pq.ParquetFile(pa.BufferReader(data))
        facts = file.metadata
        limits.check_columns(reading, facts.num_columns)
        groups = [facts.row_group(at) for at in range(facts.num_row_groups)]
        parts = [group.column(at) for group in groups for at in range(group.num_columns)]
        limits.check_unpacked(reading, sum(part.total_uncompressed_size for part in parts), most)
        limits.check_unpacked(reading, 4 * sum(part.num_values for part in parts), most)
        # As dictionaries, a long text that every row repeats is held once.
        flat = [field.name for field in file.schema_arrow if not pa.types.is_nested(field.type)]
        if nested := [name for name in file.schema_arrow.names if name not in flat]:
            reading.note(f"Left out the columns that hold lists or records: {listed(nested)}.")
        file = pq.ParquetFile(pa.BufferReader(data), read_dictionary=flat)
        batches, rows, size = [], 0, 0
        for batch in file.iter_batches(1 << 20, columns=flat):
            rows += batch.num_rows
            size += sum(map(_spelt_out, batch.columns))
            limits.check_unpacked(reading, size, most)
            reading.report(0.05 + 0.4 * min(rows / max(facts.num_rows, 1), 1), "Reading the rows")
            batches.append(batch)
        if not rows:
            raise reading.refusal("has no edges")
        table = pa.Table.from_batches(batches)
        table.validate(full=True)
    return table.replace_schema_metadata(file.schema_arrow.metadata)


def _spelt_out(column: pa.Array) -> int:
    if not pa.types.is_dictionary(column.type) or pa.types.is_primitive(column.type.value_type):
        return int(column.nbytes)
    return int(pc.sum(pc.binary_length(column.dictionary).take(column.indices)).as_py() or 0)


def from_arrow(table: pa.Table) -> Table:
    index = [at for at, name in enumerate(table.column_names) if name.startswith("__index_level_")]
    kept = [at for at in range(table.num_columns) if at not in index]
    labels = index if _index_names_nodes(table, index, kept) else []
    heads = [""] * len(labels) + [table.column_names[at] for at in kept]
    columns = [plain(_periods_as_text(table.field(at), table.column(at))) for at in labels + kept]
    return Table(column_names(heads, len(heads)), columns, lambda row: f"Row {row + 1:,}")


def _index_names_nodes(table: pa.Table, index: list[int], others: list[int]) -> bool:
    """Whether the unnamed index that pandas saved holds both ends, or labels a matrix's rows."""
    if len(index) != 1:
        return bool(index)
    kinds = [table.field(at).type for at in others]
    if not all(pa.types.is_integer(kind) or pa.types.is_floating(kind) for kind in kinds):
        return False
    labels = plain(table.column(index[0]))
    if pa.types.is_string(labels.type):
        return True
    heads = {table.column_names[at] for at in others}
    return len(labels) == len(heads) and set(map(cell_text, labels.to_pylist())) == heads


def _periods_as_text(field: pa.Field, column: Column) -> Column:
    """pandas saves a period as its number, so the year 1990 would be 20."""
    facts = field.metadata or {}  # where its kind stands, until pandas has told Arrow of periods
    known = getattr(field.type, "extension_name", None) == "pandas.period"
    if not known and facts.get(b"ARROW:extension:name") != b"pandas.period":
        return column
    try:
        step = field.type.freq if known else json.loads(facts[b"ARROW:extension:metadata"])["freq"]
        numbers, rows = distinct(column.cast(pa.int64()))
        periods = [
            n if n is None else str(pd.Period(ordinal=n, freq=step)) for n in numbers.tolist()
        ]
    except (ValueError, TypeError, KeyError, OverflowError):
        raise InputError(
            f"The column {quoted(field.name)} holds periods of no known length."
        ) from None
    return text_column(periods).take(rows)


def plain(column: Column) -> Column:
    """The column as text, numbers, truth values or dates."""
    if pa.types.is_dictionary(column.type):
        column = column.cast(column.type.value_type)
    kind = column.type
    simple = pa.types.is_integer, pa.types.is_floating, pa.types.is_boolean, pa.types.is_date
    if pa.types.is_float16(kind):
        return column.cast(pa.float32())
    if any(test(kind) for test in simple) or pa.types.is_timestamp(kind):
        return column
    try:
        return column.cast(pa.string())
    except pa.ArrowException:
        return text_column([cell_text(cell) for cell in column.to_pylist()])
