"""One small export a vendor. FI101 reads 1.5, is bad a minute later, and then reads 3."""

import numpy as np
import pytest

from analytics.readers import read_trends
from tests.saving import as_text, as_xlsx

NAN = float("nan")
MINUTES = list(enumerate(("1.5", "99", "3")))
DATALINK = [
    ["Server", "PISRV01"],
    ["Start time", "14-May-11 00:00:00"],
    [],
    ["FI101", "", "", "TI102", ""],
    ["Feed flow", "", "", "Feed temperature", ""],
    ["", "m3/h", "", "", "degC"],
    ["Number of Values:", "3", "", "Number of Values:", "8"],
    *(
        [*([f"14-May-11 00:0{n}:00", flow] if flow else ["", ""]), "", f"14-May-11 00:0{n}:30", t]
        for n, (flow, t) in enumerate(
            [
                ("1.5", "20"),
                ("Bad Input", "I/O Timeout"),
                ("3", "No Data"),
                ("", "Calc Failed"),
                ("", "[-11059] No Good Data For Calculation"),
                ("", "#VALUE!"),
                ("", "1.0E+30"),
                ("", "21"),
            ]
        )
    ),
]
EXPORTS = {
    "PI DataLink": as_text(DATALINK),
    "PI DataLink workbook": as_xlsx({"Sheet1": DATALINK}),
    "PI DataLink, one tag": as_text([row[:2] for row in DATALINK]),
    "PI DataLink, tags over values": as_text(
        [
            ["", "FI101", "", "", "TI102"],
            ["Timestamp", "Value", "", "Timestamp", "Value"],
            *DATALINK[7:],
        ]
    ),
    "WinCC": '"VarName";"TimeString";"VarValue";"Validity";"Time_ms"\n'
    + "".join(
        f'"FI101";"14.05.2011 00:0{n}:00";{value};{int(n != 1)};{(40677 + n / 1440) * 1e6:.4f}\n'
        for n, value in MINUTES
    ).replace("1.5", "1,5")
    + '"$RT_OFF$";"14.05.2011 00:03:00";0;2;40677002083,3333\n"$RT_COUNT$";5;;;\n',
    "Wonderware": "DateTime,TagName,Value,Quality\n"
    + "".join(f"2011-05-14 00:0{n}:00,FI101,{v},{16 * (n == 1)}\n" for n, v in MINUTES)
    + "".join(f"2011-05-14 00:0{n}:00,Broken,0,1\n" for n in range(9)),
    "Wonderware with OPC quality": "DateTime,TagName,Value,Quality,OPCQuality\n"
    + "".join(f"2011-05-14 00:0{n}:00,FI101,{v},{n % 2},{192 * (n != 1)}\n" for n, v in MINUTES),
    "Ignition": "t_stamp,FI101\n"
    + "".join(f"{1305331200000 + 60_000 * n},{v}\n" for n, v in MINUTES).replace("99\n", "null\n"),
    "Ignition, in words": "t_stamp,FI101\n"
    + "".join(f"Sat May 14 00:0{n}:00 UTC 2011,{v}\n" for n, v in MINUTES).replace("99", ""),
    "Ignition, in local time": "t_stamp,FI101\n"
    + "".join(f"Sat May 14 00:0{n}:00 CEST 2011,{v}\n" for n, v in MINUTES).replace("99", ""),
    "Aspen IP.21": "NAME,IP_TREND_TIME,IP_TREND_VALUE,IP_TREND_QSTATUS\n"
    + "".join(f"FI101,14-MAY-11 00:0{n}:00,{v},{('Good', 'Bad')[n % 2]}\n" for n, v in MINUTES),
    "long, under no known names": "a,b,c\n"
    + "".join(
        f"2011-05-14 00:0{n}:00,{tag},{v}\n" for n, v in MINUTES for tag in ("FI101", "TI102")
    ).replace("99", "Bad"),
    "a sheet for each tag": as_xlsx(
        {
            tag: [["Time", "Value"], *([f"2011-05-14 00:0{n}:00", v] for n, v in enumerate(own))]
            for tag, own in (("FI101", ("1.5", "Bad", "3")), ("TI102", ("7", "8")))
        }
    ),
}


def read(tmp_path, content):
    (tmp_path / "export").write_bytes(content.encode() if isinstance(content, str) else content)
    return read_trends([tmp_path / "export"])


@pytest.mark.parametrize("vendor", EXPORTS)
def test_a_vendor_s_trends_need_no_mapping(tmp_path, as_inspected, vendor):
    trends = read(tmp_path, EXPORTS[vendor]).trends
    flow = trends.column("FI101")
    np.testing.assert_equal(flow.values, [1.5, NAN, 3])
    assert trends.clock.texts(flow.time_ms) == [f"2011-05-14 00:0{n}:00" for n in range(3)]
    assert {signal.name for signal in trends.signals} <= {"FI101", "TI102", "Broken"}
    assert as_inspected(tmp_path / "export").kind == "trends"


def test_pairs_keep_their_own_times_lengths_and_units(tmp_path):
    result = read(tmp_path, EXPORTS["PI DataLink"])
    flow, temperature = result.trends.signals
    np.testing.assert_equal(temperature.values, [20, *[NAN] * 6, 21])
    assert temperature.time_ms[0] - flow.time_ms[0] == 30_000
    assert (flow.unit, temperature.unit, result.reading.rows_used) == ("m3/h", "degC", 11)


def test_totals_and_repeated_headers_are_no_samples_where_there_is_no_time(tmp_path):
    trends = read(tmp_path, "a,b\n1.5,2\n2.5,3\na,b\n3.5,4\nTotal,9\n").trends
    assert trends.column("b").values.tolist() == [2, 3, 4]
