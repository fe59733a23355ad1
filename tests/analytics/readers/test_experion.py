"""Experion's journal: small invented ones, and two real plants'."""

from datetime import datetime, timedelta

import pytest

from analytics.clock import DAY_MS
from analytics.journal import EventQuery
from analytics.readers import read_alarm_log
from tests.logs import spans_in

HEADER = "Event Time,Location Tag,Source,Condition,Action,Priority,Description,Value,Units"


def export(*rows):
    """From rows such as `10 T1,PVHI,,H 00,Tank,81,%`, whose first word counts seconds."""
    lines = []
    for row in rows:
        seconds, cells = row.split(" ", 1)
        at = datetime(2025, 4, 14, 6) + timedelta(seconds=float(seconds))
        lines.append(f"4/{at.day}/2025 {at.hour}:{at:%M:%S.%f}"[:-3] + f",A1,{cells}")
    return "\n".join(["Server: S1,,,,,,,,", ",,,,,,,,", HEADER, *lines[::-1]]) + "\n"


def events(result, *columns, **query):
    found = result.journal.events(EventQuery(**query))
    return list(zip(*(found[column].to_pylist() for column in columns), strict=True))


def test_every_row_is_an_event_and_only_annunciated_ones_count(read):
    result = read(
        export(
            "0 T1,PVHI,,L 00,Tank,81,%",
            "1 Z1,OFFNRM,,J 00,Door,ON,",
            "2 Z1,OFFNRM,OK,J 00,Door,OFF,",
            "3 F1,CHANGE,,,pida.sp,40,t/h",
            "4 R1,Phase Start,,J 00,Heat,,",
            "5 T1,ALARM,ACK PNT,,Tank,,",
            "6 STN1,LOGIN,,,Oper,,",
            "7 P1,ALARM,T,J 00,Pump,,",
            "8 T1,DISABL,,J 00,Tank,,",
            "9 T1,ENABLE,,J 00,Tank,,",
        )
    )
    assert events(result, "kind", "tag", "identifier", "value", "not_annunciated") == [
        ("activation", "T1", "PVHI", "81", ""),
        ("activation", "Z1", "OFFNRM", "ON", "priority"),
        ("return", "Z1", "OFFNRM", "OFF", ""),
        ("operator_change", "F1", "pida.sp", "40", ""),
        ("state_change", "R1", "Phase Start", "", ""),
        ("other", "T1", "ALARM", "", ""),
        ("other", "STN1", "LOGIN", "", ""),
        ("state_change", "P1", "ALARM", "", ""),
        ("disabled", "T1", "", "", ""),
        ("enabled", "T1", "", "", ""),
    ]
    assert spans_in(result.log) == {"T1.PVHI": [(0, 8)]}, "disabling ends it, with no return"
    assert result.reading.account == [
        "Counted: 1 activation that the operator saw.",
        "Only logged, and counted apart: 1 of a priority that is not annunciated.",
        "Also kept: 1 operator change, 2 changes of state, 1 disabling, 2 other events.",
    ]


def test_activations_count_after_disabling_but_not_while_shelved(read):
    pulse = ("{} T1,PVHI,,L 00,Tank,81,%", "{}.5 T1,PVHI,OK,L 00,Tank,79,%")
    rows = [row.format(at) for at in (1, 11, 21, 31) for row in pulse]
    switches = ("10 T1,PVHI,SHELVE,,,,", "20 T1,PVHI,UNSHELVE,,,,", "30 T1,DISABL,,J 00,,,")
    result = read(export(*sorted([*rows, *switches], key=lambda row: float(row.split()[0]))))
    assert [start for start, _ in spans_in(result.log)["T1.PVHI"]] == [0, 20, 30]
    assert result.reading.not_annunciated.alarms == (("T1.PVHI", "shelved", 1),)


def test_a_shelving_whose_end_is_lost_in_missing_days_hides_nothing_after_them(read):
    hours = [f"{hour * 3600} R1,Start,,J 00,Step,," for hour in (*range(30), *range(300, 330))]
    before = export(*hours[:30], f"{29.1 * 3600} T1,PVHI,SHELVE,,,,")
    after = export(*hours[30:], f"{329.5 * 3600} T1,PVHI,,L 00,Tank,81,%")
    assert read(before, after).reading.counts["activations"] == 1


