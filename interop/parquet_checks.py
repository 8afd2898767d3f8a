"""Assertions that a Parquet output holds an input's columns, as stored and as pyarrow, DuckDB and Polars read them."""

from collections.abc import Callable, Sequence
from pathlib import Path

import duckdb
import polars as pl
import polars.testing
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from parquet_footer import CODECS, Group, ParquetFile

File = str | Path
Names = Sequence[str]

STEADY = ("--set", "t=inf", "-m", "mean")
CONSTANT = (*STEADY, "--set", "lambda=1", "--set", "mu=2")  # for a file without scenario columns; the mean is 1
ACCURACY = 1e-11  # promised for steady states, times max(1, |x|)

# Metadata that lists the columns, and so cannot stay as it is when columns are added.
SPARK_SCHEMA, AVRO_SCHEMA = "org.apache.spark.sql.parquet.row.metadata", "parquet.avro.schema"
COLUMN_LISTS = ("ARROW:schema", "pandas", SPARK_SCHEMA, AVRO_SCHEMA)

DUCKDB = duckdb.connect(config={"autoinstall_known_extensions": False})


def assert_same_arrays(got: pa.ChunkedArray, want: pa.ChunkedArray, name: str) -> None:
    assert got.type == want.type, f"{name} has type {got.type}, not {want.type}"
    same = got.equals(want) or repr(got.to_pylist()) == repr(want.to_pylist())  # only as text does NaN equal NaN
    assert same, f"{name} has other values"


def same_in_pyarrow(source: File, result: File, names: Names) -> None:
    want, got = (pq.ParquetFile(path, page_checksum_verification=True).read() for path in (source, result))
    for name in names:
        assert got.field(name).equals(want.field(name), check_metadata=True), f"{got.field(name)} has changed"
        assert_same_arrays(got[name], want[name], name)


def same_in_duckdb(source: File, result: File, names: Names) -> None:
    def read(path: File) -> tuple[list[str], pa.Table]:
        rows = DUCKDB.read_parquet(str(path), hive_partitioning=False).select(", ".join(f'"{n}"' for n in names))
        return list(map(str, rows.types)), rows.select("hash(columns(*)::varchar)").to_arrow_table()

    (want_types, want), (got_types, got) = read(source), read(result)
    for name, want_type, got_type, a, b in zip(names, want_types, got_types, want.columns, got.columns, strict=True):
        assert got_type == want_type, f"{name} has type {got_type}, not {want_type}"
        assert a.equals(b), f"{name} has other values"


def same_in_polars(source: File, result: File, names: Names) -> None:
    want, got = (pl.read_parquet(path, columns=list(names)) for path in (source, result))
    polars.testing.assert_frame_equal(got, want, check_exact=True)


READERS: dict[str, Callable[[File, File, Names], None]] = {
    "pyarrow": same_in_pyarrow,
    "DuckDB": same_in_duckdb,
    "Polars": same_in_polars,
}


def own_columns(source: File) -> list[str]:
    return list(ParquetFile(source).columns())


def assert_same_values(source: File, result: File, names: Names = (), readers: Names = tuple(READERS)) -> None:
    """Each reader finds the same types and values in the named columns, by default all the source's."""
    for reader in readers:
        READERS[reader](source, result, names or own_columns(source))


def assert_same_schema(source: File, result: File, names: Names = ()) -> None:
    """The result begins with the named columns, and their schema elements are the source's in every field."""
    want, got = ParquetFile(source).columns(), ParquetFile(result).columns()
    names = list(names or want)
    assert list(got)[: len(names)] == names, f"the columns are {list(got)}"
    for name in names:
        assert got[name] == want[name], f"the schema of {name} is {got[name]}, not {want[name]}"


def assert_same_metadata(source: File, result: File) -> None:
    want, got = ParquetFile(source), ParquetFile(result)
    for key in want.metadata.keys() - COLUMN_LISTS:
        assert got.metadata.get(key) == want.metadata[key], f"the metadata {key} has changed"
    assert got.created_by == want.created_by, f"created_by is {got.created_by}, not {want.created_by}"


