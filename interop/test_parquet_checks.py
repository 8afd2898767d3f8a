"""The Parquet tests' own tools: the inputs are what they claim, and the checks tell a copy from a near miss."""

from pathlib import Path

import parquet_checks as check
import parquet_faults as faults
import pyarrow.parquet as pq
import pytest
from parquet_footer import ParquetFile
from parquet_layouts import LAYOUTS, with_bad_rows

A, B = Path("a.parquet"), Path("b.parquet")


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_copy_passes():
    for path in A, B:
        LAYOUTS["bloom filters"](path)
    assert all(group["id",].bloom_filter for group in ParquetFile(A).chunks())
    check.assert_copied([A], B)
    check.assert_same_values(A, B)
    check.assert_same_metadata(A, B)


@pytest.mark.parametrize(
    ("source", "result", "complaint"),
    [
        ("default", "checksums", "other bytes"),
        ("default", "small groups", "row groups"),
        ("default", "field ids", "schema of id"),
        ("bloom filters", "default", "bloom filter"),
        ("page index", "page index", "page index"),
    ],
)
def test_the_same_values_stored_otherwise_are_no_copy(source, result, complaint):
    LAYOUTS[source](A)
    LAYOUTS[result](B)
    with pytest.raises(AssertionError, match=complaint):
        check.assert_copied([A], B)


@pytest.mark.parametrize("reader", check.READERS)
def test_each_reader_sees_one_changed_value(reader):
    LAYOUTS["default"](A)
    LAYOUTS["default"](B, with_bad_rows(321))
    with pytest.raises(AssertionError, match="lambda"):
        check.assert_same_values(A, B, readers=[reader])


@pytest.mark.parametrize(
    ("write", "logical_type"),
    [(faults.geometry, "CRS83"), (faults.geography, "Geography(crs=srid:4269"), (faults.bson, "BSON")],
)
def test_annotations(write, logical_type):
    write(A)
    assert logical_type in str(pq.ParquetFile(A).schema[0].logical_type)


def test_old_lists():
    faults.old_lists(A)
    assert pq.ParquetFile(A).schema[0].path == "a.array.array"
    assert pq.read_table(A)["a"].to_pylist() == faults.LISTS
