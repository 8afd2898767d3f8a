"""Fixtures for the tests that run mm1filter beside other people's tools."""

import os
import pathlib
import subprocess

import pytest

pytest.register_assert_rewrite("parquet_checks")

ROOT = pathlib.Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def binary(tmp_path_factory):
    """The command that MM1FILTER_BINARY names, or else a fresh build."""
    if given := os.environ.get("MM1FILTER_BINARY"):
        return pathlib.Path(given).resolve(strict=True)
    path = tmp_path_factory.mktemp("bin") / "mm1filter"
    subprocess.run(["go", "build", "-o", path, "./cmd/mm1filter"], cwd=ROOT, check=True)
    return path


@pytest.fixture
def attempt(binary, tmp_path, monkeypatch):
    """Runs the command in an empty folder and returns the finished process, whatever its exit status."""
    monkeypatch.chdir(tmp_path)

    def run(*args, stdin=b""):
        return subprocess.run([binary, *args], input=stdin, capture_output=True, check=False)

    return run


@pytest.fixture
def mm1filter(attempt):
    """Runs the command in an empty folder and returns its standard output."""

    def run(*args, stdin=b""):
        done = attempt(*args, stdin=stdin)
        assert done.returncode == 0, done.stderr.decode()
        return done.stdout

    return run
