"""Finds the binary that was installed with this package."""

import os
from functools import cache
from importlib import metadata
from pathlib import Path

from ._errors import Error

_NAME = "mm1filter.exe" if os.name == "nt" else "mm1filter"


def binary_path() -> str:
    """Return the path of the binary: MM1FILTER_BINARY if it is set, or else the one this package's wheel carried.

    PATH is not searched: the environment may not be activated, and another version could be there.
    """
    return os.environ.get("MM1FILTER_BINARY") or _installed()


@cache
def _installed() -> str:
    recorded = [
        Path(str(file.locate()))
        for installed in metadata.distributions(name="mm1filter")
        for file in installed.files or []
        if file.name == _NAME
    ]
    # pip install --target moves the scripts after it has recorded them.
    for path in (Path(__file__).parent.parent / "bin" / _NAME, *recorded):
        if path.is_file():
            return str(path.resolve())
    raise Error("the mm1filter binary was not found: install the wheel with pip, or set MM1FILTER_BINARY to its path")
