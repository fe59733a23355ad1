"""The site's policy: its targets, and how far a recommendation may go."""

from dataclasses import dataclass

from analytics.alarms.criteria import Criteria
from analytics.settings import Group

_limit = Group("Timers").setting
_guard = Group("Guards on an on-delay").setting
LONGEST_TIMER_S = 3600


@dataclass(frozen=True, kw_only=True)
class Policy(Criteria):
    max_on_delay_s: float = _limit(
        30.0, "Longest on-delay", "s", "Every real alarm comes this much later.", 0, 600
    )
    max_off_delay_s: float = _limit(
        120.0, "Longest off-delay", "s", "Also the longest repeat window.", 0, LONGEST_TIMER_S
    )
    bad_actors: int = _limit(
        50, "Bad actors", "", "The most frequent alarms; diagnosed ones are added.", 1, 5000
    )
    nearly_all_percent: float = _limit(
        98.0, "Enough of the gain", "%", "The shortest timer that gets this much is taken.", 50, 100
    )
    on_delay_gain_percent: float = _limit(
        10.0, "An on-delay must add", "%", "Of the alarm's occurrences, to be worth it.", 0, 100
    )
    least_gain: int = _limit(
        5, "Worth a change from", "", "Occurrences removed, and a twentieth of all.", 1, 100_000
    )

    max_unseen_s: float = _guard(
        120.0, "Active before shown", "s", "At most, in all, for any episode.", 0, 3600
    )
    max_sustained_wait_s: float = _guard(
        600.0, "Wait for a sustained episode", "s", "From its start until shown.", 0, 3600
    )
    must_have_stood_s: float = _guard(
        60.0, "Has once stood for", "s", "Otherwise the alarm is a pulse by design.", 1, 3600
    )
    max_response_percent: float = _guard(
        10.0, "Of the time to respond", "%", "At most, where the alarm database gives it.", 0, 100
    )