def assert_same_row_groups(sources: Sequence[File], result: File) -> None:
    """The result has the sources' row groups, without the empty ones."""
    want, got = [rows for path in sources for rows in ParquetFile(path).group_rows if rows], ParquetFile(result)
    assert got.group_rows == want, f"the row groups have {got.group_rows} rows, not {want}"
    assert got.rows == sum(want), f"the footer counts {got.rows} rows, not {sum(want)}"


def assert_groups_copied(want: Sequence[Group], got: Sequence[Group], names: Names = ()) -> None:
    """Compares row groups from ParquetFile.chunks."""
    for number, (before, after) in enumerate(zip(want, got, strict=True)):
        for path, chunk in before.items():
            if names and path[0] not in names:
                continue
            copy, where = after[path], f"{'.'.join(path)} in row group {number}"
            same_pages, same_filter = copy.pages == chunk.pages, copy.bloom_filter == chunk.bloom_filter
            assert same_pages, f"{where} has other bytes"
            assert copy.description == chunk.description, f"{where} has other statistics, encodings or sizes"
            assert same_filter, f"{where} has another bloom filter"
            assert not copy.has_page_index, f"{where} still has a page index"


def assert_copied(sources: Sequence[File], result: File, names: Names = ()) -> None:
    """The named columns' schema, row groups and chunks are those of the sources, one after another."""
    assert_same_schema(sources[0], result, names)
    assert_same_row_groups(sources, result)
    groups = [group for path in sources for group in ParquetFile(path).chunks()]
    assert_groups_copied(groups, ParquetFile(result).chunks(), names)


def assert_codec(result: File, codec: str, names: Names = ()) -> None:
    chunks = [chunk for group in ParquetFile(result).chunks() for chunk in group.values()]
    found = {chunk.codec for chunk in chunks if not names or chunk.path[0] in names}
    assert found <= {CODECS[codec]}, f"the codecs are {found}, not {codec}"


def assert_close(got: pa.ChunkedArray, want: Sequence[float | None], accuracy: float = ACCURACY) -> None:
    for row, (a, b) in enumerate(zip(got.to_pylist(), want, strict=True)):
        close = a == b or (a is not None and b is not None and abs(a - b) / max(1, abs(b)) <= accuracy)
        assert close, f"row {row} has {a}, not {b}"


def assert_measure(result: File, name: str, want: Sequence[float | None]) -> None:
    """The column is a nullable double with these values, and each row group's statistics describe it."""
    file = pq.ParquetFile(result)
    assert file.schema_arrow.field(name) == pa.field(name, pa.float64(), nullable=True)
    got = file.read([name])[name]
    assert_close(got, want)
    leaf, start = [column.path for column in file.schema].index(name), 0
    for group in map(file.metadata.row_group, range(file.num_row_groups)):
        values, stats = got.slice(start, group.num_rows), group.column(leaf).statistics
        start += group.num_rows
        assert stats is not None, f"{name} has no statistics"
        assert stats.null_count == values.null_count, f"{name} has a wrong count of nulls"
        assert {"min": stats.min, "max": stats.max} == pc.min_max(values).as_py(), f"{name} has wrong bounds"


def steady_means(table: pa.Table) -> list[float | None]:
    """lambda / (mu - lambda), for queues that are stable."""
    rates = zip(table["lambda"].to_pylist(), table["mu"].to_pylist(), strict=True)
    return [None if lam is None or mu is None else lam / (mu - lam) for lam, mu in rates]


def matches(path: File, name: str, value: float | str) -> dict[str, int]:
    """The rows with name = value, as each reader counts them when it may skip by statistics and bloom filters."""
    query = f'select count(*) from read_parquet(?) where "{name}" = ?'
    return {
        "pyarrow": pq.read_table(path, columns=[name], filters=[(name, "=", value)]).num_rows,
        "DuckDB": DUCKDB.execute(query, [str(path), value]).fetchall()[0][0],
        "Polars": pl.scan_parquet(path).filter(pl.col(name) == value).select(name).collect().height,
    }
