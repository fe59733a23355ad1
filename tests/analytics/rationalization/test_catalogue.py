import numpy as np
import pyarrow as pa
from hypothesis import given, settings
from hypothesis import strategies as st

from analytics.rationalization import AlarmRecord
from analytics.rationalization.catalogue import Catalogue, Condition
from analytics.rationalization.columns import Column
from analytics.rationalization.matrix import PriorityMatrix
from analytics.rationalization.similar import similar_records

WORDS = st.text("aAéÉ%_'.液", max_size=5)
RECORDS = st.lists(
    st.builds(
        AlarmRecord,
        tag=st.sampled_from("ABCDEFG"),
        description=WORDS,
        limit=st.sampled_from([None, -1.0, 0.0, 2.5]),
    ),
    unique_by=lambda record: record.tag,
)
SLOW = {
    "contains": lambda cell, text: text in cell,
    "notContains": lambda cell, text: text not in cell,
    "equals": lambda cell, text: text == cell,
    "startsWith": str.startswith,
    "endsWith": str.endswith,
    "blank": lambda cell, _: not cell,
}


def tags(catalogue, places):
    return [catalogue.records[place].tag for place in places]


@settings(max_examples=80)
@given(RECORDS, RECORDS, st.sampled_from(list(SLOW)), WORDS)
def test_filtering_and_sorting_agree_with_plain_python_after_edits(first, edits, test, text):
    old = Catalogue(first, PriorityMatrix())
    before = old.column("description").order(False).tolist(), old.column("limit").cells.to_pylist()
    edits = [record for record in edits if old.find(record.tag)]
    new = old.edited(edits)
    records = sorted({r.tag: r for r in first + edits}.values(), key=lambda r: r.tag)

    found = new.where([Condition("description", test, text)])
    assert found.tolist() == [SLOW[test](r.description.lower(), text.lower()) for r in records]
    found = new.where([Condition("limit", "lessThan", 1)])
    assert found.tolist() == [r.limit is not None and r.limit < 1 for r in records]
    ranked = sorted(records, key=lambda r: r.description.lower(), reverse=True)
    assert tags(new, new.column("description").order(True)) == [r.tag for r in ranked]
    assert before == (
        old.column("description").order(False).tolist(),
        old.column("limit").cells.to_pylist(),
    )


@given(st.lists(st.text("abé", max_size=6)), st.text("abé", max_size=4))
def test_a_word_is_found_within_a_cell_and_never_across_two(cells, word):
    found = Column(pa.array(cells, pa.string())).where("contains", word)
    assert found.tolist() == [word in cell for cell in cells]


def test_priorities_sort_by_urgency_and_each_word_of_a_search_must_be_found():
    words = {"A": "High", "B": "Low", "C": "Medium", "D": ""}
    records = [AlarmRecord(t, "HI", f"Tank {p}", priority=p) for t, p in words.items()]
    catalogue = Catalogue(records, PriorityMatrix())
    assert tags(catalogue, catalogue.column("priority").order(False)) == list("DBCA")
    assert tags(catalogue, np.flatnonzero(catalogue.where((), "TANK b.hi"))) == ["B"]


def test_the_most_similar_documented_alarm_is_offered_first():
    records = [
        AlarmRecord("LI1", "HI", "Tank level high", cause="its own"),
        AlarmRecord("FI2", "LO", "Feed flow low", cause="x"),
        AlarmRecord("LI3", "HI", "Drum level high", cause="x"),
        AlarmRecord("LI4", "LO", "Drum level low", cause="x"),
        AlarmRecord("LI5", "HI", "Tank level high"),
    ]
    catalogue = Catalogue(records, PriorityMatrix())
    assert [r.tag for r in similar_records(catalogue, records[0])] == ["LI3", "LI4", "FI2"]
    assert [r.tag for r in similar_records(catalogue, records[0], "feed")] == ["FI2"]
