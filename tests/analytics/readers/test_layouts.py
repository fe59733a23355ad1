"""Layouts that a reader could misread without anyone noticing."""

import pytest

from analytics.alarms.protection import protection
from tests.logs import journal, spans_in


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        ("message", "Level high", "Level HIGH HIGH trip"),
        ("description,message", "Drum level,", "Drum level,High high"),
        ("category", "Safety", "Safety"),
        ("level", "Critical", "Critical"),
        ("remark", "", "ESD valve"),
    ],
)
def test_a_word_of_safety_in_any_column_or_row_protects_the_alarm(read, header, first, second):
    rows = f"0 A ALM,{first}", f"1 A RTN,{first}", f"9 A ALM,{second}"
    [alarm] = read(journal(*rows, header=f"time,tag,state,{header}")).log.alarms
    assert protection(alarm)


@pytest.mark.parametrize(
    ("header", "comes", "goes"),
    [
        ("Date;Time", "14.03.2025;13.00.00", "14.03.2025;13.30.00"),
        ("Date;Time", "20250314;130000", "20250314;133000"),
        ("Date;Time", "2025-03-14;0,5416666667", "2025-03-14;0,5625"),
        ("Date;Time;AM/PM", "2025-03-14;01:00;PM", "2025-03-14;01:30;PM"),
        ("Active Time;Event Time", *(f"2025-03-14 13:00;2025-03-14 13:{m}0" for m in (0, 3))),
    ],
)
def test_the_time_of_day_is_never_lost(read, header, comes, goes):
    result = read(f"{header};Tag;State\n{comes};A;ALM\n{goes};A;RTN\n")
    assert (result.reading.first, spans_in(result.log)) == (
        "2025-03-14 13:00:00",
        {"A": [(0, 1800)]},
    )


def test_starts_and_ends_with_dates_apart(read):
    header = "Tag,Start Date,Start Time,End Date,End Time,Ack Time"
    runs = read(f"{header}\nA,2025-03-14,23:59,2025-03-16,00:00,00:01\n").log.occurrences
    assert (runs.duration_ms[0], runs.ack_ms[0] - runs.start_ms[0]) == (86_460_000, 120_000)


def test_an_end_that_stands_for_never_does_not_stretch_the_log(read):
    result = read(
        "tag,start,end\nA,2025-03-14 10:00,2099-12-31 23:59\nB,2025-03-14 10:05,2025-03-14 10:06\n"
    )
    assert spans_in(result.log) == {"A": [(0, None)], "B": [(300, 360)]}
    assert result.reading.last == "2025-03-14 10:06:00"


@pytest.mark.parametrize(
    ("header", "names"),
    [("time,equipment,alarm,state", ["P1.X", "P2.X"]), ("time,unit,tag,state", ["P1/X", "P2/X"])],
)
def test_alarms_of_one_name_in_different_places_stay_apart(read, header, names):
    assert list(spans_in(read(journal("0 P1 X,ALM", "0 P2 X,ALM", header=header)).log)) == names


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("event,alarm state", ["ALM,Active", "ACK,Active", "RTN,Normal"]),
        ("state,acked", ["Active,No", "Active,Yes", "Normal,Yes"]),
        ("event type,state", ["ALARM,ON", "OPERATOR,ON", "ALARM,OFF"]),
        ("state", ["Alarm", "Alarm Shelved", "Alarm Cleared"]),
        ("type", ["HI", "ACK", "HI RTN", "SHELVED"]),
    ],
)
def test_acknowledgements_and_actions_are_no_activations(read, header, rows):
    events = (f"{second} A {row}" for second, row in enumerate(rows))
    log = read(journal(*events, header=f"time,tag,{header}")).log
    assert (len(log.activations), log.occurrences.duration_ms.tolist()) == (1, [2000])


def test_unused_columns_and_doubtful_dates_get_a_note(read):
    notes = " ".join(read("time,tag,shift\n25/03/14 10:00,A,night\n").reading.notes)
    assert "not used: “shift”" in notes
    assert "were read with the day first" in notes
