"""convert.py IN.csv OUT: the same rows as Snappy Parquet, laid out as pyarrow does by default, or an Arrow stream."""

import sys

import pyarrow.csv  # type: ignore[import-untyped, unused-ignore]
import pyarrow.ipc  # type: ignore[import-untyped, unused-ignore]
import pyarrow.parquet  # type: ignore[import-untyped, unused-ignore]


def main(source: str, result: str) -> None:
    table = pyarrow.csv.read_csv(source).combine_chunks()
    if result.endswith(".parquet"):
        pyarrow.parquet.write_table(table, result, compression="snappy")
        return
    with pyarrow.ipc.new_stream(result, table.schema) as stream:
        stream.write_table(table, max_chunksize=65536)


if __name__ == "__main__":
    main(*sys.argv[1:])
