"""One small journal a vendor: the alarm comes, is acknowledged after 4 s and returns after 9 s."""

import pytest

from tests.logs import spans_in

AT = [f"2024-03-20 08:00:0{second}" for second in (0, 4, 9)]
DAYS = [
    f"{(45371 + (8 * 3600 + second) / 86_400) * 1e6:.2f}".replace(".", ",") for second in (0, 4, 9)
]
SOURCE = "prov:default:/tag:Area/PV:/alm:High High"

JOURNALS = {
    "WinCC flexible": (
        ("70", None),
        '"Time_ms";"MsgProc";"StateAfter";"MsgClass";"MsgNumber";"Var1";"TimeString";"MsgText";"PLC"',
        f'{DAYS[2]};2;2;1;70;;"20.03.2024 08:00:09";"Motor";"PLC_1"',
        '"$RT_OFF$";0;0;0;0;;"20.03.2024 08:00:09";;',
        f'{DAYS[0]};2;1;1;70;;"20.03.2024 08:00:00";"Motor";"PLC_1"',
        f'{DAYS[1]};2;3;1;70;;"20.03.2024 08:00:04";"Motor";"PLC_1"',
    ),
    "WinCC V7": (
        ("70", None),
        "MsgNr,State,DateTime,Ms,ClassName,Text1",
        *(f"70,{state},{AT[at]},0,Error,Motor" for state, at in ((3, 1), (1, 0), (2, 2))),
    ),
    "Ignition": (
        ("Area/PV.High High", "high"),
        "id,eventid,source,displaypath,priority,eventtype,eventflags,eventtime",
        *(f"{n},e1,{SOURCE},,4,{kind},0,{AT[n]}" for n, kind in enumerate((0, 2, 1))),
    ),
    "FactoryTalk": (
        ("Pump.HI", "medium"),
        "EventTimeStamp,SourceName,ConditionName,Severity,Message,Active,Acked,Suppressed",
        *(f"{AT[n]},Pump,HI,500,Motor,{flags},0" for n, flags in enumerate(("1,0", "1,1", "0,1"))),
    ),
    "DeltaV": (
        ("FIC1.HI_ALM", "medium"),
        "Date/Time*,Event_Type,Category,Area,Module,Attribute,State,Event_Level,Desc1",
        f"{AT[2]},ALARM,PROCESS,A1,FIC1,HI_ALM,INACT/ACK,11-WARNING,High",
        f"{AT[1]},CHANGE,USER,A1,FIC1,SP.CV,,,Operator",
        f"{AT[1]},ALARM,PROCESS,A1,FIC1,HI_ALM,ACT/ACK,11-WARNING,High",
        f"{AT[0]},ALARM,PROCESS,A1,FIC1,HI_ALM,ACT/UNACK,11-WARNING,High",
    ),
    "InTouch": (
        ("T1.HI", "medium"),
        "EventStamp,AlarmState,TagName,Description,Area,Type,Value,CheckValue,Priority",
        *(
            f"{AT[n]},{state},T1,Tank,A1,HI,81,80,500"
            for n, state in enumerate(("UNACK_ALM", "ACK_ALM", "ACK_RTN"))
        ),
    ),
    "Experion": (
        ("T1.PVHI", "medium"),
        "Event Time,Location Tag,Source,Condition,Action,Priority,Description,Value,Units",
        f"{AT[2]},A1,T1,PVHI,OK,H 00,Tank,79,%",
        f"{AT[1]},A1,T1,PVHI,ACK,,Tank,,",
        f"{AT[0]},A1,T1,PVHI,,H 00,Tank,81,%",
    ),
    "ABB": (
        ("T1.High", None),
        "PriorityLevel,AlarmChange,EventTime,SourceName,ObjectDescription,Condition,Message",
        *(
            f"2,{own},{AT[n]},T1,Tank,High,Over"
            for n, own in enumerate(("New", "Acked", "Inactive"))
        ),
    ),
    "Yokogawa": (
        ("T1.HI", "high"),
        "SourceName,EventTime,EventTime_MS,Severity,Message,Condition,NewState,Status,Shelving",
        *(f"T1,{AT[n]},5690432{n},700,Tank,HI,{bits},0,0" for n, bits in enumerate((3, 7, 5))),
    ),
    "AVEVA Historian": (
        ("T1", "medium"),
        "EventTime,Type,Source_ProcessVariable,Priority",
        *(
            f"{AT[n]},Alarm.{kind},T1,500"
            for n, kind in enumerate(("Set", "Acknowledged", "Clear"))
        ),
    ),
}


@pytest.mark.parametrize("vendor", JOURNALS)
def test_a_vendor_s_journal_needs_no_mapping(read, vendor):
    (name, level), *lines = JOURNALS[vendor]
    result = read("\n".join(lines) + "\n")
    log, runs = result.log, result.log.occurrences
    assert vendor in result.reading.layout
    assert (result.reading.first, spans_in(log), len(log.repeats)) == (AT[0], {name: [(0, 9)]}, 0)
    assert (runs.ack_ms[0] - runs.start_ms[0], log.alarms[0].level) == (4000, level)


def test_a_snapshot_can_arrive_acknowledged_and_be_acknowledged_after_its_return(read):
    _, header, *_ = JOURNALS["DeltaV"]
    states = ("ACT/ACK", "INACT/ACK", "ACT/UNACK", "INACT/UNACK", "INACT/ACK")
    rows = (f"2024-03-20 08:00:0{n},ALARM,PROCESS,A1,F,HI,{s},,x" for n, s in enumerate(states))
    runs = read("\n".join([header, *rows])).log.occurrences
    assert (runs.duration_ms.tolist(), (runs.ack_ms - runs.start_ms).tolist()) == (
        [1000, 1000],
        [0, 2000],
    )


def test_a_wind_farm_s_status_log(read):
    header = "# Turbine 1\n#\nTimestamp start,Timestamp end,Duration,Status,Code,Message\n"
    rows = f"{AT[0]},{AT[2]},00:00:09,Stop,710,Battery test\n{AT[1]},-,-,Warning,10,Low wind\n"
    assert spans_in(read(header + rows).log) == {"710": [(0, 9)], "10": [(4, None)]}


def test_ignition_s_rows_are_paired_by_their_event(read):
    """The first never returns, and is acknowledged while the second stands."""
    _, header, *_ = JOURNALS["Ignition"]
    events = [("a", 0), ("b", 0), ("a", 2), ("b", 1), ("c", 1)]
    rows = (
        f"{n},{event},{SOURCE},,4,{kind},0,2024-03-20 08:00:0{n}"
        for n, (event, kind) in enumerate(events)
    )
    result = read("\n".join([header, *rows]) + "\n")
    runs = result.log.occurrences
    assert (runs.returned.tolist(), runs.duration_ms.tolist()) == ([False, True], [0, 2000])
    assert runs.ack_ms[0] - runs.start_ms[0] == 2000
    assert (result.reading.counts["returns"], result.reading.events["return"]) == (1, 2)


def test_factorytalk_s_stamps_are_utc_whatever_the_plant_s_zone(read):
    content = "\n".join(JOURNALS["FactoryTalk"][1:]) + "\n"
    assert read(content, timezone="Europe/Berlin").reading.first == "2024-03-20 09:00:00"
