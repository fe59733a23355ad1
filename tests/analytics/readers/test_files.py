import gzip
import io
import zipfile
from datetime import datetime

import pytest
import xlsxwriter

from analytics.errors import InputError
from analytics.readers import read_alarm_log
from tests.logs import journal, spans_in

CLEAN = journal(
    "0 001 ALM,Kühler",
    "5 1E5 ALM,x",
    "9 001 RTN,Kühler",
    "12 1E5 RTN,x",
    header="time,tag,state,description",
)
SPANS = {"001": [(0, 9)], "1E5": [(5, 12)]}
PNG = b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR" + bytes(range(256))


@pytest.mark.parametrize(
    "saved",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.encode("utf-16-le"),
        CLEAN.replace(",", ";").replace("\n", "\r\n").encode("cp1252"),
        CLEAN.replace("\n", "\r"),
        CLEAN.rstrip(),
        gzip.compress(CLEAN.encode(), mtime=0),
        CLEAN.encode().replace(b",x", b",\xeb", 1),
        CLEAN.replace("1E5,RTN", "1e5\0,RTN"),
        "sep=|\n" + CLEAN.replace(",", "|"),
        "Alarm export\nPrinted,2024-04-01\n\n" + CLEAN,
        CLEAN.replace("\n", "\n\n"),
        CLEAN.replace(",", " , "),
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace(",x", ',"two\nlines, quoted"'),
        CLEAN.replace(",x", ',"6 inch'),
        CLEAN.replace("time,tag,state", "Zeitstempel,Messstelle,Zustand")
        .replace("ALM", "kommt")
        .replace("RTN", "geht"),
        CLEAN.replace("state", "what happened"),
    ],
)
def test_the_same_log_saved_in_other_ways(read, saved):
    log = read(saved).log
    assert spans_in(log) == SPANS
    assert log.alarms[0].description == "Kühler"


def test_an_accent_far_into_the_file(read):
    padding = journal(*(f"{second} A ALM,{'x' * 200}" for second in range(20, 8000))).split(
        "\n", 1
    )[1]
    head, tail = CLEAN.split("\n", 1)
    assert read(f"{head}\n{padding}{tail}".encode("cp1252")).log.alarms[0].description == "Kühler"


def test_a_workbook_with_real_dates_and_a_cover_sheet(read):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "dd/mm/yy hh:mm:ss"}) as book:
        book.add_worksheet("Cover").write(0, 0, "Alarm export")
        for name, tag, minute in (("March", "001", 0), ("April", 17, 5)):
            sheet = book.add_worksheet(name)
            sheet.write_row(2, 1, ["Tag", "Start", "End"])
            sheet.write_row(
                3, 1, [tag, datetime(2024, 3, 1, 8, minute), datetime(2024, 3, 1, 8, minute, 7)]
            )
    result = read(file.getvalue())
    assert spans_in(result.log) == {"001": [(0, 7)], "17": [(300, 307)]}
    assert "“Cover”" in result.reading.notes[0]


def test_broken_rows_are_set_aside_with_their_numbers(read):
    result = read(CLEAN + "2024-03-20 09:00:00,A,ALM,a,b\n2024-03-20 09:00:01,B,AL")
    assert [(group.reason, group.first_rows) for group in result.reading.set_aside] == [
        ("more cells than the header has", (6,)),
        ("the last line is cut off", (7,)),
    ]
    assert (result.reading.rows_read, spans_in(result.log)) == (6, SPANS)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"\xef\xbb\xbf \r\n", "is empty"),
        ("time,tag,state\n", "a header but no rows"),
        ("time,tag,state", "a header but no rows"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:40], "archive that is damaged"),
        (PNG, "is a PNG picture"),
        (bytes(range(256)) * 9, "binary data"),
        (b"PK\x03\x04 damaged", "cannot be opened as a workbook"),
        ("just some words\nand more\n", "only one column"),
        ("a,b\n1,2\n", "--column time=NAME"),
        ("time,tag,value\n2024-01-01 00:00,FI1,3.5\n", "looks like trends"),
        (journal("0 A RTN"), "no row in which an alarm comes"),
        (journal("0 A 0", "1 A 1", "2 A 2"), "row 2, column “state”: these states are not known"),
        (journal("0 A 0", "1 A 1", header="time,tag,eventtype"), "states are not known"),
    ],
)
def test_what_cannot_be_read_is_refused_with_the_cause(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_a_zip_holds_the_files_of_one_log_up_to_the_limit(read, monkeypatch):
    header, *rows = CLEAN.splitlines(keepends=True)
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("logs/a.csv", header + "".join(rows[:2]) + "\n" * 5000)
        archive.writestr("logs/b.csv", header + "".join(rows[2:]))
        archive.writestr("__MACOSX/._a.csv", b"\0\5")
    assert spans_in(read(file.getvalue()).log) == SPANS
    monkeypatch.setenv("ALARMWISE_MAX_UNPACKED_GB", "0.000002")
    for packed in (file.getvalue(), gzip.compress(b"\n" * 5000)):
        with pytest.raises(InputError, match=r"log.csv is over the limit of .* GB unpacked"):
            read(packed)


def test_columns_and_states_can_be_given(read):
    text = "2024-03-20 08:00:00,A,up\n2024-03-20 08:00:04,A,down\n"
    columns = {"tag": "column 2", "state": "Column 3"}
    assert spans_in(
        read(text, columns=columns, states={"UP": "activation", "down": "return"}).log
    ) == {"A": [(0, 4)]}
    with pytest.raises(InputError, match="has no column “Tag”"):
        read(text, columns={"tag": "Tag"})


def test_a_running_number_is_not_taken_for_the_identifier(read):
    rows = [f"{second} A {second},{('ALM', 'RTN')[second % 2]}" for second in range(40)]
    assert list(spans_in(read(journal(*rows, header="time,tag,alarm id,state")).log)) == ["A"]


def priorities(read, words, **options):
    rows = [f"{n} A{n} ALM,{word}" for n, word in enumerate(words)]
    alarms = read(journal(*rows, header="time,tag,state,priority"), **options).log.alarms
    return [(alarm.level, alarm.may_be_top_priority) for alarm in alarms]


def test_priority_words(read):
    assert priorities(read, ["Low", "15-CRITICAL", "B", ""]) == [
        ("low", False),
        ("high", False),
        (None, True),
        (None, False),
    ]


def test_numbered_priorities_are_protected_until_the_user_says_which_end_is_up(read):
    assert priorities(read, "123") == [(None, True)] * 3
    assert priorities(read, "123", most_urgent="highest") == [
        ("low", False),
        ("medium", False),
        ("high", False),
    ]


def test_one_path_needs_no_list(tmp_path):
    (path := tmp_path / "log.csv").write_text("time,tag\n2024-03-20 08:00:00,A\n")
    assert [read_alarm_log(own).reading.rows_used for own in (path, str(path))] == [1, 1]
