"""One table of scenarios, in the layouts that pyarrow, DuckDB, Polars and pandas give it."""

from collections.abc import Callable
from decimal import Decimal
from functools import cache

import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
from parquet_checks import DUCKDB

ROWS, GROUP = 600, 200
BLOOM = {"bloom_filter_options": {"id": {"ndv": GROUP}, "name": {"ndv": GROUP}}}


@cache
def study(rows: int = ROWS) -> pa.Table:
    """Stable queues, some without a mu, among flat and nested columns. `tags` and `record` come before the rates."""

    def column(value: Callable[[int], object], gap: int, kind: pa.DataType | None = None) -> pa.Array:
        return pa.array([None if n % gap == 1 else value(n) for n in range(rows)], kind)

    columns = {
        "id": pa.array(range(rows), pa.int64()),
        "tags": column(lambda n: [[f"t{k}", None][: n % 3] for k in range(n % 5)], 11),
        "record": column(lambda n: {"n": n, "s": None if n % 4 else "x"}, 13),
        "lambda": pa.array([n % 97 / 8 for n in range(rows)]),
        "mu": column(lambda n: 13 + n % 5, 7, pa.int32()),
        "name": column(lambda n: f"site {n * 7 % 500}", 17),
        "lookup": column(lambda n: [(f"k{k}", k or None) for k in range(n % 4)], 19, pa.map_(pa.string(), pa.int32())),
        "flag": column(lambda n: n % 3 == 0, 5),
        "price": column(lambda n: Decimal(n - 300) / 100, 23, pa.decimal128(20, 2)),
        "stamp": column(lambda n: n * 10**9, 29, pa.timestamp("us", "Asia/Kolkata")),
        "count": column(lambda n: 2**63 - 300 + n, 31, pa.uint64()),
    }
    return pa.table(columns, metadata={"study": "made up"})


def with_bad_rows(*bad: int) -> pa.Table:
    """The study with a negative lambda in these rows."""
    rates = [-1.0 if row in bad else rate for row, rate in enumerate(study()["lambda"].to_pylist())]
    return study().set_column(study().column_names.index("lambda"), "lambda", pa.array(rates))


def by_pyarrow(**options: object) -> Callable[..., None]:
    def write(path: str, table: pa.Table | None = None) -> None:
        pq.write_table(study() if table is None else table, path, **{"row_group_size": GROUP} | options)

    return write


def field_ids(path: str) -> None:
    fields = [field.with_metadata({"PARQUET:field_id": str(100 + n)}) for n, field in enumerate(study().schema)]
    pq.write_table(study().cast(pa.schema(fields)), path)


def empty_groups(path: str) -> None:
    with pq.ParquetWriter(path, study().schema) as writer:
        for start, rows in (0, 0), (0, GROUP), (GROUP, 0), (GROUP, GROUP), (0, 0):
            writer.write_table(study().slice(start, rows))


def no_rows(path: str) -> None:
    pq.write_table(study().slice(0, 0), path)


def by_duckdb(path: str) -> None:
    extra = "*, md5(id::text)::uuid as uuid, '{}'::json as doc, id % 9 as shift"
    DUCKDB.from_arrow(study(5000)).select(extra).write_parquet(path, row_group_size=2048)


def by_polars(path: str) -> None:
    grades = pl.Series(["low", "mid", None] * (ROWS // 3), dtype=pl.Enum(["low", "unused", "mid"]))
    pl.from_arrow(study().drop_columns("lookup")).with_columns(grade=grades).write_parquet(path, row_group_size=GROUP)


def by_pandas(path: str) -> None:
    frame = study().select(["id", "lambda", "mu", "name"]).to_pandas()
    frame["grade"] = pd.Categorical(["mid", None, "low"] * (ROWS // 3), ["low", "unused", "mid"], ordered=True)
    frame.set_index(["name", "id"]).to_parquet(path, row_group_size=GROUP)


ENCODINGS = {
    "id": "DELTA_BINARY_PACKED",
    "lambda": "BYTE_STREAM_SPLIT",
    "mu": "DELTA_BINARY_PACKED",
    "name": "DELTA_BYTE_ARRAY",
    "record.s": "DELTA_LENGTH_BYTE_ARRAY",
    "flag": "RLE",
}

PYARROW = {
    "default": by_pyarrow(),
    "page index": by_pyarrow(write_page_index=True, max_rows_per_page=30),
    "bloom filters": by_pyarrow(**BLOOM),
    "v2 pages": by_pyarrow(data_page_version="2.0", compression="zstd", max_rows_per_page=70),
    "checksums": by_pyarrow(write_page_checksum=True, compression="gzip"),
    "encodings": by_pyarrow(use_dictionary=False, column_encoding=ENCODINGS),
    "small groups": by_pyarrow(row_group_size=29),
    "small pages": by_pyarrow(data_page_size=64, write_batch_size=7, compression="none"),
    "no Arrow schema": by_pyarrow(store_schema=False),
    "no statistics": by_pyarrow(write_statistics=False),
}

LAYOUTS = PYARROW | {
    "field ids": field_ids,
    "empty groups": empty_groups,
    "no rows": no_rows,
    "DuckDB": by_duckdb,
    "Polars": by_polars,
    "pandas": by_pandas,
}
