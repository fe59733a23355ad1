"""Samples of the public data, saved again in every way, give what the clean file gives."""

import csv
from itertools import islice

import pytest

from tests.saving import WAYS, as_text

SAME_IN_INSPECT = ("kind", "first", "last", "activations", "returns", "alarms", "signals")
CLEAN = {}


def sample(shared_data, name, columns, count):
    with (shared_data / name).open(encoding="utf-8-sig", newline="") as file:
        return [row[columns] for row in islice(csv.reader(file), count)]


def results(as_json, path, content):
    path.write_bytes(content)
    found = as_json("inspect", path)
    report = as_json("report", path) if found["kind"] == "alarms" else {}
    assert found["rows_read"] == found["rows_used"] + sum(g["rows"] for g in found["set_aside"])
    return [found.get(key) for key in SAME_IN_INSPECT], report | {"notes": None}


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize(
    ("name", "columns", "count"),
    [
        ("alarms/tennessee_eastman_3.csv", slice(1, None), 300),
        ("alarms/cracker_state_matrix.csv", slice(0, 24), 60),
        ("trends/tennessee_eastman/test/fault01.csv", slice(0, 4), 300),
    ],
)
def test_it_gives_the_clean_file_s_result(
    as_json, shared_data, tmp_path, name, columns, count, way
):
    rows = sample(shared_data, name, columns, count)
    if name not in CLEAN:
        CLEAN[name] = results(as_json, tmp_path / "clean.csv", as_text(rows))
    assert results(as_json, tmp_path / "saved", WAYS[way](rows)) == CLEAN[name]


def test_every_public_file_is_read_without_hints(as_json, shared_data):
    files = [
        path
        for folder in ("alarms", "floods", "trends")
        for path in (shared_data / folder).rglob("*.csv")
        if not path.stem.endswith(("labels", "variables"))
    ]
    assert len(files) > 50
    for path in files:
        found = as_json("inspect", path)
        assert found["kind"] == ("trends" if "trends" in path.parts else "alarms"), path.name
        assert found["rows_used"] > 0.99 * found["rows_read"], path.name
