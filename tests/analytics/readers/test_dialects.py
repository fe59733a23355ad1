"""Random logs in random dialects come back equal, and damage gives a result or a refusal."""

import csv
import gzip
from datetime import datetime, timedelta

import pytest
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

from analytics.progress import silent
from analytics.readers import ReadOptions, encodings
from analytics.readers.preview import try_reading
from tests import saving

START = datetime(2024, 3, 20, 23, 58)
TAGS = ["001", "1E5", "FI101", "Kühler-2", 'PI 7, "west"', "TI;9"]
WORDS = [
    ("time", "end", "tag", "state", "ALM", "RTN"),
    ("Beginn", "Ende", "Messstelle", "Zustand", "kommt", "geht"),
    ("Début", "Fin", "Repère", "État", "Apparition", "Disparition"),
    ("Inicio", "Hasta", "Etiqueta", "Estado", "ACTIVA", "normal"),
]
STAMPS = [
    lambda t: t.isoformat(sep=" ", timespec="milliseconds"),
    lambda t: t.isoformat(),
    lambda t: f"{t:%d.%m.%Y %H:%M:%S},{t.microsecond // 1000:03}",
    lambda t: f"{t:%m/%d/%Y %I:%M:%S.%f %p}",
    lambda t: f"{t:%d-%b-%y %H:%M:%S.%f}0",
    lambda t: str((t - datetime(1970, 1, 1)) // timedelta(milliseconds=1)),
]
quick = settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=200)


@st.composite
def spans(draw):
    """Each tag's occurrences, in milliseconds from `START`."""
    found = {}
    for tag in draw(st.lists(st.sampled_from(TAGS), min_size=1, max_size=4, unique=True)):
        edges = sorted(draw(st.sets(st.integers(0, 600_000), min_size=4, max_size=24)))
        found[tag] = list(zip(edges[::2], edges[1::2], strict=False))
    return found


@st.composite
def saved(draw, truth):
    time, end, tag, state, came, went = draw(st.sampled_from(WORDS))
    spell = draw(st.sampled_from(STAMPS))

    def stamp(ms):
        return spell(START + timedelta(milliseconds=ms))

    runs = sorted((first, last, name) for name, own in truth.items() for first, last in own)
    if draw(st.booleans()):
        header, rows = [time, end, tag], [[stamp(a), stamp(b), name] for a, b, name in runs]
    else:
        events = sorted([(a, n, came) for a, _, n in runs] + [(b, n, went) for _, b, n in runs])
        header, rows = [time, tag, state], [[stamp(ms), *rest] for ms, *rest in events]
    table = [[draw(st.sampled_from([str, str.upper]))(name) for name in header]]
    table += rows[:: draw(st.sampled_from([1, -1]))]
    changes = (saving.padded, saving.with_remarks, *saving.MISHAPS[::-1])
    for change in sorted(draw(st.sets(st.sampled_from(changes), max_size=3)), key=changes.index):
        table = change(table)
    content = saving.as_text(
        table,
        draw(st.sampled_from(",;\t|")),
        draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])),
        draw(st.sampled_from(["\n", "\r\n"])),
        quoting=draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])),
    )
    return gzip.compress(content) if draw(st.booleans()) else content


@quick
@given(st.data())
def test_a_random_log_in_a_random_dialect_comes_back_equal(read, data):
    truth = data.draw(spans())
    log = read(data.draw(saved(truth))).log
    zero = log.clock.from_wall(START)
    found = {}
    for number, alarm in enumerate(log.alarms):
        runs = log.occurrences.of(number)
        found[alarm.name] = list(zip(runs.start_ms - zero, runs.end_ms - zero, strict=True))
    assert found == truth


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
@pytest.mark.parametrize("block_bytes", [97, 1001])
def test_where_blocks_end_changes_nothing(read, monkeypatch, encoding, block_bytes):
    rows = [["time", "tag", "state", "description"]] + [
        [f"{START + timedelta(seconds=n)}", f"T{n // 2 % 7}", ("ALM", "RTN")[n % 2], text]
        for n in range(600)
        for text in ["Kühler,\nzwei Zeilen" if n > 300 and n % 5 == 0 else "plain"]
    ]
    rows[400].append("one too many")
    content = saving.as_text(rows, encoding=encoding)
    whole = read(content)
    monkeypatch.setattr(encodings, "BLOCK_BYTES", block_bytes)
    in_blocks = read(content)
    assert in_blocks.reading == whole.reading
    assert in_blocks.log.alarms == whole.log.alarms
    assert whole.reading.set_aside[0].first_rows == (401,)


LOG = [["time", "tag", "state"]] + [
    [f"2024-03-20 08:00:{n:02}", f"FI10{n // 2 % 3}", ("ALM", "RTN")[n % 2]] for n in range(12)
]
TRENDS = [["time", "FI101", "TI102"]] + [[row[0], f"{n}.5", "7"] for n, row in enumerate(LOG[1:])]
PAIRS = [["FI101", "", "", "TI102", ""]] + [[t, a, "", t, b] for t, a, b in TRENDS[1:]]
MATRIX = [TRENDS[0]] + [[row[0], str(n % 2), str(n // 9)] for n, row in enumerate(LOG[1:])]
SEEDS = [
    *map(saving.as_text, (saving.titled(LOG), saving.with_units(TRENDS), PAIRS, MATRIX)),
    *(saving.WAYS[way](LOG) for way in ("tabs in UTF-16", "gzip", "zip", "parquet", "xlsx")),
]
INSERTS = st.binary(max_size=3) | st.sampled_from([b'"', b",", b"\n", b":", b"-", b"9", b"\r"])


@settings(quick, max_examples=500)
@given(
    st.sampled_from(SEEDS),
    st.lists(st.tuples(st.floats(0, 1), st.sampled_from([0, 1, 3, 20, 500]), INSERTS), max_size=5),
)
@example(b"\x0b", [])
def test_a_damaged_file_gives_a_result_or_a_refusal(tmp_path, content, damages):
    for share, length, inserted in damages:
        at = int(share * len(content))
        content = content[:at] + inserted + content[at + length :]
    (tmp_path / "file").write_bytes(content)
    preview = try_reading([(tmp_path / "file", "export.csv")], ReadOptions(), silent)
    if preview.problem:
        assert "export.csv" in preview.problem or "olumn" in preview.problem
    else:
        assert preview.content.first_ms <= preview.content.last_ms
        assert 0 < preview.reading.rows_used <= preview.reading.rows_read
        aside = preview.reading.rows_read - preview.reading.rows_used
        assert sum(map(len, preview.rows_aside)) == aside
