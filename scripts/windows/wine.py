"""Runs the Windows binary in the Wine prefix that scripts/check-windows has set up."""

import contextlib
import os
import pathlib
import subprocess
import time
from collections.abc import Callable, Iterator

EXE = pathlib.Path(os.environ["MM1FILTER_EXE"])
DRIVE_C = pathlib.Path(os.environ["WINEPREFIX"], "drive_c")
SAMPLES = EXE.parent / "samples"
PATIENCE = 60  # seconds, after which a hang is a failure


def windows_path(path: pathlib.Path) -> str:
    return str(pathlib.PureWindowsPath("C:/", path.relative_to(DRIVE_C)))


def attempt(*args: str, stdin: bytes = b"") -> subprocess.CompletedProcess[bytes]:
    return subprocess.run(["wine", EXE, *args], input=stdin, capture_output=True, timeout=PATIENCE)


def run(*args: str, stdin: bytes = b"") -> bytes:
    """Returns the standard output of a run that must succeed in silence."""
    done = attempt(*args, stdin=stdin)
    assert (done.returncode, done.stderr.decode()) == (0, "")
    return done.stdout


def refusal(*args: str, stdin: bytes = b"") -> str:
    """Returns the message of a run that must fail on its data or its files."""
    done = attempt(*args, stdin=stdin)
    assert done.returncode == 1, done.stderr
    return done.stderr.decode()


def batch(*lines: str) -> subprocess.CompletedProcess[bytes]:
    """Runs lines in cmd.exe, with mm1filter on PATH."""
    script = pathlib.Path("run.bat")
    setup = ["@echo off", f"set PATH={windows_path(EXE.parent)};%PATH%"]
    script.write_text("\n".join([*setup, *lines, ""]), newline="\r\n")
    try:
        return subprocess.run(["wine", "cmd", "/c", script], input=b"", capture_output=True, timeout=PATIENCE)
    finally:
        script.unlink()


@contextlib.contextmanager
def running(*args: str, stdin: bytes = b"") -> Iterator[subprocess.Popen[bytes]]:
    """Starts a run whose standard input stays open after the given bytes."""
    pipe = subprocess.PIPE
    with subprocess.Popen(["wine", EXE, *args], stdin=pipe, stdout=pipe, stderr=pipe) as process:
        try:
            assert process.stdin
            process.stdin.write(stdin)
            process.stdin.flush()
            yield process
        finally:
            process.kill()


def wait_until(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)
