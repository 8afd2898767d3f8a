"""Turn timings into Markdown."""

from dataclasses import dataclass

from timing import Timing


@dataclass(frozen=True)
class Row:
    """One comparison. `must` and `aim` are verdicts, and `note` goes under the table."""

    work: str
    ours: Timing
    beside: Timing | None = None
    ratio: str = ""
    must: str = ""
    aim: str = ""
    note: str = ""


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 99.95 else f"{value:#.3g}"


def duration(seconds: float) -> str:
    for unit, size in (("s", 1.0), ("ms", 1e-3), ("µs", 1e-6)):
        if seconds >= size:
            return f"{figure(seconds / size)} {unit}"
    return f"{figure(seconds / 1e-9)} ns"


def verdict(target: str, met: bool) -> str:
    return f"{target}: {'met' if met else '**missed**'}"


def speed(work: str, ours: Timing, beside: Timing, must: float = 0, aim: float = 0, note: str = "") -> Row:
    """Compare the time for each row. The targets say how many times as fast mm1filter should be."""
    times = beside.per_row / ours.per_row

    def judge(least: float) -> str:
        if least == 0:
            return ""
        if least < 1:
            return verdict(f"{1 / least:g}× its time", times >= least)
        return verdict("no slower" if least == 1 else f"{least:,g}×", times >= least)

    return Row(work, ours, beside, f"{figure(times)}× as fast", judge(must), judge(aim), note)


def growth(work: str, large: Timing, small: Timing, megabytes: int) -> Row:
    """Compare ten times the rows with the study, in time and in memory."""
    time, memory = large.seconds / small.seconds, large.megabytes / small.megabytes
    verdicts = [
        verdict("10.5× the time", time <= 10.5),
        verdict("the same memory", memory <= 1.1),
        verdict(f"under {megabytes} MB", max(large.megabytes, small.megabytes) < megabytes),
    ]
    ratio = f"{time:.2f}× the time, {memory:.2f}× the memory"
    return Row(work, large, small, ratio, "; ".join(verdicts), note='"The same memory" allows 10% more.')


def cell(timing: Timing) -> str:
    if timing.rows == 1:
        return duration(timing.seconds)
    return f"{duration(timing.seconds)} for {timing.rows:,} rows ({duration(timing.per_row)} each)"


def line(row: Row) -> str:
    beside = f"{row.beside.label}: {cell(row.beside)}" if row.beside else ""
    memory = " / ".join(f"{timing.megabytes:,.0f}" for timing in (row.ours, row.beside) if timing)
    return f"| {' | '.join([row.work, cell(row.ours), beside, row.ratio, row.must, row.aim, memory])} |"


def markdown(rows: list[Row], repeats: int) -> str:
    return "\n".join(
        [
            "| Work | mm1filter | Beside | Ratio | Must reach | Aim | Peak MB, mm1filter / beside |",
            "|---|---|---|---|---|---|---|",
            *map(line, rows),
            "",
            f"- Times are medians of runs made in turn after a warm-up (--repeats {repeats}). Memory is the highest.",
            "- mm1filter and Miller are timed as whole processes. The other peers time their own work, without"
            " start-up and imports; their memory is the whole process's.",
            *(f"- {note}" for note in dict.fromkeys(row.note for row in rows) if note),
        ]
    )
