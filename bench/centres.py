#!/usr/bin/env python3
"""centres.py NAME [SEED]: a made-up benchmark input with several servers, as CSV on standard output.

small, medium, large   rows of 2-30, 2-300 and 1,000-5,000 servers, at loads of 0.5 to 1.2, from any start
week                   a call centre's 840 five-minute intervals, in seconds, peaking near 300 busy agents
"""

import math
import sys
from collections.abc import Callable, Iterator
from functools import partial
from random import Random

DAYS, INTERVALS_A_DAY = 5, 168


def study(r: Random, rows: int, servers: tuple[int, int], times: tuple[float, float]) -> Iterator[str]:
    yield "lambda,mu,servers,t,i"
    for _ in range(rows):
        c = r.randint(*servers)
        yield f"{r.uniform(0.5, 1.2) * c:.6g},1,{c},{r.uniform(*times):.6g},{int(r.uniform(0, 1.3) * c)}"


def week(r: Random, days: int = DAYS) -> Iterator[str]:
    yield "duration,arrivals,service_time,servers"
    for interval in range(days * INTERVALS_A_DAY):
        time_of_day = interval % INTERVALS_A_DAY / INTERVALS_A_DAY
        expected = 80 + 290 * math.sin(math.pi * time_of_day**0.7) ** 2
        arrivals = round(r.gauss(expected, math.sqrt(expected)))
        yield f"300,{arrivals},{r.randint(225, 255)},{round(0.82 * expected + 6)}"


INPUTS: dict[str, Callable[[Random], Iterator[str]]] = {
    "small": partial(study, rows=5000, servers=(2, 30), times=(1, 50)),
    "medium": partial(study, rows=1000, servers=(2, 300), times=(1, 50)),
    "large": partial(study, rows=30, servers=(1000, 5000), times=(5, 15)),
    "week": week,
}


def main(name: str, seed: str = "1") -> None:
    print(*INPUTS[name](Random(int(seed))), sep="\n")


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3) or sys.argv[1] not in INPUTS or not all(map(str.isdecimal, sys.argv[2:])):
        sys.exit(__doc__)
    main(*sys.argv[1:])
