"""Time commands against each other."""

import os
import statistics
import subprocess
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

import tools

NOWHERE = Path(os.devnull)


@dataclass(frozen=True)
class Job:
    """A command to time."""

    label: str
    command: list[str | Path]
    rows: int
    result: Path | None = None  # Removed before each run, so that no run pays to free the last one's file.
    stdin: Path = NOWHERE
    stdout: Path | None = None
    env: dict[str, str] = field(default_factory=lambda: dict(os.environ))
    own_clock: float | None = None  # If the command prints its own time: the seconds in one unit of it.


@dataclass(frozen=True)
class Timing:
    """A job's median time, and the most memory that any of its runs held."""

    label: str
    rows: int
    seconds: float
    megabytes: float

    @property
    def per_row(self) -> float:
        return self.seconds / self.rows


def peer_env(one_thread: bool = False) -> dict[str, str]:
    """The environment without settings that would keep OpenBLAS from choosing its best kernels."""
    env = {name: value for name, value in os.environ.items() if name not in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")}
    if one_thread:
        env |= {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    return env


def run(job: Job) -> Timing:
    if job.result:
        job.result.unlink(missing_ok=True)
    with (
        tempfile.NamedTemporaryFile("r") as usage,
        job.stdin.open("rb") as stdin,
        job.stdout.open("w") if job.stdout else tempfile.TemporaryFile("w+") as stdout,
    ):
        command = [tools.measure(), usage.name, *job.command]
        done = subprocess.run(command, stdin=stdin, stdout=stdout, stderr=subprocess.PIPE, text=True, env=job.env)
        if done.returncode != 0:
            raise tools.BenchError(f"{' '.join(map(str, job.command))} failed:\n{done.stderr}")
        seconds, kibibytes = map(float, usage.read().split())
        if job.own_clock:
            stdout.seek(0)
            seconds = float(stdout.read()) * job.own_clock
    return Timing(job.label, job.rows, seconds, kibibytes * 1024 / 1e6)


def race(repeats: int, *jobs: Job) -> list[Timing]:
    """Warm each job up, then run them in turn, so that a slow spell of the machine falls on all alike."""
    for job in jobs:
        run(job)
    rounds = [[run(job) for job in jobs] for _ in range(repeats)]
    return [
        Timing(job.label, job.rows, statistics.median(r.seconds for r in runs), max(r.megabytes for r in runs))
        for job, runs in zip(jobs, zip(*rounds, strict=True), strict=True)
    ]
