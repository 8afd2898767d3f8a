"""pandas, Polars, pyarrow and DuckDB write the inputs, and must read the outputs back equal.

Every scenario is a steady state, whose mean is lambda / (mu - lambda).
"""

import datetime as dt
import io
import json
import pathlib
from decimal import Decimal

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import polars.testing
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from pyarrow import feather

STEADY = ("--set", "t=inf", "-m", "mean")
RATES = {"lambda": [1.0, 3.0, None], "mu": [2, 4, 5]}
MEANS = [1.0, 3.0, None]


def pandas_frame():
    columns = RATES | {
        "grade": pd.Categorical(["mid", None, "low"], categories=["low", "unused", "mid"], ordered=True),
        "count": pd.array([1, None, 2**62], dtype="Int64"),
        "flag": pd.array([True, None, False], dtype="boolean"),
        "naive": pd.to_datetime(["2024-03-31 02:30:00.123456789", None, "1960-01-01 00:00:00.0"]),
        "zoned": pd.date_range("2024-10-27", periods=3, freq="2h", tz="Europe/Amsterdam"),
        "wait": pd.to_timedelta([1, None, -90], unit="s"),
        "period": pd.period_range("2024-01", periods=3, freq="M"),
        "code": ["007", "=1+1", None],
    }
    return pd.DataFrame(columns)


INDEXES = [
    pd.RangeIndex(3),
    pd.RangeIndex(10, 40, 10, name="step"),
    pd.Index(["x", "y", "z"], name="site"),
    pd.MultiIndex.from_tuples([("a", 1), ("a", 2), ("b", 1)]),
]


@pytest.mark.parametrize("index", INDEXES)
@pytest.mark.parametrize("source", ["parquet", "feather"])
@pytest.mark.parametrize("target", ["parquet", "feather"])
def test_pandas(mm1filter, index, source, target):
    frame = pandas_frame().set_index(index)
    getattr(frame, f"to_{source}")(f"in.{source}")
    mm1filter(*STEADY, f"in.{source}", "-o", f"out.{target}")
    before = getattr(pd, f"read_{source}")(f"in.{source}")
    pd.testing.assert_frame_equal(getattr(pd, f"read_{target}")(f"out.{target}"), before.assign(mean=MEANS))


def test_pandas_csv(mm1filter):
    frame = pd.DataFrame(RATES | {"note": ['a "b"', "c,d", "e\nf"]})
    for options in ({}, {"sep": ";", "decimal": ","}, {"sep": "\t", "encoding": "utf-16"}):
        frame.to_csv("in.csv.gz", **options)
        mm1filter(*STEADY, "in.csv.gz", "-o", "out.csv.gz")
        pd.testing.assert_frame_equal(pd.read_csv("out.csv.gz", index_col=0, **options), frame.assign(mean=MEANS))


POLARS = {
    "parquet": (pl.DataFrame.write_parquet, pl.read_parquet),
    "arrow": (pl.DataFrame.write_ipc, pl.read_ipc),
    "arrows": (pl.DataFrame.write_ipc_stream, pl.read_ipc_stream),
}


@pytest.mark.parametrize("source", POLARS)
@pytest.mark.parametrize("target", POLARS)
def test_polars(mm1filter, source, target):
    columns = RATES | {
        "text": ["short", "longer than the twelve bytes of a view", None],
        "blob": [b"\xff\x00", None, b""],
        "kind": pl.Series(["b", "a", None], dtype=pl.Categorical),
        "grade": pl.Series(["mid", None, "low"], dtype=pl.Enum(["low", "unused", "mid"])),
        "grades": pl.Series([["mid"], None, []], dtype=pl.List(pl.Enum(["low", "mid"]))),
        "tags": [["a", None], [], None],
        "pair": pl.Series([[1, 2], [3, 4], [5, 6]], dtype=pl.Array(pl.UInt8, 2)),
        "record": [{"n": 1, "s": "x"}, None, {"n": None, "s": "y"}],
        "wait": [dt.timedelta(days=1), None, dt.timedelta(microseconds=-1)],
        "day": [dt.date(2024, 2, 29), None, dt.date(1, 1, 1)],
        "clock": [dt.time(8, 30), None, dt.time(23, 59, 59, 999999)],
        "price": [Decimal("1.10"), None, Decimal("-0.01")],
        "nothing": [None, None, None],
    }
    frame = pl.DataFrame(columns)
    POLARS[source][0](frame, f"in.{source}")
    scored = mm1filter(*STEADY, "--to", target, stdin=pathlib.Path(f"in.{source}").read_bytes())
    polars.testing.assert_frame_equal(POLARS[target][1](io.BytesIO(scored)), frame.with_columns(mean=pl.Series(MEANS)))


