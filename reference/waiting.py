"""One admitted customer, followed event by event through the number ahead, in long double."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np
from uniformization import NEGLIGIBLE, Vector, most_events, poisson

DRAINED = 1e-26  # the customer is followed until the chance of still waiting is below this


class Customer:
    """Finds each level with the chances `found`. With n ahead, one of those leaves at the rate `deaths[n]`."""

    def __init__(self, found: Vector, deaths: Vector, working: int, mu: float, impatience: np.longdouble) -> None:
        self.at_once, self.mu, self.impatience = found[:working].sum(), np.longdouble(mu), impatience
        held = np.flatnonzero(found[working:] > NEGLIGIBLE)
        places = slice(working, working + (int(held[-1]) + 1 if len(held) else 0))
        self.found, self.moving = found[places], deaths[places]
        self.endless = not working and not impatience
        self.pace = max(self.moving.max(initial=0) + impatience, self.mu)

    @cached_property
    def outcomes(self) -> dict[str, np.longdouble]:
        """Chances and means, by conditioning on the first event at each place in the line."""
        totals = np.array([self.at_once, 0, 0, 0])
        served, abandoned, wait, served_wait = np.array([1, 0, 0, 0], np.longdouble)
        if self.endless:
            served, wait, served_wait = np.array([0, math.inf, math.inf], np.longdouble)
            return {"served": served, "abandoned": abandoned, "wait": wait, "served_wait": served_wait}
        for chance, moving in zip(self.found, self.moving, strict=True):
            leaving = moving + self.impatience
            served, abandoned = moving * served / leaving, (self.impatience + moving * abandoned) / leaving
            wait, served_wait = (1 + moving * wait) / leaving, (served + moving * served_wait) / leaving
            totals += chance * np.array([served, abandoned, wait, served_wait])
        return dict(zip(("served", "abandoned", "wait", "served_wait"), totals, strict=True))

    @cached_property
    def history(self) -> dict[str, Vector]:
        """After each count of events, the chance of waiting, of being in the system, and of having started."""
        p, moving = self.found.copy(), self.moving / self.pace
        staying, lasting = (self.pace - (self.moving + self.impatience)) / self.pace, 1 - self.mu / self.pace
        in_service = started = self.at_once
        counts, low, high = [], 0, len(p)
        while (waiting := p[low:high].sum()) > DRAINED:
            counts.append((waiting, waiting + in_service, started))
            held = low + np.flatnonzero(p[low:high] > NEGLIGIBLE)
            low, high = max(int(held[0]) - 1, 0), int(held[-1]) + 1
            moved = p[low:high] * moving[low:high]
            p[low:high] *= staying[low:high]
            p[low : high - 1] += moved[1:]
            starting = moved[0] * (low == 0)
            in_service, started = in_service * lasting + starting, started + starting
        for _ in range(most_events(most_events(len(counts)) + 200) - len(counts)):
            counts.append((waiting * 0, in_service, started))
            in_service *= lasting
        self.horizon = np.longdouble(most_events(sum(count[0] > 0 for count in counts)) + 100) / self.pace
        return dict(zip(("waiting", "present", "started"), np.array(counts).T, strict=True))

    def chance(self, state: str, w: float | np.longdouble) -> np.longdouble:
        """The chance of a state of `history` at the time w after arrival."""
        if self.endless:
            return np.longdouble(state != "started")
        by_count = self.history[state]
        time = min(np.longdouble(w), self.horizon)  # by then nobody waits, and only services end
        chances = poisson(self.pace * time)
        decay = np.exp(-self.mu * (w - time)) if state == "present" else 1
        return np.longdouble(chances @ by_count[: len(chances)] * decay)

    def time_until(self, state: str, tail: np.longdouble) -> np.longdouble:
        """The least time at which the chance of `waiting`, or of being `present`, is down to the tail."""
        if self.endless:
            return np.longdouble(math.inf)
        if self.chance(state, 0) <= tail:
            return np.longdouble(0)
        low, high = np.longdouble(0), 1 / self.pace
        while self.chance(state, high) > tail:
            low, high = high, 2 * high
        while high - low > 1e-16 * high:
            middle = (low + high) / 2
            low, high = (middle, high) if self.chance(state, middle) > tail else (low, middle)
        return high
