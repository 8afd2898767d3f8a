"""pyarrow's tables and record batches, as a kind of frame."""

import numpy as np
import pyarrow as pa  # type: ignore[import-untyped]
from numpy.typing import NDArray

from ._columns import ArrowColumns
from ._scores import Scores


def to_arrow(frame: pa.Table | pa.RecordBatch) -> ArrowColumns:
    return ArrowColumns(frame.schema.names, frame.columns, frame.num_rows)


def from_arrow(table: pa.Table, like: pa.Table | pa.RecordBatch) -> pa.Table | pa.RecordBatch:
    if isinstance(like, pa.Table):
        return table
    columns = [column.chunk(0) if column.num_chunks == 1 else column.combine_chunks() for column in table.columns]
    return pa.RecordBatch.from_arrays(columns, schema=table.schema)


def attach(frame: pa.Table | pa.RecordBatch, scores: Scores) -> pa.Table | pa.RecordBatch:
    kept, rows, added = scores
    table = frame if isinstance(frame, pa.Table) else pa.Table.from_batches([frame])
    columns = [table.column(i) if rows is None else take(table.column(i), rows) for i in kept]
    fields = list(table.schema)
    schema = pa.schema([*(fields[i] for i in kept), *added.schema], table.schema.metadata)
    return from_arrow(pa.Table.from_arrays([*columns, *added.columns], schema=schema), frame)


def take(column: pa.ChunkedArray, rows: NDArray[np.int64]) -> pa.ChunkedArray:
    try:
        return column.take(rows)
    except pa.ArrowNotImplementedError:  # views and run ends can only be sliced
        runs: list[list[int]] = []
        for row in rows.tolist():
            if runs and runs[-1][1] == row:
                runs[-1][1] += 1
            else:
                runs.append([row, row + 1])
        return pa.chunked_array([chunk for start, end in runs for chunk in column[start:end].chunks], column.type)