def arrow_table():
    columns = RATES | {
        "map": pa.array([[("a", 1), ("b", None)], None, []], pa.map_(pa.string(), pa.int32())),
        "nested": pa.array([[{"x": [1.5]}], [], None]),
        "view": pa.array(["a", None, "b" * 40], pa.string_view()),
        "large": pa.array([["a"], None, []], pa.large_list(pa.large_string())),
        "u64": pa.array([2**64 - 1, 0, None], pa.uint64()),
        "half": pa.array(np.array([0.5, 1, 2], np.float16)),
        "wide": pa.array([Decimal("1" * 50), None, Decimal(0)], pa.decimal256(60, 2)),
        "fixed": pa.array([b"ab", None, b"cd"], pa.binary(2)),
        "wait": pa.array([1, None, -1], pa.duration("ns")),
        "stamp": pa.array([1, None, -1], pa.timestamp("us", "Asia/Kolkata")),
    }
    table = pa.table(columns, metadata={"study": "made up"})
    return table.cast(table.schema.set(1, table.field(1).with_metadata({"unit": "per hour"})))


@pytest.mark.parametrize("rows", [3, 0])
@pytest.mark.parametrize(("target", "codec"), [("parquet", "snappy"), ("parquet", "zstd"), ("arrow", "lz4")])
def test_pyarrow(mm1filter, rows, target, codec):
    table = arrow_table().slice(0, rows)
    feather.write_feather(table, "in.feather", compression="zstd", chunksize=2)
    mm1filter(*STEADY, "in.feather", "-o", f"out.{target}", "--compression", codec)
    scored = pq.read_table("out.parquet") if target == "parquet" else feather.read_table("out.arrow")
    assert scored.equals(table.append_column("mean", pa.array(MEANS[:rows], pa.float64())))
    assert scored.schema.metadata[b"study"] == b"made up"
    assert scored.field("mu").metadata[b"unit"] == b"per hour"


@pytest.mark.parametrize("target", POLARS)
def test_dictionaries_that_change(mm1filter, target):
    words = [["a", "b"], ["c", "a"], ["d", None]]
    batches = [pa.record_batch({"word": pa.array(w).dictionary_encode()}) for w in words]
    with pa.ipc.new_stream("in.arrows", batches[0].schema) as writer:
        for batch in batches:
            writer.write(batch)
    mm1filter(*STEADY, "--set", "lambda=1", "--set", "mu=2", "in.arrows", "-o", f"out.{target}")
    read = {"parquet": pq.read_table, "arrow": feather.read_table, "arrows": lambda p: pa.ipc.open_stream(p).read_all()}
    want = [word for pair in words for word in pair]
    assert read[target](f"out.{target}")["word"].to_pylist() == want
    assert POLARS[target][1](f"out.{target}")["word"].to_list() == want


def test_nested_values_are_json_in_csv(mm1filter):
    pq.write_table(arrow_table().select(["lambda", "mu", "nested"]), "in.parquet")
    scored = pd.read_csv(io.BytesIO(mm1filter(*STEADY, "in.parquet", "--to", "csv")))
    assert [json.loads(cell) for cell in scored["nested"][:2]] == [[{"x": [1.5]}], []]


def test_duckdb(mm1filter):
    duckdb.sql("""
        copy (select n, n % 3 as part, 0.75::decimal(4, 2) as lambda, 1::tinyint as mu, [n, null] as list,
                     {'a': n} as record, map {'k': n} as lookup, md5(n::text)::uuid as id, '{"a": 1}'::json as doc,
                     timestamp '2024-01-01' + to_seconds(n) as stamp
              from range(300000) t(n)) to 'in.parquet'""")
    mm1filter(*STEADY, "in.parquet", "-o", "out.parquet")
    want, got = duckdb.sql("select *, 3::double as mean from 'in.parquet'"), duckdb.sql("from 'out.parquet'")
    assert (got.columns, got.types) == (want.columns, want.types)
    assert got.count("*").fetchall() == [(300000,)]
    assert got.except_(want).fetchall() == []

    duckdb.sql("copy (select n, part, \"lambda\", mu from 'in.parquet') to 'parts' (format parquet, partition_by part)")
    mm1filter(*STEADY, "parts", "-o", "out.parquet")
    assert duckdb.sql("select count(*) from 'out.parquet' where part = n % 3 and mean = 3").fetchall() == [(300000,)]


def test_text_keeps_what_a_number_would_lose(mm1filter):
    scored = mm1filter(*STEADY, "--to", "parquet", stdin=b"zip,n,lambda,mu\n007,1,1,2\n12,NA,3,4\n")
    assert pq.read_table(io.BytesIO(scored)).to_pydict() == {
        "zip": ["007", "12"],
        "n": [1, None],
        "lambda": [1, 3],
        "mu": [2, 4],
        "mean": [1, 3],
    }
