"""Made-up scenarios of the other models for report.py, with the borders between the engine's methods."""

from __future__ import annotations

import math
from random import Random

from draws_mm1 import arguments, around, in_any_unit, sign
from generate import Row, load, model, spread


def timed(r: Random, row: Row, events: float) -> Row:
    """The row with a start, arguments, and the time that holds so many events when all servers are busy."""
    t = events / (row["lambda"] + row["servers"] * row["mu"])
    return row | arguments(r) | {"t": t, "i": r.choice((0, r.randint(0, row["capacity"] or 20)))}


def small(r: Random, room: int) -> Row:
    """A chain of few states, which the oracle can follow for long."""
    servers, mu = r.choice((1, 2, 3)), spread(r, -1, 2)
    row = {"lambda": spread(r, -1, 0.7) * servers * mu, "mu": mu, "servers": servers}
    capacity = servers + r.randint(0, room)
    return row | {"capacity": capacity, "j": r.randint(0, capacity), "w": r.uniform(0, 3) / mu}


def servers_and_capacity(r: Random) -> Row:
    return timed(r, model(r), spread(r, -3, 2))


def ramp(r: Random) -> Row:
    row = timed(r, model(r), spread(r, -2, 1.6))
    return row | {"ramp": row["t"] * r.choice((spread(r, -1, 1), 1, around(r, 1)))}


def passages(r: Random) -> Row:
    row = timed(r, model(r), spread(r, -1, 1.4))
    return row | {"ramp": r.choice((None, None, row["t"] * spread(r, -0.5, 0.5)))}


def images(r: Random) -> Row:
    """M/M/1/K with max(a, b) near 16, where images take over from uniformization."""
    mu, rho, capacity = spread(r, -1, 2), load(r), int(spread(r, 0, 2))
    row = {"lambda": rho * mu, "mu": mu, "servers": 1, "capacity": capacity, "j": r.randint(0, capacity)}
    return timed(r, row | {"w": r.uniform(0, capacity) / mu}, around(r, 16) * (1 + rho) / max(rho, 1))


def pieces(r: Random) -> Row:
    """About 1,024 events, where time is cut in two, at a load near 1 so that the chain has not settled."""
    row = small(r, 0)
    row |= {"lambda": r.uniform(0.9, 1.1) * row["servers"] * row["mu"], "capacity": r.randint(16, 24)}
    return timed(r, row, around(r, 1024))


def settling(r: Random) -> Row:
    """Times in which the slowest mode, roughly that of M/M/1/K, falls by e**-15 to e**-100."""
    row = small(r, 4)
    up, down = row["lambda"], row["servers"] * row["mu"]
    gap = 1 - 2 * math.sqrt(up * down) / (up + down) * math.cos(math.pi / (row["capacity"] + 1))
    return timed(r, row, r.uniform(15, 100) / gap)


def pinned(r: Random) -> Row:
    """All but surely empty or full, so that a root magnifies the error of a variance."""
    row = small(r, 8)
    row["lambda"] = spread(r, -10, -1) ** sign(r) * row["servers"] * row["mu"]
    return in_any_unit(r, timed(r, row, r.choice((spread(r, -8, 2), r.uniform(10, 90)))))


def steady(r: Random) -> Row:
    row = model(r) | arguments(r) | {"t": math.inf, "i": 0}
    scale = r.choice((1, 1, 1, 20, 150))
    row |= {key: row[key] and row[key] * scale for key in ("lambda", "servers", "capacity", "j")}
    if row["capacity"] is None:
        row |= {"lambda": r.uniform(0.05, 0.97) * row["servers"] * row["mu"], "j": min(row["j"], row["servers"] + 6)}
    return row


def general(r: Random) -> Row:
    """M/G/1, often with scv next to 1 or to 1/k, where the fit changes its phases."""
    near = (1 + sign(r) * spread(r, -14, -2)) / r.choice((1, 1, 2, 3, 5))
    scv, mu = r.choice((near, near, 1 / r.randint(2, 6), spread(r, -0.8, 3))), spread(r, -1, 2)
    row = {"lambda": r.uniform(0.05, 1.5) * mu, "mu": mu, "t": spread(r, -2, 0.7) / mu, "scv": scv}
    return row | arguments(r) | {"i": r.choice((0, r.randint(1, 6))), "j": r.randint(0, 8)}


def general_steady(r: Random) -> Row:
    row = general(r)
    return row | {"lambda": r.uniform(0.02, 0.8) * row["mu"], "t": math.inf, "scv": min(row["scv"], r.uniform(2, 5))}


def interval(r: Random) -> Row:
    """One interval of a schedule, at one of several sites. Servers and capacity rise and fall."""
    site, servers = r.randrange(12), r.randint(1, 6)
    row: Row = {"site": site, "lambda": servers * r.choice((0, r.uniform(0.3, 1.3), r.uniform(0.3, 1.3))), "mu": 1.0}
    row |= {"servers": servers, "capacity": r.randint(6, 25) if site % 4 else None, "duration": spread(r, -1.5, 0.4)}
    return row | arguments(r) | {"i": site % 5, "j": r.randint(0, 8), "w": r.uniform(0, 2)}
