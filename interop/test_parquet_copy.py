"""From Parquet to Parquet, the kept columns are copied as they are stored."""

import json
import math
from pathlib import Path

import pandas as pd
import parquet_checks as check
import parquet_faults as faults
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from parquet_checks import CONSTANT, DUCKDB, READERS, STEADY
from parquet_footer import CODECS, ParquetFile
from parquet_layouts import BLOOM, GROUP, LAYOUTS, ROWS, by_pyarrow, study

IN, OUT = "in.parquet", "out.parquet"
UNREADABLE = {  # the reader that refuses the input itself
    faults.interval: "Polars",
    faults.geometry: "Polars",
    faults.geography: "Polars",
    faults.unknown_type: "Polars",
    faults.delta_decimal: "Polars",
    faults.bson: "DuckDB",
}


def readers_of(write):
    return [reader for reader in READERS if reader != UNREADABLE.get(write)]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(mm1filter, layout):
    LAYOUTS[layout](IN)
    mm1filter(*STEADY, IN, "-o", OUT)
    check.assert_same_values(IN, OUT)
    check.assert_measure(OUT, "mean", check.steady_means(pq.read_table(IN)))
    check.assert_codec(OUT, "snappy", ["mean"])
    check.assert_copied([IN], OUT)
    check.assert_same_metadata(IN, OUT)


@pytest.mark.parametrize("write", faults.VALID)
def test_columns_that_decoding_would_change(attempt, write):
    write(Path(IN))
    done = attempt(*CONSTANT, IN, "-o", OUT)
    assert (done.returncode, done.stderr) == (0, b"")
    check.assert_same_values(IN, OUT, readers=readers_of(write))
    check.assert_copied([IN], OUT)
    check.assert_same_metadata(IN, OUT)


@pytest.mark.parametrize(
    ("layout", "codec"), [*((layout, "lz4") for layout in LAYOUTS), *(("v2 pages", c) for c in CODECS if c != "lz4")]
)
def test_layouts_in_another_codec(mm1filter, layout, codec):
    LAYOUTS[layout](IN)
    mm1filter(*STEADY, IN, "-o", OUT, "--compression", codec)
    check.assert_same_values(IN, OUT)
    check.assert_measure(OUT, "mean", check.steady_means(pq.read_table(IN)))
    check.assert_codec(OUT, codec)
    check.assert_same_schema(IN, OUT)
    check.assert_same_row_groups([IN], OUT)


@pytest.mark.parametrize("write", faults.VALID)
def test_another_codec_keeps_every_type(mm1filter, write):
    write(Path(IN))
    mm1filter(*CONSTANT, IN, "-o", OUT, "--compression", "zstd")
    check.assert_same_values(IN, OUT, readers=readers_of(write))
    check.assert_codec(OUT, "zstd")
    check.assert_same_schema(IN, OUT)


def test_pipes(mm1filter):
    LAYOUTS["bloom filters"](IN)
    Path(OUT).write_bytes(mm1filter(*STEADY, stdin=Path(IN).read_bytes()))
    check.assert_measure(OUT, "mean", check.steady_means(study()))
    check.assert_copied([IN], OUT)


def test_output_replaces_the_input(mm1filter):
    for path in IN, OUT:
        LAYOUTS["default"](path)
    mm1filter(*STEADY, OUT, "-o", OUT)
    check.assert_measure(OUT, "mean", check.steady_means(study()))
    check.assert_copied([IN], OUT)


def test_several_files(mm1filter):
    parts = {"a.parquet": study().slice(0, 250), "b.parquet": study().slice(0, 0), "c.parquet": study().slice(250)}
    for (path, table), codec in zip(parts.items(), ["gzip", "none", "zstd"], strict=True):
        by_pyarrow(compression=codec, **BLOOM)(path, table)
    mm1filter(*STEADY, *parts, "-o", OUT)
    LAYOUTS["default"](IN)
    check.assert_same_values(IN, OUT)
    check.assert_measure(OUT, "mean", check.steady_means(study()))
    check.assert_copied(list(parts), OUT)


def test_files_that_differ_only_in_columns_left_out(mm1filter):
    tables = {"a.parquet": study(), "b.parquet": study().set_column(0, "id", study()["id"].cast(pa.int32()))}
    for path, table in tables.items():
        by_pyarrow()(path, table)
    mm1filter(*STEADY, *tables, "--keep", "tags,name", "-o", OUT)
    check.assert_measure(OUT, "mean", 2 * check.steady_means(study()))
    check.assert_copied(list(tables), OUT, ["tags", "name"])


