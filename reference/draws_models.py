"""Made-up scenarios with patience, sources, slowdown, bursts and the callers' measures, and their laws from models.py.

As in draws_servers.py, `aimed` places each row's levels and its wait by the row's own law.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from random import Random

import numpy as np
from draws_servers import short, tail_level
from generate import Case, Row, spread
from models import Chain, settled
from oracle import with_passages

MOST_EVENTS = 40000  # a longer time is cut to this, for the oracle's sake; to less with bursts or a ramp


def some_servers(r: Random) -> int:
    return r.choice((r.randint(1, 4), int(spread(r, 0.5, 2.5)), int(spread(r, 1.5, 3)), r.randint(1000, 4000)))


def queue(r: Random, c: int, load: float, patience: float | None = None) -> Row:
    """At a finite time or in the steady state, sometimes with a capacity. The patience is in services."""
    mu, t = r.choice((1.0, spread(r, -3, 2))), r.choice((math.inf, spread(r, -2, 0.5), r.uniform(1, 15)))
    capacity = r.choice((None, None, None, c + r.randint(1, 30), c + r.randint(0, 5 + c // 2)))
    backlog = c * (load - 1) * min(t, patience or math.inf)
    if capacity is None and (backlog > 3000 or t == math.inf and not patience and load > 0.97):
        capacity = c + r.randint(0, 1500)
    i = r.choice((0, c, int(r.uniform(0, 1.3) * c) + r.randint(0, 20)))
    row: Row = {"lambda": short(load * c * mu), "mu": mu, "servers": c, "capacity": capacity, "t": short(t / mu)}
    row |= {"i": min(i, capacity or i), "patience": patience and short(patience / mu)}
    row |= {"sources": None, "slowdown": None, "ramp": None, "order": r.randint(3, 12)}
    row |= {"share": r.choice((0.01, 0.5, 0.99, 0.9999, round(r.uniform(0.01, 0.99), 3))), "rarity": r.uniform(3, 18)}
    return row | {"wait_rarity": r.choice((None, spread(r, -2, 0.3), spread(r, -2, 0.3), r.uniform(2, 12)))}


def usual_load(r: Random, c: int) -> float:
    return r.choice((r.uniform(0.4, 1.4), math.exp(r.uniform(-2, 2) / math.sqrt(c + 4))))


def some_patience(r: Random) -> float | None:
    return r.choice((None, spread(r, -1, 1)))


def ordinary(r: Random, c: int) -> Row:
    return queue(r, c, usual_load(r, c), some_patience(r))


def one_server(r: Random) -> Row:
    """Plain M/M/1, whose waits have kernels of their own."""
    load = r.uniform(0.05, 1.4)
    row = queue(r, 1, load)
    row["capacity"] = None
    return row | {"t": short(spread(r, -2, 2.5) / row["mu"])} if load > 0.9 or r.random() < 0.5 else row


def patient(r: Random) -> Row:
    c = some_servers(r)
    return queue(r, c, usual_load(r, c))


def impatient(r: Random) -> Row:
    c = some_servers(r)
    return queue(r, c, usual_load(r, c), r.choice((spread(r, -1.3, 1.3), spread(r, -0.5, 0.5), 1.0)))


def hasty(r: Random) -> Row:
    """A patience up to 1,000 times shorter than a service."""
    c = some_servers(r)
    return queue(r, c, usual_load(r, c) * r.choice((1, 3)), r.choice((1e-3, spread(r, -3, -1.5))))


def lingering(r: Random) -> Row:
    """A patience up to 1,000 times longer than a service."""
    c = some_servers(r)
    return queue(r, c, usual_load(r, c), r.choice((1e3, spread(r, 1.5, 3))))


def swamped(r: Random) -> Row:
    """Loads of 2 to 100, where few are served."""
    return queue(r, int(spread(r, 0, 2.5)), spread(r, 0.3, 2), spread(r, -1.5, 0.7))


def small_losses(r: Random) -> Row:
    """A waiting room, often of 0, that few arrivals find full."""
    c = some_servers(r)
    row = queue(r, c, math.exp(-r.uniform(1, 8) / math.sqrt(c)), some_patience(r))
    del row["capacity"]
    return row | {"waiting_room": r.choice((0, r.randint(1, 40))), "i": int(r.uniform(0.3, 0.9) * c)}


def with_sources(r: Random, row: Row) -> Row:
    """The same load, about, from a finite population."""
    c = row["servers"]
    sources = max(row["i"], c) + r.choice((r.randint(1, 10), r.randint(1, 10 + c), 30 * c))
    rates = {key: short(row[key] / (sources - 0.9 * c)) for key in ("lambda", "burst_lambda") if key in row}
    return row | rates | {"sources": sources}


def with_slowdown(r: Random, row: Row) -> Row:
    """The same load on servers that slow each other."""
    c = row["servers"]
    slowdown = r.choice((1.0, spread(r, -2, 0), short(spread(r, -1, 0) / c)))
    factor = 1 + slowdown * (c - 1)
    rates = {key: short(row[key] / factor) for key in ("lambda", "burst_lambda") if key in row}
    times = {key: row[key] and short(row[key] * factor) for key in ("t", "patience")}
    return row | rates | times | {"slowdown": slowdown}


def maybe_sources(r: Random, row: Row) -> Row:
    return with_sources(r, row) if r.random() < 0.3 else row


def finite(r: Random, row: Row) -> Row:
    return row if row["t"] < math.inf else row | {"t": short(r.uniform(0.2, 4) / (row["mu"] or 1))}


def populations(r: Random) -> Row:
    return with_sources(r, ordinary(r, some_servers(r)))


def slowed(r: Random) -> Row:
    return maybe_sources(r, with_slowdown(r, ordinary(r, some_servers(r))))


def slowed_steady(r: Random) -> Row:
    while (row := slowed(r))["t"] < math.inf:
        pass
    return row


def thrashing(r: Random) -> Row:
    """A slowdown above 1, with arrivals between the rates of one busy server and of all: one hump at each end."""
    c, slowdown = r.randint(3, 60), 1 + spread(r, -1, 0.7)
    slowest = c / (1 + slowdown * (c - 1))
    row = queue(r, c, slowest ** r.uniform(0.5, 0.98) / c, r.choice((None, spread(r, 2, 3.5))))
    capacity = c + r.randint(0, 150)
    row |= {"slowdown": short(slowdown), "capacity": capacity, "i": r.randint(0, c + r.randint(0, capacity - c))}
    return row | {"t": short(row["t"] * r.choice((10, 300)))}


def unlimited(r: Random) -> Row:
    """As many servers as customers."""
    row = maybe_sources(r, ordinary(r, some_servers(r)))
    return row | {"servers": math.inf, "capacity": None}


def slowed_unlimited(r: Random) -> Row:
    """However many are in service, together they end fewer than mu/slowdown services in a unit of time."""
    row = slowed(r)
    row |= {"servers": math.inf, "capacity": None}
    return row if row["sources"] or row["lambda"] * row["slowdown"] < 0.9 * row["mu"] else finite(r, row)


def closed(r: Random) -> Row:
    """No servers, or servers with mu = 0."""
    row = maybe_sources(r, queue(r, int(spread(r, 0, 2.3)), r.uniform(0.3, 2), some_patience(r)))
    return (row if row["patience"] else finite(r, row)) | r.choice(({"servers": 0}, {"mu": 0.0}))


def ramps(r: Random) -> Row:
    c = int(spread(r, 0, 2.3))
    row = finite(r, maybe_sources(r, queue(r, c, r.uniform(0.3, 1.1), some_patience(r))))
    return row | {"ramp": short(row["t"] * r.choice((r.uniform(0.5, 1), 1, spread(r, 0, 1))))}


def bursty(r: Random) -> Row:
    """Bursts far shorter and longer than a service, which may overload the servers, or be all the arrivals."""
    c = r.choice((r.randint(1, 4), int(spread(r, 0.5, 2)), int(spread(r, 2, 3.3))))
    row = ordinary(r, c)
    share, length = r.uniform(0.05, 0.6), spread(r, -2, 1.3)
    calm = r.choice((0, r.uniform(0.2, 1), 1 - r.random() / math.sqrt(c)))
    burst = (1 - calm * (1 - share)) / share
    if row["capacity"] is None and (c * burst * min(length, row["patience"] or 99) > 100 or not row["patience"]):
        row["capacity"] = max(c, row["i"]) + r.randint(0, 400) if c > 10 or length > 1 else None
    row |= {"lambda": short(calm * row["lambda"]), "burst_lambda": short(burst * row["lambda"])}
    row |= {"burst_time": short(length / row["mu"]), "calm_time": short(length * (1 / share - 1) / row["mu"])}
    return maybe_sources(r, row)


def slowed_bursts(r: Random) -> Row:
    while (row := bursty(r))["servers"] > 300 or not row["capacity"]:
        pass
    return with_slowdown(r, row)


def model_passages(r: Random) -> Row:
    row = finite(r, r.choice((impatient, hasty, swamped, populations, slowed, thrashing, closed, ramps))(r))
    return row | {"i": min(row["i"], r.choice((r.randint(1, 5), row["i"])))}


def burst_passages(r: Random) -> Row:
    return finite(r, bursty(r))


def affordable(row: Row) -> Chain:
    """The row's chain, after shortening its time until the oracle can follow it."""
    most = MOST_EVENTS / (100 if row["ramp"] else 8 if "burst_time" in row else 1)
    while (chain := Chain(row)).pace * row["t"] > most:
        row |= {key: row[key] and short(row[key] / 2) for key in ("t", "ramp")}
    return chain


def aimed(draws: Iterable[Row], passages: bool = False) -> Iterator[Case]:
    """Each row with its levels and its wait placed, and its law."""
    for draw in draws:
        row = dict(draw)
        rarity, wait_rarity = row.pop("rarity"), row.pop("wait_rarity")
        law = settled(row) if row["t"] == math.inf else affordable(row).solve()
        row["j"], row["k"] = tail_level(law, rarity), int(law.measure("quantile:0.4"))
        if passages:
            assert law.average
            row["level"] = max(tail_level(law.average, rarity + 2), row["i"] + 1)
            with_passages(law.chain.solve, row["i"], row["level"], law)
        else:
            customer, row["w"] = law.customer, 0.0
            if wait_rarity:  # a wait that this share of those who wait exceed, or else about a service
                tail = customer.found.sum() * np.longdouble(10**-wait_rarity)
                w = float(customer.time_until("waiting", tail))
                row["w"] = short(w if 0 < w < math.inf else wait_rarity / (row["mu"] or 1))
        yield row, law
