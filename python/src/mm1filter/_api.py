"""The two entry points. pandas and Polars are imported only by those who pass their frames."""

import sys
from collections.abc import Generator, Hashable, Iterable, Mapping
from itertools import chain
from typing import TYPE_CHECKING, TypeVar, cast

import pyarrow as pa  # type: ignore[import-untyped]

from ._arrow import score_batch, score_table
from ._flags import Clock, Columns, DateOrder, Method, OnError, ShiftEnd, Unit, Unknown, keep_flags, scoring_flags
from ._process import run

if TYPE_CHECKING:
    import pandas as pd  # type: ignore[import-untyped]
    import polars as pl

# Overloads would all match at once for a library that is absent or has no type stubs.
Frame = TypeVar("Frame", bound="pd.DataFrame | pl.DataFrame | pa.Table | pa.RecordBatch")


def _is_frame_of(library: str, frame: object) -> bool:
    module = sys.modules.get(library)
    return module is not None and isinstance(frame, module.DataFrame)


def score(
    frame: Frame,
    measures: str | Iterable[str] | None = None,
    *,
    set: Mapping[str, float | str] | None = None,
    col: Mapping[str, Hashable] | None = None,
    use: str | Iterable[str] | None = None,
    keep: Columns | None = None,
    prefix: str | None = None,
    on_error: OnError = "stop",
    method: Method = "auto",
    nodes: int | None = None,
    max_work: float | None = None,
    schedule: bool = False,
    by: Columns | None = None,
    start: Hashable | None = None,
    date_order: DateOrder | None = None,
    shift_end: ShiftEnd | None = None,
    solve: Unknown | None = None,
    targets: str | Iterable[str] | None = None,
    unit: Unit | None = None,
    clock: Clock | None = None,
    threads: int | None = None,
    quiet: bool = False,
) -> Frame:
    """Return a frame of the same kind with the measures appended. The input is left as it was.

    Args:
        frame: A pandas or Polars DataFrame, or a pyarrow Table or RecordBatch, with one scenario to a row.
        measures: Such as ["mean", "p_ge:10"]. By default mean, sd, mean_q and p_empty.
        set: Constants for parameters, such as {"mu": 2, "t": math.inf}.
        col: Columns for parameters, such as {"lambda": "calls"}.
        use: The columns to read of those that are read only on request, such as ["patience"], or "all".
        keep: The input columns to return: all by default, and none for [].
        prefix: Text to put before the names of the new columns.
        on_error: At a bad row, "stop" raises, "keep" gives the reason in an error column, and "skip" drops it.
        method: The rule for M/M/1's integrals.
        nodes: The number of nodes for that rule.
        max_work: Refuse a row that would take more state updates than this.
        schedule: Read the rows as consecutive intervals, with a duration in place of t.
        by: The columns whose values tell one schedule from another.
        start: The column of a schedule's timestamps or clock times, which give its gaps and any absent duration.
        date_order: How a date such as 1/3/2026 in that column is read: "dmy" or "mdy".
        shift_end: When a schedule's servers drop, their customers "requeue" (the default), or they "finish" them.
        solve: The parameter to solve for, which adds the column solved_NAME. A shrinkage adds solved_staff too.
        targets: What the solution must meet, such as ["p_wait_gt:0.5<=0.2"]. A bound may be a column's name.
        unit: The unit of bare times, bare rates and results. Durations and text such as "30m" are converted to it.
        clock: How text such as "3:25" is read.
        threads: The most cores to use. Results do not depend on it.
        quiet: Give no ScoreWarning.

    Raises:
        DataError: A row is bad or a column is lacking. Rows count from 1, so row n is at position n - 1.
        UsageError: An argument is bad.
    """
    flags, kept = scoring_flags(locals()), keep_flags(keep)
    if isinstance(frame, pa.Table):
        return cast(Frame, score_table(frame, flags, kept))
    if isinstance(frame, pa.RecordBatch):
        return cast(Frame, score_batch(frame, flags, kept))
    if _is_frame_of("pandas", frame):
        from ._pandas import score_pandas

        return cast(Frame, score_pandas(cast("pd.DataFrame", frame), flags, kept))
    if _is_frame_of("polars", frame):
        from ._polars import score_polars

        return cast(Frame, score_polars(cast("pl.DataFrame", frame), flags, kept))
    raise TypeError(
        f"score takes a pandas or Polars DataFrame, or a pyarrow Table or RecordBatch, not {type(frame).__module__}."
        f"{type(frame).__name__}; see also mm1filter.score_batches and mm1filter.spark.score"
    )


def score_batches(
    batches: Iterable[pa.RecordBatch],
    measures: str | Iterable[str] | None = None,
    *,
    set: Mapping[str, float | str] | None = None,
    col: Mapping[str, Hashable] | None = None,
    use: str | Iterable[str] | None = None,
    keep: Columns | None = None,
    prefix: str | None = None,
    on_error: OnError = "stop",
    method: Method = "auto",
    nodes: int | None = None,
    max_work: float | None = None,
    schedule: bool = False,
    by: Columns | None = None,
    start: Hashable | None = None,
    date_order: DateOrder | None = None,
    shift_end: ShiftEnd | None = None,
    solve: Unknown | None = None,
    targets: str | Iterable[str] | None = None,
    unit: Unit | None = None,
    clock: Clock | None = None,
    threads: int | None = None,
    quiet: bool = False,
) -> Generator[pa.RecordBatch, None, None]:
    """Score batches of one schema lazily, in order and in bounded memory. The arguments are those of score.

    The batches are one table, so schedules and row numbers run on across them; they may come back cut differently.
    After the first, they are drawn on another thread, and an exception there is raised here.
    A schedule's row with a measure of callers may wait for later rows, so the batches must not wait for its result.
    Closing the generator ends the binary.
    """
    return stream(batches, scoring_flags(locals()) + keep_flags(keep))


def stream(batches: Iterable[pa.RecordBatch], flags: list[str]) -> Generator[pa.RecordBatch, None, None]:
    """Run the binary with the schema of the first batch, or that of a reader which has none."""
    rest = iter(batches)
    for first in rest:
        if not isinstance(first, pa.RecordBatch):
            raise TypeError(f"expected a pyarrow.RecordBatch, not {type(first).__name__}")
        yield from run(flags, first.schema, chain([first], rest))
        return
    if isinstance(batches, pa.RecordBatchReader):
        yield from run(flags, batches.schema, [])
