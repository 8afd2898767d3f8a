"""From Parquet to Parquet, bad rows are marked or dropped, and only row groups that lose rows are rewritten."""

from pathlib import Path

import parquet_checks as check
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from parquet_checks import DUCKDB, READERS, STEADY
from parquet_footer import ParquetFile
from parquet_layouts import GROUP, PYARROW, ROWS, study, with_bad_rows

IN, OUT, WANT = "in.parquet", "out.parquet", "want.parquet"
SKIP = (*STEADY, "--on-error", "skip")


def assert_rows(layout, rows):
    """The output holds these rows of the study, under the input's schema."""
    table = study().take(pa.array(rows, pa.int64()))
    PYARROW[layout](WANT, table)
    check.assert_same_values(WANT, OUT)
    check.assert_measure(OUT, "mean", check.steady_means(table))
    check.assert_same_schema(IN, OUT)


def test_keep_adds_an_error_column(mm1filter):
    bad = 0, 250, ROWS - 1
    PYARROW["bloom filters"](IN, with_bad_rows(*bad))
    mm1filter(*STEADY, "--on-error", "keep", IN, "-o", OUT)
    errors = pq.read_table(OUT)["error"]
    assert errors.type == pa.string()
    assert tuple(row for row, text in enumerate(errors.to_pylist()) if text) == bad
    assert "lambda" in errors[0].as_py()
    assert pl.read_parquet(OUT)["error"].to_list() == errors.to_pylist()
    assert [text for (text,) in DUCKDB.sql(f"select error from '{OUT}'").fetchall()] == errors.to_pylist()
    means = [None if row in bad else mean for row, mean in enumerate(check.steady_means(study()))]
    check.assert_measure(OUT, "mean", means)
    check.assert_same_values(IN, OUT)
    check.assert_copied([IN], OUT)


@pytest.mark.parametrize("layout", PYARROW)
def test_skip_rewrites_only_groups_that_lose_rows(mm1filter, layout):
    bad = GROUP, GROUP + 2, GROUP + 3, GROUP + 149, 2 * GROUP - 1
    PYARROW[layout](IN, with_bad_rows(*bad))
    mm1filter(*SKIP, IN, "-o", OUT)
    assert_rows(layout, [row for row in range(ROWS) if row not in bad])
    before, after = ParquetFile(IN).chunks(), ParquetFile(OUT).chunks()
    check.assert_groups_copied([before[0], before[-1]], [after[0], after[-1]])


def test_skip_without_bad_rows(mm1filter):
    PYARROW["bloom filters"](IN)
    mm1filter(*SKIP, IN, "-o", OUT)
    check.assert_copied([IN], OUT)


@pytest.mark.parametrize("bad", [range(GROUP, 2 * GROUP), range(ROWS)])
def test_skip_leaves_out_groups_that_lose_every_row(mm1filter, bad):
    PYARROW["default"](IN, with_bad_rows(*bad))
    mm1filter(*SKIP, "--set", "mu=20", IN, "-o", OUT)
    assert pq.read_table(OUT)["id"].to_pylist() == [row for row in range(ROWS) if row not in bad]
    assert ParquetFile(OUT).group_rows == [GROUP] * ((ROWS - len(bad)) // GROUP)


def test_skip_with_another_codec(mm1filter):
    PYARROW["v2 pages"](IN, with_bad_rows(GROUP))
    mm1filter(*SKIP, "--compression", "gzip", IN, "-o", OUT)
    assert_rows("v2 pages", [row for row in range(ROWS) if row != GROUP])
    check.assert_codec(OUT, "gzip")


def test_filters_after_skip(mm1filter):
    PYARROW["bloom filters"](IN, with_bad_rows(GROUP))
    mm1filter(*SKIP, IN, "-o", OUT)
    table = pq.read_table(OUT, columns=["id", "name", "lambda"]).to_pydict()
    for name, value in ("id", GROUP), ("id", GROUP + 1), ("id", 2 * GROUP - 1), ("name", "site 21"), ("lambda", 0.0):
        assert check.matches(OUT, name, value) == dict.fromkeys(READERS, table[name].count(value))


def test_skip_keeps_types_that_arrow_lacks(mm1filter):
    rows = """select if(n = 2, -1, 1) as "lambda", 2 as mu, to_seconds(n) as handled, [to_days(n), null] as waits,
              format('POINT ({} 2)', n)::geometry('OGC:CRS83') as site from range(5) t(n)"""
    for path, query in (IN, rows), (WANT, f"{rows} where n != 2"):
        DUCKDB.sql(f"copy ({query}) to '{path}' (geoparquet_version 'V2')")
    mm1filter(*SKIP, IN, "-o", OUT)
    check.assert_same_values(WANT, OUT, readers=["pyarrow", "DuckDB"])  # Polars reads no INTERVAL
    check.assert_same_schema(IN, OUT)


def test_skip_keeps_float16_bounds_and_far_int96(mm1filter):
    columns = {
        "lambda": [1, -1, 1, 1],
        "x": pa.array([1, 0, float("nan"), 2], pa.float16()),
        "stamp": pa.array([250_000_000_000, 0, None, -60_000_000_000], pa.timestamp("s")),
    }
    for path, rows in (IN, [0, 1, 2, 3]), (WANT, [0, 2, 3]):
        pq.write_table(pa.table(columns).take(rows), path, use_deprecated_int96_timestamps=True, store_schema=False)
    mm1filter(*SKIP, "--set", "mu=2", IN, "-o", OUT)
    check.assert_same_values(WANT, OUT)
    check.assert_same_schema(IN, OUT)
    assert DUCKDB.sql(f"select x from '{OUT}' where x = 1").fetchall() == [(1.0,)]


@pytest.mark.parametrize("bad", [0, GROUP, GROUP + 50])
def test_stop_writes_the_rows_before(attempt, bad):
    PYARROW["small pages"](IN, with_bad_rows(bad))
    done = attempt(*STEADY, IN)
    assert done.returncode == 1
    assert b"lambda" in done.stderr
    Path(OUT).write_bytes(done.stdout)
    assert_rows("small pages", range(bad))
    whole = bad // GROUP
    check.assert_groups_copied(ParquetFile(IN).chunks()[:whole], ParquetFile(OUT).chunks()[:whole])


def test_stop_leaves_no_file(attempt):
    PYARROW["default"](IN, with_bad_rows(GROUP + 50))
    assert attempt(*STEADY, IN, "-o", OUT).returncode == 1
    assert list(Path().iterdir()) == [Path(IN)]
