"""Scores a pandas frame."""

from contextlib import suppress

import pandas as pd  # type: ignore[import-untyped]
import pyarrow as pa  # type: ignore[import-untyped]

from ._arrow import as_text, scores
from ._flags import column_name


def _to_arrow(values: pd.Series | pd.Index) -> pa.Array | pa.ChunkedArray:
    # pyarrow would coerce some mixtures, such as True among floats.
    if values.dtype != object or pd.api.types.infer_dtype(values) not in ("mixed", "mixed-integer"):
        with suppress(pa.ArrowException, TypeError, ValueError, OverflowError):
            array = pa.array(values, from_pandas=True)
            if not isinstance(array.type, pa.BaseExtensionType):  # a period would pass for its ordinal
                return array
    return as_text(None if missing else value for value, missing in zip(values, pd.isna(values), strict=True))


def score_pandas(frame: pd.DataFrame, flags: list[str], keep: list[str]) -> pd.DataFrame:
    names = [column_name(label) for label in frame.columns]
    columns = [_to_arrow(values) for _, values in frame.items()]
    for level, label in enumerate(frame.index.names):
        if label is not None and column_name(label) not in names:
            names.append(column_name(label))
            columns.append(_to_arrow(frame.index.get_level_values(level)))

    kept, rows, added = scores(names, columns, len(frame), flags, keep)
    result = frame.iloc[:, [i for i in kept if i < frame.shape[1]]]
    result = result.copy(deep=False) if rows is None else result.take(rows.to_numpy())
    for name, column in zip(added.column_names, added.columns, strict=True):
        label = (name, *[""] * (frame.columns.nlevels - 1)) if isinstance(frame.columns, pd.MultiIndex) else name
        # A bare array is not aligned on the index, which may have duplicates.
        result.insert(result.shape[1], label, column.to_pandas().array)
    return result
