"""Scores a Polars frame."""

from contextlib import suppress

import polars as pl
import pyarrow as pa  # type: ignore[import-untyped]

from ._arrow import as_text, scores


def _to_arrow(values: pl.Series) -> pa.Array:
    if values.dtype != pl.Object:  # which would arrive as addresses
        with suppress(pa.ArrowException):  # 128-bit integers
            return values.to_arrow(compat_level=pl.CompatLevel.oldest())
    return as_text(values.to_list())


def score_polars(frame: pl.DataFrame, flags: list[str], keep: list[str]) -> pl.DataFrame:
    columns = frame.get_columns()
    kept, rows, added = scores(frame.columns, [_to_arrow(column) for column in columns], frame.height, flags, keep)
    columns = [columns[i] for i in kept]
    if rows is not None:
        positions = pl.Series(rows)
        columns = [column.gather(positions) for column in columns]
    columns += [pl.Series(name, column) for name, column in zip(added.column_names, added.columns, strict=True)]
    return pl.DataFrame({column.name: column for column in columns})
