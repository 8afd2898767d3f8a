"""How many replications a simulation needs, judged from a few."""

import csv
import math
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

Counts = list[tuple[int, int]]  # an interval's arrivals, and those answered in time, in each replication


@dataclass(frozen=True)
class Sample:
    """Replications of a schedule."""

    count: int
    level: float  # the service level of all their callers
    variance: float  # of an interval's service level in one replication, averaged over the intervals

    def needed_for(self, standard_error: float) -> int:
        return max(1, math.ceil(self.variance / standard_error**2))


def level(counts: Counts) -> float:
    return sum(prompt for _, prompt in counts) / sum(arrived for arrived, _ in counts)


def variance(counts: Counts) -> float:
    """That of a ratio of counts, by the delta method."""
    share, arrivals = level(counts), fmean(arrived for arrived, _ in counts)
    return sum((prompt - share * arrived) ** 2 for arrived, prompt in counts) / (len(counts) - 1) / arrivals**2


def read(path: Path) -> Sample:
    """The output of two or more runs of peers/simulation.py."""
    intervals: dict[str, Counts] = defaultdict(list)
    with path.open(newline="") as file:
        for interval, arrived, prompt in csv.reader(file):
            intervals[interval].append((int(arrived), int(prompt)))
    everything = [pair for counts in intervals.values() for pair in counts]
    return Sample(len(everything) // len(intervals), level(everything), fmean(map(variance, intervals.values())))
