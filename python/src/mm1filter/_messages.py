"""Rewords the binary's messages, so that they spell keywords and not flags.

A message is read once from left to right. The user's own text is stepped over: the binary quotes cells and
awkward names, and whatever else it repeats was on its command line.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress

from ._names import quoted

_QUOTED = r'"(?:[^"\\\n]|\\.)*"'
_SHELL_WORD = r"(?:\w+|'[^']*'(?:\\''[^']*')*)"
_CHOICE = (
    r"(?:stop|keep|skip|ms|s|min|h|d|mm:ss|hh:mm|dmy|mdy|auto|gauss-legendre|trapezoid|requeue|finish"
    r"|servers|capacity|mu|lambda|point|comma)\b"
)
_KEYWORDS = (
    "abandoned|answered|arrived|by|clock|col|date-order|decimal|delimiter|encoding|ended|interval|keep|max-work"
    "|measures|method|nodes|on-error|prefix|service|set|sheet|shift-end|solve|start|threads|unit|use|wait|within"
)

# A pattern, and what stands for it: a template for its groups, or a function of the match.
Rules = Mapping[str, str | Callable[[re.Match[str]], str]]


def literal(text: str) -> str:
    """Return a constant as it is written in Python."""
    with suppress(ValueError):
        float(text)
        return {"inf": "math.inf", "-inf": "-math.inf", "nan": "math.nan"}.get(text, text)
    return text if text in ("VALUE", "COLUMN") else quoted(text)


def _word(word: str) -> str:
    """Return a word that was quoted for a shell as a Python string."""
    if word.startswith("'"):
        return quoted(word[1:-1].replace("'\\''", "'"))
    return word if word == "COLUMN" else quoted(word)


def _keyword(flag: str) -> str:
    return flag.replace("-", "_")


def _names(names: str) -> str:
    return quoted(names) if names == "all" else "[" + ", ".join(map(quoted, names.split(","))) + "]"


_FLAGS: Rules = {
    r"--set (\w+)=(\w+)": lambda m: f"set={{{quoted(m[1])}: {literal(m[2])}}}",
    rf"--col (\w+)=({_SHELL_WORD})": lambda m: f"col={{{quoted(m[1])}: {_word(m[2])}}}",
    r"--use (?!is )(\w+(?:,\w+)*)": lambda m: f"use={_names(m[1])}",
    rf"--prefix ({_SHELL_WORD})": lambda m: f"prefix={_word(m[1])}",
    rf"--target ({_QUOTED})": r"targets=\1",
    r"--target '([^']*)'": r'targets="\1"',
    r"a --target\b": "`targets`",
    r"--target\b": "`targets`",
    r"--keep none": "keep=[]",
    r"--schedule\b": "schedule=True",
    r"--interval (\d\w*)": r'interval="\1"',
    r"--arrived DATE,TIME": "arrived=[DATE, TIME]",
    r"--abandoned COLUMN=VALUE": "abandoned={COLUMN: VALUE}",
    r"--abandoned outcome=abandoned": 'abandoned={"outcome": "abandoned"}',
    r"--from (parquet|arrows?)\b": r'format="\1"',
    r"--from\b": "`format`",
    rf"--({_KEYWORDS}) COLUMN": lambda m: f"{_keyword(m[1])}=COLUMN",
    rf"--({_KEYWORDS}) ({_CHOICE}(?:(?:, | or ){_CHOICE})*)": lambda m: (
        _keyword(m[1]) + "=" + re.sub(rf"\b{_CHOICE}", r'"\g<0>"', m[2])
    ),
    rf"--({_KEYWORDS})(?![\w-])": lambda m: f"`{_keyword(m[1])}`",
}

_PHRASES: Rules = {
    rf'^invalid argument ({_QUOTED}) for "--(nodes|threads)" flag: .*': r"`\2` is \1: it must be a whole number",
    rf'^invalid argument ({_QUOTED}) for "--max-work" flag: .*': r"`max_work` is \1: it must be a number",
    r"(?<![^ (])stdin: ": "",
    r"'mm1filter measures'": "mm1filter.measures()",
    r", in quotes for the shell": "",
    r" \(to score a file named fit, write \./fit\)": "",
}


def _constant(text: str) -> Callable[[re.Match[str]], str]:
    return lambda _: text


def _echoes(arguments: Iterable[str]) -> Rules:
    """Return rules for the arguments that the binary repeats without quotes, the longest first."""
    echoes = {}
    for argument in arguments:
        flag, _, value = argument.partition("=")
        name, _, text = value.partition("=")
        if flag == "--set":
            echoes[f"--set {value}"] = f"set={{{quoted(name)}: {literal(text)}}}"
        elif flag == "--col":
            echoes[f"--col {value}"] = f"col={{{quoted(name)}: {quoted(text)}}}"
        elif flag == "--solve":
            echoes[f"--solve {value}"] = f"solve={quoted(value)}"
        elif flag in ("--measures", "--target") or not flag.startswith("--"):  # the last is a file's name
            for part in re.split(r'[,"≤≥]|[<>]=', value if flag.startswith("--") else argument):
                if " --" in part:
                    echoes |= {own: own for own in (part.strip(), part.strip().replace(":", "_"))}
    return {re.escape(echo) + r"(?!\w)": _constant(echoes[echo]) for echo in sorted(echoes, key=len, reverse=True)}


class Wording:
    """Rewords the messages of one run. The caller's own rules are tried first."""

    def __init__(self, arguments: Iterable[str], rules: Rules | None = None) -> None:
        self.arguments, self.own = list(arguments), rules or {}
        self.rules: list[tuple[re.Pattern[str], str | Callable[[re.Match[str]], str]]] = []
        self.any_rule: re.Pattern[str] | None = None

    def _compile(self) -> re.Pattern[str]:
        flags = {rf"(?<![^\s(]){pattern}": new for pattern, new in _FLAGS.items()}
        for rules in (self.own, _echoes(self.arguments), _PHRASES, {_QUOTED: r"\g<0>"}, flags):
            self.rules += [(re.compile(pattern), new) for pattern, new in rules.items()]
        return re.compile("|".join(pattern.pattern for pattern, _ in self.rules))

    def _replace(self, found: re.Match[str]) -> str:
        matches = ((pattern.match(found.string, found.start()), new) for pattern, new in self.rules)
        return next(match.expand(new) if isinstance(new, str) else new(match) for match, new in matches if match)

    def __call__(self, message: str) -> str:
        self.any_rule = self.any_rule or self._compile()  # most runs have no message
        return self.any_rule.sub(self._replace, message)
