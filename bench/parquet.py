"""The comparisons from Parquet to Parquet."""

import inputs
from jobs import Bench, beside_polars, scale
from results import Row, cost
from timing import race


def study(bench: Bench) -> list[Row]:
    """Parquet to Parquet, beside the same in Polars and the baseline commit"""
    work, source = "Parquet to Parquet, Snappy, all cores", inputs.study(bench.rows, "parquet")
    jobs = bench.score(source, bench.rows), bench.baseline(source, bench.rows), *bench.polars(source)
    ours, earlier, *polars = race(bench.repeats, *jobs)
    return [beside_polars(work, ours, *polars), cost(work, ours, earlier)]


def wide(bench: Bench) -> list[Row]:
    """the same with 50 more columns passing through, beside Polars"""
    source = inputs.parquet_study(bench.rows, "wide")
    timings = race(bench.repeats, bench.score(source, bench.rows), *bench.polars(source))
    return [beside_polars("Parquet to Parquet with 50 more columns, Snappy, all cores", *timings)]


def scale_rows(bench: Bench) -> list[Row]:
    """ten times the rows of Parquet: time and memory"""
    return scale(bench, "Ten times the rows, Parquet", inputs.study(10 * bench.rows, "parquet"), bench.score)


def scale_group(bench: Bench) -> list[Row]:
    """the same with all those rows in one row group"""
    source = inputs.parquet_study(10 * bench.rows, "one-group")
    return scale(bench, "Ten times the rows, Parquet, in one row group", source, bench.score)
