import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from analytics.errors import InputError
from tests.logs import journal, spans_in

in_one_folder = settings(
    suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=80
)


def set_aside(result):
    return {group.reason: group.first_rows for group in result.reading.set_aside}


@in_one_folder
@given(
    st.lists(st.tuples(st.integers(0, 3), st.sampled_from("AB"), st.booleans()), max_size=40),
    st.booleans(),
)
def test_pairing_equals_a_walk_through_the_rows(read, steps, newest_first):
    events, now = [(0, "Z", True), (1, "Z", False)], 1
    for step, tag, comes in steps:
        now += step
        events.append((now, tag, comes))
    spans, last, repeats = {}, {}, 0
    for at, tag, comes in events:
        standing = tag in spans and spans[tag][-1][1] is None
        if last.get(tag) == (at, comes):
            continue
        last[tag] = at, comes
        if comes and standing:
            repeats += 1
        elif comes:
            spans.setdefault(tag, []).append((at, None))
        elif standing:
            spans[tag][-1] = spans[tag][-1][0], at
    lines = [f"{at} {tag} {'ALM' if comes else 'RTN'}" for at, tag, comes in events]
    log = read(journal(*(lines[::-1] if newest_first else lines))).log
    assert (spans_in(log), len(log.repeats)) == (spans, repeats)


def test_only_activations_count_and_acknowledgements_attach(read):
    result = read(
        journal(
            "0 A ALM",
            "4 A ACK",
            "5 A CHANGE",
            "9 A RTN",
            "20 A ALM",
            "21 A RTN",
            "30 A ACK",
            "31 A ACK",
        )
    )
    runs = result.log.occurrences
    assert ((runs.ack_ms - runs.start_ms) // 1000).tolist() == [4, 10]
    kinds = {kind: count for kind, count in result.reading.events.items() if count}
    assert kinds == {"activation": 2, "return": 2, "acknowledgement": 3, "operator_change": 1}
    assert (result.reading.rows_read, result.reading.rows_used) == (8, 8)


def test_returns_after_a_restart_change_nothing(read):
    result = read(journal("0 A ALM", "5 A RTN", "9 A RTN", "9 B RTN", "20 A ALM", "22 A RTN"))
    assert spans_in(result.log) == {"A": [(0, 5), (20, 22)]}
    assert (result.reading.counts["returns"], len(result.log.alarms)) == (2, 1)
    assert "2 returns had no activation before, and changed nothing." in result.reading.notes


def test_a_return_stamped_just_before_its_activation_ends_it(read):
    result = read(journal("0 B ALM", "10 A ALM", "9.9 A RTN", "500 A ALM", "600 A RTN"))
    assert spans_in(result.log)["A"] == [(10, 10), (500, 600)]


def test_copies_count_once_but_chatter_within_one_stamp_does_not(read):
    doubled = read(journal("0 A ALM", "0 A ALM", "0 A RTN", "0 A RTN", "5 A ALM", "5 A ALM"))
    assert spans_in(doubled.log) == {"A": [(0, 0), (5, None)]}
    assert set_aside(doubled) == {"an exact copy of another row": (3, 5, 7)}
    chatter = read(journal("0 A ALM", "0 A RTN", "0 A ALM", "0 A RTN"))
    assert spans_in(chatter.log) == {"A": [(0, 0), (0, 0)]}


def test_overlapping_exports_make_one_log_in_any_order(read):
    events = ["0 A ALM", "5 B ALM", "5 B RTN", "8 C ALM", "9 C RTN", "20 A RTN"]
    first, second = journal(*events[:5]), journal(*events[1:])
    expected = {"A": [(0, 20)], "B": [(5, 5)], "C": [(8, 9)]}
    assert spans_in(read(second, first).log) == expected
    assert spans_in(read(journal(*events[:5], *events[1:])).log) == expected


def test_rows_of_occurrences_with_repeats_and_unknown_ends(read):
    rows = "tag,start,end\nA,0,10\nA,5,30\nA,30,31\nA,30,31\n"
    rows += "A,40,-\nA,50,49\nA,70,20\nA,90,\nB,95,100\n"
    result = read(rows)
    assert spans_in(result.log)["A"] == [
        (0, 30),
        (30, 31),
        (40, None),
        (50, 50),
        (70, None),
        (90, None),
    ]
    assert (len(result.log.repeats), result.reading.rows_used) == (1, 8)
    assert result.log.occurrences.duration_ms[[2, 5]].tolist() == [0, 10_000]


def test_activations_only(read):
    result = read("time,tag\n2024-03-20 08:00:00,A\n2024-03-20 08:00:07,A\n")
    assert spans_in(result.log) == {"A": [(0, None), (7, None)]}
    assert not result.log.has_returns
    assert "no returns" in result.reading.notes[0]


def test_the_identifier_may_share_the_state_column(read):
    result = read(journal("0 A H", "1 A L", "2 A H NR", "3 A L NR", header="time,tag,type"))
    assert spans_in(result.log) == {"A.H": [(0, 2)], "A.L": [(1, 3)]}


def test_in_a_column_of_flags_only_changes_count(read):
    result = read(
        journal("0 A true", "3 A true", "5 A false", "6 A false", header="time,tag,Active")
    )
    assert (spans_in(result.log), len(result.log.repeats)) == ({"A": [(0, 5)]}, 0)


def test_files_of_different_shapes_are_refused(read):
    with pytest.raises(InputError, match="must be alike"):
        read(journal("0 A ALM"), "tag,start,end\nA,2024-03-20 08:00,2024-03-20 09:00\n")
