"""Lengths of time, in the forms that Arrow and the binary take."""

from datetime import timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import UsageError


def in_arrow_unit(times: NDArray[Any]) -> NDArray[Any]:
    """Return timedelta64 values in a unit that Arrow has."""
    unit, _ = np.datetime_data(times.dtype)
    if unit in ("W", "D", "h", "m"):
        unit = "s"
    if unit not in ("s", "ms", "us", "ns") and not np.isnat(times).all():
        raise UsageError(f"a timedelta64 must be in a unit from weeks to nanoseconds, not {times.dtype}")
    return times.astype(f"timedelta64[{unit if unit in ('s', 'ms', 'us') else 'ns'}]", copy=False)


def time_text(time: "timedelta | np.timedelta64") -> str:
    """Return the length in seconds, with its unit."""
    if isinstance(time, timedelta):
        seconds = time / timedelta(seconds=1) + getattr(time, "nanoseconds", 0) / 1e9  # pandas has those too
    else:
        seconds = float(in_arrow_unit(np.asarray(time)) / np.timedelta64(1, "s"))
    text = np.format_float_positional(seconds, trim="-")
    # Before exactly three digits a point could mark thousands, so the binary refuses it.
    return text + ("0s" if text[-4:-3] == "." else "s")
