"""score on a dict of columns, and grid, which makes one. The steady mean is rho / (1 - rho)."""

import itertools
import math

import mm1filter
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest


def test_columns_come_back_as_they_were():
    columns = {"lambda": [0.5, "0.75", None], "mu": np.ones(6, ">f4")[::2], "t": math.inf, 7: (object(), 1, "a")}
    scored = mm1filter.score(columns, "mean", quiet=True)
    assert list(scored) == [*columns, "mean"] and "mean" not in columns
    assert all(scored[key] is columns[key] for key in columns)
    np.testing.assert_allclose(scored["mean"], [1, 3, math.nan], rtol=1e-11)


def test_skipped_rows_leave_every_kind_of_column():
    kinds = [list, np.array, pl.Series, pa.array, lambda values: pd.Series(values, index=[2, 1, 0])]
    columns = {"lambda": [-1, 0.5, 0.75], "site": "north"} | {i: kind([1, 2, 3]) for i, kind in enumerate(kinds)}
    scored = mm1filter.score(columns, "mean", set={"mu": 1, "t": math.inf}, on_error="skip", quiet=True)
    for i in range(len(kinds)):
        assert type(scored[i]) is type(columns[i]) and np.asarray(scored[i]).tolist() == [2, 3]
    assert scored["site"] == "north" and scored["mean"].flags.writeable


def test_lone_values_are_one_row():
    scored = mm1filter.score({"lambda": 0, "mu": 1, "i": 1, "t": np.timedelta64(2, "h")}, "mean", unit="h")
    assert scored["mean"].tolist() == pytest.approx([math.exp(-2)], rel=1e-11)


@pytest.mark.parametrize(
    "mu, message", [([1], "differ in length: 2 and 1"), (np.ones((2, 2)), "2 dimensions"), ([1.5, True], "row 2: mu")]
)
def test_bad_columns(mu, message):
    with pytest.raises(mm1filter.DataError, match=message):
        mm1filter.score({"lambda": [0.5, 0.5], "mu": mu, "t": 1})


def test_grid():
    columns = mm1filter.grid({"-site": '007,"a,b"'}, lambda_="0.1:0.3:0.1", mu=1, t=[1 / 3, math.inf], capacity='2,""')
    assert list(columns) == ["-site", "lambda", "mu", "t", "capacity"]
    want = itertools.product(["007", "a,b"], [0.1, 0.2, 0.3], [1], [1 / 3, math.inf], [2, math.nan])
    np.testing.assert_equal(list(zip(*columns.values(), strict=True)), list(want))


def test_a_grid_is_scored():
    rates = np.linspace(0, 0.9, 20_000)
    scored = mm1filter.score(mm1filter.grid(rho=rates, mu="1", t="inf"), "mean")
    np.testing.assert_allclose(scored["mean"], rates / (1 - rates), rtol=1e-11)


def test_grids_without_values():
    assert [len(column) for column in mm1filter.grid(a=[], b="1:3").values()] == [0, 0]
    with pytest.raises(mm1filter.UsageError, match="a range is START:STOP"):
        mm1filter.grid(a="1:x")
