import datetime
import math

import mm1filter
import pyarrow as pa
import pytest


def test_timestamps_give_durations_and_gaps():
    starts = [datetime.datetime(2026, 3, 1, hour, tzinfo=datetime.UTC) for hour in (9, 10, 13)]
    table = pa.table({"at": starts, "service_time (h)": [1.0] * 3})
    scored = mm1filter.score(table, ["mean"], set={"lambda": 0, "i": 1}, schedule=True, start="at")
    assert scored["mean"].to_pylist() == pytest.approx([math.exp(-hours) for hours in (1, 2, 5)])
