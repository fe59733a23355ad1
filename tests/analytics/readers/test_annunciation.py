"""What each system logs without annunciating it, and how its other rows are kept."""

import pytest

from analytics.errors import InputError
from analytics.journal import EventQuery
from tests.logs import journal, spans_in

TALK = "EventTimeStamp,SourceName,ConditionName,Severity,Active,Acked,Disabled,Suppressed,Shelved"
INTOUCH = "EventStamp,TagName,AlarmState,Type,Priority"
IGNITION = "eventtime,eventid,source,priority,eventtype,eventflags"


def kinds(result):
    return {kind: count for kind, count in result.reading.events.items() if count}


def test_a_snapshot_s_flags_say_whether_it_was_shown(read):
    flags = (
        "1,0,0,1,0",
        "0,0,0,1,0",
        "0,0,0,0,0",
        "0,0,0,0,1",
        "1,0,0,0,1",
        "1,0,0,0,0",
        "1,0,1,0,0",
    )
    result = read(journal(*(f"{n} P HI,500,{own}" for n, own in enumerate(flags)), header=TALK))
    assert result.journal.events()["kind"].to_pylist() == [
        *("activation", "return", "unsuppressed", "shelved", "activation", "activation", "disabled")
    ]
    assert spans_in(result.log) == {"P.HI": [(5, 6)]}, "it came off the shelf while it stood"
    assert result.reading.not_annunciated.by_reason == {
        "priority": 0,
        "shelved": 1,
        "suppressed": 1,
    }


def test_ignition_s_flags_and_providers(read):
    def row(at, event, provider, kind, flags):
        return f"{at} {event} prov:{provider}:/tag:Pump/Fault:/alm:On,1,{kind},{flags}"

    rows = [row(0, "a", "North", 0, 0), row(1, "b", "South", 0, 0), row(2, "a", "North", 1, 16)]
    rows += [row(3, "c", "North", 0, 2), row(4, "c", "North", 1, 2), "5 d evt:System Startup,0,0,1"]
    result = read(journal(*rows, header=IGNITION))
    assert spans_in(result.log) == {
        "North:Pump/Fault.On": [(0, 2)],
        "South:Pump/Fault.On": [(1, None)],
    }
    assert (result.reading.not_annunciated.total, result.reading.events["other"]) == (1, 1)


@pytest.mark.parametrize(
    "states", [("UNACK", "ACK", "ACK_RTN"), ("UNACK_ALM", "ACK_ALM", "LATCHED")]
)
def test_intouch_s_other_state_words(read, states):
    rows = (f"{at} T {state},HI,500" for at, state in zip((0, 4, 9), states, strict=True))
    assert spans_in(read(journal(*rows, header=INTOUCH)).log) == {"T.HI": [(0, 9)]}


def test_high_and_high_high_are_one_instance_with_one_return(read):
    steps = ("UNACK_ALM,ROC", "UNACK_ALM,HI", "UNACK_ALM,HIHI", "UNACK_ALM,HI", "UNACK_ALM,HIHI")
    rows = [f"{at} T {step},500" for at, step in enumerate((*steps, "UNACK_RTN,HIHI"))]
    assert spans_in(read(journal(*rows, header=INTOUCH)).log) == {
        "T.HI": [(1, 5)],
        "T.HIHI": [(2, 3), (4, 5)],
        "T.ROC": [(0, None)],
    }


def test_ifix_s_ok_ends_whichever_status_the_tag_had(read):
    header = "ALM_NATIVETIMELAST,ALM_TAGNAME,ALM_ALMSTATUS,ALM_MSGTYPE,ALM_NATIVETIMEIN"
    rows = ("0 A HI,ALARM", "5 B CFN,ALARM", "6 A ,OPERATOR", "70 A OK,ALARM", "75 B OK,ALARM")
    result = read(journal(*(f"{row},2024-03-20 08:00:00" for row in rows), header=header))
    assert spans_in(result.log) == {"A.HI": [(0, 70)], "B.CFN": [(5, 75)]}
    assert kinds(result)["operator_change"] == 1


