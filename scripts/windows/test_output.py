"""The file that -o names. Windows lets nobody rename or remove a file that is open."""

import os
from pathlib import Path

import pytest
from tables import CSV, FORMATS, SCENARIOS, check_scored, decode, encode
from wine import SAMPLES, batch, refusal, run, running

FIT = ["fit", "-q", "--interval", "30m", "--arrived", "arrived", "--answered", "answered", "--ended", "ended"]
FIT += ["--abandoned", "outcome=abandoned"]
HELD_OPEN = "cannot write out.csv: another program, such as Excel, has it open"


@pytest.mark.parametrize("form", FORMATS)
def test_over_an_existing_file(form: str) -> None:
    out = Path(f"out.{form}")
    out.write_text("old")
    assert run("-o", out.name, stdin=CSV) == b""
    check_scored(out.read_bytes(), form)


@pytest.mark.parametrize("form", FORMATS)
def test_over_its_own_input(form: str) -> None:
    own = Path(f"own.{form}")
    own.write_bytes(encode(SCENARIOS, form))
    run("-o", own.name, own.name)
    check_scored(own.read_bytes(), form)


@pytest.mark.parametrize("form", ["csv", "parquet", "xlsx"])
@pytest.mark.parametrize("name", ["first", "last"])
def test_over_one_of_its_inputs(form: str, name: str) -> None:
    inputs = [f"first.{form}", f"last.{form}"]
    for path in inputs:
        Path(path).write_bytes(encode(SCENARIOS, form))
    run("-o", f"{name}.{form}", *inputs)
    check_scored(Path(f"{name}.{form}").read_bytes(), form, copies=2)


@pytest.mark.parametrize("form", ["csv", "parquet", "xlsx"])
def test_fit_over_its_own_input(form: str) -> None:
    log = decode((SAMPLES / "call_log.csv").read_bytes(), "csv")
    own = Path(f"own.{form}")
    own.write_bytes(encode(log, form))
    run(*FIT, "-o", own.name, own.name)
    assert sum(decode(own.read_bytes(), form)["arrivals"].to_pylist()) == len(log)


@pytest.mark.parametrize("form", ["csv", "parquet", "xlsx"])
def test_plot_over_its_own_input(form: str) -> None:
    Path("own").write_bytes(encode(SCENARIOS, form))
    run("plot", "-x", "lambda", "-y", "mu", "--to", "svg", "-o", "own", "own")
    assert Path("own").read_text().rstrip().endswith("</svg>")


@pytest.mark.parametrize(("form", "magic"), [("png", b"\x89PNG\r\n"), ("pdf", b"%PDF-")])
def test_plot_over_an_existing_file(form: str, magic: bytes) -> None:
    out = Path(f"out.{form}")
    out.write_text("old")
    run("plot", "-x", "lambda", "-y", "mu", "-o", out.name, stdin=CSV)
    assert out.read_bytes().startswith(magic)


@pytest.mark.parametrize("form", FORMATS)
def test_failed_run_leaves_the_old_file(form: str) -> None:
    own, old = Path(f"own.{form}"), encode(SCENARIOS.set_column(2, "mu", [[1.0, -1.0]]), form)
    own.write_bytes(old)
    assert "a rate must be 0 or more" in refusal("-o", own.name, own.name)
    assert own.read_bytes() == old
    assert os.listdir() == [own.name]


@pytest.mark.parametrize("name", ["NUL", "nul", r"\\.\NUL"])
def test_null_device(name: str) -> None:
    assert run("-o", name, stdin=CSV) == b""
    assert os.listdir() == []


def test_read_only_file_is_refused() -> None:
    out = Path("out.csv")
    out.write_text("old")
    out.chmod(0o444)
    assert "cannot write out.csv: it is read-only" in refusal("-o", "out.csv", stdin=CSV)
    assert out.read_text() == "old"


def test_file_that_is_locked_as_by_excel() -> None:
    Path("in.csv").write_bytes(CSV)
    Path("out.csv").write_text("old")
    done = batch("mm1filter -o out.csv in.csv < out.csv")  # cmd.exe lets others only read what it redirects
    assert done.returncode == 1
    assert HELD_OPEN in done.stderr.decode()
    assert Path("out.csv").read_text() == "old"


def test_file_that_another_program_is_reading() -> None:
    old = "lambda,mu,t\n" + "0.5,1,inf\n" * 2_000_000  # more than the reader takes in while its output waits
    Path("out.csv").write_text(old)
    with running("--threads", "1", "out.csv") as reader:
        assert reader.stdout and reader.stdout.readline()
        assert HELD_OPEN in refusal("-o", "out.csv", stdin=CSV)
    assert Path("out.csv").stat().st_size == len(old)
