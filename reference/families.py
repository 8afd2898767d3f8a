"""The families of scenarios that report.py draws, and the oracle's values for them."""

from __future__ import annotations

import hashlib
import json
import math
import pathlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal as D
from functools import partial
from random import Random

import draws_chains as chains
import draws_mm1 as mm1
from generate import Row
from oracle import (
    Law,
    general_stationary,
    kolmogorov,
    one_way,
    phase_type,
    point,
    reflection,
    stationary,
    with_passages,
)

LAW = "mean var sd mean_q var_q sd_q p_empty p_eq:j p_le:j p_ge:j quantile:share moment:order moment_q:order"
SERVED = f"{LAW} moment:20 utilization throughput mean_wait"
WAITS = f"{SERVED} p_wait_gt:w p_full"
AVERAGES = "mean_avg mean_q_avg utilization_avg mean_wait_avg"
BUSY = "p_emptied emptied_pdf p_eq_unemptied:j"
MM1 = f"{SERVED} p_wait_gt:w {AVERAGES} {BUSY} walk_p_eq:z"
CHAIN = f"{WAITS} {AVERAGES} p_full_avg p_wait_gt_avg:w"


def series(row: Row) -> Law:
    solve = reflection if row["lambda"] and row["mu"] else one_way
    return solve(row["lambda"], row["mu"], row["t"], row["i"], row["j"])


def balanced(row: Row) -> Law:
    if "scv" in row:
        return general_stationary(row["lambda"], row["mu"], row["scv"])
    if row.get("servers", 1) > 1 or row.get("capacity"):
        return stationary(row["lambda"], row["mu"], row["servers"], row["capacity"])
    far = row["j"] + 2 + int(70 / math.log10(row["mu"] / row["lambda"]))  # keeps the digits of P(L >= j)
    return replace(stationary(row["lambda"], row["mu"], 1, far), capacity=None)


def forward(row: Row, start: list[D] | None = None) -> partial[Law]:
    """The forward equations of the row's model, still to be given any absorbing levels."""
    rates = row["lambda"], row["mu"], row["t" if "t" in row else "duration"]
    if "scv" in row:
        return partial(phase_type, *rates, row["i"], row["scv"])
    shape = row.get("servers", 1), row.get("capacity"), row.get("ramp")
    return partial(kolmogorov, start or point(row["i"]), *rates, *shape)


def integrated(row: Row) -> Law:
    return forward(row)()


def absorbed(row: Row) -> Law:
    return with_passages(forward(row), row["i"], row["j"])


@dataclass(frozen=True)
class Family:
    draw: Callable[[Random], Row]
    weight: int  # rows in 20,000
    measures: str = MM1
    solve: Callable[[Row], Law] = series

    @property
    def name(self) -> str:
        return self.draw.__name__

    @property
    def specs(self) -> list[str]:
        return self.measures.split()

    def rows(self, seed: int, scenarios: int) -> list[Row]:
        """This family's share of the scenarios."""
        r = Random(f"{seed}/{self.name}")
        return [self.draw(r) for _ in range(math.ceil(self.weight * scenarios / sum(f.weight for f in FAMILIES)))]

    def laws(self, rows: list[Row]) -> Iterator[Law]:
        """The law of each row. In a schedule it starts from the last one at the same site."""
        sites: dict[int, list[D]] = {}
        for row in rows:
            if "site" in row:
                law = forward(row, sites.get(row["site"]))()
                sites[row["site"]] = law.p
                yield law
            else:
                yield self.solve(row)

    def values(self, rows: list[Row], cache: pathlib.Path) -> list[list[float]]:
        """The oracle's value of each measure for each row, kept in a file named for what was asked."""
        digest = hashlib.sha256(json.dumps([rows, self.specs]).encode()).hexdigest()[:12]
        path = cache / f"{self.name}-{digest}.json"
        if not path.exists():
            pairs = zip(rows, self.laws(rows), strict=True)
            values = [[float(law.measure(bound_to(row, spec))) for spec in self.specs] for row, law in pairs]
            cache.mkdir(parents=True, exist_ok=True)
            path.with_suffix(".part").write_text(json.dumps(values))
            path.with_suffix(".part").replace(path)
        kept: list[list[float]] = json.loads(path.read_text())
        return kept


def bound_to(row: Row, spec: str) -> str:
    """The measure, with the row's value in place of an argument that names a column."""
    name, _, argument = spec.partition(":")
    return f"{name}:{row.get(argument, argument)}" if argument else name


FAMILIES = (
    Family(mm1.anywhere, 4000),
    Family(mm1.between_poles, 2500),
    Family(mm1.draining, 1800),
    Family(mm1.vanishing, 1400),
    Family(mm1.quiet, 1200),
    Family(mm1.tiny, 1800),
    Family(mm1.striding, 1000),
    Family(mm1.series, 4200),
    Family(mm1.long_times, 60),
    Family(mm1.nearly_empty, 330),
    Family(mm1.averaged_waits, 300, "p_wait_gt_avg:w"),
    Family(mm1.one_way, 100, f"{LAW} utilization mean_avg mean_q_avg utilization_avg"),
    Family(mm1.geometric, 200, WAITS, balanced),
    Family(chains.steady, 200, WAITS, balanced),
    Family(chains.general_steady, 60, f"{LAW} moment:20 utilization", balanced),
    Family(chains.servers_and_capacity, 200, CHAIN, integrated),
    Family(chains.images, 150, CHAIN, integrated),
    Family(chains.pieces, 20, CHAIN, integrated),
    Family(chains.settling, 80, CHAIN, integrated),
    Family(chains.pinned, 70, CHAIN, integrated),
    Family(chains.ramp, 80, CHAIN, integrated),
    Family(chains.passages, 70, f"{BUSY} p_reached:j", absorbed),
    Family(chains.general, 60, f"{SERVED} {AVERAGES} {BUSY} p_reached:j", absorbed),
    Family(chains.interval, 120, CHAIN, integrated),
)