def test_the_historian_s_other_types(read):
    types = (
        "Alarm.Suppressed.Set",
        "Alarm.Set",
        "Alarm.Clear",
        "Alarm.Suppressed.Clear",
        "Alarm.Set",
    )
    rows = [
        f"{at} T {own}" for at, own in enumerate((*types, "User.Write.Secured", "Engine.Start"))
    ]
    result = read(journal(*rows, header="EventTime,Source_ProcessVariable,Type"))
    assert spans_in(result.log) == {"T": [(4, None)]}
    assert (kinds(result)["operator_change"], kinds(result)["other"]) == (1, 1)


def test_deltav_s_viewer_keeps_who_changed_what(read):
    header = "\tDate/Time*\tEvent Type*\tModule\tParameter\tState\tLevel\tDesc1\tDesc2"
    rows = (
        "CHANGE\tF1\tPID1/SP.CV\t\t\tOP1\tNEW VALUE = 5, OLD VALUE = 4",
        "ALARM\tL1\tLOG_ALM\tACT/UNACK\t03-LOG\tLOG\t",
        "ALARM\tL1\tHI_ALM\tACT/UNACK\t15-CRITICAL\tHIGH\tHigh Alarm Value 9.5 Limit 8",
    )
    lines = (f"{n}\t4/14/2025 6:0{5 - n}:00.000 AM\t{row}" for n, row in enumerate(rows, 1))
    result = read("\n".join([header, *lines]) + "\n")
    found = result.journal.events().select(["kind", "user", "value", "not_annunciated"])
    assert [tuple(event.values()) for event in found.to_pylist()] == [
        ("activation", "", "9.5", ""),
        ("activation", "", "", "priority"),
        ("operator_change", "OP1", "5", ""),
    ]
    assert [(alarm.name, alarm.level) for alarm in result.log.alarms] == [("L1.HI_ALM", "high")]


def test_shelving_in_the_identifier_s_column_is_no_alarm(read):
    rows = ("0 A H", "1 A H NR", "2 A H SHELVE", "3 A H", "4 A H UNSHELVE", "5 A RATE CHANGE")
    result = read(journal(*rows, "6 A RATE CHANGE NR", header="time,tag,condition"))
    assert spans_in(result.log) == {"A.H": [(0, 1)], "A.RATE CHANGE": [(5, 6)]}
    assert result.reading.not_annunciated.total == 1


def test_shelving_a_tag_shelves_each_of_its_alarms(read):
    rows = ("0 A SHELVE,", "1 A ALM,HI", "2 B ALM,HI", "3 A UNSHELVE,", "4 A ALM,LO")
    log = read(journal(*rows, header="time,tag,state,condition")).log
    assert list(spans_in(log)) == ["A.LO", "B.HI"]


def test_a_row_of_an_occurrence_gives_three_events(read):
    header = "tag,start,end,acktime,priority,user\n"
    rows = "A,{0}0,{0}9,{0}4,Low,Crew B\nB,{0}5,{0}7,,Journal,\n".format("2024-03-20 08:00:0")
    result = read(header + rows)
    events = result.journal.events(EventQuery(tags=["A"]))
    assert events["kind"].to_pylist() == ["activation", "acknowledgement", "return"]
    assert (events["user"][1].as_py(), list(spans_in(result.log))) == ("Crew B", ["A"])
    assert kinds(result) == {"activation": 2, "return": 2, "acknowledgement": 1}


def test_a_log_of_which_nothing_was_annunciated_says_so(read):
    with pytest.raises(InputError, match="1 activation had a priority that is only logged"):
        read(journal("0 A ALM,Journal", header="time,tag,state,priority"))


def test_rules_leave_rows_out_by_any_column(read):
    rows = ("0 T[1] ALM,Rig", "1 T1 ALM,Rig", "2 U1 ALM,Test bench", "3 U2 ALM,")
    content = journal(*rows, header="time,tag,state,Node Name")
    result = read(content, leave_out=[("node name", "test*"), ("tag", "t[1]"), ("Node Name", "")])
    assert list(spans_in(result.log)) == ["T1"]
    assert result.reading.set_aside[0].reason == "left out by the rule “Node Name = test*”"
    with pytest.raises(InputError, match=r"by column “Server”, which log\.csv lacks"):
        read(content, leave_out=[("Server", "*")])
