"""The names of inputs, and what reading them needs from the system."""

import datetime
from pathlib import Path

import openpyxl  # type: ignore[import-untyped, unused-ignore]
import pyarrow as pa  # type: ignore[import-untyped, unused-ignore]
import pytest
from tables import CSV, SCENARIOS, check_scored, decode, encode
from wine import refusal, run, windows_path


@pytest.mark.parametrize("form", ["csv", "parquet", "xlsx"])
def test_drive_letter_spaces_and_accents(folder: Path, form: str) -> None:
    inner = folder / "Données d'été"
    inner.mkdir()
    source, out = inner / f"file d’attente 東京.{form}", inner / f"résultat final.{form.upper()}"
    source.write_bytes(encode(SCENARIOS, form))
    run("-o", windows_path(out), windows_path(source))
    check_scored(out.read_bytes(), form)


def test_missing_file_is_named() -> None:
    assert refusal(r".\déjà vu.csv").startswith(r"cannot read .\déjà vu.csv: ")


def test_workbook_keeps_its_other_sheets() -> None:
    Path("plan.xlsx").write_bytes(encode(SCENARIOS, "xlsx"))
    book = openpyxl.load_workbook("plan.xlsx")
    book.create_sheet("Notes")["A1"] = "=1+1"
    book.save("plan.xlsx")
    run("-o", "plan.xlsx", "plan.xlsx")
    check_scored(Path("plan.xlsx").read_bytes(), "xlsx")
    assert openpyxl.load_workbook("plan.xlsx")["Notes"]["A1"].value == "=1+1"


def test_folder_of_parts(folder: Path) -> None:
    for year in 2025, 2026:
        part = Path("table", f"year={year}", "part-0.parquet")
        part.parent.mkdir(parents=True)
        part.write_bytes(encode(SCENARIOS, "parquet"))
    for name in "_SUCCESS", "desktop.ini":
        Path("table", name).touch()
    scored = run(windows_path(folder / "table") + "\\")
    check_scored(scored, "parquet", copies=2)
    assert decode(scored, "parquet")["year"].to_pylist() == [2025, 2025, 2026, 2026]


def test_wildcards_are_expanded(folder: Path) -> None:
    Path("week [1]").mkdir()
    for name in "monday.csv", "TUESDAY.CSV", "~$monday.csv", "notes.txt":
        Path("week [1]", name).write_bytes(CSV)
    check_scored(run(r"week [1]\*.csv"), "csv", copies=2)
    check_scored(run(windows_path(folder) + r"\week*\m?nday.csv"), "csv")
    check_scored(run("\\\\?\\" + windows_path(folder) + r"\week [1]\monday.csv"), "csv")
    assert b"</svg>" in run("plot", "-x", "lambda", "-y", "mu", "week [1]/*.txt")
    assert "no file matches" in refusal("*.parquet")


def test_time_zones_are_known() -> None:
    noons = [datetime.datetime(2026, month, 1, 12, tzinfo=datetime.UTC) for month in (1, 7)]
    table = SCENARIOS.append_column("at", pa.array(noons, pa.timestamp("s", "Europe/Paris")))
    text = run("--to", "csv", stdin=encode(table, "arrows")).decode()
    assert "2026-01-01T13:00:00+01:00" in text
    assert "2026-07-01T14:00:00+02:00" in text
