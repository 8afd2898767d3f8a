"""Lets tests read every kind of frame in one way."""

import polars as pl
import pyarrow as pa


def as_table(frame: object) -> pa.Table:
    """pyarrow cannot read the frames of early Polars releases by itself."""
    return frame.to_arrow() if isinstance(frame, pl.DataFrame) else pa.table(frame)
