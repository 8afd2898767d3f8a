"""Asks the binary what its output will look like, by running it on no rows."""

from typing import NamedTuple

import pyarrow as pa  # type: ignore[import-untyped]

from ._flags import Request
from ._stream import score_stream

_POSITION = b"mm1filter.position"


class Layout(NamedTuple):
    """The output's columns: those of the input, by position, and then the new ones."""

    kept: list[int]
    added: list[pa.Field]


def layout(request: Request, schema: pa.Schema) -> Layout:
    """Return the layout. Names may repeat or match loosely, so the columns are marked to be known again."""
    marked = pa.schema(
        field.with_metadata({**(field.metadata or {}), _POSITION: str(position)})
        for position, field in enumerate(schema)
    )
    (output,) = score_stream(request._replace(flags=[*request.flags, "--quiet"]), marked, [])
    marks = [(field.metadata or {}).get(_POSITION) for field in output.schema]
    kept = [int(mark) for mark in marks if mark is not None]
    return Layout(kept, list(output.schema)[len(kept) :])
