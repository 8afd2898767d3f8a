"""Stands for scripts written against release 0.1.0: do not edit it to follow a change in the package.

The numbers are that release's. One that is corrected on purpose gets its reason in a comment beside it.
"""

import inspect
import math
import subprocess
import warnings

import mm1filter
import mm1filter.spark
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

# patience, Agents and calls are the script's own columns, whatever a later release makes of those names.
ROWS = {
    "lambda": [0.9, 7.0],
    "mu": [1.0, 1.0],
    "servers": [1, 8],
    "t": [10.0, math.inf],
    "patience": [2.0, 3.0],
    "Agents": ["Ann", "Bo"],
    "calls": [50, 60],
}
DAY = {"site": ["a", "b", "a"], "duration": [5, 5, 5], "lambda": [3, 1, 6], "mu": [1, 1, 1]}
BAD = {"lambda": [0.9, -1.0], "mu": [1.0, 1.0], "t": [10.0, 10.0]}
MEANS = [2.5306951475059787, 11.447212122755005]

# Later releases warn of more columns.
pytestmark = pytest.mark.filterwarnings("ignore::mm1filter.ScoreWarning")


def close_to(values):
    return pytest.approx(values, rel=1e-9, abs=1e-9)


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pa.table, pa.record_batch])
def test_each_kind_of_frame(make):
    frame = make(ROWS)
    scored = mm1filter.score(frame)
    assert type(scored) is type(frame)
    columns = pa.table(scored).to_pydict()
    assert list(columns) == [*ROWS, "mean", "sd", "mean_q", "p_empty"]
    assert {name: columns[name] for name in ROWS} == ROWS
    assert columns["mean"] == close_to(MEANS)


def test_choosing_columns():
    frame = pd.DataFrame({"id": ["a"], "rate": [0.9]}, index=[7])
    scored = mm1filter.score(
        frame, ["mean", "p_ge:3"], set={"mu": 1, "t": 10}, col={"lambda": "rate"}, keep=["id"], prefix="new_", threads=1
    )
    assert list(scored.columns) == ["id", "new_mean", "new_p_ge_3"]
    assert scored.loc[7, "new_p_ge_3"] == close_to(0.4143727633714154)


def test_the_papers_rule():
    frame = pa.table({"lambda": [0.8], "mu": [1], "t": [10], "i": [4]})
    scored = mm1filter.score(frame, measures="mean", method="gauss-legendre", nodes=40, max_work=1e9)
    assert scored["mean"].to_pylist() == close_to([3.2232442793096086])


def test_solving_a_schedule():
    scored = mm1filter.score(
        pl.DataFrame(DAY), "mean_wait_avg", schedule=True, by="site", solve="servers", targets=["mean_wait_avg<=0.1"]
    )
    assert scored["solved_servers"].to_list() == [5, 3, 8]
    assert scored["mean_wait_avg"].to_list() == close_to([0.0537686593498, 0.0269511139288, 0.0838874137046])


def test_batches():
    batches = mm1filter.score_batches(pa.table(ROWS).to_batches(1), "mean", keep=[])
    assert pa.Table.from_batches(batches).to_pydict() == {"mean": close_to(MEANS)}


def test_bad_rows():
    with pytest.raises(mm1filter.DataError):
        mm1filter.score(pa.table(BAD))
    kept = mm1filter.score(pa.table(BAD), "mean", on_error="keep")
    assert kept["mean"].is_null().to_pylist() == [False, True]
    assert kept["error"].is_null().to_pylist() == [True, False]
    with pytest.warns(mm1filter.ScoreWarning):
        assert len(mm1filter.score(pa.table(BAD), on_error="skip")) == 1
    with warnings.catch_warnings(action="error"):
        assert len(mm1filter.score(pa.table(BAD), on_error="skip", quiet=True)) == 1


def test_exceptions():
    with pytest.raises(mm1filter.UsageError):
        mm1filter.score(pa.table(ROWS), "no_such_measure")
    with pytest.raises(TypeError):
        mm1filter.score(42)
    for error in (mm1filter.DataError, mm1filter.UsageError):
        assert issubclass(error, mm1filter.Error) and issubclass(error, ValueError)
    assert issubclass(mm1filter.ScoreWarning, UserWarning)


def test_binary_path():
    assert subprocess.check_output([mm1filter.binary_path(), "--version"], text=True).startswith("mm1filter ")


@pytest.mark.parametrize(
    ("function", "first", "more"),
    [
        (mm1filter.score, "frame", {}),
        (mm1filter.score_batches, "batches", {}),
        (mm1filter.spark.score, "df", {"order_by": None}),
    ],
)
def test_arguments_and_defaults(function, first, more):
    unset = ["measures", "set", "col", "keep", "prefix", "nodes", "max_work", "by", "solve", "targets", "threads"]
    released = dict.fromkeys(unset) | {"on_error": "stop", "method": "auto", "schedule": False, "quiet": False} | more
    signature = inspect.signature(function)
    assert list(signature.parameters)[:2] == [first, "measures"]
    call = signature.bind(None)
    call.apply_defaults()
    assert {name: call.arguments[name] for name in released} == released
