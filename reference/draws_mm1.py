"""Made-up M/M/1 scenarios for report.py: the whole domain, and each border between the kernels' methods.

As in docs/methods.md, a = lambda*t and b = mu*t.
"""

from __future__ import annotations

import math
from random import Random

from generate import Row, load, spread


def sign(r: Random) -> int:
    return r.choice((-1, 1))


def around(r: Random, edge: float) -> float:
    """A value on either side of `edge`, from a hair's breadth to 30% away."""
    return edge * (1 + sign(r) * spread(r, -r.choice((2, 2, 14)), -0.5))


def start(r: Random, most: float) -> int:
    """An initial length of up to 10**most, often 0."""
    return r.choice((0, int(spread(r, 0, most)), int(spread(r, 0, most))))


def arguments(r: Random) -> Row:
    """The order of a moment, and the probability of a quantile."""
    share = r.choice((r.uniform(0.001, 0.999), spread(r, -9, -1), 1 - spread(r, -9, -1)))
    return {"order": r.randint(1, 20), "share": share}


def scenario(r: Random, a: float, b: float, i: int) -> Row:
    """A row in any unit of time, whose arguments fall in the bulk of its law or far out in a tail."""
    mu, sigma = r.choice((1.0, spread(r, -3, 4))), math.sqrt(a + b)
    width = min(sigma + 1, 3 + 3 * b / (b - a)) if b - a > i else sigma + 1
    j = max(0, int(max(i + a - b, 0) + r.choices((r.uniform(-3, 6), r.uniform(-35, 35)), (5, 1))[0] * width))
    row = {"lambda": a / b * mu, "mu": mu, "t": b / mu, "i": i, "j": j, "w": (j + 1) * r.uniform(0, 1.2) / mu}
    return row | arguments(r) | {"z": round(i + a - b + r.uniform(-6, 6) * sigma)}


def anywhere(r: Random) -> Row:
    rho = load(r)
    b = spread(r, -5, 4) if r.random() < 0.4 else spread(r, -1, 2.5)
    b = min(b, 1e4 / rho)
    return scenario(r, rho * b, b, start(r, r.choice((1, 2, 3.3))))


def long_times(r: Random) -> Row:
    """Past mu*t = 1e4, where the oracle is affordable only near rho = 1."""
    b = spread(r, 4, r.choice((5, 6, 7.5)))
    a = b + r.choice((-1, 0, 1, -1, 1)) * spread(r, -3, 1.2) * math.sqrt(b)
    return scenario(r, a, b, int(r.choice((0, 1, 1)) * spread(r, -2, 1) * math.sqrt(b)))


def between_poles(r: Random) -> Row:
    """|ln rho|*sqrt(s) from 2 to 6, with s*s = (i+1)**2 + 4ab: the circle moves between the poles."""
    root, i = spread(r, -1, r.choice((2, 2, 3.6))), start(r, 2.3)
    half_log = sign(r) * r.uniform(2, 6) / math.sqrt(math.hypot(i + 1, 2 * root)) / 2
    return scenario(r, root * math.exp(half_log), root / math.exp(half_log), i)


def draining(r: Random) -> Row:
    """The backlog is running out about now."""
    b = spread(r, 0, r.choice((2.3, 2.3, 3.5)))
    a = b * r.choice((spread(r, -6, 0), r.uniform(0.01, 1)))
    return scenario(r, a, b, round(abs(b - a + r.gauss(0, 2.5) * math.sqrt(a + b))))


def vanishing(r: Random) -> Row:
    """(1 - sqrt(rho))**2 * b from 20 to 80: the transient sinks below the steady state's last digit."""
    rho = r.choices((spread(r, -8, -1), r.uniform(0.01, 0.5), r.uniform(0.5, 0.85)), (4, 5, 1))[0]
    b = r.uniform(20, 80) / (1 - math.sqrt(rho)) ** 2
    return scenario(r, rho * b, b, start(r, 2))


def quiet(r: Random) -> Row:
    """i <= 1 and a near 0.01, below which moments are summed from the tails."""
    return scenario(r, around(r, 0.01), spread(r, -5, 2.5), r.randint(0, 1))


def tiny(r: Random) -> Row:
    """Hardly any services, hardly any arrivals, or both."""
    few, some = spread(r, -14, -2), spread(r, -2, 2)
    a, b = r.choice(((few * load(r), few), (some, few), (some * spread(r, -30, -3), some)))
    return scenario(r, a, b, r.choice((0, 1, 2, 3, start(r, 2))))


def striding(r: Random) -> Row:
    """sqrt(a + b) near 16, where the sums for moments begin to skip terms."""
    events, rho = around(r, 16) ** 2, r.choice((load(r), r.uniform(0.5, 1.5)))
    return scenario(r, events * rho / (1 + rho), events / (1 + rho), start(r, 2.8))


def series(r: Random) -> Row:
    """The power series' region, i <= 127, b - a <= i + 3 and max(a, b) up to about 60, and its three edges."""
    i = r.choice((r.randint(0, 3), start(r, 2.1), r.randint(124, 131)))
    most = r.choice((spread(r, -1, 1.8), r.uniform(1, 60), around(r, 60), r.uniform(40, 80)))
    a, b = r.sample((most, most * r.choice((r.uniform(0.001, 1), spread(r, -4, 0), 1))), 2)
    if r.random() < 0.35:
        i = r.choice((r.randint(0, 5), r.randint(0, 57)))
        a = r.choice((spread(r, -4, 0), r.uniform(0.01, 62 - i)))
        b = a + around(r, i + 3)
    return scenario(r, a, b, i)


def in_any_unit(r: Random, row: Row) -> Row:
    """The same queue in a far longer or shorter unit of time, which magnifies the error of a wait or of a rate."""
    unit = spread(r, -12, 12)
    return row | {"lambda": row["lambda"] * unit, "mu": row["mu"] * unit, "t": row["t"] / unit, "w": row["w"] / unit}


def nearly_empty(r: Random) -> Row:
    """Lengths so small that a wait, in a short unit, shows their last digits."""
    a = r.choice((spread(r, -25, -1), spread(r, -9, -1), around(r, 0.01)))
    b = r.choice((spread(r, -4, 2.2), around(r, 0.25)))
    return in_any_unit(r, scenario(r, a, b, r.choice((0, 0, 1, 2, r.randint(2, 40)))))


def averaged_waits(r: Random) -> Row:
    """Short enough for `p_wait_gt_avg`, which steps a chain."""
    rho = load(r)
    b = spread(r, -3, 3.3) / (1 + rho)
    return scenario(r, rho * b, b, start(r, 2))


def one_way(r: Random) -> Row:
    """No arrivals, or no services."""
    row = scenario(r, 1, 1, start(r, 2.3)) | {r.choice(("lambda", "mu")): 0.0}
    return row | {"t": spread(r, -4, 2.7) / (row["lambda"] + row["mu"])}


def geometric(r: Random) -> Row:
    """The steady state, with levels whose probability is down to 1e-250."""
    rho = r.choice((spread(r, -9, -0.3), r.uniform(0.01, 0.9)))
    row = scenario(r, rho, 1, start(r, 1))
    return row | {"t": math.inf, "j": int(-spread(r, -1, 2.4) / math.log10(rho))}
