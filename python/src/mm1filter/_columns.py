"""A frame's columns as Arrow, in forms that the binary reads."""

from collections.abc import Iterable
from typing import NamedTuple

import pyarrow as pa  # type: ignore[import-untyped]


class ArrowColumns(NamedTuple):
    """Unlike a pyarrow table that is built from its columns, this has a height even if it has none."""

    names: list[str]
    arrays: list[pa.Array | pa.ChunkedArray]
    height: int

    def table(self) -> pa.Table:
        """Return the table to send."""
        return pa.Table.from_arrays([_sendable(array) for array in self.arrays], names=self.names)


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
    if plain is None:
        return column
    try:
        return column.cast(plain)
    except pa.ArrowNotImplementedError:  # older releases of pyarrow lack this cast
        return pa.array(column.to_pylist(), plain)
