"""Machines in a column, stacked tables, units in cells, qualities, and files that disagree."""

import io
import zipfile
from datetime import datetime, timedelta

import numpy as np
import pytest
import xlsxwriter

from analytics.errors import InputError
from analytics.progress import silent
from analytics.readers import ReadOptions, read_trends
from analytics.readers.exports import open_exports
from analytics.readers.questions import AmbiguityError
from cli import main

NAN = float("nan")


@pytest.fixture
def read(tmp_path):
    def read(*contents, **options):
        paths = [tmp_path / f"{name}.csv" for name in "abcd"[: len(contents)]]
        for path, content in zip(paths, contents, strict=True):
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_trends(paths, ReadOptions(**options))

    return read


def at(minute):
    return datetime(2025, 4, 14, 6) + timedelta(minutes=minute)


def table(header, rows):
    """Each row begins with its minute."""
    lines = (",".join(map(str, (at(minute), *cells))) for minute, *cells in rows)
    return "\n".join([header, *lines]) + "\n"


def values(result):
    return {signal.name: signal.values.tolist() for signal in result.trends.signals}


def machines(column, names, late=0):
    rows = [
        (m + n * late, own, 100 * n + m + 0.5, 7.5) for m in range(4) for n, own in enumerate(names)
    ]
    return table(f"Time,{column},Power,Wind", rows)


def powers(*names):
    found = {f"{name}/Power": [100 * n + m + 0.5 for m in range(4)] for n, name in enumerate(names)}
    return found | {f"{name}/Wind": [7.5] * 4 for name in names}


@pytest.mark.parametrize(
    ("column", "names", "late"),
    [
        ("StationId", (9001, 9002, 9003), 0),
        ("Turbine", ("T1", "T2"), 0),
        ("Wo", ("Nord", "Süd"), 0),
        ("Unit", ("A", "B"), 0),
        ("Machine", ("left", "right"), 0.25),
    ],
)
def test_each_machine_has_its_own_signals(read, column, names, late):
    header, *rows = machines(column, names, late).splitlines(keepends=True)
    by_machine = sorted(rows, key=lambda row: row.split(",")[1])
    for saved in (rows, rows[::-1], by_machine, rows + rows):
        result = read(header + "".join(saved))
        assert (values(result), result.reading.columns["series"]) == (powers(*names), column)


def test_a_machine_beside_a_tag_and_two_columns_for_one_machine(read):
    rows = [(m, pump, tag, m + 0.5) for m in range(3) for pump in "AB" for tag in ("flow", "head")]
    assert set(values(read(table("Time,Pump,Tag,Value", rows)))) == {
        "A/flow", "A/head", "B/flow", "B/head",
    }  # fmt: skip
    assert values(read(table("Time,Site,Line,x", rows)))["B/head/x"] == [0.5, 1.5, 2.5]


def test_a_file_for_each_machine_with_its_column(read):
    files = [table("Time,StationId,Power", [(m, n, n + 0.5) for m in range(4)]) for n in (1, 2)]
    assert values(read(*files)) == {"1/Power": [1.5] * 4, "2/Power": [2.5] * 4}


def test_numbers_under_a_name_that_says_nothing_are_asked_about(read):
    text = machines("K", (1, 2))
    with pytest.raises(AmbiguityError, match="--column series=NAME") as raised:
        read(text)
    assert raised.value.question.option == "columns.series"
    assert list(raised.value.question.answers.values()) == ["K", ""]
    assert values(read(text, columns={"series": "k"})) == powers(1, 2)
    assert set(values(read(text, columns={"series": ""}))) == {"K", "Power", "Wind"}


