"""Changes that are in the control system, and what they mean for further advice."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from functools import lru_cache

import numpy as np

from analytics.alarm_log import Alarm, AlarmLog, Occurrences
from analytics.alarms.present_timers import (
    PresentDelay,
    PresentTimers,
    breaches_of,
    present_timers,
    recorded_delays_s,
)
from analytics.alarms.timers import gaps_ms
from analytics.clock import Clock
from analytics.errors import InputError
from analytics.plan.changes import Refilter, RepeatWindow, Timer
from analytics.plan.evidence import decided_change, decided_delays, dimmed_by
from analytics.plan.recommendation import Decision, Recommendation
from analytics.rationalization.spellings import Fit, Spellings
from analytics.wording import quoted

_DELAYING = {Timer.action, RepeatWindow.action, Refilter.action}
_EARLIEST = date(1980, 1, 1)


def checked_day(text: str | None, today: date) -> date:
    try:
        day = date.fromisoformat(text or "")
    except ValueError:
        what = f"{quoted(text)} is no date" if text else "Give the date of the change"
        raise InputError(f"{what}. Write it as 2025-04-02.") from None
    # The plant's clock may be a day ahead of the server's.
    if not _EARLIEST <= day <= today + timedelta(days=1):
        raise InputError(f"A change is marked once it is made: give a date from 1980 to {today}.")
    return day


def day_ms(clock: Clock, day: date) -> tuple[int, int]:
    """The day's first millisecond, and the next day's."""
    start = datetime.combine(day, time())
    return clock.from_wall(start), clock.from_wall(start + timedelta(days=1))


def may_be_in(log: AlarmLog, decision: Decision) -> bool:
    """Whether any of the log may have been written with the change in force."""
    if decision.implemented is None:
        return False
    return not log.clock.has_dates or log.last_ms >= day_ms(log.clock, decision.implemented)[0]


def timers_in_log(log: AlarmLog, name: str, made: Sequence[Decision]) -> PresentTimers:
    """The timers that an alarm was logged behind: by its record, the log and the changes `made`."""
    own = [d for d in made_on(log.alarms[log.number_of(name)], made) if len(d.values) == 2]
    recorded_s = list(recorded_delays_s(log, name))
    # A record that was brought up to date gives a timer that this log does not have yet.
    for decision in (d for d in reversed(own) if not may_be_in(log, d)):
        earlier_s = decision.evidence.recorded_s if decision.evidence else ()
        for side, delay_s in enumerate(decided_delays(decision)):
            if delay_s and delay_s == recorded_s[side]:
                recorded_s[side] = (earlier_s[side] or None) if earlier_s else None
    present = present_timers(log, name, (recorded_s[0], recorded_s[1]))
    delays = [present.on, present.off]
    for decision in (d for d in own if may_be_in(log, d)):
        runs = _since(log, name, decision)
        lengths_ms = gaps_ms(runs), runs.duration_ms[runs.returned]
        for side, delay_s in enumerate(decided_delays(decision)):
            if delay_s and delay_s >= (recorded_s[side] or 0):
                breaches = breaches_of(delay_s, lengths_ms[side], log.resolution_ms)
                delays[side] = PresentDelay(delay_s, "implemented", breaches)
    return PresentTimers(*delays)


def made_on(alarm: Alarm, made: Sequence[Decision]) -> list[Decision]:
    """The alarm's implemented changes under any spelling of its name, the earliest first."""
    fits = _spellings(tuple(d.alarm for d in made)).matches(alarm.name, alarm.area)
    own = (d for d in made if d.implemented and fits.get(d.alarm, Fit.AKIN) != Fit.AKIN)
    return sorted(own, key=lambda decision: decision.implemented or date.max)


@lru_cache(maxsize=8)  # each row of a plan asks again
def _spellings(names: tuple[str, ...]) -> Spellings:
    return Spellings((name, "") for name in names)


def beside(log: AlarmLog, row: Recommendation, made: Sequence[Decision]) -> Recommendation:
    """The row, with what the implemented changes `made` have to say against it."""
    if row.decision and row.implemented and may_be_in(log, row.decision):
        price_text = f"Not replayed. {_place(log, row.implemented)}"
        return replace(row, price_text=price_text, doubts=_not_in_force(log, row.decision))
    if row.implemented or not row.replayed:
        return row
    removed = {d.evidence.kept: d.alarm for d in made if d.evidence and d.evidence.kept}
    found = [
        f"It hides or delays {name}, which stands in for the removed {removed[kept]}."
        for name in (dimmed_by(row) if removed else ())
        for kept in _spellings(tuple(removed)).matches(name)
    ]
    own = [d for d in made_on(row.alarm, made) if may_be_in(log, d)]
    if row.action in _DELAYING and (under := [d for d in own if d.action in _DELAYING]):
        found += _on_top(log, row, under)
    else:
        found += [
            f"{quoted(str(decided_change(d)))} was implemented on {d.implemented}: check it first."
            for d in own
            if d.action == row.action
        ]
    return replace(row, objections=(*found, *row.objections)) if found else row


def _since(log: AlarmLog, name: str, decision: Decision) -> Occurrences:
    """The alarm's occurrences that surely came after the change."""
    runs = log.occurrences.of(log.number_of(name))
    if not (decision.implemented and log.clock.has_dates):
        return runs[:0]
    return runs[runs.start_ms >= day_ms(log.clock, decision.implemented)[1]]


def _not_in_force(log: AlarmLog, decision: Decision) -> tuple[str, ...]:
    """With an off-delay no occurrence is shorter than it, and with a window no two are closer."""
    if not decision.values:
        return ()
    runs, is_timer = _since(log, decision.alarm, decision), len(decision.values) == 2
    lengths_ms = runs.duration_ms[runs.returned] if is_timer else np.diff(runs.start_ms)
    if not (count := breaches_of(decided_delays(decision)[-1], lengths_ms, log.resolution_ms)):
        return ()
    how = "lasted less than half the off-delay" if is_timer else "came within half the window"
    return (f"Since then {count:,} occurrences {how}, so it may not be in force.",)


def _is_after(log: AlarmLog, day: date) -> bool:
    return log.clock.has_dates and log.first_ms >= day_ms(log.clock, day)[0]


def _place(log: AlarmLog, day: date) -> str:
    if _is_after(log, day):
        return "This data was logged after the change, so its effect is already in it."
    if log.clock.has_dates:
        return "Part of this data was logged after the change, so its effect is already in that."
    return "This log has no dates, so the change's effect may already be in it."


def _on_top(log: AlarmLog, row: Recommendation, under: list[Decision]) -> list[str]:
    """What the guards cannot judge of a change that follows others. They know only timers."""
    made = " and ".join(f"{quoted(str(decided_change(d)))} of {d.implemented}" for d in under)
    if not isinstance(row.change, Timer):
        return [f"It is replayed on a log that may already hold {made}, which it would replace."]
    found = []
    if any(decision.action != Timer.action for decision in under):
        found.append(
            f"It comes on top of {made}. The log lacks what that hides, so the price may be more."
        )
    last = max(d.implemented for d in under if d.implemented)
    if not log.clock.has_dates:
        found.append(f"The log has no dates, so it may be from before {made}.")
    elif not _is_after(log, last):
        found.append(f"This period begins before {made}: judge it on one from {last} on.")
    return found
