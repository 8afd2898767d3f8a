"""What the package and its binary say of themselves."""

import re
from importlib import metadata
from typing import NamedTuple

from ._process import output_of


class Measure(NamedTuple):
    """One of the measures. It is asked for by its name, and then a colon and the argument if it takes one."""

    name: str
    argument: str | None  # the letter that stands for it in the meaning
    meaning: str
    models: str  # those that it serves, or "all"


def measures() -> list[Measure]:
    """Return every measure, with its meaning and the models that it serves. L is the number in the system."""
    table, _, _ = output_of(["measures"]).decode().partition("\n\n")
    found = []
    for line in table.splitlines()[1:]:
        synopsis, meaning, models = re.split(" {2,}", line.strip())
        name, _, argument = synopsis.partition(":")
        found.append(Measure(name, argument or None, meaning, models))
    return found


def version() -> str:
    """Return the package's version. Sources that are not installed have none but their binary's."""
    try:
        return metadata.version("mm1filter")
    except metadata.PackageNotFoundError:
        return output_of(["--version"]).decode().split()[1]
