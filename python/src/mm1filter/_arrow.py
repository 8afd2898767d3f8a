"""Scores a pyarrow table. The other kinds of frame are scored through this."""

from collections.abc import Iterable, Sequence
from contextlib import closing
from typing import NamedTuple

import pyarrow as pa  # type: ignore[import-untyped]
import pyarrow.compute as pc  # type: ignore[import-untyped]

from ._layout import layout
from ._process import run


class Scores(NamedTuple):
    """What to attach to a frame. Its own columns never come back through the pipe, so they cannot change."""

    kept: list[int]  # the positions of the columns to keep
    rows: pa.ChunkedArray | None  # the positions of the rows to keep, if any were skipped
    added: pa.Table


def as_text(values: Iterable[object]) -> pa.Array:
    """Stand in for a column that Arrow cannot hold. Were it left out or nulled, a parameter in it would be missed."""
    texts = (None if value is None else str(value).encode(errors="backslashreplace") for value in values)
    return pa.array(texts, pa.large_string())


def _sendable(column: pa.Array | pa.ChunkedArray) -> pa.Array | pa.ChunkedArray:
    # A dictionary of an extension type, as pandas.cut makes, does not read back from a stream.
    if pa.types.is_dictionary(column.type) and isinstance(column.type.value_type, pa.BaseExtensionType):
        chunks = column.chunks if isinstance(column, pa.ChunkedArray) else [column]
        texts = [as_text(chunk.dictionary.to_pylist()).take(chunk.indices) for chunk in chunks]
        return pa.chunked_array(texts, pa.large_string())
    # Every slice of a view would be sent with the bytes of the whole column.
    plain = {pa.string_view().id: pa.large_string(), pa.binary_view().id: pa.large_binary()}.get(column.type.id)
    return column if plain is None else column.cast(plain)


def scores(
    names: list[str], columns: Sequence[pa.Array | pa.ChunkedArray], height: int, flags: list[str], keep: list[str]
) -> Scores:
    """Send the columns with a row number, and get back the row number and the added columns."""
    number = "_row"
    numbers = pc.cumulative_sum(pa.repeat(pa.scalar(1, pa.int64()), height), start=-1)
    columns = [_sendable(column) for column in columns]
    kept, added = layout(flags + keep, pa.schema(zip(names, (column.type for column in columns), strict=True)))
    while number in names or any(field.name == number for field in added):
        number += "_"
    table = pa.Table.from_arrays([*columns, numbers], names=[*names, number])
    with closing(run([*flags, f"--keep={number}"], table.schema, table.to_batches())) as batches:
        output = pa.Table.from_batches(list(batches))
    return Scores(kept, None if output.num_rows == height else output.column(0), output.remove_column(0))


def _take(column: pa.ChunkedArray, rows: pa.ChunkedArray) -> pa.ChunkedArray:
    try:
        return column.take(rows)
    except pa.ArrowNotImplementedError:  # views and run ends can only be sliced
        runs: list[list[int]] = []
        for row in rows.to_pylist():
            if runs and runs[-1][1] == row:
                runs[-1][1] += 1
            else:
                runs.append([row, row + 1])
        return pa.chunked_array([chunk for start, end in runs for chunk in column[start:end].chunks], column.type)


def score_table(table: pa.Table, flags: list[str], keep: list[str]) -> pa.Table:
    kept, rows, added = scores(table.column_names, table.columns, table.num_rows, flags, keep)
    columns = [table.column(i) if rows is None else _take(table.column(i), rows) for i in kept]
    schema = pa.schema([*(table.field(i) for i in kept), *added.schema], table.schema.metadata)
    return pa.Table.from_arrays([*columns, *added.columns], schema=schema)


def score_batch(batch: pa.RecordBatch, flags: list[str], keep: list[str]) -> pa.RecordBatch:
    table = score_table(pa.Table.from_batches([batch]), flags, keep)
    columns = [column.chunk(0) if column.num_chunks == 1 else column.combine_chunks() for column in table.columns]
    return pa.RecordBatch.from_arrays(columns, schema=table.schema)
