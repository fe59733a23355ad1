from dataclasses import replace

import numpy as np
import pytest

from analytics.alarm_log import Alarm, AlarmLog, Occurrences
from analytics.clock import Clock
from analytics.errors import InputError
from analytics.samples import Samples
from analytics.segments import Segment
from analytics.segments.alarm_overlay import LikelyFalse, LikelyMissed, overlay_alarms

SAMPLES = Samples.evenly(np.zeros(100))
SEGMENTS = [
    Segment(0, 19, "normal"),
    Segment(20, 29, "abnormal"),
    Segment(30, 39, "abnormal"),
    Segment(40, 59, "normal"),
    Segment(60, 69, "abnormal"),
    Segment(90, 99, "abnormal"),
]
STARTS_MS = np.array([5000, 19_999, 20_000, 75_000, 50_000])
LOG = AlarmLog(
    (Alarm("A"), Alarm("B")),
    Occurrences.between(
        np.array([0, 0, 0, 0, 1]), STARTS_MS, STARTS_MS + np.array([0, 0, 0, 0, 15_000])
    ),
    0,
    80_000,
    clock=Clock(has_dates=False),
)


def test_likely_false_and_likely_missed():
    found = overlay_alarms(SAMPLES, SEGMENTS, LOG)
    assert found.likely_false == (LikelyFalse("A", 2, 1), LikelyFalse("B", 1, 0))
    assert found.likely_missed == (LikelyMissed(Segment(60, 69, "abnormal"), ("B",)),)
    assert found.summary.startswith("3 of 5 activations")
    assert found.notes[1:] == (
        "Not judged: 1 activation in rows with no class.",
        "Not judged: 1 abnormal period outside the alarm log.",
    )


def test_a_top_priority_alarm_is_never_called_false():
    alarms = (replace(LOG.alarms[0], level="high"), *LOG.alarms[1:])
    found = overlay_alarms(SAMPLES, SEGMENTS, replace(LOG, alarms=alarms))
    assert [entry.alarm for entry in found.likely_false] == ["B"]
    assert "never called false: A." in " ".join(found.notes)


def test_an_alarm_that_stood_or_came_far_from_the_usual_level_is_not_called_false():
    values = np.random.default_rng(0).normal(size=100)
    values[[5, *range(47, 55)]] = 9  # a spike under A, an upset under B
    found = overlay_alarms(Samples.evenly(values), SEGMENTS, LOG)
    assert found.likely_false == (LikelyFalse("A", 2, 1),)
    assert "not called false: 1 activation" in " ".join(found.notes)
    runs = replace(LOG.occurrences, end_ms=STARTS_MS + np.array([0, 0, 0, 0, 60_000]))
    stood = overlay_alarms(SAMPLES, SEGMENTS, replace(LOG, occurrences=runs, last_ms=200_000))
    assert stood.likely_false == found.likely_false


def test_only_the_chosen_alarms_count():
    found = overlay_alarms(SAMPLES, SEGMENTS, LOG, ["B"])
    assert [missed.segment.first_row for missed in found.likely_missed] == [20, 60]


def test_an_alarm_in_a_gap_has_no_class():
    gapped = replace(SAMPLES, time_ms=SAMPLES.time_ms + 10_000 * (np.arange(100) >= 3))
    assert overlay_alarms(gapped, SEGMENTS, LOG).labels[0] == -1


def test_other_clocks_and_other_periods_are_refused():
    with pytest.raises(InputError, match="different clocks"):
        overlay_alarms(SAMPLES, SEGMENTS, replace(LOG, clock=Clock()))
    with pytest.raises(InputError, match="no time in common"):
        overlay_alarms(replace(SAMPLES, time_ms=SAMPLES.time_ms + 10**6), SEGMENTS, LOG)
