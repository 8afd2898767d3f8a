"""Turn timings into Markdown."""

from dataclasses import dataclass

from timing import Timing


@dataclass(frozen=True)
class Row:
    """One comparison. `note` goes under the table."""

    work: str
    ours: Timing
    beside: Timing | None = None
    ratio: str = ""
    note: str = ""


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 99.95 else f"{value:#.3g}"


def duration(seconds: float) -> str:
    for unit, size in (("s", 1.0), ("ms", 1e-3), ("µs", 1e-6)):
        if seconds >= size:
            return f"{figure(seconds / size)} {unit}"
    return f"{figure(seconds / 1e-9)} ns"


def speed(work: str, ours: Timing, beside: Timing, note: str = "") -> Row:
    """Compare the time for each row."""
    return Row(work, ours, beside, f"{figure(beside.per_row / ours.per_row)}× as fast", note)


def cost(work: str, ours: Timing, beside: Timing, note: str = "") -> Row:
    """Compare the time for each row with that of a simpler model or an earlier build."""
    return Row(work, ours, beside, f"{figure(ours.per_row / beside.per_row)}× the time", note)


def growth(work: str, large: Timing, small: Timing) -> Row:
    """Compare ten times the rows with the study, in time and in memory."""
    time, memory = large.seconds / small.seconds, large.megabytes / small.megabytes
    return Row(work, large, small, f"{time:.2f}× the time, {memory:.2f}× the memory")


def cell(timing: Timing) -> str:
    if timing.rows == 1:
        return duration(timing.seconds)
    return f"{duration(timing.seconds)} for {timing.rows:,} rows ({duration(timing.per_row)} each)"


def line(row: Row) -> str:
    beside = f"{row.beside.label}: {cell(row.beside)}" if row.beside else ""
    memory = " / ".join(f"{timing.megabytes:,.0f}" for timing in (row.ours, row.beside) if timing)
    return f"| {' | '.join([row.work, cell(row.ours), beside, row.ratio, memory])} |"


def markdown(rows: list[Row], repeats: int) -> str:
    return "\n".join(
        [
            "| Work | mm1filter | Beside | Ratio | Peak MB, mm1filter / beside |",
            "|---|---|---|---|---|",
            *map(line, rows),
            "",
            f"- Times are medians of runs made in turn after a warm-up (--repeats {repeats}). Memory is the highest.",
            "- Builds of mm1filter, and Miller, are timed as whole processes. The other peers time their own work,"
            " without start-up and imports; their memory is the whole process's.",
            *(f"- {note}" for note in dict.fromkeys(row.note for row in rows) if note),
        ]
    )
