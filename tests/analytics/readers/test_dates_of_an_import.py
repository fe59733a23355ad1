"""What is decided over all files: the order of day and month, strays, and days not written."""

from datetime import datetime, timedelta

import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.clock import DAY_MS, NO_TIME
from analytics.errors import InputError
from analytics.readers import ReadOptions, read_alarm_log, read_trends
from analytics.readers.questions import AmbiguityError
from analytics.readers.strays import kept_span
from analytics.readers.time_of_day import split_stamps

START = datetime(2025, 4, 14, 6)


@pytest.fixture
def saved(tmp_path):
    def saved(**texts):
        for name, text in texts.items():
            (tmp_path / f"{name}.csv").write_text(text, encoding="utf-8")
        return [tmp_path / f"{name}.csv" for name in texts]

    return saved


def log(*stamps, title=""):
    """One alarm that comes and goes in turn."""
    rows = (f"{stamp},A,{('ALM', 'RTN')[at % 2]}\n" for at, stamp in enumerate(stamps))
    return (f"{title},,\n\n" if title else "") + "time,tag,state\n" + "".join(rows)


def day(date, **title):
    return log(f"{date} 8:00:00.200", f"{date} 9:00:00.200", **title)


def minutes(count, start=START, pattern="%d.%m.%Y %H:%M:%S"):
    return [f"{start + timedelta(minutes=n):{pattern}}" for n in range(count)]


def span(result):
    return result.reading.first, result.reading.last


@given(
    st.lists(
        st.tuples(
            st.sampled_from(["", "1/5/2025 ", "1/6/2025 ", "2025-01-05T", "20250105"]),
            st.from_regex(r"[0-2]?[049]:[056][0x]:[056][09]([.,:;][0-9]{1,4})?", fullmatch=True),
            st.sampled_from(["", "", "", " PM", "Z"]),
        ).map("".join),
        min_size=2,
        max_size=6,
    )
)
def test_a_stamp_is_read_alike_whichever_comes_before_it(stamps):
    def split(cells):
        time_ms, rests = split_stamps(cells)
        return [(ms, rests.values[code]) for ms, code in zip(time_ms, rests.codes, strict=True)]

    alone = split(pa.chunked_array([[stamp] for stamp in stamps]))
    assert split(pa.chunked_array([stamps])) == alone
    assert split(pa.chunked_array([stamps]).dictionary_encode()) == alone


def test_daily_files_that_are_unclear_alone_are_clear_together(saved):
    result = read_alarm_log(saved(a=day("1/7/2025"), b=day("1/5/2025"), c=day("1/6/2025")))
    assert span(result) == ("2025-01-05 08:00:00", "2025-01-07 09:00:00")
    assert sum("month first" in note for note in result.reading.notes) == 1


def test_a_file_s_own_spacing_gives_way_to_another_s_certain_date(saved):
    monthly = log("1/2/2025 8:00", "1/3/2025 8:00")
    assert span(read_alarm_log(saved(a=monthly, b=day("13/3/2025"))))[0] == "2025-02-01 08:00:00"


def test_files_that_are_each_certain_keep_their_own_order(saved):
    result = read_alarm_log(saved(a=day("13/1/2025"), b=day("1/14/2025")))
    assert span(result) == ("2025-01-13 08:00:00", "2025-01-14 09:00:00")


@pytest.mark.parametrize(
    ("name", "title", "first"),
    [
        ("2025-01-05", "", "2025-01-05"),
        ("events_20250502_0600", "", "2025-05-01"),
        ("Unit 3 5Jan2025", "", "2025-01-05"),
        ("journal", "Date/Time of Report: 4/20/2025 9:00:00", "2025-01-05"),
        ("journal", "Printed 20/6/2025", "2025-05-01"),
    ],
)
def test_a_name_or_a_title_settles_one_daily_file(saved, name, title, first):
    assert span(read_alarm_log(saved(**{name: day("1/5/2025", title=title)})))[0][:10] == first


@pytest.mark.parametrize("name", ["journal", "2025-09-09", "1-5-2025"])
def test_otherwise_it_is_asked(saved, name):
    with pytest.raises(AmbiguityError, match="--day-first") as raised:
        read_alarm_log(saved(**{name: day("1/5/2025", title="Filter: 1/5/2025")}))
    assert raised.value.question.answers == {"1 May 2025": True, "5 January 2025": False}


def test_one_file_shows_the_decimal_mark_of_all(saved):
    paths = saved(a="time;x\n30,685;1\n31,200;2\n", b="time;x\n32,5;3\n33,25;4\n")
    assert read_trends(paths).trends.signals[0].time_ms.tolist() == [30_685, 31_200, 32_500, 33_250]


def test_milliseconds_after_a_colon_and_a_short_year(saved):
    found = read_alarm_log(saved(a=log("14-04-25 06:36:35:250", "14-04-25 06:36:36:005"))).log
    assert found.clock.iso(found.first_ms) == "2025-04-14T06:36:35.250"
    assert found.occurrences.duration_ms.tolist() == [755]


