import io
from datetime import datetime

import numpy as np
import pytest
import xlsxwriter

from analytics.errors import InputError
from analytics.progress import silent
from analytics.readers import ReadOptions, read_trends
from analytics.readers.preview import try_reading
from tests.logs import journal

NAN = float("nan")
WIDE = "time,10FI1,TI2 (°C)\n2024-03-20 08:00,1.5,20\n2024-03-20 08:01,Bad Input,1021.5\n"
WIDE += "2024-03-20 08:02,3,1e30\n"
VALUES = {"10FI1": [1.5, NAN, 3], "TI2 (°C)": [20, 1021.5, NAN]}
LONG = "DateTime,TagName,Value,Quality\n" + "".join(
    f"2024-03-20 08:0{minute},{name},{'7,0' if np.isnan(value) else f'{value},192'}\n"
    for name, values in VALUES.items()
    for minute, value in enumerate(values)
)


@pytest.fixture
def read(tmp_path):
    def read(*contents, **options):
        files = [(tmp_path / f"{number}.csv", f"{number}.csv") for number in range(len(contents))]
        for (path, _), content in zip(files, contents, strict=True):
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return try_reading(files, ReadOptions(**options), silent).result()

    return read


def values_in(trends):
    return {signal.name: signal.values.tolist() for signal in trends.signals}


def workbook():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "hh:mm"}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["time", *VALUES])
        for minute, row in enumerate([(1.5, 20), ("I/O Timeout", 1021.5), (3, None)]):
            sheet.write_row(minute + 1, 0, [datetime(2024, 3, 20, 8, minute), *row])
    return file.getvalue()


@pytest.mark.parametrize(
    "saved",
    [
        WIDE,
        LONG,
        LONG.replace(",192", ",192.0"),
        LONG.replace(",0\n", ",Bad\n").replace(",192", ",Good").replace("Quality", "Status"),
        WIDE.replace(",", ";").replace(".", ","),
        WIDE.replace(",", ";").replace(".", ",").replace("1021", "1.021"),
        WIDE.replace("1021.5", '"1,021.5"'),
        WIDE.replace("\n", "\n,m3/h,°C\n", 1),
        "\n".join([WIDE.splitlines()[0], *WIDE.splitlines()[:0:-1]]),
        WIDE + WIDE.splitlines()[-1],
        workbook(),
    ],
    ids=range(11),
)
def test_the_same_trends_saved_in_other_ways(read, saved):
    trends, reading = read(saved)
    np.testing.assert_equal(values_in(trends), VALUES)
    assert (reading.first, reading.last) == ("2024-03-20 08:00:00", "2024-03-20 08:02:00")
    assert reading.counts == {"signals": 2, "good values": 4, "bad values": 2}


def test_grouped_and_accountants_numbers(read):
    trends, _ = read("a;b;Fault\n1 200,5;(3);x\n1 300;4-;y\n")
    assert values_in(trends) == {"a": [1200.5, 1300], "b": [-3, -4]}
    assert values_in(read("a;b\n1,234,567;1\n2,000;2\n")[0])["a"] == [1_234_567, 2000]
    assert values_in(read("a;b\n1,234;1\n2,000;2\n", decimal_mark=".")[0])["a"] == [1234, 2000]


def test_units_come_from_the_header_or_the_row_below(read):
    assert [s.unit for s in read(WIDE)[0].signals] == ["", "°C"]
    assert [s.unit for s in read(WIDE.replace("\n", "\n,m3/h,K\n", 1))[0].signals] == ["m3/h", "K"]


def test_without_a_time_column_rows_are_a_second_apart_and_words_are_labels(read):
    trends, reading = read("id,flow,Fault\n1,5.5,Normal\n2,6.5,Slug\n3,7.5,Normal\n")
    assert (values_in(trends), trends.last_ms) == ({"flow": [5.5, 6.5, 7.5]}, 2000)
    assert trends.column("fault").words == ("Normal", "Slug")
    assert "1 s apart" in reading.notes[0]
    assert "1 empty or broken row" in " ".join(read("a,b\n1,2\n,\n3,4\n")[1].notes)
    assert values_in(read("flow\n1.5\n2.5\n")[0]) == {"flow": [1.5, 2.5]}


def test_overlapping_files_are_joined(read):
    trends, reading = read(WIDE, "time,10FI1\n2024-03-20 08:02,3\n2024-03-20 08:03,4\n")
    np.testing.assert_equal(values_in(trends)["10FI1"], [1.5, NAN, 3, 4])
    assert any("overlap" in note for note in reading.notes)


def test_a_log_and_trends_together_are_refused(read):
    with pytest.raises(InputError, match=r"looks like an alarm log and 0.csv like trends"):
        read(WIDE, journal("0 A ALM"))


def test_a_log_with_a_value_column_stays_a_log(read):
    assert "activations" in read(journal("0 A ALM,3.5", header="time,tag,state,value"))[1].counts
    assert "activations" in read(LONG, kind="alarms")[1].counts


@pytest.mark.parametrize(
    ("name", "signals", "rows", "note"),
    [
        ("flow_loop", 2, 10_080, "newest row first"),
        ("machine_temperature", 1, 22_695, "steps back"),
        ("pronto_minute_stamps", 21, 3601, "seconds are missing"),
        ("pronto_slugging", 29, 11_700, "no time column"),
    ],
)
def test_real_trends(shared_data, name, signals, rows, note):
    read = read_trends([shared_data / "trends" / f"{name}.csv"])
    assert (len(read.trends.signals), len(read.trends.signals[0].values)) == (signals, rows)
    assert any(note in text for text in read.reading.notes)


def rows_of(header, *rows):
    return (
        "\n".join([header, *(f"2024-03-20 08:{m:02},{row}" for m, row in enumerate(rows))]) + "\n"
    )


def test_a_signal_that_passes_a_thousand_with_a_separator(read):
    trends, reading = read(rows_of("time,F", "998", "999", '"1,001"', '"1,250"'))
    assert values_in(trends) == {"F": [998, 999, 1001, 1250]}
    assert "over a thousand" in reading.notes[0]


def test_quality_beside_a_single_value_and_labels_that_mix_a_number_with_words(read):
    trends, _ = read(rows_of("time,value,quality", "5,Good (Non-Specific)", "0,Bad"))
    np.testing.assert_equal(values_in(trends), {"value": [5, NAN]})
    assert read(rows_of("time,F,fault", "1,0", "2,leak"))[0].column("fault").words == ("0", "leak")


def test_evenly_sampled_rows_are_trends_whatever_other_columns_they_have(read):
    trends, _ = read(rows_of("time,tag,value,type", *(f"F,{n},Float" for n in range(12))))
    assert values_in(trends) == {"F": list(range(12))}


def test_signals_with_times_of_their_own_are_never_put_on_another_s(read):
    pairs = rows_of("T1,F1,T2,G1", "1,2024-03-20 09:00,5", "2,2024-03-20 10:00,6")
    trends, _ = read(pairs)
    assert [trends.clock.text(own.time_ms[-1])[11:] for own in trends.signals] == [
        "08:01:00",
        "10:00:00",
    ]
    with pytest.raises(InputError, match="“T2” holds times of its own"):
        read(pairs, columns={"time": "T1"})


def test_copies_in_a_long_table_count_once(read):
    assert read(LONG + LONG.split("\n", 1)[1])[1].counts["good values"] == 4
