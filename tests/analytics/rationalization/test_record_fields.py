from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.alarm_log import Alarm
from analytics.errors import InputError
from analytics.rationalization import AlarmRecord
from analytics.rationalization.edits import AS_DERIVED, bulk_changes, merge_form, seeded, texts_of
from analytics.rationalization.fields import FIELDS
from analytics.rationalization.matrix import PriorityMatrix
from analytics.rationalization.summary import distribution, progress_by_area

MATRIX = PriorityMatrix()


@pytest.mark.parametrize(
    ("field", "typed", "value"),
    [
        ("limit", " −1,5 ", -1.5),
        ("limit", "0,125", 0.125),
        ("limit", "1E5", 100_000),
        ("limit", "", None),
        ("time_to_respond_s", "5 min", 300),
        ("time_to_respond_s", "0:10:00", 600),
        ("on_delay_s", "1.5H", 5400),
        ("status", "approved", "Approved"),
        ("status", "", "Not reviewed"),
        ("priority", "Critical", "Critical"),
        ("notes", " a\r\nb\0 ", "a\nb"),
    ],
)
def test_what_people_type_is_read(field, typed, value):
    assert FIELDS[field].parse(typed) == value


@pytest.mark.parametrize(
    ("field", "typed", "cause"),
    [
        ("limit", "1,500", "two ways"),
        ("limit", "nan", "not a number"),
        ("limit", "5 min", "not a number"),
        ("limit", "1e999", "too large"),
        ("deadband", "-1", "below zero"),
        ("on_delay_s", "soon", "not a time"),
        ("priority", "Hihg", "not known"),
        ("severity", "bad", "none of Minor"),
        pytest.param("cause", "x" * 4001, "longer than", id="long"),
    ],
)
def test_a_bad_value_names_its_field_and_cause(field, typed, cause):
    with pytest.raises(InputError, match=f"{FIELDS[field].label}.*{cause}"):
        FIELDS[field].parse(typed)


@given(st.sampled_from(["limit", "on_delay_s"]), st.floats(0, 1e9))
def test_a_number_shown_reads_back_the_same(name, number):
    value = FIELDS[name].parse(repr(number))
    assert FIELDS[name].parse(FIELDS[name].text(value)) == value


@pytest.mark.parametrize(
    ("severity", "seconds", "priority"),
    [
        ("Major", 0, "High"),
        ("Major", 300, "High"),
        ("Major", 301, "Medium"),
        ("Major", 9999, "Low"),
        ("Minor", 60, "Medium"),
        ("Severe", None, ""),
        ("", 60, ""),
    ],
)
def test_the_matrix_gives_the_priority(severity, seconds, priority):
    assert (
        MATRIX.derived(AlarmRecord("A", severity=severity, time_to_respond_s=seconds)) == priority
    )


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"limits_min": (5, 5, 30)}, "each longer"),
        ({"limits_min": ("", 15, 30)}, "each longer"),
        ({"cells": (("High", "Low", "High"),) * 4}, "worse consequence"),
        ({"cells": MATRIX.cells[::-1]}, "less time"),
        ({"cells": MATRIX.cells[1:]}, "Each cell"),
    ],
)
def test_a_matrix_that_makes_no_sense_is_refused(change, cause):
    with pytest.raises(InputError, match=cause):
        replace(MATRIX, **change)


@pytest.mark.parametrize(
    ("values", "flagged"),
    [
        ({}, False),
        ({"status": "Approved"}, True),
        ({"cause": "Pump stops"}, True),
        ({"operator_action": "None."}, True),
        ({"operator_action": "N/A"}, True),
        ({"operator_action": "关闭阀门", "status": "Approved"}, False),
    ],
)
def test_without_an_action_it_is_no_alarm_once_its_review_has_begun(values, flagged):
    assert AlarmRecord("A", **values).is_no_alarm is flagged


URGENT = {"severity": "Severe", "time_to_respond_s": 60, "operator_action": "Act"}
RECORDS = [
    AlarmRecord("A", priority="Low", area="North", status="Approved", **URGENT),
    AlarmRecord("B", priority="Critical", area="North", **URGENT),
    AlarmRecord("C", priority="Low", area="North", status="Removed"),
    AlarmRecord("D"),
]


def test_distribution_and_progress():
    assert distribution(RECORDS, MATRIX) == {
        "Low": (2, 0),
        "Medium": (0, 0),
        "High": (1, 2),
        "No priority": (1, 1),
        "Not an alarm": (0, 1),
    }
    assert [(a.area, a.share_done) for a in progress_by_area(RECORDS)] == [
        ("North", 2 / 3),
        ("", 0),
    ]


def test_taking_the_derived_priority_changes_only_those_that_differ():
    [change] = bulk_changes(RECORDS, "priority", AS_DERIVED, MATRIX)
    assert change.new == replace(RECORDS[0], priority="High")


def test_a_form_is_merged_field_by_field():
    opened = texts_of(AlarmRecord("A", time_to_respond_s=300))
    stored = AlarmRecord("A", cause="theirs", notes="same", area="North", time_to_respond_s=60)
    typed = opened | {"cause": "mine", "notes": "same", "limit": "7", "time_to_respond_s": "300"}
    merge = merge_form(opened, typed, stored)
    assert (merge.theirs, merge.clashes) == (
        ["area", "cause", "time_to_respond_s"],
        ["cause"],
    )
    assert merge.record == replace(stored, cause="mine", limit=7)


def test_seeding_ranks_only_the_priorities_that_the_log_is_sure_of():
    alarms = [
        Alarm("A", priority="2", level="medium"),
        Alarm("B", priority="3", level="low", may_be_top_priority=True),
        Alarm("C", priority="Critical", level="high"),
        Alarm("Known"),
    ]
    assert [c.new.priority for c in seeded(alarms, {"known"})] == ["Medium", "3", "Critical"]
