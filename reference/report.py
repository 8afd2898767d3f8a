#!/usr/bin/env python3
"""Scores fresh scenarios under each instruction set, and prints each measure's error against the oracle.

The tables are Markdown. Exits 1 if any value misses the accuracy that docs/accuracy.md promises.
"""

from __future__ import annotations

import argparse
import csv
import io
import math
import os
import pathlib
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from families import FAMILIES, Family, bound_to
from generate import Row

ROOT = pathlib.Path(__file__).resolve().parent.parent
CACHE = ROOT / ".cache" / "accuracy"
RELATIVE = ("p_empty", "p_eq", "p_ge")  # for M/M/1 these keep 8 digits, down to FLOOR
FLOOR = 1e-250
PARAMETERS = ("lambda", "mu", "t", "duration", "i", "servers", "capacity", "ramp", "scv", "site")
MISSES_SHOWN = 5  # for each measure


@dataclass(slots=True)
class Result:
    """One value that the command wrote, beside the oracle's."""

    tier: str
    family: str
    row: Row
    spec: str
    got: float
    want: float

    def __str__(self) -> str:
        cells = " ".join(f"{key}={self.row[key]!r}" for key in PARAMETERS if self.row.get(key) is not None)
        values = f"got {self.got!r}, want {self.want!r}"
        return f"{bound_to(self.row, self.spec)} at {cells}: {values} ({self.family}, {self.tier})"


@dataclass
class Tally:
    """The errors of one measure under one tier."""

    count: int = 0
    total: float = 0.0
    worst: float = -1.0
    worst_result: Result | None = None
    used: float = 0.0  # the largest share of its bound that an error took

    def add(self, result: Result, error: float, bound: float) -> None:
        self.count += 1
        self.total += error
        self.used = max(self.used, error / bound)
        if error > self.worst:
            self.worst, self.worst_result = error, result


def is_mm1(row: Row) -> bool:
    return row.get("servers", 1) == 1 and not any(row.get(key) for key in ("capacity", "ramp", "scv", "duration"))


def promised(row: Row) -> float:
    """The bound on the error over max(1, |x|)."""
    return 1e-11 if row.get("t") == math.inf or (is_mm1(row) and row["mu"] * row["t"] <= 1e4) else 1e-9


def in_range(name: str, value: float) -> bool:
    """No measure is negative or NaN, and no probability is above 1."""
    return 0 <= value <= (1 if name.startswith(("p_", "walk_p", "utilization")) else math.inf)


class Report:
    def __init__(self, tiers: list[str]) -> None:
        self.tiers = tiers
        self.tallies: dict[str, dict[str, Tally]] = defaultdict(lambda: {tier: Tally() for tier in tiers})
        self.misses: dict[str, list[tuple[float, Result]]] = defaultdict(list)

    def add(self, result: Result, bound: float) -> None:
        name = result.spec.partition(":")[0]
        error = abs(result.got - result.want) if in_range(name, result.got) else math.inf
        self.count(f"`{name}`", result, error / max(1.0, abs(result.want)), bound)
        if name in RELATIVE and result.want >= FLOOR and is_mm1(result.row):
            self.count(f"`{name}`, relative", result, error / result.want, 1e-8)

    def count(self, label: str, result: Result, error: float, bound: float) -> None:
        self.tallies[label][result.tier].add(result, error, bound)
        if error > bound:
            self.misses[label].append((error / bound, result))

    def show_table(self) -> None:
        columns = [f"{tier} {figure}" for tier in self.tiers for figure in ("worst", "mean")]
        show_line(["Measure", "Values", *columns, "Most of the bound used"])
        print("|---" + "|--:" * (len(columns) + 2) + "|")
        for label in sorted(self.tallies, key=lambda label: label.endswith("relative")):
            tallies = list(self.tallies[label].values())
            errors = [f"{x:.1e}" if x else "0" for tally in tallies for x in (tally.worst, tally.total / tally.count)]
            show_line([label, f"{tallies[0].count:,}", *errors, f"{max(tally.used for tally in tallies):.2%}"])

    def show_rows(self) -> None:
        print("\nWorst rows:\n")
        for tallies in self.tallies.values():
            for tally in tallies.values():
                if tally.worst > 0:
                    print(f"    {tally.worst:.1e} {tally.worst_result}")
        for label, misses in self.misses.items():
            print(f"\n{label} misses its bound {len(misses)} times:\n")
            for excess, result in sorted(misses, key=lambda miss: -miss[0])[:MISSES_SHOWN]:
                print(f"    {excess:.3g} times the bound: {result}")


