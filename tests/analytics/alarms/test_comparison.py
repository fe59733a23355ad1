from hypothesis import given
from hypothesis import strategies as st

from analytics.alarms import Criteria
from analytics.alarms.comparison import compare_shown
from analytics.alarms.timers import replay_timer, shown_with_timer
from tests.logs import log_of
from tests.slow_timer import alarm_spans


@given(alarm_spans(), st.integers(0, 45), st.integers(0, 45))
def test_comparing_with_what_a_timer_shows_gives_that_timer_s_price(spans, on_s, off_s):
    runs = log_of({"A": spans}).occurrences
    compared = compare_shown(runs, shown_with_timer(runs, on_s, off_s), Criteria())
    replayed = replay_timer(runs, on_s, off_s, Criteria())
    assert compared.price == replayed.price
    assert compared.longest_unseen_s == replayed.longest_unseen_s
    assert compared.longest_sustained_wait_s == replayed.longest_sustained_wait_s