def test_newest_first_is_seen_where_rows_are_sorted_only_to_the_second(saved):
    stamps = [f"2025-04-14 06:00:0{s}.{ms}00" for s in (3, 2, 1) for ms in range(4)]
    assert any("newest row first" in n for n in read_alarm_log(saved(a=log(*stamps))).reading.notes)


@pytest.mark.parametrize("year", [1970, 1972, 2000, 2024, 2036, 2099])
@pytest.mark.parametrize("own_file", [False, True])
def test_stray_rows_are_set_aside(saved, year, own_file):
    true, stray = minutes(20), minutes(4, datetime(year, 1, 1, 7))
    files = (
        {"a": log(*true), "b": log(*stray)}
        if own_file
        else {"a": log(*true[:8], *stray, *true[8:])}
    )
    result = read_alarm_log(saved(**files))
    assert span(result) == ("2025-04-14 06:00:00", "2025-04-14 06:19:00")
    [aside] = result.reading.set_aside
    assert (aside.rows, "stray date" in aside.reason, result.log.gaps) == (4, True, ())
    assert any(f"4 rows dated {year}-01-01" in note for note in result.reading.notes)


def test_a_stray_row_does_not_unsettle_the_order_of_day_and_month(saved):
    stamps = ["1/5/2025 8:00", "1/5/2025 9:00", "1/1/1970 0:00", "1/6/2025 8:00", "1/6/2025 9:00"]
    assert span(read_alarm_log(saved(a=log(*stamps))))[1] == "2025-01-06 09:00:00"


@pytest.mark.parametrize("zone", [None, "Europe/Berlin"])
def test_stray_rows_of_trends(saved, zone):
    def trend(stamps):
        return "time,x\n" + "".join(f"{stamp},{at}.5\n" for at, stamp in enumerate(stamps))

    paths = saved(a=trend(["01.01.2099 00:00:00", *minutes(9)]), b=trend(["01.01.1970 00:00:00"]))
    read = read_trends(paths, ReadOptions(timezone=zone))
    assert (read.trends.last_ms - read.trends.first_ms, read.reading.rows_used) == (480_000, 9)


@pytest.mark.parametrize(
    "rows_by_day",
    [
        {20_000: 3, 20_035: 5000},
        {19_000: 400, 20_000: 90_000},
        {19_000: 10, 20_000: 10},
        dict.fromkeys(range(15_000, 20_000, 400), 1),
        {**dict.fromkeys(range(17_000, 20_000, 10), 9), 16_500: 1},
    ],
    ids=["weeks before", "a day years before", "two halves", "sparse", "long"],
)
def test_true_data_is_no_stray(rows_by_day):
    times_ms = np.repeat(list(rows_by_day), list(rows_by_day.values())) * DAY_MS
    assert kept_span([times_ms], True) == (times_ms.min(), times_ms.max())


def test_a_default_date_is_stray_even_on_most_rows():
    assert kept_span([np.repeat([0, 20_000], [60, 40]) * DAY_MS], True)[0] > 19_000 * DAY_MS


def test_stray_ends_and_acknowledgements_count_as_unknown(saved):
    rows = (
        "start,end,acknowledged,tag\n"
        "2025-04-14 06:00:00,2099-01-01 00:00:00,1970-01-01 00:00:00,A\n"
        "2025-04-14 06:01:00,1972-01-01 00:00:00,2099-01-01 00:00:00,B\n"
        "2025-04-14 06:02:00,2025-04-14 06:02:10,2025-04-14 06:02:05,C\n"
    )
    result = read_alarm_log(saved(a=rows))
    runs = result.log.occurrences
    assert runs.returned.tolist() == (runs.ack_ms != NO_TIME).tolist() == [False, False, True]
    assert span(result)[1] == "2025-04-14 06:02:10"


THREE_DAYS = [f"{hour}:{minute}:00" for hour in (7, 15, 21) * 3 for minute in ("00", "10")]


@pytest.mark.parametrize("newest_first", [False, True])
def test_days_are_inferred_from_the_order_of_times_of_day(saved, newest_first):
    header, *rows = log(*THREE_DAYS).splitlines(keepends=True)
    result = read_alarm_log(saved(a=header + "".join(rows[::-1] if newest_first else rows)))
    assert result.log.occurrences.duration_ms.tolist() == [600_000] * 9
    assert span(result) == ("1970-01-01 07:00:00", "1970-01-03 21:10:00")
    assert any("dates are inferred" in note for note in result.reading.notes)


@pytest.mark.parametrize(
    ("stamps", "hours"),
    [
        (["23:30:00", "00:30:00"], 1),
        (["08:00:00", "09:00:00", "10:00:00", "07:30:00", "10:01:00", "10:30:00"], 3),
        (["23:00:00", "23:59:59.9", "0:00:00.1", "23:59:59.95", "0:00:00.3", "1:00:00"], 2),
    ],
    ids=["midnight", "a late row", "rows swapped at midnight"],
)
def test_only_a_midnight_begins_a_day(saved, stamps, hours):
    trends = read_trends(saved(a="time,x\n" + "".join(f"{s},1.5\n" for s in stamps))).trends
    assert trends.last_ms - trends.first_ms == hours * 3_600_000