def test_hive_folders(mm1filter):
    table = study().drop_columns("mu")
    parts = [Path(f"parts/region={region}/mu={mu}/part-0.parquet") for region, mu in [("north", 20), ("south", 30)]]
    for path in parts:
        path.parent.mkdir(parents=True)
        by_pyarrow()(path, table)
    mm1filter(*STEADY, "parts", "-o", OUT)
    want = [("north", 20)] * ROWS + [("south", 30)] * ROWS
    assert DUCKDB.sql(f"select region, mu from '{OUT}'").fetchall() == want
    assert pl.read_parquet(OUT, columns=["region", "mu"]).rows() == want
    assert check.matches(OUT, "region", "south") == dict.fromkeys(READERS, ROWS)
    check.assert_measure(OUT, "mean", check.steady_means(pq.read_table(OUT)))
    check.assert_copied(parts, OUT)


@pytest.mark.parametrize("keep", ["id,name", "stamp,lookup,mu,tags,id", "record"])
def test_keep(mm1filter, keep):
    LAYOUTS["bloom filters"](IN)
    mm1filter(*STEADY, IN, "--keep", keep, "-o", OUT)
    names = keep.split(",")
    assert check.own_columns(OUT) == [*names, "mean"]
    check.assert_same_values(IN, OUT, names)
    check.assert_measure(OUT, "mean", check.steady_means(study()))
    check.assert_copied([IN], OUT, names)


@pytest.mark.parametrize("layout", ["default", "pandas"])
def test_keep_none(mm1filter, layout):
    LAYOUTS[layout](IN)
    mm1filter(*STEADY, IN, "--keep", "none", "-o", OUT)
    assert list(pd.read_parquet(OUT)) == pl.read_parquet(OUT).columns == DUCKDB.read_parquet(OUT).columns == ["mean"]
    check.assert_measure(OUT, "mean", check.steady_means(study()))


def test_geometry_left_out(mm1filter):
    faults.geometry(Path(IN))
    mm1filter(*CONSTANT, IN, "--keep", "none", "-o", OUT)
    assert DUCKDB.read_parquet(OUT).fetchall() == [(1.0,)]


@pytest.mark.parametrize(("key", "kind"), [(check.SPARK_SCHEMA, "struct"), (check.AVRO_SCHEMA, "record")])
def test_no_stored_schema_hides_the_measures(mm1filter, key, kind):
    """Spark and Avro trust their own list of columns, so it must be dropped or name the measures too."""
    schema = {"type": kind, "name": "row", "fields": [{"name": "x", "type": "double"}]}
    pq.write_table(pa.table({"x": [1.5]}, metadata={key: json.dumps(schema)}), IN)
    mm1filter(*CONSTANT, IN, "-o", OUT)
    stored = ParquetFile(OUT).metadata.get(key)
    assert stored is None or [field["name"] for field in json.loads(stored)["fields"]] == ["x", "mean"]


def test_pandas_index_and_categories(mm1filter):
    LAYOUTS["pandas"](IN)
    mm1filter(*STEADY, IN, "-o", OUT)
    pd.testing.assert_frame_equal(pd.read_parquet(OUT).drop(columns="mean"), pd.read_parquet(IN))


@pytest.mark.parametrize(
    ("keep", "want"),
    [
        ("id,record,name", [("name", "descending"), ("id", "ascending")]),
        ("name,tags,id", [("name", "descending"), ("id", "ascending")]),
        ("lookup,name", [("name", "descending")]),
        ("id", []),  # the ids are in order only within a name
    ],
)
def test_sorting_columns(mm1filter, keep, want):
    order = [("name", "descending"), ("id", "ascending")]
    by_pyarrow(sorting_columns=pq.SortingColumn.from_ordering(study().schema, order))(IN, study().sort_by(order))
    mm1filter(*STEADY, IN, "--keep", keep, "-o", OUT)
    file = pq.ParquetFile(OUT)
    for group in map(file.metadata.row_group, range(file.num_row_groups)):
        found = [(file.schema[key.column_index].path, key.descending) for key in group.sorting_columns]
        assert found == [(name, direction == "descending") for name, direction in want]


@pytest.mark.parametrize("flags", [(), ("--compression", "gzip"), ("--keep", "name,mu,id")])
@pytest.mark.parametrize("layout", ["page index", "bloom filters", "DuckDB"])
def test_filters_find_the_same_rows(mm1filter, layout, flags):
    LAYOUTS[layout](IN)
    mm1filter(*STEADY, IN, "-o", OUT, *flags)
    table = pq.read_table(IN, columns=["id", "name", "mu"]).to_pydict()
    for name, value in ("id", GROUP), ("name", "site 21"), ("name", "site 21 b"), ("mu", 17):
        assert check.matches(OUT, name, value) == dict.fromkeys(READERS, table[name].count(value))


