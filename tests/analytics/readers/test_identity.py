"""The same rows give the same alarms, however they are split into files."""

from collections import Counter
from datetime import datetime, timedelta

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.logs import journal, spans_in

HEADER = "time,tag,state,area"
POINTS = [
    ("PI1", "North", "Low"),
    ("PI1", "South", "High"),
    ("TI2", "North", "Low"),
    ("ZS3", "", "Log"),
]
STEPS_MS = st.sampled_from([1, 40, 300, 700, 1000, 2500, 61_000])
ACTIONS = st.sampled_from(["toggle"] * 5 + ["shelf", "ACK", "CHANGE"])


def test_one_row_in_a_later_file_does_not_split_an_alarm_in_two(read):
    first = journal("0 P ALM,A", "5 P RTN,A", "10 P ALM,A", "15 P RTN,A", header=HEADER)
    second = journal("10 P ALM,A", "15 P RTN,A", "20 P ALM,B", "25 P RTN,B", header=HEADER)
    expected = {"A/P": [(0, 5), (10, 15)], "B/P": [(20, 25)]}
    assert spans_in(read(first, second).log) == spans_in(read(second, first).log) == expected


def test_a_blank_area_joins_no_two_alarms_and_loses_no_return(read):
    rows = ("0 P ALM,A", "1 S ALM,", "2 P RTN,", "3 P ALM,B", "4 P RTN,B")
    with_areas, without = journal(*rows, header=HEADER), journal("3 P ALM", "4 P RTN")
    expected = {"A/P": [(0, 2)], "B/P": [(3, 4)], "S": [(1, None)]}
    assert spans_in(read(with_areas).log) == spans_in(read(without, with_areas).log) == expected


def test_a_name_keeps_its_earliest_spelling(read):
    first, second = journal("0 Pump ALM"), journal("5 PUMP RTN", "6 PUMP ALM")
    assert list(spans_in(read(second, first).log)) == ["Pump"]


def test_occurrences_exported_to_the_second_and_to_the_millisecond_count_once(read):
    fine, coarse = "tag,start,end\nA,1.25,9.75\n", "tag,start,end\nA,1,9\nA,20,30\n"
    assert spans_in(read(coarse, fine).log) == {"A": [(0.25, 8.75), (19, 29)]}


def simulated(steps):
    """The rows of a journal, and by a walk through them, the activations that were annunciated."""
    rows, active, shelved, shown, now_ms = [], set(), set(), Counter(), 0
    for step_ms, point, action in [(137, POINTS[2], "toggle"), *steps]:
        now_ms += step_ms
        if action == "toggle":
            action = "RTN" if point in active else "ALM"
            active ^= {point}
            shown[point] += action == "ALM" and point not in shelved and point[2] != "Log"
        elif action == "shelf":
            action = "UNSHELVE" if point in shelved else "SHELVE"
            shelved ^= {point}
        elif any(row[1:3] == (point, action) and now_ms - row[0] < 2000 for row in rows):
            continue  # to the second, it could not be told from a copy
        elif action == "CHANGE" or point in active:
            rows.append((now_ms, point, action))
        if action not in ("ACK", "CHANGE"):
            rows.append((now_ms, point, action))
    return rows, +shown


def exported(rows, precision, newest_first):
    lines = []
    for at_ms, (tag, area, priority), action in rows:
        at_ms = {"ms": at_ms, "cut": at_ms // 1000 * 1000, "rounded": (at_ms + 500) // 1000 * 1000}[
            precision
        ]
        at = datetime(2024, 3, 20, 8) + timedelta(milliseconds=at_ms)
        stamp = at.isoformat(" ", "milliseconds" if precision == "ms" else "seconds")
        lines.append(f"{stamp},{tag},{area},{priority},{action}")
    # A file of one stamp does not show which way it runs.
    is_reversed = newest_first and lines[0][:23].split(",")[0] != lines[-1][:23].split(",")[0]
    return "\n".join(["time,tag,area,priority,state", *lines[:: -1 if is_reversed else 1]]) + "\n"


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=150)
@given(
    st.lists(st.tuples(STEPS_MS, st.sampled_from(POINTS), ACTIONS), min_size=8, max_size=50),
    st.lists(st.tuples(st.floats(0, 1), st.integers(2, 90)), min_size=1, max_size=3),
    st.lists(st.tuples(st.booleans(), st.booleans()), min_size=4, max_size=4),
    st.sampled_from(["cut", "rounded"]),
    st.permutations(range(4)),
)
def test_a_journal_split_into_overlapping_files_gives_the_same_alarms_and_counts(
    read, steps, cuts, savings, coarse, order
):
    rows, shown = simulated(steps)
    whole = read(exported(rows, "ms", False))
    by_point = Counter(
        {
            (a.tag.split("/")[-1], a.area, a.priority): n
            for a, n in zip(whole.log.alarms, whole.log.counts, strict=True)
        }
    )
    assert by_point == shown

    last_s = rows[-1][0] // 1000 + 1
    cuts = sorted((round(share * last_s), overlap_s) for share, overlap_s in cuts)
    firsts_s, stops_s = [0, *(at for at, _ in cuts)], [*(at + more for at, more in cuts), last_s]
    files = {}
    for place, first_s, stop_s, (is_fine, newest_first) in zip(
        order, firsts_s, stops_s, savings, strict=False
    ):
        if own := [row for row in rows if 1000 * first_s <= row[0] < 1000 * stop_s]:
            files[place] = exported(own, "ms" if is_fine else coarse, newest_first)
    split = read(*(files[place] for place in sorted(files)))
    assert split.log.alarms == whole.log.alarms
    assert split.log.counts.tolist() == whole.log.counts.tolist()
    assert split.log.occurrences.returned.tolist() == whole.log.occurrences.returned.tolist()
    for count in ("counts", "events", "not_annunciated"):
        assert getattr(split.reading, count) == getattr(whole.reading, count)
