"""A doubt is one question, and each of its answers leads on."""

import pytest

from analytics.progress import silent
from analytics.readers import ReadOptions
from analytics.readers.preview import try_reading
from tests.logs import journal, spans_in


@pytest.fixture
def tried(tmp_path):
    def tried(*contents, **options):
        paths = [tmp_path / f"{number}.csv" for number in range(len(contents))]
        for path, content in zip(paths, contents, strict=True):
            path.write_text(content, encoding="utf-8")
        return try_reading([(path, path.name) for path in paths], ReadOptions(**options), silent)

    return tried


def cycles(*words, header="time,tag,state"):
    rows = (
        f"{7 * n + n % 3} PUMP{n // len(words) % 2}1 {words[n % len(words)]}" for n in range(24)
    )
    return journal(*rows, header=header)


def test_words_that_take_turns_in_a_log_with_no_returns_are_asked_about(tried):
    content = cycles("Entrante", "Pendiente", header="time,tag,Tipo de alarma")
    asked = tried(content)
    assert "“Entrante”, “Pendiente”" in asked.question.text
    assert asked.question.option == "columns.state"
    assert "(--column state=NAME)" in asked.problem
    assert tried(content, columns={"state": ""}).reading.counts["activations"] == 24
    chosen = {"columns": {"state": "Tipo de alarma"}}
    assert tried(content, **chosen).question.option == "states.Entrante"
    half = {"Entrante": "activation"}
    assert tried(content, **chosen, states=half).question.option == "states.Pendiente"
    counts = tried(content, **chosen, states=half | {"Pendiente": "return"}).reading.counts
    assert counts == {"activations": 12, "returns": 12, "alarms": 2}


def test_high_and_low_in_turn_are_no_doubt(tried):
    assert tried(cycles("HI", "LO", header="time,tag,type")).reading.counts["alarms"] == 4


def test_a_few_unknown_states_are_a_note_and_most_a_question(tried):
    few = tried(cycles("ALM", "RTN", "Wartung")).reading
    assert (few.events["other"], "“Wartung”" in few.notes[0]) == (8, True)
    assert tried(cycles("ALM", "RTN", "X", "X", "X", "Y")).question.option == "states.X"


def test_an_action_column_wins_over_values_that_are_on_and_off(tried):
    content = cycles(",ON", "ACK,ON", "OK,OFF", header="time,tag,Action,Value")
    assert "an empty cell in column “Action”" in tried(content).question.text
    assert tried(content, states={"": "activation"}).reading.counts["activations"] == 8


def test_most_rows_with_no_tag_are_a_question(tried):
    rows = [f"{n} {'A' if n == 3 else ''} ALM,Pump {n % 2}" for n in range(10)]
    content = journal(*rows, header="time,tag,state,Origin")
    assert {"Origin", "tag"} <= set(tried(content).question.answers.values())
    assert tried(content, columns={"tag": "tag"}).reading.rows_used == 1


def test_codes_that_several_machines_share_are_a_question(tried):
    rows = (f"{n * n} {(139, 97, 31)[n % 3]} {n % 2}" for n in range(12))
    content = journal(*rows, header="timestamp,alarm,serial")
    assert "“serial”" in tried(content).question.text
    assert tried(content, columns={"area": "serial"}).reading.counts["alarms"] == 6
    assert tried(content, columns={"area": ""}).reading.counts["alarms"] == 3


def test_a_status_log_s_fault_ends_at_the_next_row(tried):
    rows = (
        "0 0 Running,3.1",
        "10 41 Trip,3.8",
        "15 55 Yaw,4.5",
        "40 0 Running,5.2",
        "90 41 Trip,5.9",
    )
    found = tried(journal(*rows, header="Time,Main Status,Status Text,Value0"))
    assert spans_in(found.content) == {"Trip": [(10, 15), (90, None)], "Yaw": [(15, 40)]}


def test_a_table_of_codes_is_not_taken_for_trends(tried):
    rows = (f"{n * n} {(0, 41, 0, 55)[n % 4]} {n}.5" for n in range(12))
    content = journal(*rows, header="Time,Main Status,Power")
    assert tried(content).question.option == "kind"
    assert tried(content, kind="trends").signals == ["Main Status", "Power"]
    assert tried(content, kind="alarms").reading.counts == {
        "activations": 6,
        "returns": 5,
        "alarms": 2,
    }


def test_remarks_beside_measurements_make_no_log(tried):
    rows = (f"{10 * n} {n}.25 {n}.75,OK,checked" for n in range(30))
    assert tried(journal(*rows, header="Time,S0,S1,State,Remarks")).signals == ["S0", "S1"]


@pytest.mark.parametrize("states", ["40", "10"])
def test_a_row_that_is_written_again_with_its_end(tried, states):
    lines = ["ID,State,TimeIn,TimePLCAck,MessageText"]
    for hour in range(4):
        start, end, text = f"2025-04-14 0{hour}:00:00", f"2025-04-14 0{hour}:04:00", "AB"[hour % 2]
        lines += [f"1,{states[0]},{start},,Door {text}", f"1,{states[1]},{start},{end},Door {text}"]
    found = tried("\n".join(lines) + "\n")
    assert found.content.occurrences.duration_ms.tolist() == [240_000] * 4
    assert (found.reading.counts["returns"], found.reading.set_aside) == (4, ())


def test_all_files_of_an_import_get_one_reading(tried):
    """Alone, the second has no return that would show its column to hold the states."""
    first, second = (
        cycles("H", "H NR", header="time,tag,what"),
        "time,tag,what\n2024-03-20 09:00:00,B,L\n",
    )
    wider = "time,tag,what,note\n2024-03-20 09:10:00,C,L,x\n"
    for files in ((first, second, wider), (wider, second, first)):
        assert list(spans_in(tried(*files).content)) == ["B.L", "C.L", "PUMP01.H", "PUMP11.H"]


def test_a_machine_beside_measurements_makes_no_log(tried):
    rows = (f"{60 * (n // 2)} WTG0{n % 2} {n}.25,{n}.75" for n in range(8))
    assert tried(journal(*rows, header="Time,Machine,Power,Wind")).kind == "trends"
