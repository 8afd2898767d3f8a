"""Reads a Parquet footer as it is stored, since every library hides or rewrites some of it.

A Thrift struct becomes a dict from field number to value. The numbers are those of parquet.thrift.
"""

import io
import struct
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Struct = dict[int, Any]

TRUE, FALSE, BYTE, I16, I32, I64, DOUBLE, BINARY, LIST, SET, MAP, STRUCT = range(1, 13)
CODECS = {"none": 0, "snappy": 1, "gzip": 2, "brotli": 4, "zstd": 6, "lz4": 7}


def varint(source: io.BytesIO) -> int:
    number = shift = 0
    while True:
        (byte,) = source.read(1)
        number |= (byte & 0x7F) << shift
        shift += 7
        if byte < 0x80:
            return number


def decode(source: io.BytesIO, kind: int) -> object:
    """One value in Thrift's compact protocol."""
    if kind in (TRUE, FALSE, BYTE):
        return source.read(1)[0]
    if kind in (I16, I32, I64):
        zigzag = varint(source)
        return (zigzag >> 1) ^ -(zigzag & 1)
    if kind == DOUBLE:
        return struct.unpack("<d", source.read(8))[0]
    if kind == BINARY:
        return source.read(varint(source))
    if kind in (LIST, SET):
        size, element = divmod(source.read(1)[0], 16)
        return [decode(source, element) for _ in range(varint(source) if size == 15 else size)]
    if kind == STRUCT:
        return decode_struct(source)
    raise ValueError(f"Thrift type {kind} has no place in a Parquet footer")


def decode_struct(source: io.BytesIO) -> Struct:
    fields, number = {}, 0
    while header := source.read(1)[0]:
        step, kind = divmod(header, 16)
        number = number + step if step else decode(source, I16)
        fields[number] = kind == TRUE if kind in (TRUE, FALSE) else decode(source, kind)
    return fields


@dataclass(frozen=True)
class Chunk:
    """One leaf column of one row group."""

    path: tuple[str, ...]
    codec: int
    pages: bytes
    description: Struct  # the types, encodings, counts, sizes and statistics, without any position in the file
    bloom_filter: bytes | None
    has_page_index: bool


Group = dict[tuple[str, ...], Chunk]


class ParquetFile:
    """The parts of a file that copying must keep."""

    def __init__(self, path: str | Path) -> None:
        self.data = Path(path).read_bytes()
        length = int.from_bytes(self.data[-8:-4], "little")
        self.footer = decode_struct(io.BytesIO(self.data[-8 - length : -8]))
        self.rows = self.footer[3]
        self.groups = self.footer[4]
        self.group_rows = [group[3] for group in self.groups]
        self.metadata = {pair[1].decode(): pair.get(2) for pair in self.footer.get(5, [])}
        self.created_by = self.footer.get(6)

    def columns(self) -> dict[str, list[Struct]]:
        """Each top-level column's schema elements, depth first."""

        def subtree(elements: Iterator[Struct]) -> list[Struct]:
            top = next(elements)
            return [top, *(element for _ in range(top.get(5, 0)) for element in subtree(elements))]

        root, *rest = self.footer[2]
        elements = iter(rest)
        return {tree[0][4].decode(): tree for tree in (subtree(elements) for _ in range(root.get(5, 0)))}

    def chunks(self) -> list[Group]:
        """The chunks of each row group that has rows, by path."""
        return [{chunk.path: chunk for chunk in map(self.chunk, group[1])} for group in self.groups if group[3]]

    def chunk(self, column: Struct) -> Chunk:
        meta = column[3]
        start = min(offset for offset in (meta[9], meta.get(11)) if offset)  # some writers give 0 for "none"
        return Chunk(
            path=tuple(name.decode() for name in meta[3]),
            codec=meta[4],
            pages=self.data[start : start + meta[7]],
            description={number: value for number, value in meta.items() if number not in (9, 10, 11, 14, 15)},
            bloom_filter=self.bloom_filter(meta[14]) if 14 in meta else None,
            has_page_index=4 in column or 6 in column,
        )

    def bloom_filter(self, offset: int) -> bytes:
        source = io.BytesIO(self.data)
        source.seek(offset)
        return source.read(decode_struct(source)[1])
