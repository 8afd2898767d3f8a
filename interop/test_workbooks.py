"""Workbooks that openpyxl and LibreOffice write, and read back."""

import csv
import datetime as dt
import io
import subprocess
import zipfile

import openpyxl
import pytest
from openpyxl.styles import Font
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH


def table(text):
    return list(csv.reader(io.StringIO(text.decode())))


def plan(epoch=WINDOWS_EPOCH, mu=2):
    """A cover sheet, and a table that starts in B3, under a title."""
    book = openpyxl.Workbook()
    book.epoch = epoch
    book.active.append(["Notes", "=1+1"])
    sheet = book.create_sheet("Week 1")
    sheet["B1"] = "Forecast"
    sheet.merge_cells("B1:D1")
    sheet.append([])
    sheet.append([None, "day", "at", "handle", "rho", "mu", "t"])
    day, at = dt.date(2024, 2, 29), dt.datetime.fromisoformat("2024-03-01T09:30")
    sheet.append([None, day, at, dt.time(0, 3, 10), 0.5, mu, "inf"])
    sheet.append([])
    sheet.append([None, day, at, dt.timedelta(hours=26, seconds=1.5), 0.75, 4, "inf"])
    sheet["E4"].number_format = "0%"
    sheet["G3"].font = Font(bold=True)
    return book


PLAN = [
    ["day", "at", "handle", "rho", "mu", "t", "mean"],
    ["2024-02-29", "2024-03-01T09:30:00", "0:03:10", "0.5", "2", "inf", "1.0"],
    ["2024-02-29", "2024-03-01T09:30:00", "26:00:01.500", "0.75", "4", "inf", "3.0"],
]


@pytest.mark.parametrize("epoch", [WINDOWS_EPOCH, MAC_EPOCH])
def test_dates_and_times(mm1filter, epoch):
    plan(epoch).save("plan.xlsx")
    assert table(mm1filter("plan.xlsx", "-m", "mean", "--to", "csv")) == PLAN
    mm1filter("plan.xlsx", "-m", "mean", "--keep", "at,handle", "-o", "new.xlsx")
    rows = list(openpyxl.load_workbook("new.xlsx")["Week 1"].values)
    assert rows[1] == (dt.datetime.fromisoformat("2024-03-01T09:30"), dt.timedelta(seconds=190), 1)


def test_a_copy_keeps_all_else(mm1filter):
    book = plan()
    book["Week 1"]["H4"] = "=F4*2"
    book.save("plan.xlsx")
    mm1filter("plan.xlsx", "-m", "mean", "-o", "out.xlsx")
    sheet = openpyxl.load_workbook("out.xlsx")["Week 1"]
    assert [cell.value for cell in sheet["I"]] == [None, None, "mean", 1, None, 3]
    assert sheet["H4"].value == "=F4*2"
    assert sheet["E4"].number_format == "0%"
    assert sheet["G3"].font.bold
    assert str(sheet.merged_cells) == "B1:D1"
    assert openpyxl.load_workbook("out.xlsx", read_only=True)["Week 1"].max_column == 9
    with zipfile.ZipFile("plan.xlsx") as old, zipfile.ZipFile("out.xlsx") as new:
        assert new.namelist() == old.namelist()
        changed = [name for name in old.namelist() if old.read(name) != new.read(name)]
    assert changed == ["xl/worksheets/sheet2.xml"]


def test_text_is_never_a_formula(mm1filter):
    text = b"id,rho,mu,t\n=1+1,0.5,1,inf\n007,2,1,inf\n"
    mm1filter("-m", "mean", "-o", "out.xlsx", stdin=text)
    sheet = openpyxl.load_workbook("out.xlsx").active
    assert list(sheet.values)[1:] == [("=1+1", 0.5, 1, "inf", 1), ("007", 2, 1, "inf", "inf")]
    assert sheet["A2"].data_type == "s"


def test_libreoffice(mm1filter, binary, tmp_path):
    def convert(to, *files):
        profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
        command = ["soffice", profile, "--headless", "--convert-to", to, "--outdir", "calc", *files]
        subprocess.run(command, check=True, capture_output=True, timeout=120)

    plan(mu="=F6/2").save("plan.xlsx")
    refused = subprocess.run([binary, "plan.xlsx", "--to", "csv"], capture_output=True, check=False)
    assert refused.returncode == 1
    assert b"no stored value" in refused.stderr

    convert("xlsx", "plan.xlsx")
    assert table(mm1filter("calc/plan.xlsx", "-m", "mean", "--to", "csv")) == PLAN

    mm1filter("calc/plan.xlsx", "-m", "mean", "-o", "copy.xlsx")
    mm1filter("-m", "mean", "-o", "new.xlsx", stdin=b"id,rho,mu,t\n=1+1,0.5,1,inf\n")
    convert("xlsx", "copy.xlsx", "new.xlsx")
    copy = openpyxl.load_workbook("calc/copy.xlsx")["Week 1"]
    assert [cell.value for cell in copy["H"]] == [None, None, "mean", 1, None, 3]
    assert copy["F4"].value == "=F6/2"
    assert copy["H3"].font.bold
    new = openpyxl.load_workbook("calc/new.xlsx", data_only=True).active
    assert list(new.values)[1] == ("=1+1", 0.5, 1, "inf", 1)
