"""Small Parquet files that a round trip through Arrow changes, refuses or inflates. Each function writes one."""

import datetime as dt
from decimal import Decimal
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from parquet_checks import DUCKDB

POINT = bytes.fromhex("0101000000000000000000f03f0000000000000040")  # POINT (1 2), as well-known binary
EMPTY_DOCUMENT = b"\x05\x00\x00\x00\x00"  # in BSON
PRICES = [Decimal("1.25"), Decimal("-7.50")]
LISTS = [[[1, 2], [3, 4]], [[5]], [], [[], [6]]]
NOTE = "n" * 20_000


def edit_footer(path: Path, *edits: tuple[bytes, bytes]) -> None:
    """Replaces bytes of the footer, which must be there."""
    data = path.read_bytes()
    start = len(data) - 8 - int.from_bytes(data[-8:-4], "little")
    footer = data[start:-8]
    for old, new in edits:
        assert old in footer, f"{old!r} is not in {footer!r}"
        footer = footer.replace(old, new)
    path.write_bytes(data[:start] + footer + len(footer).to_bytes(4, "little") + b"PAR1")


def annotated(path: Path, name: str, value: bytes, annotation: bytes) -> None:
    """Writes a string column, then puts other Thrift fields after its name in place of those that say STRING."""
    pq.write_table(pa.table({name: pa.array([value]).view(pa.string())}), path, store_schema=False)
    edit_footer(path, (name.encode() + b"\x25\x00\x4c\x1c\x00\x00", name.encode() + annotation))


def interval(path: Path) -> None:
    DUCKDB.sql("select interval 90 second as handled").write_parquet(str(path))


def geometry(path: Path) -> None:
    site = "select 'POINT (1 2)'::geometry('OGC:CRS83') as site"
    DUCKDB.sql(f"copy ({site}) to '{path}' (format parquet, geoparquet_version 'V2')")


def geography(path: Path) -> None:
    annotated(path, "site", POINT, b"\x6c\x0c\x24\x18\x09srid:4269\x00\x00")  # logical type 18, with a CRS


def bson(path: Path) -> None:
    annotated(path, "document", EMPTY_DOCUMENT, b"\x25\x28\x4c\xdc\x00\x00")  # converted type 20, logical type 13


def unknown_type(path: Path) -> None:
    annotated(path, "novel", b"abc", b"\x6c\x0c\x7e\x00\x00")  # logical type 63, which is not assigned


def float16(path: Path) -> None:
    halves = pa.array(np.array([1, np.nan, 2, 0], np.float16), mask=np.array([False, False, False, True]))
    pq.write_table(pa.table({"x": halves}), path)


def old_lists(path: Path) -> None:
    """A list of lists in the two-level form, where the repeated field is itself the element.

    Its levels are those of the three-level form with required elements, so only the footer needs to change.
    """
    inner = pa.list_(pa.field("element", pa.int32(), nullable=False))
    outer = pa.field("a", pa.list_(pa.field("element", inner, nullable=False)), nullable=False)
    pq.write_table(pa.table([LISTS], pa.schema([outer])), path, store_schema=False)
    repeated_group = b"\x35\x04\x18\x04list\x15\x02\x00"
    edit_footer(
        path,
        (b"\x19\x6c\x35\x00", b"\x19\x4c\x35\x00"),  # four schema elements in place of six
        (repeated_group + b"\x35\x00\x18\x07element", b"\x35\x04\x18\x05array"),
        (repeated_group + b"\x15\x02\x25\x00\x18\x07element", b"\x15\x02\x25\x04\x18\x05array"),
        (b"\x58\x01a" + b"\x04list\x07element" * 2, b"\x38\x01a" + b"\x05array" * 2),  # the chunk's path
    )


def delta_decimal(path: Path) -> None:
    prices = pa.table({"price": pa.array(PRICES, pa.decimal128(20, 2))})
    pq.write_table(prices, path, use_dictionary=False, column_encoding="DELTA_BYTE_ARRAY")


def far_int96(path: Path) -> None:
    """Spark's timestamps, with dates that 64 bits of nanoseconds cannot hold."""
    stamps = pa.array([dt.datetime(2024, 1, 1), dt.datetime(9999, 12, 31), None, dt.datetime(1, 1, 1)])
    pq.write_table(pa.table({"stamp": stamps}), path, use_deprecated_int96_timestamps=True, store_schema=False)


def repeated_text(path: Path) -> None:
    """About a kilobyte, which decodes to 20 KB for each row."""
    notes = pa.DictionaryArray.from_arrays(np.zeros(100, np.int32), [NOTE])
    pq.write_table(pa.table({"note": notes}), path, store_schema=False)


def wide(path: Path) -> None:
    random = np.random.default_rng(1)
    pq.write_table(pa.table({f"c{k}": random.random(20) for k in range(130)}), path)


def four_decimals() -> pa.Table:
    """Doubles that Snappy can shrink only by many short matches."""
    return pa.table({"x": np.random.default_rng(1).uniform(0, 100, 262_144).round(4)})


def damaged_page(path: Path, name: str) -> None:
    """Scenarios with a `weight`. The named column's last value is doubled after its page's checksum is taken."""
    columns = {"lambda": [0.25, 0.5], "mu": [2.0, 4.0], "weight": [3.0, 7.0]}
    plain = {"compression": "none", "use_dictionary": False, "write_statistics": False}
    pq.write_table(pa.table(columns), path, write_page_checksum=True, **plain)
    data, value = path.read_bytes(), np.float64(columns[name][-1])
    assert data.count(value.tobytes()) == 1
    path.write_bytes(data.replace(value.tobytes(), (2 * value).tobytes()))


VALID = [
    interval,
    geometry,
    geography,
    bson,
    unknown_type,
    float16,
    old_lists,
    delta_decimal,
    far_int96,
    repeated_text,
    wide,
]
