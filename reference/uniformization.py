"""An oracle for birth-death chains too large for oracle.py: uniformization in NumPy's long double.

Every term is positive, so small probabilities keep their digits down to about 1e-35. The relative error is at most
about 1e-19 for each event. A new model is one function like `queue`. Run this file to compare it with oracle.py.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Collection
from decimal import Decimal as D
from random import Random

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from oracle import ZERO, Law, kolmogorov, point

Vector = NDArray[np.longdouble]
Rates = Callable[[Vector], tuple[Vector, Vector]]  # of births and of deaths, at each of the levels given

NEGLIGIBLE = 1e-45  # a level at the window's edge with less mass than this is dropped
TRIM_EVERY = 16  # events; trimming costs about as much as one


def queue(lam: float, mu: float, servers: int, capacity: int | None) -> Rates:
    """M/M/c/K."""

    def rates(levels: Vector) -> tuple[Vector, Vector]:
        admitted = levels < (math.inf if capacity is None else capacity)
        return admitted.astype(np.longdouble) * np.longdouble(lam), np.minimum(levels, servers) * np.longdouble(mu)

    return rates


def most_events(mean: float) -> int:
    """A count that a Poisson variable exceeds with a negligible chance."""
    return int(mean + 15 * math.sqrt(mean)) + 70


def poisson(mean: np.longdouble) -> Vector:
    """The chance of each count, found from the mode outward."""
    counts, mode = np.arange(1, most_events(float(mean)) + 1, dtype=np.longdouble), int(mean)
    below, above = np.cumprod(counts[:mode][::-1] / mean)[::-1], np.cumprod(mean / counts[mode:])
    chances: Vector = np.concatenate((below, [1], above))
    chances /= chances.sum()
    return chances


def advance(start: Vector, births: Vector, deaths: Vector, t: float | np.longdouble) -> tuple[Vector, Vector]:
    """The distribution at t, and its average over [0, t]. No mass may leave the levels given."""
    pace = (births + deaths).max()
    if pace * t == 0:
        return start, start
    chances = poisson(pace * t)
    shares = np.append(np.cumsum(chances[:0:-1])[::-1], 0)  # in proportion to the time spent at each count
    shares /= shares[0]
    # An empty level at each end spares the loop its border cases. Storing a long double is what takes the time,
    # so each level's three inflows are one dot product, from one of two copies of the distribution into the other.
    up, down, stay = (np.pad(v / pace, 1) for v in (births, deaths, pace - (births + deaths)))
    inflows = np.stack((up[:-2], stay[1:-1], down[2:]), axis=1)
    copies = np.stack((np.pad(start, 1), np.zeros_like(up)))
    neighbours = sliding_window_view(copies, 3, axis=1)
    end, average = np.zeros_like(up), np.zeros_like(up)
    low, high = 1, len(up) - 1
    for count, (chance, share) in enumerate(zip(chances, shares, strict=True)):
        now = count % 2
        p = copies[now]
        if count % TRIM_EVERY == 0:
            held = low + np.flatnonzero(p[low:high] > NEGLIGIBLE)
            first, last = int(held[0]), int(held[-1]) + 1
            copies[:, low:first] = copies[:, last:high] = 0
            low, high = max(first - TRIM_EVERY, 1), min(last + TRIM_EVERY, len(p) - 1)
        here = slice(low, high)
        if chance > NEGLIGIBLE:
            end[here] += chance * p[here]
        if share > NEGLIGIBLE:
            average[here] += p[here] if share == 1 else share * p[here]
        np.vecdot(inflows[low - 1 : high - 1], neighbours[now, low - 1 : high - 1], out=copies[1 - now, here])
    return end[1:-1] / end.sum(), average[1:-1] / average.sum()


def decimals(p: Vector) -> list[D]:
    """The same values, without the zeros at the end. Two float64s hold a long double's digits."""
    p = p[: np.flatnonzero(p)[-1] + 1]
    rounded = p.astype(float)
    rests = (p - rounded).astype(float)
    return [D(x) + D(rest) if x else ZERO for x, rest in zip(rounded.tolist(), rests.tolist(), strict=True)]


def birth_death(start: list[D], rates: Rates, t: float, stops: Collection[int] = ()) -> tuple[list[D], list[D]]:
    """The distribution at t and its average, for a chain that stays for good at any level in `stops`.

    Births must not rise with the level.
    """
    if np.finfo(np.longdouble).eps > 1e-18:
        raise RuntimeError("this oracle needs a long double wider than float64, as on Linux")
    fastest = rates(np.zeros(1, np.longdouble))[0][0]
    levels = np.arange(len(start) + most_events(float(fastest * t)), dtype=np.longdouble)
    births, deaths = rates(levels)
    stopped = np.isin(levels, list(stops))
    births[stopped] = deaths[stopped] = births[-1] = 0
    p = np.zeros_like(levels)
    p[: len(start)] = [np.longdouble(str(q)) if q else 0 for q in start]
    end, average = advance(p, births, deaths, t)
    return decimals(end), decimals(average)


def uniformized(
    start: list[D], lam: float, mu: float, t: float, servers: int, capacity: int | None, stops: Collection[int] = ()
) -> Law:
    """M/M/c/K, like `oracle.kolmogorov`."""
    p, average = birth_death(start, queue(lam, mu, servers, capacity), t, stops)
    extra = {"emptying": D(mu) * sum(p[1:2], ZERO)}
    return Law(p, D(mu), servers, capacity, extra, average=Law(average, D(mu), servers, capacity))


def worst_difference(rows: int) -> D:
    """The largest relative difference from oracle.py in a probability above 1e-25, on small chains."""
    r, worst = Random(1), ZERO
    for _ in range(rows):
        servers, mu = r.randint(1, 30), r.uniform(0.5, 2)
        lam, capacity = r.uniform(0.1, 2) * servers * mu, r.choice((None, servers + r.randint(0, 30)))
        chain = point(r.randint(0, 60)), lam, mu, r.uniform(1, 60) / (lam + servers * mu), servers, capacity
        stops = r.choice(((), (0,), (r.randint(1, 60),)))
        got, want = uniformized(*chain, stops), kolmogorov(*chain, None, stops)
        assert got.average and want.average
        for ours, theirs in (got, want), (got.average, want.average):
            errors = (abs(ours.measure(f"p_eq:{n}") / q - 1) for n, q in enumerate(theirs.p) if q > D("1e-25"))
            worst = max(worst, *errors)
    return worst


if __name__ == "__main__":
    difference = worst_difference(20)
    print(f"the two oracles differ by at most {difference:.1e} of a probability")
    sys.exit(difference > D("1e-15"))
