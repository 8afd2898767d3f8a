"""layout.py wide|one-group IN OUT: Parquet with 50 more columns, or in one row group, else by pyarrow's defaults."""

import sys

import numpy as np
import pyarrow  # type: ignore[import-untyped, unused-ignore]
import pyarrow.parquet  # type: ignore[import-untyped, unused-ignore]

GROUP_ROWS = 1024 * 1024  # pyarrow's default


def widen(table: pyarrow.Table, random: np.random.Generator) -> pyarrow.Table:
    """Append 20 columns of doubles, 20 of integers and 10 of short strings, such as an export of records has."""
    rows = table.num_rows
    regions = pyarrow.array(["north", "south", "east", "west", "central", "overseas"])
    accounts = pyarrow.array([f"AC-{n:06}" for n in range(20_000)])
    for k in range(5):
        columns = {
            "reading": random.normal(size=rows),
            "price": random.lognormal(3, 1, rows).round(2),
            "share": random.random(rows).round(3),
            "score": pyarrow.array(random.uniform(0, 10, rows).round(1), mask=random.random(rows) < 0.2),
            "count": random.poisson(20, rows),
            "flag": random.integers(2, size=rows),
            "key": random.integers(1_000_000, size=rows),
            "epoch": 1_700_000_000 + random.integers(5, size=rows).cumsum(),
            "region": regions.take(random.integers(len(regions), size=rows)),
            "account": accounts.take(random.integers(len(accounts), size=rows)),
        }
        for name, values in columns.items():
            table = table.append_column(f"{name}_{k}", [values])
    return table


def main(layout: str, source: str, result: str) -> None:
    table = pyarrow.parquet.read_table(source)
    if layout == "one-group":
        pyarrow.parquet.write_table(table, result, compression="snappy", row_group_size=table.num_rows)
        if pyarrow.parquet.read_metadata(result).num_row_groups != 1:
            sys.exit(f"pyarrow does not put {table.num_rows:,} rows in one row group")
    elif layout == "wide":
        random = np.random.default_rng(1)
        schema = widen(table.slice(0, 1), random).schema
        with pyarrow.parquet.ParquetWriter(result, schema, compression="snappy") as writer:
            for start in range(0, table.num_rows, GROUP_ROWS):  # a row group at a time, to hold less in memory
                writer.write_table(widen(table.slice(start, GROUP_ROWS), random))
    else:
        sys.exit(__doc__)


if __name__ == "__main__":
    main(*sys.argv[1:])
