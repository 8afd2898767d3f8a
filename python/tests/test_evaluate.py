"""evaluate. With mu = 1, the steady M/M/1 queue has mean rho / (1 - rho) and P(L >= n) = rho ** n."""

import math
import re
from datetime import timedelta
from fractions import Fraction

import mm1filter
import numpy as np
import pandas as pd
import polars as pl
import pytest
from mm1filter import DataError, UsageError, evaluate

STEADY = {"mu": 1, "t": math.inf}

pytestmark = pytest.mark.filterwarnings("error::mm1filter.ScoreWarning")


def assert_close(got, want):
    assert np.shape(got) == np.shape(want)
    np.testing.assert_allclose(got, want, rtol=1e-9, atol=0)


def erlang_b(load, servers):
    return load**servers / math.factorial(servers) / sum(load**n / math.factorial(n) for n in range(servers + 1))


def test_broadcasting():
    """With a server for everybody, each customer leaves at rate mu."""
    rates = np.arange(12.0).reshape(3, 4).T[::2, :, None]
    times, initial = np.array([0.1, 2], np.float32), np.array([[0], [1], [5]], ">u2")
    mean = evaluate("mean", arrival_rate=rates, mu=2, t=times, i=initial, servers=math.inf)
    left = np.exp(-2 * times.astype(float))
    assert_close(mean, rates / 2 * (1 - left) + initial * left)
    assert type(mean) is np.ndarray and mean.dtype == np.float64 and mean.flags.writeable


@pytest.mark.parametrize("rate", [{"lambda_": 0.75}, {"lambda": np.array(0.75)}, {"rho": Fraction(3, 4)}])
def test_scalars_give_a_float(rate):
    mean = evaluate("mean", **rate, **STEADY)
    assert type(mean) is float
    assert_close(mean, 3)


def test_no_elements():
    assert evaluate("mean", lambda_=np.empty((0, 1)), mu=[1, 2], t=1).shape == (0, 2)


def test_a_list_gives_a_dict_and_arguments_broadcast():
    rho, n = np.array([[0.5], [0.8]]), np.arange(3)
    results = evaluate(["p_ge:n", "p_ge:2", "mean", "p_ge:n"], lambda_=rho, n=n, **STEADY)
    assert list(results) == ["p_ge:n", "p_ge:2", "mean"]
    assert_close(results["p_ge:n"], rho**n)
    assert_close(results["p_ge:2"], np.tile(rho**2, 3))


@pytest.mark.parametrize(
    "capacity",
    [
        [1, math.nan, math.inf],
        [1, None, math.inf],
        ["1", " N/A", "inf"],
        pd.Series([1, None, math.inf], index=[9, 8, 7], dtype="Float64"),
        pl.Series([1, None, math.inf], dtype=pl.Float32),
    ],
)
def test_a_missing_value_gives_nan_and_not_a_simpler_model(capacity):
    assert_close(evaluate("mean", lambda_=0.5, capacity=capacity, **STEADY), [1 / 3, math.nan, 1])


def test_masks_are_joined():
    rates, mu = np.ma.array([0.5, -1], mask=[False, True]), np.ma.array([[1], [0]], mask=[[False], [True]])
    mean = evaluate("mean", lambda_=rates, mu=mu, t=math.inf)
    assert mean.mask.tolist() == [[False, True], [True, True]]
    assert_close(mean[0, 0], 1)


@pytest.mark.parametrize(
    "times, minutes",
    [
        (np.array([1, "NaT", 2], "timedelta64[m]"), [1, math.nan, 2]),
        (pd.Series(pd.to_timedelta(["90s", None])), [1.5, math.nan]),
        ([timedelta(seconds=1.125), "30s", 2, pd.NaT], [1.125 / 60, 0.5, 2, math.nan]),
        ([np.timedelta64(30, "s"), 2], [0.5, 2]),
    ],
)
def test_lengths_of_time(times, minutes):
    assert_close(evaluate("mean", lambda_=0, mu=1, i=1, t=times, unit="min"), np.exp(-np.array(minutes)))


