"""Every combination of some values."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pyarrow as pa  # type: ignore[import-untyped]
from numpy.typing import NDArray

from ._csv import WHOLE, distinct, read_cells
from ._errors import UsageError
from ._names import quoted
from ._process import output_of

_NUMBER = re.compile(r"[+-]?((?!0\d)(\d+\.?\d*|\.\d+)(e[+-]?\d+)?|inf|infinity|nan)|", re.IGNORECASE)


def grid(axes: Mapping[str, object] | None = None, /, **more: object) -> dict[str, NDArray[Any]]:
    """Return a dict of NumPy columns with one row for each combination of the values, the last name varying fastest.

    Each name's values are a lone value, a sequence, or text such as "0.1:0.9:0.1", "lin:0:1:5" or "log:1:100:3,inf",
    whose steps are exact decimals. The keyword lambda_ makes the column lambda. score takes the result.
    """
    named = [*(axes or {}).items(), *(("lambda" if name == "lambda_" else name, more[name]) for name in more)]
    if not named:
        raise UsageError('a grid needs at least one name and its values, as in lambda_="0.1:0.9:0.1", t=[1, 10]')
    specs, sequences = [], {}
    for name, values in named:
        if "=" in name:
            raise UsageError(f"a name in a grid cannot have an equals sign, as {quoted(name)} does")
        if not isinstance(values, str):
            # The binary gets only their positions, so they keep their type, and any number of them fits.
            sequences[name] = _sequence(name, values)
            values = f"0:{max(len(sequences[name]) - 1, 0)}"
        specs.append(f"{name}={values}")
    cells = read_cells(output_of(["grid", "--", *specs]))
    if not all(map(len, sequences.values())):
        cells = cells.slice(0, 0)
    return {
        name: sequences[name][column.cast(pa.int64()).to_numpy()] if name in sequences else _typed(column)
        for (name, _), column in zip(named, cells.columns, strict=True)
    }


def _sequence(name: str, values: object) -> NDArray[Any]:
    if isinstance(values, Iterable) and not hasattr(values, "__array__"):
        values = list(values)
    array = np.atleast_1d(np.asanyarray(values))
    if array.ndim > 1:
        raise UsageError(f"the values of {name} have {array.ndim} dimensions, and a grid takes one for each name")
    return array


def _typed(cells: pa.ChunkedArray) -> NDArray[Any]:
    """Return numbers if every cell is one or is empty, and otherwise the text. A code such as 007 is text."""
    texts, codes = distinct(cells)
    values: NDArray[Any] = np.array(texts, object)
    if all(WHOLE.fullmatch(text) for text in texts):
        values = np.array([int(text) for text in texts], np.int64)
    elif all(_NUMBER.fullmatch(text) for text in texts):
        values = np.array([float(text or "nan") for text in texts])
    return np.asarray(values[codes])
