"""Programs written against an earlier release keep working: additions pass, and nothing else."""

import pytest

from tests.compatibility import surface


@pytest.mark.parametrize("kind", surface.KINDS)
def test_every_promise_is_kept(kind, tmp_path):
    promises = surface.promised(kind)
    assert promises
    assert surface.broken(promises, surface.today(kind, tmp_path)) == []


@pytest.mark.parametrize(
    ("now", "is_kept"),
    [
        (lambda log, policy=None, *, progress=None: 0, True),
        (lambda log=None, policy=None, more=None, progress=None: 0, True),
        (lambda events, policy=None, *, progress=None: 0, False),
        (lambda log, more=None, policy=None, *, progress=None: 0, False),
        (lambda log, *, policy=None, progress=None: 0, False),
        (lambda log, policy, *, progress=None: 0, False),
        (lambda log, policy=None, *, progress=None, more: 0, False),
        (lambda log, policy=None: 0, False),
    ],
)
def test_a_call_that_was_right_must_stay_right(now, is_kept):
    lines = ["plan" + surface.arguments_of(now), "something new"]
    assert (surface.broken(["plan(log, policy=, *, progress=)"], lines) == []) == is_kept


def test_a_renamed_key_is_a_broken_promise():
    lines = surface.keys_of({"floods": [{"id": 1, "begin": 2}]}, "")
    assert surface.broken(["floods[].id", "floods[].start"], lines) == ["floods[].start is gone"]
