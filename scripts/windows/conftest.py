"""Gives each test a folder on drive C:, and checks that it leaves no temporary file."""

import os
import pathlib
import subprocess
import tempfile
from collections.abc import Iterator

import pytest

pytest.register_assert_rewrite("tables", "wine")

from wine import DRIVE_C  # noqa: E402


@pytest.fixture(scope="session")
def temp() -> pathlib.Path:
    """The folder that Windows names in %TMP%."""
    named = subprocess.check_output(["wine", "cmd", "/c", "echo %TMP%"], text=True).strip()
    return DRIVE_C.joinpath(*pathlib.PureWindowsPath(named).parts[1:])


@pytest.fixture(autouse=True)
def folder(temp: pathlib.Path, monkeypatch: pytest.MonkeyPatch) -> Iterator[pathlib.Path]:
    """The working directory."""
    before = set(os.listdir(temp))
    with tempfile.TemporaryDirectory(dir=DRIVE_C) as name:
        monkeypatch.chdir(name)
        yield pathlib.Path(name)
        assert list(pathlib.Path(name).rglob("*.tmp")) == []
    assert set(os.listdir(temp)) == before
