"""An analogue alarm's limit and deadband, from the values on its activations and returns.

Activations crowd against the limit from beyond it, and returns against the limit less the deadband.
All is worked out for a high alarm; a low alarm's values are negated first.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.alarm_log import AlarmLog
from analytics.alarms.sides import side_of
from analytics.arrays import Floats
from analytics.causes.journal_facts import JournalFacts, SettingChange, Values

_FEWEST_VALUES, _RECENT = 8, 40
# An edge is pinned if the values nearest to it lie within this share of the gap between the edges.
_CROWDED = 0.25


@dataclass(frozen=True)
class SettingsSeen:
    """The settings at the end of the period, in the signal's unit."""

    sign: int
    """1 for a high alarm, -1 for a low one."""
    limit: float | None
    deadband: float | None
    """None where the values do not pin it."""
    limit_range: tuple[float, float] | None
    """Where a limit that is not pinned must lie."""
    changes: tuple[SettingChange, ...]
    """Those that were logged. Only the values since the last one count."""
    has_moved: bool
    """Earlier values belong to another limit, with no change logged."""

    @property
    def text(self) -> str:
        if self.limit is not None:
            deadband = "unknown" if self.deadband is None else f"{self.deadband:g}"
            return f"limit {self.limit:g}, deadband {deadband}"
        if self.limit_range:
            return "limit between {:g} and {:g}".format(*self.limit_range)
        return "limit unknown"


def settings_seen(log: AlarmLog, facts: JournalFacts, name: str) -> SettingsSeen | None:
    """None for an alarm with no limit, or with neither values nor a logged change."""
    side = side_of(log.alarms[log.number_of(name)])
    changes = tuple(c for c in facts.setting_changes.get(name, ()) if c.time_ms <= log.last_ms)
    since_ms = max([log.first_ms, *(change.time_ms + 1 for change in changes)])
    came, back = (
        own.get(name, Values()).between(since_ms, log.last_ms).value
        for own in (facts.came, facts.returned)
    )
    logged = {change.setting: change.value for change in changes}
    if not side or (len(came) < _FEWEST_VALUES and not changes):
        return None
    sign = 1 if side == "high" else -1
    limit, deadband, bounds, has_moved = None, None, None, False
    if len(came) >= _FEWEST_VALUES:
        came, back = sign * came, -sign * back
        latest = _latest(came), _latest(back)
        # A limit takes its returns along. Activations alone may only have begun to overshoot.
        has_moved = len(latest[0]) < len(came) and len(latest[1]) < max(len(back), 1)
        came, back = latest[0] if has_moved else came, latest[1]
        limit, deadband, bounds = _estimate(came, back)
    limit = None if limit is None else sign * limit + 0.0
    if "limit" in logged and (limit is None or math.isclose(limit, logged["limit"], rel_tol=0.02)):
        limit = logged["limit"]
    if deadband is None and not has_moved:
        deadband = logged.get("deadband")
    ends = sorted(sign * end + 0.0 for end in bounds) if bounds and limit is None else None
    return SettingsSeen(
        sign, limit, deadband, (ends[0], ends[1]) if ends else None, changes, has_moved
    )


def _edge(values: Floats) -> tuple[float, float]:
    """The lowest value but for strays, and how far above it the next few lie."""
    ordered = np.sort(values)
    strays = len(ordered) // 200 + (len(ordered) >= _RECENT)
    return float(ordered[strays]), float(
        ordered[strays + 3 + len(ordered) // 100] - ordered[strays]
    )


def _latest(values: Floats) -> Floats:
    """The values since their edge last moved."""
    if len(values) < 2 * _RECENT:
        return values
    edge, spread = _edge(values[-_RECENT:])
    tolerance = 3 * spread + 1e-4 * abs(edge)
    blocks = values[len(values) % (_RECENT // 2) :].reshape(-1, _RECENT // 2)
    lowest, usual = np.quantile(blocks, [0.1, 0.5], axis=1)
    # Where values overshoot, a block may lie above the edge by chance, but not by many times that.
    differs = (lowest < edge - tolerance) | (lowest - edge > tolerance + 10 * (usual - lowest))
    if not differs[:-2].any():
        return values
    return blocks[np.flatnonzero(differs[:-2])[-1] + 1 :].ravel()


def _estimate(
    came: Floats, negated_back: Floats
) -> tuple[float | None, float | None, tuple[float, float] | None]:
    edge, spread = _edge(came)
    if len(negated_back) < _FEWEST_VALUES:
        is_pinned = spread <= 0.002 * abs(edge) and len(np.unique(came)) > 3
        return roundest(edge - spread, edge) if is_pinned else None, None, None
    negated_edge, back_spread = _edge(negated_back)
    clearing = -negated_edge
    gap = edge - clearing
    if gap < -(spread + back_spread):
        return None, None, None  # the values are not those that the alarm watches
    close = max(_CROWDED * gap, 0.002 * abs(edge))
    # A reading that jumps to the same value each time crowds there, wherever the limit is.
    jumps = np.mean(came == edge) > 0.5 and gap > 0.4 * max(abs(edge), abs(clearing))
    if spread > close or jumps:
        return None, None, (float(f"{min(clearing, edge):.4g}"), float(f"{edge:.4g}"))
    slack, steps = 1e-4 * abs(edge), np.diff(np.unique(came))
    # A historian's rounding keeps the values one step beyond the limit.
    spread = max(spread, float(steps.min()) / 2 if len(steps) > 2 else 0)
    limit = roundest(
        max(edge - max(2 * spread, gap / 10), min(clearing, edge)) - slack, edge + slack
    )
    if back_spread > close:
        return limit, None, None
    widest = max(limit - clearing + slack, 0)
    return (
        limit,
        roundest(max(widest - max(2 * back_spread, gap / 20) - 2 * slack, 0), widest),
        None,
    )


def roundest(low: float, high: float) -> float:
    """The number with the fewest digits from `low` to `high`, since people set round limits."""
    for digits in range(-9, 13):
        for step in (1, 0.5):
            unit = step * 10.0**-digits
            if (
                low
                <= (candidate := round(math.floor(round(high / unit, 12)) * unit, digits + 1))
                <= high
            ):
                return candidate + 0.0
    return high


def least_left(log: AlarmLog, facts: JournalFacts, name: str, limits: Sequence[float]) -> list[int]:
    """For each limit, the occurrences that came beyond it, and so would surely still come.

    A journal has no peaks, so it cannot show which of the others would go.
    """
    sign = -1 if side_of(log.alarms[number := log.number_of(name)]) == "low" else 1
    came, start_ms = facts.came.get(name, Values()), log.occurrences.of(number).start_ms
    values = sign * came.value[np.isin(came.time_ms, start_ms)]
    return [int(np.count_nonzero(values > sign * limit)) for limit in limits]
