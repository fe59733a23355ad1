import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analytics.alarms import Criteria
from analytics.alarms.repeat_window import shown_with_window, window_price
from analytics.alarms.timers import off_delay_curve, on_delay_curve, replay_timer, shown_with_timer
from tests.logs import log_of, pulses
from tests.slow_timer import alarm_spans, episodes_of, scan

delays = st.integers(0, 45)


def runs_of(spans, **settings):
    return log_of({"A": spans}, **settings).occurrences


@given(alarm_spans(), delays, delays)
def test_replay_equals_a_timer_run_second_by_second(spans, on_s, off_s):
    raw, shown, raised_at = scan(spans, on_s, off_s)
    seen = shown_with_timer(runs_of(spans), on_s, off_s)
    assert (seen.start_ms // 1000).tolist() == raised_at
    seconds = [
        s
        for a, b in zip(seen.start_ms, seen.end_ms, strict=True)
        for s in range(a // 1000, b // 1000)
    ]
    assert seconds == np.flatnonzero(shown).tolist()

    replay = replay_timer(runs_of(spans), on_s, off_s, Criteria())
    assert (replay.before, replay.after) == (len(spans), len(raised_at))
    assert replay.price.added_in_alarm_s == sum(
        s and not r for r, s in zip(raw, shown, strict=True)
    )
    assert replay.price.unshown_s == sum(r and not s for r, s in zip(raw, shown, strict=True))


@given(alarm_spans(), delays, delays)
def test_price_equals_what_the_scan_shows(spans, on_s, off_s):
    raw, shown, raised_at = scan(spans, on_s, off_s)

    def moments_shown(start, end):
        return [s for s in range(start, end + 1) if s in raised_at or (s < end and shown[s])]

    hidden = [end - start for start, end in spans if not moments_shown(start, end)]
    waits, lost, unseen, sustained_waits = [0], [], [0], [0]
    for episode in episodes_of(spans):
        begin, end = episode[0][0], episode[-1][1]
        first = next((at for span in episode for at in moments_shown(*span)), None)
        unseen.append(sum(raw[begin : end if first is None else first]))
        if first is None:
            lost.append(sum(raw[begin:end]))
        else:
            waits.append(first - begin)
        if sum(raw[begin:end]) >= 300:
            sustained_waits.append(float("inf") if first is None else first - begin)

    replay = replay_timer(runs_of(spans), on_s, off_s, Criteria())
    price = replay.price
    assert (price.occurrences_hidden, price.longest_hidden_s) == (
        len(hidden),
        max(hidden, default=0),
    )
    assert (price.episodes_hidden, price.longest_hidden_episode_s) == (
        len(lost),
        max(lost, default=0),
    )
    assert price.longest_wait_s == max(waits)
    assert replay.longest_unseen_s == max(unseen)
    assert replay.longest_sustained_wait_s == max(sustained_waits)


@given(
    st.lists(
        st.tuples(st.integers(0, 20_000), st.integers(0, 20_000), st.booleans()),
        min_size=1,
        max_size=40,
    )
)
def test_curves_equal_the_replay_also_with_pulses_and_missing_returns(steps):
    spans, now = [], 0.0
    for gap_ms, length_ms, returned in steps:
        start = now + gap_ms / 1000
        now = start + length_ms / 1000
        spans.append((start, now if returned else None))
    runs, delays_s = runs_of(spans, last_s=now), np.arange(23.0)
    on_left = [replay_timer(runs, delay, 0, Criteria()).after for delay in delays_s]
    off_left = [replay_timer(runs, 0, delay, Criteria()).after for delay in delays_s]
    assert on_delay_curve(runs, delays_s).tolist() == on_left
    assert off_delay_curve(runs, delays_s).tolist() == off_left


@given(alarm_spans(), st.integers(0, 900))
def test_an_off_delay_hides_and_delays_nothing(spans, off_s):
    price = replay_timer(runs_of(spans), 0, off_s, Criteria()).price
    assert (price.occurrences_hidden, price.episodes_hidden, price.longest_wait_s) == (0, 0, 0)


@pytest.mark.parametrize(
    ("on_s", "off_s", "left"), [(10, 0, 3), (11, 0, 0), (0, 20, 3), (0, 21, 1)]
)
def test_a_timer_removes_only_what_is_shorter_than_itself(on_s, off_s, left):
    assert replay_timer(runs_of(pulses(0, 3, 30, 10)), on_s, off_s, Criteria()).after == left


def test_an_on_delay_never_removes_what_did_not_return():
    runs = runs_of([(0, None), (100, 101), (200, None)], last_s=201)
    assert shown_with_timer(runs, 30, 0).returned.tolist() == [False, False]


def test_a_repeat_window_reminds_the_operator_while_the_chatter_goes_on():
    runs = runs_of([(start, None) for start in range(0, 200, 10)], has_returns=False)
    assert (shown_with_window(runs, 60).start_ms // 1000).tolist() == [0, 60, 120, 180]
    assert window_price(runs, 60, Criteria()).occurrences_hidden == 16


def test_a_window_longer_than_the_gap_between_episodes_has_a_price():
    runs = runs_of(
        [(0, None), (700, None), (2000, None), (2700, None), (2950, None)], has_returns=False
    )
    price = window_price(runs, 900, Criteria())
    assert (price.episodes_hidden, price.longest_wait_s) == (1, 250)
