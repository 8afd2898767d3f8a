"""One small table in every format, written and read back by other libraries."""

import io

import openpyxl  # type: ignore[import-untyped, unused-ignore]
import pyarrow as pa  # type: ignore[import-untyped, unused-ignore]
import pyarrow.csv  # type: ignore[import-untyped, unused-ignore]
import pyarrow.parquet as pq  # type: ignore[import-untyped, unused-ignore]
import pytest

FORMATS = ["csv", "parquet", "arrow", "arrows", "xlsx"]
SCENARIOS = pa.table({"site": ["Zürich", "東京"], "lambda": [0.5, 0.75], "mu": [1.0, 1.0], "t": [1e4, 1e4]})
MEANS = [1, 3]  # rho / (1 - rho), as the queues have long since settled


def encode(table: pa.Table, form: str) -> bytes:
    out = io.BytesIO()
    if form == "csv":
        pyarrow.csv.write_csv(table, out)
    elif form == "parquet":
        pq.write_table(table, out)
    elif form == "xlsx":
        book = openpyxl.Workbook()
        for row in [table.column_names, *(list(row.values()) for row in table.to_pylist())]:
            book.active.append(row)
        book.save(out)
    else:
        with (pa.ipc.new_file if form == "arrow" else pa.ipc.new_stream)(out, table.schema) as writer:
            writer.write(table)
    return out.getvalue()


def decode(data: bytes, form: str) -> pa.Table:
    source = pa.BufferReader(data)
    if form == "csv":
        return pyarrow.csv.read_csv(source)
    if form == "parquet":
        return pq.ParquetFile(source).read()
    if form == "xlsx":
        names, *rows = openpyxl.load_workbook(io.BytesIO(data)).active.values
        return pa.Table.from_pylist([dict(zip(names, row, strict=True)) for row in rows])
    return (pa.ipc.open_file if form == "arrow" else pa.ipc.open_stream)(source).read_all()


def check_scored(data: bytes, form: str, copies: int = 1) -> None:
    """Checks that data is SCENARIOS, so many times over, with its means."""
    got = decode(data, form).to_pydict()
    assert got["site"] == SCENARIOS["site"].to_pylist() * copies
    assert got["mean"] == pytest.approx(MEANS * copies, rel=1e-11)


CSV = encode(SCENARIOS, "csv")
