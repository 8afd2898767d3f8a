"""What is compared with what. A new comparison is one function and one entry in COMPARISONS."""

import csv
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path

import inputs
import machine
import tools
from results import Row, duration, growth, speed
from timing import NOWHERE, Job, peer_env, race

PEERS = tools.HERE / "peers"
QUOTIENTS = "$a = $lambda / $mu; $b = $mu / $lambda; $c = $t / $mu; $d = $lambda / $t"
ONE_THREAD = ("--threads", "1")


@dataclass(frozen=True)
class Bench:
    """The settings of a run, and a folder for its outputs that is removed when it ends."""

    binary: Path
    rows: int
    repeats: int
    scratch: tempfile.TemporaryDirectory[str] = field(
        default_factory=lambda: tempfile.TemporaryDirectory(prefix="out-", dir=tools.CACHE)
    )

    def fewer(self, divisor: int) -> int:
        """The rows for work too slow to do on the whole study."""
        return max(1, self.rows // divisor)

    def out(self, name: str) -> Path:
        return Path(self.scratch.name) / name

    def score(self, source: Path, rows: int, *flags: str, label: str = "mm1filter") -> Job:
        """mm1filter from a file to a file of the same format."""
        result = self.out(f"ours{source.suffix}")
        return Job(label, [self.binary, *flags, source, "-o", result], rows, result)

    def discard(self, source: Path, rows: int) -> Job:
        """mm1filter from a file to an output that is thrown away."""
        return Job("mm1filter", [self.binary, source], rows, stdout=NOWHERE)

    def stream(self, *flags: str, label: str = "mm1filter") -> Job:
        """mm1filter on one thread, from an Arrow stream to one that is thrown away."""
        source = inputs.study(self.rows, "arrows")
        return Job(label, [self.binary, *ONE_THREAD, *flags], self.rows, stdin=source, stdout=NOWHERE)

    def peer(self, label: str, command: list[str | Path], source: Path, rows: int, one_thread: bool = True) -> Job:
        """A script that takes an input and an output, and prints the seconds that its work took."""
        result = self.out(f"peer{source.suffix}")
        return Job(label, [*command, source, result], rows, result, env=peer_env(one_thread), own_clock=1)

    def miller(self, label: str, source: Path, rows: int, *verb: str) -> Job:
        result = self.out("peer.csv")
        return Job(label, [tools.miller(), "--csv", *verb, source], rows, result, stdout=result, env=peer_env())


def mean_errors(ours: Job, peer: Job) -> list[float]:
    """How far each mean that the peer wrote is from mm1filter's, over max(1, mean)."""

    def means(job: Job) -> list[float]:
        assert job.result
        with job.result.open(newline="") as file:
            return [float(row["mean"]) for row in islice(csv.DictReader(file), peer.rows)]

    return [abs(a - b) / max(1, a) for a, b in zip(means(ours), means(peer), strict=True)]


def beside_polars(bench: Bench, work: str, extension: str) -> list[Row]:
    source = inputs.study(bench.rows, extension)
    ways = [
        bench.peer(f"Polars, {way}", [tools.python(), PEERS / "quotients.py", way], source, bench.rows, False)
        for way in ("eager", "streaming")
    ]
    ours, *polars = race(bench.repeats, bench.score(source, bench.rows), *ways)
    faster, slower = sorted(polars, key=lambda timing: timing.seconds)
    note = f"{work}: the slower way ({slower.label}) took {duration(slower.seconds)} and {slower.megabytes:,.0f} MB."
    return [speed(work, ours, faster, note)]


def beside_exponential(bench: Bench, label: str, command: list[str | Path]) -> list[Row]:
    rows = bench.fewer(20)
    few = min(rows, 200)
    ours = bench.score(inputs.bounded(rows), rows, *ONE_THREAD)
    peer = bench.peer(label, command, inputs.bounded(few), few)
    our_time, peer_time = race(bench.repeats, ours, peer)
    errors = mean_errors(ours, peer)
    if not all(error <= 1e-9 for error in errors):
        raise tools.BenchError(f"the means of {label} and mm1filter differ by more than 1e-9")
    note = f"{label} builds each row's generator, and its means agree with mm1filter's to {max(errors):.1e}."
    return [speed("Capacity 200, mu·t = 50, one thread", our_time, peer_time, note)]


def arrow(bench: Bench) -> list[Row]:
    """an Arrow stream on one thread, beside the paper's rule in C"""
    rows = 400_000  # paper275.c draws this many rows of its own, and prints nanoseconds for each.
    paper = Job("`paper275.c`", [tools.paper275()], rows, env=peer_env(), own_clock=rows * 1e-9)
    ours, peer = race(bench.repeats, bench.stream(), paper)
    note = "`paper275.c` draws its own rows, does no I/O, and reports the best of three passes."
    return [speed("Arrow stream in and out, one thread", ours, peer, note)]


def text(bench: Bench) -> list[Row]:
    """CSV to CSV, beside Polars appending four quotients"""
    return beside_polars(bench, "CSV to CSV, all cores", "csv")


def parquet(bench: Bench) -> list[Row]:
    """Parquet to Parquet, beside the same in Polars"""
    return beside_polars(bench, "Parquet to Parquet, Snappy, all cores", "parquet")


def scipy(bench: Bench) -> list[Row]:
    """capacity 200, beside SciPy's expm_multiply"""
    return beside_exponential(bench, "SciPy's `expm_multiply`", [tools.python(), PEERS / "expm.py"])


def threads(bench: Bench) -> list[Row]:
    """CSV on two threads, beside one"""
    source = inputs.study(bench.rows)
    jobs = bench.score(source, bench.rows, "--threads", "2"), bench.score(source, bench.rows, *ONE_THREAD)
    two, one = race(bench.repeats, *jobs)
    return [speed("Two threads, CSV", two, replace(one, label="one thread"))]


def scale(bench: Bench, work: str, extension: str, job: Callable[[Path, int], Job]) -> list[Row]:
    jobs = [job(inputs.study(rows, extension), rows) for rows in (10 * bench.rows, bench.rows)]
    large, small = race(bench.repeats, *jobs)
    return [growth(work, large, replace(small, label="the study"))]


def scale_text(bench: Bench) -> list[Row]:
    """ten times the rows of CSV: time and memory"""
    return scale(bench, "Ten times the rows, CSV", "csv", bench.score)


def scale_discarded(bench: Bench) -> list[Row]:
    """the same with the output thrown away, which leaves out the cost of the page cache"""
    return scale(bench, "Ten times the rows, CSV, output thrown away", "csv", bench.discard)


def scale_parquet(bench: Bench) -> list[Row]:
    """ten times the rows of Parquet: time and memory"""
    return scale(bench, "Ten times the rows, Parquet", "parquet", bench.score)


def one_row(bench: Bench) -> list[Row]:
    """one row, beside Miller's cat, with ten times the repeats"""
    source, result = inputs.study(1), bench.out("ours.csv")
    job = Job("mm1filter", [bench.binary, source], 1, result, stdout=result)
    ours, peer = race(10 * bench.repeats, job, bench.miller("Miller's `cat`", source, 1, "cat"))
    return [speed("One row", ours, peer)]


def miller(bench: Bench) -> list[Row]:
    """CSV to CSV, beside Miller appending four quotients, with three repeats at most"""
    source = inputs.study(bench.rows)
    job = bench.miller("Miller, four quotients", source, bench.rows, "put", QUOTIENTS)
    ours, peer = race(min(3, bench.repeats), bench.score(source, bench.rows), job)
    return [speed("CSV to CSV, all cores", ours, peer)]


def octave(bench: Bench) -> list[Row]:
    """capacity 200, beside ctmc of Octave's queueing package"""
    return beside_exponential(bench, "Octave's `ctmc`", [tools.octave(), "--quiet", PEERS / "transient.m"])


def numpy(bench: Bench) -> list[Row]:
    """an Arrow stream on one thread, beside the paper's rule in NumPy"""
    rows = bench.fewer(20)
    source = inputs.study(rows)
    rule = bench.peer("the paper's rule in NumPy", [tools.python(), PEERS / "paper_rule.py"], source, rows)
    ours, peer = race(bench.repeats, bench.stream(), rule)
    scored = bench.score(source, rows)
    tools.call(*scored.command)
    right = sum(error <= 1e-6 for error in mean_errors(scored, rule)) / rows
    note = f"NumPy's time leaves out I/O. Its mean is within 1e-6 of mm1filter's in {right:.1%} of its rows."
    return [speed("Arrow stream in and out, one thread", ours, peer, note=note)]


def simd(bench: Bench) -> list[Row]:
    """an Arrow stream on each SIMD tier of this CPU"""
    tiers = machine.tiers(bench.binary)
    timings = race(bench.repeats, *(replace(bench.stream(label=tier), env=machine.tier_env(tier)) for tier in tiers))
    *vector, portable = timings
    lacking = [tier for tier in machine.TIERS if tier not in tiers]
    note = f"Not timed, since this CPU or build lacks it: {', '.join(lacking)}." if lacking else ""
    return [
        *(speed(f"Arrow stream, one thread, {timing.label}", timing, portable) for timing in vector),
        Row("Arrow stream, one thread, portable", portable, note=note),
    ]


def p_ge(bench: Bench) -> list[Row]:
    """p_ge:10 on an Arrow stream, beside the default measures"""
    tail, default = race(bench.repeats, bench.stream("-m", "p_ge:10"), bench.stream(label="the default measures"))
    return [speed("`p_ge:10`, Arrow stream, one thread", tail, default)]


def schedule(bench: Bench) -> list[Row]:
    """days of 48 half hours at many sites"""
    rows = bench.fewer(50)
    (timing,) = race(bench.repeats, bench.score(inputs.intervals(rows), rows, "--schedule", "--by", "site"))
    return [Row("A schedule: 48 half hours a site, 5 to 50 servers, all cores", timing)]


def solve(bench: Bench) -> list[Row]:
    """the least servers that meet a service level"""
    rows = bench.fewer(200)
    flags = "--solve", "servers", "--target", "p_wait_gt:0.5<=0.2"
    (timing,) = race(bench.repeats, bench.score(inputs.demands(rows), rows, *flags))
    return [Row("A solve: servers for `p_wait_gt:0.5<=0.2` at t = 30, all cores", timing)]


COMPARISONS: dict[str, Callable[[Bench], list[Row]]] = {
    "arrow": arrow,
    "csv": text,
    "parquet": parquet,
    "scipy": scipy,
    "threads": threads,
    "scale-csv": scale_text,
    "scale-null": scale_discarded,
    "scale-parquet": scale_parquet,
    "one-row": one_row,
    "miller": miller,
    "octave": octave,
    "numpy": numpy,
    "simd": simd,
    "p_ge": p_ge,
    "schedule": schedule,
    "solve": solve,
}