def show_line(cells: Iterable[str]) -> None:
    print("| " + " | ".join(cells) + " |")


def run(binary: str, tier: str, *flags: str, text: str = "") -> str:
    """The command's output. A refused row ends the report, since every scenario is within the limits."""
    environment = os.environ | {"MM1FILTER_SIMD": tier}
    done = subprocess.run([binary, *flags], input=text, env=environment, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{binary} {' '.join(flags)}: exit {done.returncode}: {done.stderr.strip()}")
    return done.stdout


def real_tiers(binary: str) -> list[str]:
    """MM1FILTER_SIMD is only a cap, so a tier counts if the binary says that it is in use."""
    return [tier for tier in ("avx512", "avx2", "portable") if f"SIMD {tier})" in run(binary, tier, "--version")]


def score(binary: str, tier: str, family: Family, rows: list[Row]) -> list[list[float]]:
    """The command's value of each measure for each row, with NaN for an empty cell."""
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    schedule = ["--schedule", "--by", "site"] if "site" in rows[0] else []
    output = run(binary, tier, "-m", ",".join(family.specs), "--keep", "none", *schedule, text=text.getvalue())
    return [[float(cell.strip('"') or "nan") for cell in line.split(",")] for line in output.splitlines()[1:]]


def build() -> str:
    binary = str(CACHE / ("mm1filter.exe" if os.name == "nt" else "mm1filter"))
    subprocess.run(["go", "build", "-o", binary, "./cmd/mm1filter"], cwd=ROOT, check=True)
    return binary


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1, metavar="N", help="default: 1")
    parser.add_argument("--scenarios", type=int, default=20000, metavar="N", help="draw at least N (default: 20000)")
    parser.add_argument("--binary", metavar="PATH", help="default: build the command from this checkout")
    options = parser.parse_args()
    if options.scenarios < 1:
        parser.error("--scenarios must be 1 or more")
    if options.binary and not (os.path.isfile(options.binary) and os.access(options.binary, os.X_OK)):
        parser.error(f"--binary {options.binary} is not an executable file")
    return options


def main() -> bool:
    """Returns whether any value missed."""
    options = parse_options()
    binary = os.path.abspath(options.binary) if options.binary else build()
    report, drawn = Report(real_tiers(binary)), 0
    if not report.tiers:
        sys.exit(f"{binary} --version names no instruction set")
    for family in FAMILIES:
        rows = family.rows(options.seed, options.scenarios)
        print(f"{family.name}: {len(rows):,} scenarios", file=sys.stderr)
        wanted = family.values(rows, CACHE / f"{options.seed}-{options.scenarios}")
        for tier in report.tiers:
            for row, gots, wants in zip(rows, score(binary, tier, family, rows), wanted, strict=True):
                bound = promised(row)
                for spec, got, want in zip(family.specs, gots, wants, strict=True):
                    report.add(Result(tier, family.name, row, spec, got, want), bound)
        drawn += len(rows)
    report.show_table()
    report.show_rows()
    print(f"\n{drawn:,} scenarios from seed {options.seed}: {sum(map(len, report.misses.values()))} values missed")
    return bool(report.misses)


if __name__ == "__main__":
    sys.exit(main())
