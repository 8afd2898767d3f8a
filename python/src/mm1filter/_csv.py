"""Reads the CSV that grid and fit write. No type is inferred, since that could rewrite or merge the user's labels."""

import io
import re
from csv import reader
from typing import Any

import numpy as np
import pyarrow as pa  # type: ignore[import-untyped]
from numpy.typing import NDArray
from pyarrow import csv

# A whole number that is written back as it was read, as 007 is not.
WHOLE = re.compile(r"0|-?[1-9][0-9]{0,17}")


def read_cells(text: bytes) -> pa.Table:
    """Return a table whose columns are all text."""
    names = next(reader(io.TextIOWrapper(io.BytesIO(text), "utf-8", newline="")))
    return csv.read_csv(
        pa.BufferReader(text),
        parse_options=csv.ParseOptions(newlines_in_values=True),
        convert_options=csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
    )


def distinct(cells: pa.ChunkedArray) -> tuple[list[str], NDArray[Any]]:
    """Return the different texts, and each cell's position among them."""
    coded = cells.combine_chunks().dictionary_encode()
    return coded.dictionary.to_pylist(), np.asarray(coded.indices)
