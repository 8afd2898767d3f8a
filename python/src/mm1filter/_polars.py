"""The Polars DataFrame, as a kind of frame."""

from contextlib import suppress

import polars as pl
import pyarrow as pa  # type: ignore[import-untyped]

from ._columns import ArrowColumns, as_text
from ._scores import Scores


def series_to_arrow(values: pl.Series) -> pa.Array:
    if values.dtype != pl.Object:  # which would arrive as addresses
        with suppress(pa.ArrowException):  # 128-bit integers
            if not hasattr(pl, "CompatLevel"):  # Polars 1.0 gives the oldest layout unasked
                return values.to_arrow()
            return values.to_arrow(compat_level=pl.CompatLevel.oldest())
    return as_text(values.to_list())


def to_arrow(frame: pl.DataFrame) -> ArrowColumns:
    return ArrowColumns(frame.columns, [series_to_arrow(column) for column in frame.get_columns()], frame.height)


def from_arrow(table: pa.Table, like: pl.DataFrame) -> pl.DataFrame:
    return pl.DataFrame(table)


def attach(frame: pl.DataFrame, scores: Scores) -> pl.DataFrame:
    kept, rows, added = scores
    own = frame.get_columns()
    columns = [own[i] for i in kept]
    if rows is not None:
        positions = pl.Series(rows)
        columns = [column.gather(positions) for column in columns]
    columns += [pl.Series(name, column) for name, column in zip(added.column_names, added.columns, strict=True)]
    return pl.DataFrame({column.name: column for column in columns})
