"""Fixtures for the tests that run mm1filter beside other people's tools."""

import pathlib
import subprocess

import pytest

ROOT = pathlib.Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def binary(tmp_path_factory):
    path = tmp_path_factory.mktemp("bin") / "mm1filter"
    subprocess.run(["go", "build", "-o", path, "./cmd/mm1filter"], cwd=ROOT, check=True)
    return path


@pytest.fixture
def mm1filter(binary, tmp_path, monkeypatch):
    """Runs the command in an empty folder and returns its standard output."""
    monkeypatch.chdir(tmp_path)

    def run(*args, stdin=b""):
        done = subprocess.run([binary, *args], input=stdin, capture_output=True, check=False)
        assert done.returncode == 0, done.stderr.decode()
        return done.stdout

    return run
