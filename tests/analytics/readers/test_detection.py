"""Shapes and layouts that no table lists."""

import pytest

from analytics.errors import InputError
from tests.logs import journal, spans_in
from tests.saving import as_text

EVENTS = [
    (f"2024-03-20 08:00:{2 * n + went:02}", f"FI10{n % 3}", ("HI", "LO")[n % 2], went)
    for n in range(12)
    for went in (0, 1)
]
SPANS = {
    f"FI10{n % 3}.{('HI', 'LO')[n % 2]}": [(2 * n, 2 * n + 1), (2 * n + 12, 2 * n + 13)]
    for n in range(6)
}


@pytest.mark.parametrize(
    "header",
    [
        None,
        "c1,c2,c3,c4,c5",
        "Source,When,Alarm Point Tag,Kind,What",
        "Server,Zeitpunkt,Kennzeichen,Meldeart,Zustand",
        "Serveur,Date et heure,Mnémonique,Type d'alarme,État",
        "Servidor,Marca de tiempo,Punto,Tipo de alarma,Estado",
    ],
)
def test_columns_are_found_by_name_or_by_content(read, header):
    rows = [["DCS", time, tag, kind, ("In", "Out")[went]] for time, tag, kind, went in EVENTS]
    result = read(as_text([header.split(","), *rows] if header else rows))
    assert spans_in(result.log) == SPANS


def test_a_choice_by_content_is_noted(read):
    rows = [[time, tag, ("In", "Out")[went]] for time, tag, _, went in EVENTS]
    assert "“b” was taken as the tag" in read(as_text([["a", "b", "c"], *rows])).reading.notes[0]


def test_a_later_time_is_an_end_but_a_second_clock_is_not(read):
    def log(name, later):
        rows = [[f"2024-03-20 08:{n:02}:00", f"2024-03-20 {later(n)}", "FI101"] for n in range(9)]
        return read(as_text([["a", name, "c"], *rows])).log

    assert log("b", lambda n: f"08:{n:02}:{5 * n:02}").occurrences.duration_ms.max() == 40_000
    assert not log("b", lambda n: f"09:{n:02}:00").has_returns
    assert not log("received", lambda n: f"08:{n:02}:{5 * n:02}").has_returns


def test_acknowledgement_rows_among_occurrences_are_no_alarms(read):
    at = "2024-03-20 08:00:0"
    log = read(f"start,end,tag,state\n{at}0,{at}9,A,Alarm\n{at}4,,A,Ack\n").log
    assert (len(log.activations), log.occurrences.ack_ms[0] - log.first_ms) == (1, 4000)
    final_states = f"start,end,tag,state\n{at}0,{at}3,A,Acknowledged\n{at}4,,A,Active\n"
    assert len(read(final_states).log.activations) == 2


MATRIX = [["time", "A_HI", "B_LO", "never"]] + [
    [f"2024-03-20 08:00:0{n}", a, b, "0"]
    for n, (a, b) in enumerate(zip("1100110", ["0", "1", "1", "1", "0", "0", "0"], strict=True))
]
IN_MATRIX = {"A_HI": [(0, 2), (4, 6)], "B_LO": [(1, 4)]}


def test_a_matrix_also_in_overlapping_files(read):
    result = read(as_text(MATRIX))
    assert (spans_in(result.log), result.reading.rows_used) == (IN_MATRIX, 7)
    assert spans_in(read(as_text(MATRIX[:4]), as_text(MATRIX[:1] + MATRIX[2:])).log) == IN_MATRIX


def test_a_bad_cell_in_a_matrix_changes_no_state(read):
    rows = [[*row[:2], "" if at == 3 else row[2]] for at, row in enumerate(MATRIX)]
    result = read(as_text(rows))
    assert spans_in(result.log) == IN_MATRIX
    assert any("1 cell held neither" in note for note in result.reading.notes)


def test_beside_measurements_flags_are_alarms_only_if_the_user_says_so(read):
    content = as_text([[*row, f"{at}.5" if at else "flow"] for at, row in enumerate(MATRIX)])
    with pytest.raises(InputError):
        read(content)
    assert spans_in(read(content, kind="alarms").log) == IN_MATRIX


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp1252", "Température élevée, Nm³/h"),
        ("cp1250", "Wysokie ciśnienie, błąd"),
        ("cp1251", "Высокое давление"),
        ("cp1253", "Υψηλή πίεση"),
        ("gbk", "反应器压力高"),
        ("cp932", "反応器の圧力が高い"),
        ("cp949", "반응기 압력 높음"),
    ],
)
def test_windows_code_pages(read, encoding, text):
    result = read(as_text([["time", "tag", "text"], [EVENTS[0][0], "A", text]], encoding=encoding))
    assert result.log.alarms[0].description == text
    assert "--encoding" in result.reading.notes[0]


def test_wide_digits(read):
    wide = str.maketrans("0123456789:", "".join(map(chr, range(0xFF10, 0xFF1B))))
    assert spans_in(read(journal("0 A ALM", "7 A RTN").translate(wide)).log) == {"A": [(0, 7)]}


@pytest.mark.parametrize("lost", [1, 4])
@pytest.mark.parametrize("order", [(0, 2, 1), (2, 1, 0)])
def test_a_line_cut_within_its_last_cell_is_set_aside(read, order, lost):
    rows = [("time", "tag", "state"), *((t, tag, ("ALM", "RTN")[w]) for t, tag, _, w in EVENTS)]
    content = as_text([[row[at] for at in order] for row in rows]).rstrip()
    assert read(content).reading.set_aside == ()
    [group] = read(content[:-lost]).reading.set_aside
    assert (group.reason, group.first_rows) == ("the last line is cut off", (25,))