@pytest.mark.parametrize(
    "measure, keywords, want",
    [
        ("mean", {"patience": 1}, 0.5),  # all leave at rate 1, as if each had a server
        ("mean", {"sources": 1}, 1 / 3),
        ("p_lost", {"agents": 2, "waiting_room": 0}, erlang_b(0.5, 2)),
        ("p_ge:sources", {"sources": 1}, 1 / 3),
    ],
)
def test_what_is_given_is_read(measure, keywords, want):
    assert_close(evaluate(measure, lambda_=0.5, **STEADY, **keywords), want)


def test_solving():
    goals = [0.2, 0.03, 0.001]
    least = [next(c for c in range(99) if erlang_b(3, c) <= goal) for goal in goals]
    question = {"lambda_": 3, "waiting_room": 0, "solve": "servers", "targets": "p_lost<=goal", "goal": goals}
    results = evaluate(["p_lost", "solved_staff", "solved_servers"], **question, **STEADY, shrinkage=0.5)
    assert results["solved_servers"].tolist() == least
    assert results["solved_staff"].tolist() == [2 * c for c in least]
    assert_close(results["p_lost"], [erlang_b(3, c) for c in least])
    assert_close(evaluate("solved_lambda", solve="lambda_", targets="mean<=3", **STEADY), 0.75)


@pytest.mark.parametrize(
    "measure, keywords, message",
    [
        ("mean", {"patiense": 1}, 'the keyword "patiense" is not a parameter'),
        ("p_ge:2", {"n": []}, 'the keyword "n" is not a parameter'),
        ("p_ge:n", {}, 'no keyword "n" is given'),
        ("mean", {"rho": 0.5}, "lambda_ and rho both give lambda"),
        ("mean", {"lambda": 0.5}, "lambda_ and lambda both give lambda"),
        ("mean", {"duration": 1}, "duration: it serves only with arrivals"),
        ("mean", {"shrinkage": 0.3, "quiet": True}, 'shrinkage changes nothing without solve="servers"'),
        ("mean", {"burst_time": 1}, "burst_lambda is lacking"),
        ("solved_mu", {"solve": "servers", "targets": "mean_q<=1"}, 'ask for "solved_servers"'),
        ("mean", {"i": [1, 2], "servers": [1, 2, 3]}, "i (2,), servers (3,)"),
        ("mean", {"patience": None}, "patience is None"),
        ("mean", {"i": [True]}, "i must be real numbers or lengths of time, not bool"),
        ("mean", {"i": 1j}, "not complex128"),
        ("mean", {"patience": np.timedelta64(1, "M")}, "patience: a timedelta64 must be in a unit"),
        ("mean", {"on_error": "skip"}, '"stop" or "keep"'),
        ("mean,sd", {}, "give several as a list"),
    ],
)
def test_refusals(measure, keywords, message):
    with pytest.raises(UsageError, match=re.escape(message)):
        evaluate(measure, lambda_=0.5, **STEADY, **keywords)


def test_a_lacking_parameter():
    with pytest.raises(DataError, match="^evaluate needs t for the elapsed time: t=math.inf is the steady state$"):
        evaluate("mean", lambda_=1, mu=2)


def test_a_bad_element_is_named_by_keyword_and_index():
    keywords = {"arrival_rate": [[math.nan], [0.5]], "service_rate": [1, 2, -1], "t": math.inf}
    with pytest.raises(DataError, match=r'^at index \(1, 2\): service_rate is "-1.*on_error="keep" gives NaN'):
        evaluate("mean", **keywords)
    with pytest.warns(mm1filter.ScoreWarning, match=r"^1 element with a bad value got NaN \(at index \(1, 2\)"):
        assert_close(evaluate("mean", **keywords, on_error="keep"), [[math.nan] * 3, [1, 1 / 3, math.nan]])
    with pytest.raises(DataError, match='^lambda_ is "-1'):
        evaluate("mean", lambda_=-1, **STEADY)
