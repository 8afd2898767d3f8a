"""Finds columns by name as the binary does, for the choices that are made on this side of the pipe."""

import json
import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from ._errors import DataError, UsageError

_SEPARATORS = re.compile(r"[\s_-]+")
_NOTE = re.compile(r"(?<=.)[ _]*(\([^(]*\)|\[[^\[]*\])\s*$")
_MOST_LISTED = 12


def column_name(label: object) -> str:
    """Return the name by which the binary knows a column. The levels of a pandas MultiIndex are joined by _."""
    if isinstance(label, tuple):
        return "_".join(str(level) for level in label if level != "")
    return str(label)


def quoted(text: str) -> str:
    """Return the text as a Python string in double quotes."""
    return json.dumps(text, ensure_ascii=False)


def fold(name: str) -> str:
    """Reduce a name to what matters in matching it: not its case, its outer spaces, or what separates its words."""
    name = name.strip()
    if name.isascii():
        name = name.lower()
    else:  # letter for letter, so that ß is not ss
        name = "".join((letter.upper() if len(letter.upper()) == 1 else letter).lower()[0] for letter in name)
    return name if name.strip("_-") != name else _SEPARATORS.sub("", name)


def kept_positions(names: Sequence[str], keep: Sequence[str] | None) -> list[int]:
    """Return the positions of the columns that keep names, in its order. An exact name beats a loose one."""
    if keep is None:
        return list(range(len(names)))
    exact, loose = defaultdict(list), defaultdict(list)
    for position, name in enumerate(names):
        exact[name].append(position)
        loose[fold(name)].append(position)
    if list(keep) == ["all"] and "all" not in loose:
        return list(range(len(names)))
    kept: dict[int, None] = {}
    for name in keep:
        if not (found := exact.get(name) or loose.get(fold(name))):
            listing = ", ".join(map(quoted, names[:_MOST_LISTED]))
            more = f" and {len(names) - _MOST_LISTED} more" if len(names) > _MOST_LISTED else ""
            raise UsageError(f"`keep`: the input has no column {quoted(name)}; its columns are {listing}{more}")
        for position in found:
            if position in kept:
                raise UsageError(f"`keep` names {quoted(names[position])} twice")
            kept[position] = None
    return list(kept)


def position_of(names: Sequence[str], name: str) -> int | None:
    """Return the position of the column that a keyword such as by names. It may leave out a bracketed note."""
    if name in names:
        return names.index(name)
    for candidates in (names, [_NOTE.sub("", other) for other in names]):
        if fold(name) in (folded := [fold(other) for other in candidates]):
            return folded.index(fold(name))
    return None


def check_distinct(kept: Iterable[str], added: Iterable[str], prefix: str) -> None:
    """Refuse a kept column that has the name of an added one."""
    taken = frozenset(added)
    for name in kept:
        if name.strip() in taken:
            raise DataError(
                f"the input already has a column {quoted(name.strip())}: name the added columns apart with "
                f"prefix={quoted('new_' + prefix)}, or leave it out with `keep`"
            )
