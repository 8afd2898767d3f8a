"""Standard input, output and error, and Ctrl-C."""

import re
import shlex
import signal
import subprocess
from pathlib import Path

import pytest
from tables import CSV, FORMATS, SCENARIOS, check_scored, decode, encode
from wine import EXE, PATIENCE, attempt, batch, run, running, wait_until

ENDLESS_GRID = ["grid", "lambda=0.5", "mu=1", "t=1:1000000000"]


def test_version() -> None:
    version = EXE.parent.name.split("_")[1]
    pattern = rf"mm1filter {re.escape(version)} \(commit [0-9a-f]{{12}}(-dirty)?, go\S+, windows/amd64, SIMD \w+\)\n"
    assert re.fullmatch(pattern, run("--version").decode())


def test_bad_usage_has_status_2() -> None:
    assert attempt("--no-such-flag").returncode == 2


@pytest.mark.parametrize("form", FORMATS)
def test_pipe(form: str) -> None:
    check_scored(run(stdin=encode(SCENARIOS, form)), form)


def test_line_ends_are_kept() -> None:
    for end in b"\n", b"\r\n":
        rows = b"lambda,mu,t" + end + b"0.5,1,inf" + end
        assert run("-m", "mean", stdin=rows) == b"lambda,mu,t,mean" + end + b"0.5,1,inf,1.0" + end


@pytest.mark.parametrize("form", ["csv", "parquet", "arrows"])
def test_redirections_of_cmd(form: str) -> None:
    Path("in.csv").write_bytes(CSV)
    done = batch(f"mm1filter -m sd --to {form} < in.csv | mm1filter -m mean > out")
    assert (done.returncode, done.stderr) == (0, b"")
    check_scored(Path("out").read_bytes(), form)


def test_target_in_the_double_quotes_of_cmd() -> None:
    Path("in.csv").write_bytes(CSV)
    done = batch('mm1filter --set t=inf --solve servers --target "mean<=2" in.csv')
    assert decode(done.stdout, "csv")["solved_servers"].to_pylist() == [1, 2]


def test_closed_pipe_ends_the_grid_silently() -> None:
    with running(*ENDLESS_GRID) as process:
        assert process.stdout and process.stderr
        assert process.stdout.readline() == b"lambda,mu,t\n"
        process.stdout.close()
        assert (process.wait(PATIENCE), process.stderr.read()) == (0, b"")


def test_closed_pipe_ends_scoring_silently() -> None:
    Path("in.csv").write_text("lambda,mu,t\n" + "0.5,1,inf\n" * 200_000)
    with running("-m", "mean", "in.csv") as process:
        assert process.stdout and process.stderr
        assert process.stdout.readline() == b"lambda,mu,t,mean\n"
        process.stdout.close()
        assert (process.wait(PATIENCE), process.stderr.read()) == (0, b"")


@pytest.mark.parametrize("output", ["-", "CON"])
def test_console_shows_accents(output: str) -> None:
    Path("in.csv").write_bytes(CSV)
    command = "stty cols 200 rows 24; " + shlex.join(["wine", str(EXE), "-o", output, "in.csv"])
    # Wine makes a console of the terminal that script gives it.
    screen = subprocess.check_output(["script", "-qec", command, "/dev/null"], input=b"", timeout=PATIENCE)
    assert "Zürich" in screen.decode()


def test_progress_is_erased() -> None:
    done = attempt("--progress", stdin=CSV)
    check_scored(done.stdout, "csv")
    assert b"rows" in done.stderr
    line = ""
    for drawn in done.stderr.decode().split("\r"):
        line = drawn + line[len(drawn) :]
    assert line.strip() == ""


def test_ctrl_c_leaves_the_old_file(folder: Path) -> None:
    Path("out.csv").write_text("old")
    # Now and then Wine 8 dies of a Unix signal as a program exits just after Ctrl-C, even one that does
    # nothing else. That loses the program's exit status, so such a run is repeated.
    for _ in range(3):
        with running("-o", "out.csv", stdin=CSV) as process:
            wait_until(lambda: any(path.stat().st_size for path in folder.glob("*.tmp")))
            process.send_signal(signal.SIGINT)  # Wine delivers it as CTRL_C_EVENT
            status = process.wait(PATIENCE)
        assert Path("out.csv").read_text() == "old"
        assert list(folder.glob("*.tmp")) == []
        if status not in (-signal.SIGKILL, -signal.SIGSEGV):
            break
    assert status == 130
