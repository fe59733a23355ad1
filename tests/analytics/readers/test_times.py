from datetime import datetime, timedelta

import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.clock import NO_TIME
from analytics.errors import InputError
from analytics.readers.stamps import TimeFormat
from analytics.readers.times import read_times
from tests.logs import spans_in


def log_text(*stamps, header="time"):
    return f"{header};tag\n" + "".join(f"{stamp};A{row}\n" for row, stamp in enumerate(stamps))


def first_of(result):
    return result.log.clock.iso(result.log.first_ms)


@given(
    st.lists(st.datetimes(datetime(1971, 1, 1), datetime(2068, 1, 1)), min_size=1, max_size=8),
    st.sampled_from(
        [
            ("%Y-%m-%d %H:%M:%S.%f", None),
            ("%Y-%m-%dT%H:%M:%S,%f", None),
            ("%d/%m/%Y %H:%M:%S.%f", "day"),
            ("%m/%d/%y %I:%M:%S.%f %p", "month"),
            ("%d-%b-%y %H:%M:%S.%f", None),
            ("%a %b %d %H:%M:%S.%f %Y", None),
        ]
    ),
)
def test_the_parser_reads_what_strftime_writes(moments, spelling):
    pattern, order = spelling
    cells = pa.chunked_array([["x"], [moment.strftime(pattern) for moment in moments]]).slice(1)
    microseconds = [(m - datetime(1970, 1, 1)) // timedelta(microseconds=1) for m in moments]
    found = read_times(cells, "time", TimeFormat(order)).wall_ms
    assert found.tolist() == [(count + 500) // 1000 for count in microseconds]


@pytest.mark.parametrize(
    ("stamp", "expected"),
    [
        ("2024-05-01 07:26:39.999999998", "2024-05-01T07:26:40"),
        ("2024-05-31 23:59:59.9999", "2024-06-01T00:00:00"),
        ("2024/5/1 7:26", "2024-05-01T07:26:00"),
        ("01.05.2024 07:26:40:005", "2024-05-01T07:26:40.005"),
        ("5/21/2024 12:26:40 AM", "2024-05-21T00:26:40"),
        ("21. März 2024 07:26:40", "2024-03-21T07:26:40"),
        ("May 1, 2024, 7:26:40 p.m.", "2024-05-01T19:26:40"),
        ("Mon Aug 24 00:00:00 UTC 2026", "2026-08-24T00:00:00+00:00"),
        ("2024-05-01T07:26:40-03:30", "2024-05-01T07:26:40-03:30"),
        ("20240501072640", "2024-05-01T07:26:40"),
        ("2024-05-01 07.26.40", "2024-05-01T07:26:40"),
        ("2024-05-01", "2024-05-01T00:00:00"),
        ("45413,310185", "2024-05-01T07:26:40"),
        ("1714548400", "2024-05-01T07:26:40"),
        ("1714548400123", "2024-05-01T07:26:40.123"),
        ("45413", "1970-01-01T12:36:53"),
    ],
)
def test_spellings(read, stamp, expected):
    assert first_of(read(log_text(stamp))) == expected


@pytest.mark.parametrize(
    "stamp",
    [
        "2024-02-31 10:00",
        "2024-05-01 25:00",
        "2024-05-01 10:61",
        "9999-12-31 00:00",
        "26:40.0",
        "soon",
        "10:00",
    ],
)
def test_impossible_times_are_unreadable_and_never_moved(stamp):
    cells = pa.chunked_array([["2024-05-01 10:00", stamp]])
    assert read_times(cells, "time", TimeFormat()).wall_ms[1] == NO_TIME


def test_date_time_and_milliseconds_in_columns_of_their_own(read):
    result = read("Date;Time;Ms;Tag\n21.05.2024;07:26:40;7;A\n")
    assert first_of(result) == "2024-05-21T07:26:40.007"


def test_day_or_month_is_decided_from_the_spacing_with_a_note(read):
    result = read(log_text("05/01/2024 10:00", "05/02/2024 10:00", "05/03/2024 10:00"))
    assert first_of(result) == "2024-05-01T10:00:00"
    assert "month first" in result.reading.notes[0]


def test_day_or_month_is_asked_where_nothing_tells(read):
    text = log_text("05/01/2024 10:00", "05/01/2024 11:00")
    with pytest.raises(InputError, match="--day-first or --month-first"):
        read(text)
    assert first_of(read(text, day_first=True)) == "2024-01-05T10:00:00"
    assert first_of(read(text, log_text("13/01/2024 10:00"))) == "2024-01-05T10:00:00"


def test_both_orders_in_one_column_are_refused(read):
    with pytest.raises(InputError, match="both “13/01/2024” and “01/14/2024”"):
        read(log_text("13/01/2024 10:00", "01/14/2024 10:00"))


def test_a_few_bad_times_are_set_aside_and_many_name_row_and_column(read):
    good = [f"2024-05-01 10:0{minute}" for minute in range(9)]
    [group] = read(log_text(*good, "n/a")).reading.set_aside
    assert (group.first_rows, group.reason) == ((11,), "no readable time in column “time”")
    with pytest.raises(InputError, match=r"log.csv, row 3, column “time”: “noon”"):
        read(log_text(good[0], "noon", "later", "never"))


CLOCK_CHANGE = (
    "time,tag,state\n2024-10-27 01:50,B,ALM\n2024-10-27 02:10,B,RTN\n2024-10-27 02:50,A,ALM\n"
    "2024-10-27 02:05,A,RTN\n2024-10-27 02:20,C,ALM\n2024-10-27 03:10,C,RTN\n"
)


def test_with_a_time_zone_durations_across_a_clock_change_are_true(read):
    log = read(CLOCK_CHANGE, timezone="Europe/Berlin").log
    assert spans_in(log) == {"B": [(0, 1200)], "A": [(3600, 4500)], "C": [(5400, 8400)]}
    assert log.clock.iso(log.last_ms) == "2024-10-27T03:10:00"
    assert log.clock.parse("2024-10-27T03:10") == log.last_ms


def test_without_one_the_repeated_hour_is_kept_and_named(read):
    result = read(CLOCK_CHANGE)
    assert len(result.log.activations) == 3
    assert result.log.occurrences.duration_ms.min() >= 0
    assert "repeated hour" in result.reading.notes[0]


def test_an_unknown_time_zone_is_refused(read):
    with pytest.raises(InputError, match="no time zone"):
        read(CLOCK_CHANGE, timezone="../etc")


@pytest.mark.parametrize("mark", [",", ".", " ", "'"])
def test_counts_with_thousands_set_apart(read, mark):
    stamps = (f"{at:,};{at + 5:,}".replace(",", mark) for at in (998, 30_685, 1_234_567))
    runs = read(log_text(*stamps, header="start;end")).log.occurrences
    assert runs.start_ms.tolist() == [998_000, 30_685_000, 1_234_567_000]
    assert runs.duration_ms.tolist() == [5000] * 3


@pytest.mark.parametrize("mark", ",.")
def test_thirty_or_thirty_thousand_is_asked(as_inspected, read, tmp_path, mark):
    text = log_text(f"30{mark}685", f"31{mark}200")
    (tmp_path / "asked.csv").write_text(text, encoding="utf-8")
    preview = as_inspected(tmp_path / "asked.csv")
    assert "(--decimal-mark)" in preview.problem
    assert {
        words: read(text, decimal_mark=answer).log.first_ms
        for words, answer in preview.question.answers.items()
    } == {"30 and a fraction": 30_685, "30685": 30_685_000}
    assert read(log_text(f"0{mark}685", f"31{mark}200")).log.last_ms == 31_200


def test_a_date_column_of_excel_s_day_numbers(read):
    result = read(log_text("45623;23:59:00", "45624;00:01:00", header="date;time"))
    assert (first_of(result), result.log.covered_ms()) == ("2024-11-27T23:59:00", 120_000)
