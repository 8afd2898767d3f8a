#!/usr/bin/env python3
"""generate_callers.py DIR [SEED [NAME...]]: writes the case files whose values come from callers.py."""

from __future__ import annotations

import csv
import itertools
import math
import pathlib
import random
import sys
from collections.abc import Callable, Iterator

import numpy as np
from callers import Day, Queue
from generate import Row


def single(row: Row, top: int, without: tuple[str, ...] = ()) -> Row:
    """The row with its expected values, but for the measures whose names hold a word of `without`."""
    q = Queue(row, min(top, row.get("capacity") or top, row.get("sources") or top))
    p, callers = next(Day([q]).run(row["i"]))
    values = q.snapshot(p) | callers
    return row | {f"want:{name}": value for name, value in values.items() if not any(w in name for w in without)}


def draw(r: random.Random, patient: bool) -> Row:
    c, mu = r.choice((1, 2, 5, 12, 40)), float(f"{10 ** r.uniform(-2.5, 1):.4g}")
    capacity = r.choice((None, None, c, c + r.randint(1, 25)))
    load = r.uniform(0.3, 0.75 if patient and capacity is None else 1.5)
    return {
        "lambda": float(f"{load * c * mu:.5g}"),
        "mu": mu,
        "servers": c,
        "capacity": capacity,
        "t": r.choice((math.inf, float(f"{r.uniform(0.2, 8) / mu:.4g}"))),
        "i": r.randint(0, capacity or c + 10),
        "patience": None if patient else float(f"{10 ** r.uniform(-0.7, 0.5) / mu:.4g}"),
        "j": c + r.randint(0, 4),
        "w": float(f"{r.uniform(0, 1.5) / mu / math.sqrt(c):.4g}"),
    }


def abandonment(r: random.Random) -> Iterator[Row]:
    for k in range(70):
        yield single(draw(r, patient=k % 4 == 0), 320)


def sources(r: random.Random) -> Iterator[Row]:
    for k in range(30):
        row = draw(r, patient=k % 2 == 0)
        row["sources"] = max(row["i"], row["servers"]) + r.randint(1, 40)
        row["lambda"] = float(f"{row['lambda'] * r.uniform(1, 3) / row['sources']:.5g}")
        yield single(row, 320)


def slowdown(r: random.Random) -> Iterator[Row]:
    for k in range(30):
        row = draw(r, patient=k % 2 == 0) | {"slowdown": r.choice((0.02, 0.3, 1.0))}
        row["lambda"] = float(f"{row['lambda'] / (1 + row['slowdown'] * (row['servers'] - 1)):.5g}")
        yield single(row, 320, without=("sojourn",))


def bursts(r: random.Random) -> Iterator[Row]:
    for k in range(30):
        row = draw(r, patient=k % 2 == 0)
        burst = float(f"{r.uniform(0.3, 3) / row['mu'] / row['servers']:.4g}")
        row |= {
            "burst_lambda": 2 * row["lambda"],
            "lambda": row["lambda"] / 2,
            "burst_time": burst,
            "calm_time": 4 * burst,
        }
        yield single(row, 300)


def days(r: random.Random, finish: bool) -> Iterator[Row]:
    """Three sites: patient callers, a closed interval and an empty one, and waits longer than an interval."""
    sites = []
    for site, patience, capacity, w in (("shop", None, None, 0.2), ("calls", 1.5, 14, 0.3), ("ward", 6.0, None, 2.6)):
        rows: list[Row] = []
        for slot in range(10):
            c = 0 if slot == 3 and site != "ward" else r.randint(2, 8)
            rows.append(
                {
                    "site": site,
                    "duration": r.choice((1.0, 2.0)),
                    "lambda": 0.0 if slot == 6 else round(max(c, 2) * r.uniform(0.4, 1.1), 2),
                    "mu": r.choice((0.8, 1.0)),
                    "servers": c,
                    "capacity": capacity,
                    "patience": patience,
                    "i": None if slot else 3,
                    "w": w,
                }
            )
        for row, (p, callers) in zip(rows, Day([Queue(row, 130) for row in rows], finish).run(3), strict=True):
            row |= {"want:mean": p @ np.arange(len(p))} | {f"want:{name}": value for name, value in callers.items()}
        sites.append(rows)
    return itertools.chain.from_iterable(zip(*sites, strict=True))


FILES: dict[str, Callable[[random.Random], Iterator[Row]]] = {
    "abandonment": abandonment,
    "sources": sources,
    "slowdown": slowdown,
    "bursts": bursts,
    "callers": lambda r: days(r, False),
    "callers_finish": lambda r: days(r, True),
}


def main(folder: str, seed: str = "1", *names: str) -> None:
    for name in names or FILES:
        rows = list(FILES[name](random.Random(f"{seed}/{name}")))
        with pathlib.Path(folder, f"{name}.csv").open("w", newline="") as out:
            writer = csv.DictWriter(out, list(rows[0]), lineterminator="\n")
            writer.writeheader()
            writer.writerows({k: float(v) if isinstance(v, np.floating) else v for k, v in row.items()} for row in rows)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(*sys.argv[1:])