@pytest.mark.parametrize(
    "oddity", ["", '9 T2,PVHI,,L 00,"Quoted, once",1,%', "9 T2,PVHI,,L 00,Short"]
)
def test_commas_in_a_description_need_no_quotes(read, oddity):
    rows = ["0 T1,PVHI,,L 00,Pump A,B,C,81,%", "5 T1,PVHI,OK,L 00,Pump A,B,C,79,", oddity]
    result = read(export(*filter(None, rows)))
    assert events(result, "description", "value", "unit", tags=["T1"]) == [
        ("Pump A,B,C", "81", "%"),
        ("Pump A,B,C", "79", ""),
    ]
    assert not result.reading.set_aside


def test_values_are_never_the_state(read):
    writes = [f"{n} V1,CHANGE,,,op,{('ON', 'OFF')[n % 2]}," for n in range(1, 30)]
    result = read(export("0 T1,PVHI,,U 00,Tank,81,%", *writes))
    assert (result.reading.counts["activations"], result.reading.events["operator_change"]) == (
        1,
        29,
    )


def test_a_switch_whose_value_speaks_of_safety_is_marked(read):
    log = read(export("0 P1,OFFNRM,,L 00,Pump,TRIP,", "1 P2,OFFNRM,,L 00,Pump,ON,")).log
    assert [alarm.safety_text for alarm in log.alarms] == ["TRIP", ""]


def test_each_activation_counts_at_the_priority_that_it_had(read):
    rows = [
        f"{n} T1,PVHI,{action},{'LLLLHHUU'[n]} 00,Tank,," for n, action in enumerate(["", "OK"] * 4)
    ]
    log = read(export(*rows)).log
    assert log.counts_by_level == {"low": 2, "medium": 1, "high": 1}
    assert log.during(log.first_ms + 3000, log.last_ms).counts_by_level["low"] == 0
    assert (log.alarms[0].priority, log.alarms[0].level) == ("Urgent", "high")


def test_an_alarm_stands_until_the_last_of_its_channels_returns(read):
    rows = ["0 M1,OP Fail,,H 15,,A,", "5 M1,OP Fail,,H 15,,B,", "6 M1,OP Fail,OK,H 15,,B,"]
    log = read(export(*rows, "900 M1,OP Fail,OK,H 15,,A,")).log
    assert (spans_in(log), len(log.repeats)) == ({"M1.OP Fail": [(0, 900)]}, 1)


def test_a_system_message_that_never_returns_does_not_stand(read):
    messages = [f"{at} STN3,COMMS,,U 00,Station,OFFLINE," for at in (0, 50, 99)]
    rows = [*messages, "100 T1,PVHI,,L 00,,,", "101 T1,PVHI,OK,L 00,,,", "102 T1,PVLO,,L 00,,,"]
    log = read(export(*rows, "200 F1,CHANGE,,,sp,1,")).log
    assert log.occurrences.duration_ms.tolist() == [0, 0, 0, 1000, 98_000]


def test_an_acknowledgement_may_be_stamped_just_before_its_activation(read):
    rows = ["10.6 T1,PVHI,,L 00,,,", "10.2 T1,PVHI,ACK,,,,", "20 T1,PVHI,OK,L 00,,,"]
    runs = read(export("0 F1,CHANGE,,,sp,1,", *rows)).log.occurrences
    assert runs.ack_ms.tolist() == runs.start_ms.tolist()


@pytest.mark.parametrize(
    ("plant", "counts", "busiest", "days"),
    [
        ("a", (21_645, 15_226, 6083, 336, 523, 1930, 41, 116_550), ("CI4002.BAD PV", 3744), 39),
        ("b", (66_807, 47_336, 17_466, 2005, 824, 308, 28, 39_196), ("PI_42203.PVHI", 5011), 42),
    ],
)
def test_a_real_plant_s_counts_come_out_within_one_percent(
    shared_data, plant, counts, busiest, days
):
    """They were counted with pandas, from identical rows once."""
    result = read_alarm_log(shared_data / "journals" / f"plant_{plant}.zip")
    log, reading = result.log, result.reading
    found = (
        *(len(log.activations), *log.counts_by_level.values(), len(log.alarms)),
        reading.not_annunciated.by_reason["shelved"],
        *(reading.events["shelved"], reading.events["operator_change"]),
    )
    assert found == pytest.approx(counts, rel=0.01)
    assert (log.alarms[log.counts.argmax()].name, log.counts.max()) == busiest
    assert log.covered_ms() / DAY_MS == pytest.approx(days, abs=1.5), "a file a day"
    assert sum(reading.events.values()) == reading.rows_used