@pytest.mark.parametrize("words", [(0, 1), ("on", "off"), ("Running", "Running", "Idle")])
def test_a_pump_s_state_is_no_machine(read, words):
    rows = [(m, words[m // (len(words) - 1) ** 3 % len(words)], m + 0.5) for m in range(30)]
    assert "series" not in read(table("Time,Pump,Flow", rows)).reading.columns


def stacked(header, *titles, step=0):
    return "".join(
        title + table(header, [(m + n * step, 10 * n + m + 0.5) for m in range(3)])
        for n, title in enumerate(titles)
    )


TWO = {"TI900": [0.5, 1.5, 2.5], "PI901": [10.5, 11.5, 12.5]}


@pytest.mark.parametrize(
    "text",
    [
        stacked("Time,Value", "Tag,TI900\n", "Tag,PI901\n"),
        stacked("Time,Measured", "Tag,TI900\n", "Tag,PI901\n"),
        stacked("Time,Value", "Tag: TI900\n", "\nTag: PI901\n", step=100),
        stacked("Time,Value", "Page 1\nTI900\nUnit,°C\n", "\n\nPage 2\nPI901\nUnit,bar\n"),
        stacked("Time,Value", "", "\n").replace("Value", "TI900", 1).replace("Value", "PI901"),
    ],
    ids=range(5),
)
def test_stacked_tables(read, as_inspected, tmp_path, text):
    result = read(text)
    assert (values(result), result.reading.rows_used) == (TWO, 6)
    assert [s.unit for s in result.trends.signals] == (
        ["°C", "bar"] if "Unit" in text else ["", ""]
    )
    assert as_inspected(tmp_path / "a.csv").kind == "trends"


def test_stacked_machines_but_not_pages_or_days(read):
    rows = table("Time,Power,Wind", [(m, 1.5, 2.5) for m in range(3)])
    by_station = read(f"Station: North\n{rows}Station: South\n{rows}")
    assert list(values(by_station)) == ["North/Power", "North/Wind", "South/Power", "South/Wind"]
    for titles in (("Page 1\n", "Page 2\n"), ("Early shift\n", "Late shift\n")):
        assert list(values(read(stacked("Time,Power", *titles, step=3)))) == ["Power"]


def influx(*series):
    annotations = "#group,false,false,true,true,false,false,true,true,true\n#default,_result\n"
    header = ",result,table,_start,_stop,_time,_value,_field,_measurement,host\n"
    span = "2025-04-14T00:00:00Z,2025-04-15T00:00:00Z"
    return "\n".join(
        annotations + header
        + "".join(f",,{n},{span},2025-04-14T06:0{m}:00Z,{n + m}.5,{keys}\n" for m in range(2))
        for n, keys in enumerate(series)
    )  # fmt: skip


def test_influx(read):
    result = read(influx("flow,boiler,a", "level,boiler,a"))
    assert values(result) == {"flow": [0.5, 1.5], "level": [1.5, 2.5]}
    assert (result.reading.last, result.reading.rows_used) == ("2025-04-14 06:01:00", 4)
    assert list(values(read(influx("flow,boiler,a", "flow,boiler,b")))) == ["a/flow", "b/flow"]


@pytest.mark.parametrize(
    ("cells", "expected", "unit"),
    [
        (["20.0 °C", "-3.25 °C", "No Data"], [20, -3.25, NAN], "°C"),
        (["45%", "46%", "47"], [45, 46, 47], "%"),
        (['"1,5 m³/h"', '"1.200,5 m³/h"'], [1.5, 1200.5], "m³/h"),
        (["950 W", "1.2 kW", "900 W"], [950, 1200, 900], "W"),
        (["20 °C", "21 °C", "70 °F"], [20, 21, NAN], "°C"),
    ],
)
def test_units_in_cells(read, cells, expected, unit):
    for header, lead in (("Time,x", ()), ("Time,Tag,Value", ("x",))):
        [signal] = read(table(header, [(m, *lead, c) for m, c in enumerate(cells)])).trends.signals
        np.testing.assert_equal((signal.values, signal.unit), (expected, unit))


def test_each_tag_has_its_unit_and_numbered_labels_have_none(read):
    rows = [(m, *cells) for m in range(2) for cells in (("T", "20.5 °C"), ("P", "1.5 bar"))]
    assert [s.unit for s in read(table("Time,Tag,Value", rows)).trends.signals] == ["°C", "bar"]
    rows = [(m, 1.5, ("1 Normal", "2 Leak")[m % 2], f"10{m}A") for m in range(9)]
    assert len(read(table("Time,x,Fault,Batch", rows)).trends.texts) == 2


@pytest.mark.parametrize(
    ("good", "bad"),
    [
        ((0, 9830400), (2147483648, 1083310080)),
        (("0x00000000", "0x0"), ("0x80340000", "0x40000000")),
        ((0, 0), (-2147483648, -2144075776)),
        ((128, 192), (0, 76)),
        ((192, 216), (0, 64)),
    ],
    ids=["OPC UA", "in hex", "signed", "Siemens", "OPC DA"],
)
def test_quality_codes(read, good, bad):
    rows = [(m, "A", 1.5, code) for m, code in enumerate((*good, *good, *bad))]
    found = values(read(table("Time,Tag,Value,Quality", rows)))
    np.testing.assert_equal(found["A"], [1.5] * 4 + [NAN] * 2)


def test_a_file_that_is_bad_throughout_follows_the_others(read):
    files = (table("Time,Tag,Value,Quality", [(m, "A", 1.5, q)]) for m, q in enumerate((128, 0)))
    np.testing.assert_equal(values(read(*files))["A"], [1.5, NAN])


def test_elapsed_hours_in_a_workbook(read):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet, hours = book.add_worksheet(), book.add_format({"num_format": "[h]:mm:ss"})
        sheet.write_row(0, 0, ["Elapsed", "TI101"])
        for row in range(20):
            sheet.write(row + 1, 0, row / 2, hours)
            sheet.write(row + 1, 1, 50.5)
    [signal] = read(file.getvalue()).trends.signals
    assert signal.time_ms.tolist() == [row * 12 * 3_600_000 for row in range(20)]


def ramp(minutes, offset=0.0, decimals=3):
    return table("Time,x", [(m, round(offset + m * 1.2345, decimals)) for m in minutes])


@pytest.mark.parametrize("second", [range(5, 20), np.arange(0.5, 15)], ids=["same", "between"])
def test_files_that_disagree_are_asked_about(read, second):
    files = ramp(range(15)), ramp(second, 100)
    with pytest.raises(
        AmbiguityError, match=r"a.csv and b.csv give different values for “x”"
    ) as no:
        read(*files)
    question = no.value.question
    first, last, both = (read(*files, **{question.option: a}) for a in question.answers.values())
    assert max(values(first)["x"][:15]) < 100 < min(values(last)["x"][-10:])
    assert any("disagree" in note for note in first.reading.notes)
    assert {name: len(own) for name, own in values(both).items()} == {"a/x": 15, "b/x": 15}


def test_the_command_names_the_flag(read, tmp_path, capsys):
    read(ramp(range(15)), ramp(range(15), 100), conflicts="first")
    with zipfile.ZipFile(tmp_path / "two.zip", "w") as archive:
        for name in ("a.csv", "b.csv"):
            archive.write(tmp_path / name, name)
    assert main(["inspect", str(tmp_path / "two.zip")]) == 2
    assert "--conflicts" in capsys.readouterr().err
    assert main(["inspect", str(tmp_path / "two.zip"), "--conflicts", "both"]) == 0


def test_what_is_no_conflict(read):
    whole = values(read(ramp(range(20))))["x"]
    assert values(read(ramp(range(10, 20)), ramp(range(15))))["x"] == whole
    assert values(read(ramp(range(20)), ramp(range(20), decimals=1)))["x"] == whole
    assert values(read(ramp(range(9)) + f"{at(9)},No Data\n", ramp(range(9, 20))))["x"] == whole
    assert len(values(read(ramp(range(20)), ramp(np.arange(0.5, 20))))["x"]) == 40


def test_a_file_can_end_within_a_minute_whose_seconds_are_missing(read):
    rows = [(n // 4, n + 0.5) for n in range(16)]
    joined = read(table("Time,x", rows[6:]), table("Time,x", rows[:6]))
    assert values(joined)["x"] == [value for _, value in rows]


def test_labels_and_units_can_disagree_too(read):
    one, other = (table("Time,x,Fault", [(0, 1.5, "none"), (1, 2.5, w)]) for w in ("leak", "fire"))
    assert read(one, one).trends.column("Fault").values.tolist() == [0, 1]
    with pytest.raises(AmbiguityError, match="“leak” and “fire”"):
        read(one, other)
    with pytest.raises(InputError, match=r"is in “°C” in a.csv and in “°F” in b.csv"):
        read(table("Time,x", [(0, "20.5 °C")]), table("Time,x", [(1, "70.5 °F")]))


def test_a_key_that_begins_with_a_time_makes_no_pair(tmp_path):
    rows = [f"{at(m)}|N|{m};{m % 2};r{m};{at(m)};{at(m + 1)};{m}\n" for m in range(9)]
    (tmp_path / "a").write_text("PK;Seen;Node;First;Last;Tally\n" + "".join(rows), encoding="utf-8")
    [whole], _ = open_exports([(tmp_path / "a", "a")], ReadOptions(), silent)
    assert list(whole.stored) == ["PK", "Seen", "Node", "First", "Last", "Tally"]


def test_a_message_about_a_pair_names_the_file_s_own_column(read):
    rows = [(m, 1.5, at(m) if m < 6 else "soon", 2.5) for m in range(10)]
    with pytest.raises(InputError, match="column “T2”"):
        read(table("T1,F1,T2,G1", rows))


def test_stacked_tables_whose_headers_are_spelled_apart_or_have_no_names(read):
    text = stacked("Time,Value", "Tag,TI900\n", "Tag,PI901\n")
    assert values(read(text.replace("Time", "TIME", 1))) == TWO
    with pytest.raises(AmbiguityError, match=r"a\.csv, table 1 and a\.csv, table 2 give different"):
        read(stacked("Time,Value", "", ""))


def test_a_later_header_of_better_known_names_takes_no_rows_away(read):
    rows = [(m, m + 0.5) for m in range(6)]
    assert list(values(read(table("Time,TI900", rows) + table("Time,PV", rows)))) == ["TI900", "PV"]


def test_names_in_another_case(read):
    rows = [(0, "ti101", 0.5), (1, "TI101", 1.5), (2, "TI101", 2.5), (0, "p", 1.5), (0, "P", 9.5)]
    found = values(read(table("Time,Tag,Value", rows)))
    assert found == {"TI101": [0.5, 1.5, 2.5], "p": [1.5], "P": [9.5]}


def test_units_in_cells_beside_excel_s_day_numbers(read):
    assert values(read("Time,x\n45761.25,20.5 °C\n45761.5,21.5 °C\n")) == {"x": [20.5, 21.5]}


def test_a_line_of_text_below_influx_s_rows_is_set_aside(read):
    assert read(influx("flow,boiler,a") + "done\n").reading.rows_used == 2
