"""Spells keyword arguments as the binary's flags, and leaves judging their values to it."""

from collections.abc import Hashable, Iterable, Mapping
from numbers import Integral, Real
from typing import Any, Literal, TypeAlias

OnError: TypeAlias = Literal["stop", "keep", "skip"]
Method: TypeAlias = Literal["auto", "gauss-legendre", "trapezoid"]
DateOrder: TypeAlias = Literal["dmy", "mdy"]
ShiftEnd: TypeAlias = Literal["requeue", "finish"]
Unit: TypeAlias = Literal["ms", "s", "min", "h", "d"]
Clock: TypeAlias = Literal["mm:ss", "hh:mm"]
Unknown: TypeAlias = Literal["servers", "capacity", "mu", "lambda"]
Columns: TypeAlias = str | Iterable[Hashable]

_SINGLE_VALUES = ("prefix", "on_error", "method", "nodes", "max_work", "shift_end", "solve", "unit", "clock", "threads")


def column_name(label: object) -> str:
    """Return the name by which the binary knows a column. The levels of a pandas MultiIndex are joined by _."""
    if isinstance(label, tuple):
        return "_".join(str(level) for level in label if level != "")
    return str(label)


def listed(values: object) -> list[Any]:
    """Return a list of the values, where a string or other lone value is one item."""
    if values is None:
        return []
    return list(values) if isinstance(values, Iterable) and not isinstance(values, str) else [values]


def _text(value: object) -> str:
    # str of a numpy float32 gives the digits of another float64.
    return repr(float(value)) if isinstance(value, Real) and not isinstance(value, Integral) else str(value)


def _list_flag(flag: str, names: Iterable[object]) -> list[str]:
    """The binary reads a list as one CSV record."""
    record = ",".join('"' + column_name(name).replace('"', '""') + '"' for name in names)
    return [f"--{flag}={record}"]


def keep_flags(keep: Columns | None) -> list[str]:
    """Return the flag for keep, which stands apart because a frame's columns are kept on this side of the pipe."""
    if keep is None:
        return []
    if isinstance(keep, str):
        return _list_flag("keep", [keep])
    names = [column_name(label) for label in listed(keep)]
    if names == ["none"]:
        names = ["none "]  # a column's name, not the keyword: outer spaces do not matter in a name
    return _list_flag("keep", names or ["none"])


def scoring_flags(arguments: Mapping[str, Any]) -> list[str]:
    """Return the flags for all the keyword arguments but keep. Each is --flag=value, so a value may start with -."""
    flags = [f"--{name}" for name in ("schedule", "quiet") if arguments[name]]
    for name in _SINGLE_VALUES:
        if arguments[name] is not None:
            flags.append(f"--{name.replace('_', '-')}={_text(arguments[name])}")
    if isinstance(measures := arguments["measures"], str):
        flags.append(f"--measures={measures}")
    elif measures is not None:
        flags += _list_flag("measures", measures)
    if isinstance(use := arguments["use"], str):
        flags.append(f"--use={use}")
    elif names := listed(use):
        flags += _list_flag("use", names)
    if by := listed(arguments["by"]):
        flags += _list_flag("by", by)
    if arguments["start"] is not None:
        flags.append(f"--start={column_name(arguments['start'])}")
    if arguments["date_order"] is not None:
        flags.append(f"--date-order={arguments['date_order']}")
    flags += [f"--set={name}={_text(value)}" for name, value in (arguments["set"] or {}).items()]
    flags += [f"--col={name}={column_name(label)}" for name, label in (arguments["col"] or {}).items()]
    return flags + [f"--target={target}" for target in listed(arguments["targets"])]
