"""Schedules whose callers are followed, and bounds from columns."""

import math

import mm1filter
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from arrow_tables import as_table

RELIEF = {"duration": [60, 60, 600], "arrivals": [8, 8, 0], "service_time": [20, 20, None], "servers": [2, 6, 6]}


@pytest.mark.parametrize("kind", [pa.table, pd.DataFrame, pl.DataFrame])
def test_callers_are_followed_into_a_quiet_night(kind):
    with pytest.warns(mm1filter.ScoreWarning, match="1 row with no service_time"):
        scored = as_table(mm1filter.score(kind(RELIEF), ["asa", "service_level:30"], schedule=True, keep=[]))
    first, _, night = scored.to_pylist()
    assert first == pytest.approx({"asa": 7.55179, "service_level_30": 0.955625}, rel=1e-6)
    assert night == {"asa": None, "service_level_30": None}


@pytest.mark.parametrize("rule, left", [(None, 3), ("requeue", 3), ("finish", 1)])
def test_shift_end(rule, left):
    day = pa.table({"servers": [3, 1]})
    options = {"set": {"lambda": 0, "mu": 1, "duration": 0, "i": 3}, "schedule": True, "shift_end": rule}
    assert mm1filter.score(day, "mean", **options)["mean"].to_pylist() == pytest.approx([3, left])
    batches = mm1filter.score_batches(day.to_batches(1), "mean", **options)
    assert pa.Table.from_batches(batches)["mean"].to_pylist() == pytest.approx([3, left])


def test_shift_end_needs_a_schedule():
    with pytest.raises(mm1filter.UsageError, match="`shift_end` needs schedule=True"):
        mm1filter.score(pa.table(RELIEF), shift_end="finish")


def test_a_bound_from_a_column():
    goals = pd.DataFrame({"arrivals": 100, "duration": 1800, "service_time": 180, "goal": [0.79, 0.8, 0.9, None]})
    with pytest.warns(mm1filter.ScoreWarning, match="goal is missing"):
        scored = mm1filter.score(goals, "asa", set={"t": math.inf}, solve="servers", targets="service_level:20>=goal")
    assert scored["solved_servers"].tolist() == pytest.approx([13, 14, 15, math.nan], nan_ok=True)


def test_a_backlog_far_larger_than_a_pipe_holds():
    """The first row is final only after the last, so nothing comes back until all has been sent."""
    relief = pa.table({**RELIEF, "service_time": [20] * 3, "site": ["a"] * 3, "note": [""] * 3}).to_batches(1)
    quiet = {"duration": 1, "arrivals": 0, "service_time": 20, "servers": 1, "site": "b", "note": "x" * 1000}
    between = pa.RecordBatch.from_pylist([quiet] * 100, relief[0].schema)
    batches = [relief[0], *[between] * 100, *relief[1:]]
    scored = pa.Table.from_batches(mm1filter.score_batches(batches, "asa", schedule=True, by="site"))
    assert scored.drop_columns("asa").equals(pa.Table.from_batches(batches))
    assert scored["asa"][0].as_py() == pytest.approx(7.55179, rel=1e-6)
