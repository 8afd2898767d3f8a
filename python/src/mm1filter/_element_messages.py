"""Rewords messages for evaluate, whose caller has keywords and elements, not columns and rows."""

import re

import numpy as np
from numpy.typing import NDArray

from ._messages import Rules, literal


def _keyword(name: str) -> str:
    return "lambda_" if name == "lambda" else name


def element_rules(present: NDArray[np.bool_]) -> Rules:
    """Return the rules for a table whose rows are the elements that are present."""

    def index(row: str) -> str:
        place = np.unravel_index(np.flatnonzero(present)[int(row) - 1], present.shape)
        return f"at index {int(place[0]) if len(place) == 1 else tuple(map(int, place))}"

    def needs(match: re.Match[str]) -> str:
        names = " or ".join(map(_keyword, match[1].split(" or ")))
        return f"evaluate needs {names} for {match[2]}" + ": t=math.inf is the steady state" * (names == "t")

    return {
        r"stdin: row (\d+): ": lambda m: f"{index(m[1])}: " if present.ndim else "",
        r" \(stdin: row (\d+)\)": lambda m: f" ({index(m[1])})" if present.ndim else "",
        r"stdin: row (\d+)": lambda m: index(m[1]) if present.ndim else "the element",
        r"^(\d+) row(s?) ": r"\1 element\2 ",
        r"got (?:empty measures(?: and a reason in column error)?|empty cells|an empty cell)": "got NaN",
        r"marks such rows and goes on": "gives NaN for such elements",
        r"(?:stdin: )?no column ([\w ]+?) for ([^:\n]+): .*": needs,
        r"\nthe input's columns are .*": "",
        r'^--col \S+, where (bursts need all of [\w, ]+): the input has no column "(\w+)".*': r"\1, and \2 is lacking",
        r'the input has no column ("[^"]*"); its columns are .*': r"no keyword \1 is given",
        r'^--col .*: (".*") is not a parameter; they are lambda,': (
            r"the keyword \1 is not a parameter, and no measure or target names it; the parameters are lambda_,"
        ),
        r"duration needs --schedule, or arrivals": "it serves only with arrivals",
        r"--col \w+=(\w+)": r"\1",
        r"--set (\w+)=(\w+)": lambda m: f"{_keyword(m[1])}={literal(m[2])}",
        r"a column's name": "a keyword's name",
    }
