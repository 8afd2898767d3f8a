"""Made-up scenarios with up to 5,000 servers, and their laws from uniformization.py.

A draw leaves its levels open, and says under `rarity` how far into the tail they should lie.
`aimed` then places them by the row's own law.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from decimal import Decimal as D
from functools import partial
from itertools import accumulate
from random import Random

from generate import Case, Row, spread
from oracle import Law, point, with_passages
from uniformization import uniformized


def short(x: float) -> float:
    return float(f"{x:.6g}")


def draw_servers(r: Random) -> int:
    return r.choice((int(spread(r, 1, 3)), r.randint(300, 5000), r.choice((5000, r.randint(1000, 5000)))))


def centre(r: Random, servers: int, load: float, services: float, i: float) -> Row:
    """A queue without a capacity, at mu·t = services. `j` is to be in the tail, and `k` in the bulk."""
    mu = r.choice((1.0, spread(r, -3, 2)))
    row = {"lambda": short(load * servers * mu), "mu": mu, "servers": servers, "capacity": None}
    row |= {"t": short(services / mu), "i": int(i), "w": short(spread(r, -1, 0.7) / (math.sqrt(servers) * mu))}
    return row | {"share": round(r.uniform(0.01, 0.99), 3), "rarity": r.uniform(3, 18), "tail_capacity": False}


def many_servers(r: Random) -> Row:
    """Ordinary loads, often within a few deviations of 1, from any start."""
    c = draw_servers(r)
    load = r.choice((r.uniform(0.5, 1.2), 1 + r.uniform(-2, 1) / math.sqrt(c)))
    return centre(r, c, load, r.choice((spread(r, -2.5, 0.5), r.uniform(1, 12))), r.uniform(0, 1.3) * c)


def far_starts(r: Random) -> Row:
    """Filling from empty, or a backlog that runs out at about this time."""
    c, load = draw_servers(r), r.choice((r.uniform(0.3, 0.9), spread(r, -3, -0.5)))
    backlog = r.uniform(0.2, 2)
    if r.random() < 0.3:
        return centre(r, c, r.uniform(0.8, 1.1), r.uniform(0.3, 6), 0)
    return centre(r, c, load, backlog / (1 - load) * r.choice((1, r.uniform(0.5, 2.5))), (1 + backlog) * c)


def overload(r: Random) -> Row:
    c, load = draw_servers(r), 1 + spread(r, -1.3, 0.6)
    return centre(r, c, load, r.uniform(0.2, 5) / load, r.choice((0, c, r.uniform(0, 2) * c)))


def full_buffers(r: Random) -> Row:
    """A capacity that the queue presses against, or starts at."""
    c, load = draw_servers(r), r.choice((r.uniform(0.85, 1.15), r.uniform(1, 3)))
    capacity = c + r.choice((0, r.randint(1, 20), int(r.uniform(0, 0.5) * c)))
    i = r.choice((0, capacity, r.randint(0, capacity)))
    return centre(r, c, load, r.uniform(0.1, 5) / load, i) | {"capacity": capacity}


def rare_losses(r: Random) -> Row:
    """A capacity far in the tail, as when a buffer is sized."""
    c = draw_servers(r)
    load = 1 + r.uniform(-3, 1.5) / math.sqrt(c)
    return centre(r, c, load, r.uniform(1, 7), r.uniform(0.7, 1) * c) | {"tail_capacity": True}


def far_passages(r: Random) -> Row:
    return r.choice((many_servers, far_starts, overload, full_buffers))(r)


def stopped_humps(r: Random) -> Row:
    """Some of the mass stops, at 0 or at a level just above the start, and the rest travels far from there."""
    c = draw_servers(r)
    if r.random() < 0.5:
        return centre(r, c, r.uniform(0.5, 1.3), r.uniform(0.2, 3), r.randint(1, 5))
    row = centre(r, c, r.uniform(0.3, 0.95), r.uniform(0.5, 4), r.uniform(1, 1.5) * c)
    return row | {"level": row["i"] + r.randint(1, 20)}


def interval(r: Random, site: int, servers: int, load: float, services: float, i: float = 0) -> Row:
    row = centre(r, servers, load, services, i)
    return {"site": site, "duration": row.pop("t")} | row


def shifts(r: Random, site: int) -> list[Row]:
    """Six intervals at one site, whose servers and load rise and fall."""
    size, rows = draw_servers(r), []
    for _ in range(6):
        c, load = int(size * r.uniform(0.75, 1)), r.choices((r.uniform(0.8, 1.15), 0, 2), (8, 1, 1))[0]
        rows.append(interval(r, site, c, load, spread(r, -1, 0.3), r.uniform(0.5, 1.1) * size))
    return rows


def scheduled_humps(r: Random, site: int) -> list[Row]:
    """A capacity inside a wide distribution heaps its lower part on one level. Both humps are then set free."""
    c = draw_servers(r)
    deviation, i = math.sqrt(4 * c), 2 * c
    capacity = max(c, int(i - r.uniform(0.5, 2.5) * deviation))
    load = r.uniform(20, 100)
    heap = interval(r, site, c, load, 3 * deviation / (load * c)) | {"capacity": capacity}
    free = [interval(r, site, c, r.uniform(0.3, 1.5), spread(r, power, power + 1)) for power in (-3, -2, -1, -0.7)]
    return [interval(r, site, c, 1, 2, i), heap, *free]


def tail_level(law: Law, rarity: float) -> int:
    """The highest level n with P(L >= n) of at least 10**-rarity."""
    least = D(10**-rarity)
    return len(law.p) - 1 - next(n for n, tail in enumerate(accumulate(reversed(law.p))) if tail >= least)


def aimed(draws: Iterable[Row], passages: bool = False) -> Iterator[Case]:
    """Each row with its levels placed, and its law. In a schedule it starts from the last one at the same site."""
    sites: dict[int, list[D]] = {}
    for draw in draws:
        row = dict(draw)
        rarity, tail_capacity = row.pop("rarity"), row.pop("tail_capacity")
        start = sites.get(row.get("site", -1)) or point(row["i"])
        solve = partial(uniformized, start, row["lambda"], row["mu"], row.get("t") or row["duration"], row["servers"])
        law = solve(row["capacity"])
        if tail_capacity:
            row["capacity"] = max(row["servers"], tail_level(law, rarity))
            law, rarity = solve(row["capacity"]), max(3, rarity - 2)
        row["j"] = tail_level(law, rarity)
        row["k"] = int(law.measure(f"quantile:{1 - row['share']}"))
        if "site" in row:
            sites[row["site"]] = law.p
        if passages:
            assert law.average
            # The chance of having reached a level follows the time spent above it, not the tail at the end.
            row["level"] = row.pop("level", None) or max(tail_level(law.average, rarity + 2), row["i"] + 1)
            law = with_passages(partial(solve, row["capacity"]), row["i"], row["level"], law)
        yield row, law


def single_cases(r: Random) -> Iterator[Case]:
    """The rows of cases/many_servers.csv."""
    draws = many_servers, far_starts, overload, full_buffers, rare_losses, stopped_humps
    return aimed((draw(r) for draw in draws for _ in range(10)), passages=True)


def schedule_cases(r: Random) -> Iterator[Case]:
    """The rows of cases/many_servers_schedule.csv."""
    return aimed(row for site, draw in enumerate(3 * (shifts, scheduled_humps)) for row in draw(r, site))
