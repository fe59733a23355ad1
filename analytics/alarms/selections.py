"""The alarms behind each KPI, and what ranks them."""

from collections.abc import Callable
from dataclasses import dataclass

from analytics.alarm_log import LEVELS
from analytics.alarms.profiles import DIAGNOSES, AlarmProfile


@dataclass(frozen=True)
class Selection:
    label: str
    figure: Callable[[AlarmProfile], float | None]
    """None leaves the alarm out."""
    unit: str = "Activations"
    adds_up: bool = True
    most: int | None = None


def _with_diagnosis(word: str) -> Selection:
    return Selection(word.title(), lambda p: p.activations if word in p.diagnoses else None)


def _of_level(level: str) -> Selection:
    label = f"{level.title()} priority"
    return Selection(label, lambda p: p.activations if p.alarm.level == level else None)


SELECTIONS: dict[str, Selection] = {
    "all": Selection("All alarms", lambda p: p.activations),
    "top-ten": Selection("The top ten", lambda p: p.activations, most=10),
    **{str(word): _with_diagnosis(word) for word in DIAGNOSES},
    "stale": Selection(
        "Stale",
        lambda p: (p.longest_s or 0) / 3600 if "stale" in p.diagnoses else None,
        "Longest time standing (h)",
        adds_up=False,
    ),
    "flood": Selection("In floods", lambda p: p.in_flood or None, "Activations in floods"),
    "overload": Selection(
        "In overloaded periods", lambda p: p.in_overload or None, "Activations in those periods"
    ),
    "peak": Selection(
        "In the busiest 10 minutes", lambda p: p.in_peak or None, "Activations in those minutes"
    ),
    **{str(level): _of_level(level) for level in reversed(LEVELS)},
    "slow-ack": Selection(
        "Slowest to be acknowledged",
        lambda p: p.median_ack_s,
        "Median time to acknowledge (s)",
        adds_up=False,
    ),
}


def select(
    profiles: list[AlarmProfile], key: str
) -> tuple[list[tuple[AlarmProfile, float]], float | None]:
    """The alarms with their figures, worst first, and the figures' sum where that has a meaning."""
    selection = SELECTIONS[key]
    figures = ((profile, selection.figure(profile)) for profile in profiles)
    rows = sorted(((p, value) for p, value in figures if value is not None), key=lambda r: -r[1])
    return rows[: selection.most], sum(value for _, value in rows) if selection.adds_up else None
