"""Recommendations of timers, and of repeat windows where the log has no returns."""

import numpy as np

from analytics.alarm_log import Alarm, AlarmLog
from analytics.alarms.present_timers import PresentTimers, present_timers
from analytics.alarms.repeat_window import window_curve, window_price
from analytics.alarms.timers import Price, TimerReplay, off_delay_curve
from analytics.plan.changes import RepeatWindow, Timer
from analytics.plan.guards import (
    protection_objections,
    too_fine,
    too_much_later,
)
from analytics.plan.policy import Policy
from analytics.plan.recommendation import Recommendation
from analytics.plan.timer_search import (
    OFF_DELAYS_S,
    TimerSearch,
    round_delays,
    worth_a_change,
    worth_an_on_delay,
)
from analytics.wording import counted, duration, percent


def advise_timers(
    log: AlarmLog,
    name: str,
    policy: Policy,
    present: PresentTimers | None = None,
    with_bolder: bool = True,
) -> list[Recommendation]:
    """The best guarded timer, and for review one that fails a guard but would do much more.

    Unless they are given, the present timers are those of the alarm's record or of the log.
    """
    if not log.has_returns:
        return _advise_window(log, name, policy)
    search = TimerSearch(log, name, policy, present or present_timers(log, name))
    guarded = search.shortest(guarded=True)
    bolder = search.shortest(guarded=False) if with_bolder else None
    rows = [timer_row(search, guarded, "timer")] if guarded else []
    if bolder and (row := timer_row(search, bolder, "bolder_timer")).objections:
        more = (rows[0].after if rows else row.before) - row.after
        if worth_an_on_delay(more, row.before, policy):
            rows.append(row)
    return rows


def unchecked_priority(alarm: Alarm) -> tuple[str, ...]:
    return () if alarm.priority else ("Priority not checked: the log gives none.",)


def timer_row(search: TimerSearch, timer: Timer, kind: str) -> Recommendation:
    alarm, replay = search.log.alarms[search.log.number_of(search.name)], search.replay(timer)
    is_understated = replay.on_delay_s and any(timer.present.seconds)
    return Recommendation(
        alarm,
        kind,
        timer,
        replay.before,
        replay.after,
        _timer_reason(search, timer, replay),
        replay.price,
        timer_price_text(replay) + (" The true price may be higher." if is_understated else ""),
        tuple(search.objections(timer, replay)),
        unchecked_priority(alarm) + _unchecked_timers(search, timer),
    )


def _unchecked_timers(search: TimerSearch, timer: Timer) -> tuple[str, ...]:
    is_unknown = timer.on_delay_s and timer.present.off.source == "unknown"
    if is_unknown and not search.unseen:
        return ("Check that it has no off-delay yet: behind one, an on-delay hides more.",)
    return ()


def _timer_reason(search: TimerSearch, timer: Timer, replay: TimerReplay) -> str:
    runs, count, present = search.runs, max(replay.before, 1), timer.present
    sentences = []
    if replay.off_delay_s:
        left = int(off_delay_curve(runs, np.array([replay.off_delay_s]), present.lead_s)[0])
        within_s = replay.off_delay_s + present.lead_s
        sentences.append(
            f"{percent((replay.before - left) / count)} of its occurrences come within"
            f" {within_s:g} s of the last return;"
            f" {'a longer' if present.off.seconds else 'an'} off-delay holds the alarm through"
            " those gaps."
        )
    if replay.on_delay_s:
        brief = np.count_nonzero(runs.returned & (runs.duration_ms < 1000 * replay.on_delay_s))
        sentences.append(
            f"{percent(brief / count)} of its occurrences are over in less than"
            f" {replay.on_delay_s:g} s; {'a longer' if present.on.seconds else 'an'} on-delay waits"
            " those out."
        )
    return " ".join(sentences) or "No delay is longer than it is now, so nothing changes."


def timer_price_text(replay: TimerReplay) -> str:
    price, parts = replay.price, []
    if price.occurrences_hidden:
        parts.append(
            f"{counted(price.occurrences_hidden, 'occurrence')} never shown"
            f" (longest {duration(price.longest_hidden_s)})"
        )
    if price.episodes_hidden:
        parts.append(
            f"{price.episodes_hidden:,} of {counted(replay.episodes, 'episode')} never shown"
            f" (longest active {duration(price.longest_hidden_episode_s)})"
        )
    if price.longest_wait_s:
        parts.append(f"longest wait {duration(price.longest_wait_s)}")
    if not parts:
        parts.append("Nothing hidden or delayed")
    if price.added_in_alarm_s:
        parts.append(f"{duration(price.added_in_alarm_s)} added in alarm")
    text = "; ".join(parts)
    return f"{text[0].upper()}{text[1:]}."


def _advise_window(log: AlarmLog, name: str, policy: Policy) -> list[Recommendation]:
    runs = log.occurrences.of(log.number_of(name))
    windows_s = round_delays(OFF_DELAYS_S, policy.max_off_delay_s, log.resolution_ms / 1000)
    gains = len(runs) - window_curve(runs, np.array(windows_s))
    shortest = int(np.argmax(gains >= gains.max() * policy.nearly_all_percent / 100))
    if not worth_a_change(int(gains[shortest]), len(runs), policy):
        return []
    return [window_row(log, name, windows_s[shortest], policy)]


def window_row(log: AlarmLog, name: str, window_s: float, policy: Policy) -> Recommendation:
    number = log.number_of(name)
    alarm, runs = log.alarms[number], log.occurrences.of(number)
    price = window_price(runs, window_s, policy)
    objections = too_fine(log.resolution_ms / 1000, window_s)
    if window_s > policy.max_off_delay_s:
        objections.append(f"The window is over the policy's {duration(policy.max_off_delay_s)}.")
    if price.episodes_hidden or price.longest_wait_s:
        objections.append("The window reaches into the next episode.")
    objections += too_much_later(log, name, price.longest_wait_s, policy)
    objections += protection_objections(alarm)
    return Recommendation(
        alarm,
        RepeatWindow.action,
        RepeatWindow(window_s),
        len(runs),
        len(runs) - price.occurrences_hidden,
        f"{percent(price.occurrences_hidden / max(len(runs), 1))} of its activations come within"
        f" {window_s:g} s of one that was shown. Without returns, timers cannot be judged.",
        price,
        _window_price_text(price),
        tuple(objections),
        unchecked_priority(alarm),
    )


def _window_price_text(price: Price) -> str:
    text = f"{counted(price.occurrences_hidden, 'repeat')} never shown, of unknown length; "
    if price.episodes_hidden or price.longest_wait_s:
        lost = counted(price.episodes_hidden, "episode")
        return f"{text}{lost} never shown; longest wait {duration(price.longest_wait_s)}."
    return f"{text}each episode is shown at once."
