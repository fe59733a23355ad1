"""Trends and alarms tell the same story."""

import numpy as np
import pytest

from analytics.demo import Limit, simulate_plant
from analytics.errors import InputError
from analytics.resampling import resample
from analytics.segments import Expectation, find_turning_points, overlay_alarms, to_labels


def compare_slowly(values, limit):
    """[activation row, return row or None] for each occurrence, one sample at a time."""
    sign = 1 if limit.side == "high" else -1
    comes_at, clears_at = sign * limit.limit, sign * limit.limit - limit.deadband
    runs, active = [], False
    for row, value in enumerate((sign * values).tolist()):
        if not active and value > comes_at:
            runs.append([row, None])
            active = True
        elif active and value <= clears_at:
            runs[-1][1] = row
            active = False
    return runs


def test_the_log_is_what_a_plain_comparator_makes_of_the_trends(week):
    signals = {signal.name: signal for signal in week.trends().signals}
    for number, alarm in enumerate(week.log.alarms):
        limit, logged = week.limits[alarm.name], week.log.occurrences.of(number)
        times_ms = signals[limit.signal].time_ms
        expected = [
            (times_ms[start], week.log.last_ms if end is None else times_ms[end], end is not None)
            for start, end in compare_slowly(signals[limit.signal].values, limit)
        ]
        assert list(zip(logged.start_ms, logged.end_ms, logged.returned, strict=True)) == expected


@pytest.mark.parametrize(("side", "sign"), [("high", 1), ("low", -1)])
def test_a_limit_at_its_edges(side, sign):
    values = sign * np.array([11.0, 9, 11, 8, 10, 11, 9])
    starts, returns = Limit("TI1", side, sign * 10, deadband=2).rows_in_alarm(values)
    assert (starts.tolist(), returns.tolist()) == ([0, 5], [3, 7])


def test_a_signal_is_the_same_alone_and_among_others(week):
    (alone,) = week.trends(["FV110"]).signals
    together = week.trends(["TI204", "FIC110", "FV110"])
    assert together.simulated
    assert [signal.name for signal in together.signals] == ["TI204", "FIC110", "FV110"]
    assert np.array_equal(alone.values, together.signals[2].values)


def test_the_seed_decides_everything(week):
    again, other = simulate_plant(seed=1, days=7), simulate_plant(seed=2, days=7)
    assert again.truth == week.truth != other.truth
    assert np.array_equal(again.log.occurrences.ack_ms, week.log.occurrences.ack_ms)


def test_segments_find_the_stuck_valve_and_call_no_real_alarm_false(week):
    samples = resample(week.trends(["FIC107", "FV107"]))
    found = find_turning_points(samples)
    assert found.expected == (Expectation("FIC107", "FV107", 1),)
    overlay = overlay_alarms(samples, found.segments, week.log, ["FIC107.PVLO", "FIC107.PVHI"])
    assert overlay.likely_false == ()
    assert overlay.labels.mean() > 0.9
    missed = to_labels([one.segment for one in overlay.likely_missed], len(samples)) == 1
    for stuck in week.truth.stuck:
        assert missed[slice(*samples.time_ms.searchsorted([stuck.start_ms, stuck.end_ms]))].any()


def test_every_limit_lies_inside_its_range(week):
    for limit in week.limits.values():
        assert 0 < limit.limit < week.instruments[limit.signal].full_scale


def test_a_short_median_cures_the_noisy_alarms_and_keeps_their_upsets(week):
    window = 11
    for name in week.truth.chattering + week.truth.fleeting:
        limit = week.limits[name]
        (signal,) = week.trends([limit.signal]).signals
        past = (signal.values - limit.limit) * (1 if limit.side == "high" else -1) > 0
        # The median is past the limit when most of its samples are.
        filtered = np.convolve(past, np.ones(window))[: len(past)] > window / 2
        normal = np.ones(len(past), dtype=bool)
        for upset in week.truth.upsets_of(name):
            start, soon, end = np.searchsorted(
                signal.time_ms, [upset.start_ms, upset.start_ms + 30_000, upset.end_ms]
            )
            assert filtered[start:soon].any()
            normal[start:end] = False
        before, after = (np.sum(state[1:] & ~state[:-1] & normal[1:]) for state in (past, filtered))
        assert after < 0.1 * before


def test_bad_arguments_are_named(week):
    with pytest.raises(InputError, match="no signal named “FI999”"):
        week.trends(["FI999"])
    with pytest.raises(InputError, match="at least 7 days"):
        simulate_plant(days=1)
    with pytest.raises(InputError, match="seed"):
        simulate_plant(seed=-1)