@pytest.mark.parametrize("flags", [(), ("--compression", "gzip")])
def test_filters_on_float16(mm1filter, flags):
    faults.float16(Path(IN))
    mm1filter(*CONSTANT, IN, "-o", OUT, *flags)
    assert DUCKDB.sql(f"select x from '{OUT}' where x = 1").fetchall() == [(1.0,)]
    assert pl.scan_parquet(OUT).filter(pl.col("x") == 1).collect().height == 1


def test_statistics_of_empty_infinite_and_zero_measures(mm1filter):
    rates = {"lambda": [None, None, 3.0, 1.0, 0.0, 0.0, None, 1.0], "mu": [2.0] * 8}
    pq.write_table(pa.table(rates), IN, row_group_size=2)
    mm1filter(*STEADY, IN, "-o", OUT)
    check.assert_measure(OUT, "mean", [None, None, math.inf, 1, 0, 0, None, 1])
    for value, rows in (0.0, 2), (1.0, 2), (math.inf, 1):
        assert check.matches(OUT, "mean", value) == dict.fromkeys(READERS, rows)
    check.assert_copied([IN], OUT)


def test_one_row_group_of_many_batches(mm1filter):
    rows = 150_001
    query = f'select n, n % 997 / 8 as "lambda", nullif(n % 7, 0) + 125 as mu from range({rows}) t(n)'
    pq.write_table(DUCKDB.sql(query).to_arrow_table(), IN, row_group_size=rows, max_rows_per_page=7001)
    mm1filter(*STEADY, IN, "-o", OUT)
    check.assert_measure(OUT, "mean", check.steady_means(pq.read_table(IN)))
    check.assert_copied([IN], OUT)


SERVERS = ("--solve", "servers", "--target", "service_level:20>=0.8")


@pytest.mark.parametrize("flags", [("--set", "servers=12"), SERVERS])
def test_schedule_with_measures_that_wait_for_later_rows(mm1filter, flags):
    """The same rows as CSV give the reference, since a schedule has no closed form."""
    rows = range(24)
    calls = {"site": ["ab"[n % 2] for n in rows], "arrivals": [10 + n % 7 for n in rows]}
    pq.write_table(pa.table(calls), IN, row_group_size=5)
    pl.DataFrame(calls).write_csv("in.csv")
    day = "--schedule", "--by", "site", "--set", "duration=300", "--set", "service_time=180", "-m", "service_level:20"
    want = pl.read_csv(mm1filter(*day, *flags, "in.csv"))
    mm1filter(*day, *flags, IN, "-o", OUT)
    assert pl.read_parquet(OUT).to_dicts() == want.to_dicts()
    check.assert_measure(OUT, "service_level_20", want["service_level_20"].to_list())
    check.assert_copied([IN], OUT)


def test_solve(mm1filter):
    """With one server, the greatest lambda for which the steady mean is at most 1 is mu / 2."""
    table = study(40).drop_columns("lambda")
    by_pyarrow(row_group_size=15)(IN, table)
    mm1filter(*STEADY, "--solve", "lambda", "--target", "mean<=1", IN, "-o", OUT)
    want = [mu and mu / 2 for mu in table["mu"].to_pylist()]
    check.assert_close(pq.read_table(OUT)["solved_lambda"], want, accuracy=1e-9)
    check.assert_same_values(IN, OUT)
    check.assert_copied([IN], OUT)


def test_polars_128_bit_integers(mm1filter, attempt):
    columns = {
        "small": pl.Series([1, None], dtype=pl.Int16),
        "id": pl.Series([-(2**100), None], dtype=pl.Int128),
        "pair": pl.Series([{"a": 1, "b": 2**127}, None], dtype=pl.Struct({"a": pl.Int64, "b": pl.UInt128})),
    }
    frame = pl.DataFrame(columns)
    frame.write_parquet("in.parquet")
    mm1filter(*CONSTANT, "--keep", "pair,small,id", "in.parquet", "-o", "out.parquet")
    scored = pl.read_parquet("out.parquet").select(*columns)
    assert (scored.schema, scored.rows()) == (frame.schema, frame.rows())
    assert b"128-bit" in attempt(*CONSTANT, "in.parquet", "--to", "csv").stderr
    refused = attempt("--set", "mu=2", "--set", "t=inf", "--col", "lambda=id", "in.parquet", "-o", "out.parquet")
    assert refused.returncode == 1
    assert b'column "id"' in refused.stderr
