"""keep, which is matched on this side of the pipe for frames, and for batches if it is long."""

import math
import subprocess

import mm1filter
import pyarrow as pa
import pytest

STEADY = {"measures": "mean", "set": {"lambda": 0.5, "mu": 1, "t": math.inf}}
NAMES = ["Site Name", "site_name", "_x", "x", "x", "µ-s", "straße", "none", "a (s)"]


@pytest.mark.parametrize(
    "keep", [["site_name", "X"], [" SITE-name"], ["ΜS", "_X"], ["none"], "none", "all", ["strasse"], ["a"], ["x", "X"]]
)
def test_names_match_as_in_the_binary(keep):
    batch = pa.record_batch([[i] for i in range(len(NAMES))], names=NAMES)

    def outcome(call):
        try:
            return [column.to_pylist() for column in call().columns]
        except mm1filter.UsageError as error:
            return str(error).partition(";")[0]

    by_binary = outcome(lambda: next(mm1filter.score_batches([batch], **STEADY, keep=keep, quiet=True)))
    assert outcome(lambda: mm1filter.score(batch, **STEADY, keep=keep)) == by_binary


def test_thousands_of_names(children):
    names = [f'id,"{i}"' for i in range(2000)]  # quoted for Windows, they are 40,000 characters
    batch = pa.record_batch([pa.array([i]) for i in range(2001)], names=[*names, "mean"])
    want = {name: [i] for i, name in reversed(list(enumerate(names)))} | {"mean": [pytest.approx(1, rel=1e-11)]}
    (streamed,) = mm1filter.score_batches([batch], **STEADY, keep=reversed(names))
    for scored in (streamed, mm1filter.score(batch, **STEADY, keep=reversed(names))):
        assert list(scored.to_pydict().items()) == list(want.items())
    assert [len(subprocess.list2cmdline(child.args)) < 32767 for child in children] == [True, True]


def test_a_long_list_changes_no_message():
    names = [letter * 5000 for letter in "ab"]
    batch = pa.record_batch([[1], [2], [3], [-1]], names=[*names, "my error", "i"])
    options = STEADY | {"on_error": "keep", "prefix": "my "}
    with pytest.warns(mm1filter.ScoreWarning, match="a reason in column my error "):
        (scored,) = mm1filter.score_batches([batch], **options, keep=names)
    assert scored.schema.names == [*names, "my mean", "my error"]
    with pytest.raises(mm1filter.DataError, match='already has a column "my error"'):
        list(mm1filter.score_batches([batch], **options, keep=[*names, "my error"], quiet=True))