def test_times_of_day_that_start_over_for_each_tag_are_one_day(saved):
    rows = "".join(f"{hour}:00,{tag},1.5\n" for tag in "AB" for hour in range(8, 14))
    assert span(read_trends(saved(a="time,tag,value\n" + rows)))[1] == "1970-01-01 13:00:00"


def test_an_end_after_midnight(saved):
    rows = "start,end,tag\n23:00:00,23:10:00,A\n23:55:00,00:05:00,A\n00:20:00,00:30:00,A\n"
    assert read_alarm_log(saved(a=rows)).log.occurrences.duration_ms.tolist() == [600_000] * 3


@pytest.mark.parametrize(
    ("name", "title", "first"),
    [
        ("a", "Filter Applied: Event Time: 4/14/2025", "2025-04-14"),
        ("2025-04-14", "Date/Time of Report: 4/20/2025", "2025-04-14"),
        ("a", "Date/Time of Report: 4/20/2025", "2025-04-18"),
        ("2025-04-03", "Filter Applied: Event Time: 4/3/2025", "2025-04-03"),
    ],
)
def test_a_named_date_places_them(saved, name, title, first):
    result = read_alarm_log(saved(**{name: log(*THREE_DAYS, title=title)}))
    assert (span(result)[0][:10], result.log.clock.has_dates) == (first, True)


def test_one_file_of_times_of_day_among_dated_ones(saved):
    dated = {"a": day("1/13/2025"), "b": day("1/10/2025")}
    result = read_alarm_log(saved(**dated, c=day("", title="Event Time: 1/12/2025")))
    starts = result.log.clock.texts(result.log.occurrences.start_ms)
    assert [start[:10] for start in starts] == ["2025-01-10", "2025-01-12", "2025-01-13"]
    with pytest.raises(InputError, match=r"c.csv has times of day but no dates.*into its name"):
        read_alarm_log(saved(**dated, c=day("")))
    with pytest.raises(InputError, match="nothing tells whether they are of the same day"):
        read_alarm_log(saved(c=day(""), d=day("")))
    with pytest.raises(AmbiguityError, match="“1/12/2025” in its title lines"):
        read_alarm_log(saved(c=day("", title="Event Time: 1/12/2025")))


@pytest.mark.parametrize("tenths", [".0", ""])
def test_minutes_and_seconds_alone_are_refused(saved, tenths):
    paths = saved(a=log(*(stamp + tenths for stamp in ("50:00", "56:40", "00:05", "03:20"))))
    with pytest.raises(InputError, match="a spreadsheet dropped the date and the hour"):
        read_alarm_log(paths)


@pytest.mark.parametrize(
    ("stamps", "unit", "last_s"),
    [
        (["0:00:00", "23:00:00", "46:00:00", "200:10:00.5"], None, 720_600.5),
        (["0 days 23:00:00", "1 days 00:00:00", "2 days 01:00:00"], None, 176_400),
        (["00:00.0", "30:00.5", "59:00.5"], "min", 3540.5),
    ],
)
def test_elapsed_times(saved, stamps, unit, last_s):
    paths = saved(a="Time,x\n" + "".join(f"{stamp},1.5\n" for stamp in stamps))
    read = read_trends(paths, ReadOptions(time_unit=unit))
    assert (read.trends.last_ms / 1000, read.reading.rows_used) == (last_s, len(stamps))


@pytest.mark.parametrize("midnight", ["", " 00:00:00"])
def test_dates_alone_serve_trends_but_no_alarm_log(saved, midnight):
    dates = [f"{13 + at // 2}/09/2024{midnight}" for at in range(6)]
    with pytest.raises(InputError, match="the times of day are missing"):
        read_alarm_log(saved(a=log(*dates)))
    daily = "time,x\n" + "".join(f"{date},1.5\n" for date in dates[::2])
    assert span(read_trends(saved(b=daily)))[1] == "2024-09-15 00:00:00"


def test_bursts_on_several_days_keep_their_order(saved):
    stamps = [f"{hour}:0{minute}:00" for hour in (17, 12, 8) for minute in range(6)]
    assert span(read_alarm_log(saved(a=log(*stamps)))) == (
        "1970-01-01 17:00:00",
        "1970-01-03 08:05:00",
    )


@pytest.mark.parametrize(
    ("row", "is_kept"),
    [
        ("01.02.2023 08:00:00,14.04.2025 06:03:00", True),
        ("01.02.2023 08:00:00,", True),
        ("01.02.2023 08:00:00,01.02.2023 08:00:10", False),
        ("01.01.1970 08:00:00,14.04.2025 06:03:00", False),
        ("01.01.2099 08:00:00,", False),
    ],
)
def test_an_alarm_that_has_stood_for_years_is_no_stray(saved, row, is_kept):
    rows = "".join(f"{stamp},{stamp[:-2]}30,A\n" for stamp in minutes(9))
    assert len(read_alarm_log(saved(a=f"start,end,tag\n{row},B\n{rows}")).log.alarms) == 1 + is_kept
