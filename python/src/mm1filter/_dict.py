"""A dict of columns, as a kind of frame. A lone value in it stands for a column of that value."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
import pyarrow as pa  # type: ignore[import-untyped]
from numpy.typing import NDArray

from ._arrow import take
from ._columns import ArrowColumns, as_text
from ._errors import DataError
from ._libraries import is_instance
from ._names import column_name, quoted
from ._scores import Scores
from ._times import in_arrow_unit


def _is_lone(values: object) -> bool:
    return isinstance(values, str | bytes) or not isinstance(values, Iterable) or getattr(values, "ndim", 1) == 0


def _cells_to_arrow(cells: list[Any]) -> pa.Array | pa.ChunkedArray:
    kinds = {type(cell) for cell in cells if cell is not None}
    # pyarrow would coerce some mixtures, such as True among floats or a number among timedeltas.
    if len(kinds) == 1 or kinds <= {int, float}:
        with suppress(pa.ArrowException, TypeError, ValueError, OverflowError):
            return pa.array(cells, from_pandas=True)
    return as_text(float(cell) if isinstance(cell, np.floating) else cell for cell in cells)


def _numpy_to_arrow(values: NDArray[Any]) -> pa.Array | pa.ChunkedArray:
    if values.dtype.kind == "m":
        values = in_arrow_unit(values)
    if values.dtype != object:
        with suppress(pa.ArrowException):
            return pa.array(values.astype(values.dtype.newbyteorder("="), copy=False))
    return _cells_to_arrow(values.tolist())


def _column_to_arrow(name: str, values: Any) -> pa.Array | pa.ChunkedArray:  # noqa: ANN401
    if isinstance(values, pa.Array | pa.ChunkedArray):
        return values
    if is_instance(values, "pandas", "Series", "Index"):
        from . import _pandas

        return _pandas.series_to_arrow(values)
    if is_instance(values, "polars", "Series"):
        from . import _polars

        return _polars.series_to_arrow(values)
    if isinstance(values, np.ndarray) and values.ndim == 1:
        return _numpy_to_arrow(values)
    if getattr(values, "ndim", 1) > 1:
        raise DataError(f"column {quoted(name)} has {values.ndim} dimensions: flatten it, or use mm1filter.evaluate")
    if isinstance(values, Sequence) or hasattr(values, "__array__"):
        return _cells_to_arrow(list(values))
    raise TypeError(f"column {quoted(name)} is a {type(values).__name__}: give a list, an array or a Series")


def _repeat(value: object, height: int) -> pa.Array | pa.ChunkedArray:
    one = _numpy_to_arrow(value.reshape(1)) if isinstance(value, np.ndarray | np.generic) else _cells_to_arrow([value])
    return one.take(np.zeros(height, np.int32))


def to_arrow(frame: Mapping[Any, Any]) -> ArrowColumns:
    arrays = {key: _column_to_arrow(column_name(key), values) for key, values in frame.items() if not _is_lone(values)}
    height = len(next(iter(arrays.values()))) if arrays else 1
    for key, array in arrays.items():
        if len(array) != height:
            name, first = quoted(column_name(key)), quoted(column_name(next(iter(arrays))))
            raise DataError(f"columns {first} and {name} differ in length: {height} and {len(array)}")
    columns = [arrays[key] if key in arrays else _repeat(value, height) for key, value in frame.items()]
    return ArrowColumns([column_name(key) for key in frame], columns, height)


def from_arrow(table: pa.Table, like: object = None) -> dict[str, NDArray[Any]]:
    # A view of Arrow's memory would be read-only.
    arrays = (np.require(column.to_numpy(), requirements="W") for column in table.columns)
    return dict(zip(table.column_names, arrays, strict=True))


def _take(values: Any, rows: NDArray[np.int64]) -> object:  # noqa: ANN401
    if _is_lone(values):
        return values
    if isinstance(values, pa.ChunkedArray):
        return take(values, rows)
    if isinstance(values, pa.Array):
        return take(pa.chunked_array([values]), rows).combine_chunks()
    if isinstance(values, Sequence):
        return [values[row] for row in rows.tolist()]
    return getattr(values, "iloc", values)[rows]


def attach(frame: Mapping[Any, Any], scores: Scores) -> dict[Any, Any]:
    kept, rows, added = scores
    items = list(frame.items())
    own = (items[i] for i in kept)
    return {key: values if rows is None else _take(values, rows) for key, values in own} | from_arrow(added)
