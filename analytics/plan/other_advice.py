"""What to look at where a timer is the wrong cure."""

import numpy as np

from analytics.alarm_log import AlarmLog, Occurrences
from analytics.alarms.oscillation import Oscillations
from analytics.alarms.profiles import AlarmProfile
from analytics.alarms.timers import Price
from analytics.plan.changes import Change, Shelve, StandingAlarm
from analytics.plan.guards import protection_objections
from analytics.plan.policy import Policy
from analytics.plan.recommendation import Recommendation
from analytics.wording import counted, duration, percent, times


def advise_on_oscillation(
    log: AlarmLog, profile: AlarmProfile, stretches: Oscillations
) -> Recommendation:
    number = log.number_of(profile.alarm.name)
    runs, own = log.occurrences.of(number), stretches.of(number)
    change = StandingAlarm(tuple(zip(own.start_ms.tolist(), own.end_ms.tolist(), strict=True)))
    shown = change.apply(runs)
    price = Price(added_in_alarm_s=int(shown.duration_ms.sum() - runs.duration_ms.sum()) / 1000)
    return Recommendation(
        profile.alarm,
        change.action,
        change,
        len(runs),
        len(shown),
        f"It comes every {duration(float(np.median(own.cycle_s)))} in"
        f" {counted(len(own), 'stretch', 'stretches')}. A timer would only mask that: look for a"
        " sticking valve, too tight tuning, or a cycling disturbance upstream.",
        price,
        f"A new upset during an oscillation raises no new alarm;"
        f" {duration(price.added_in_alarm_s)} added in alarm.",
        (
            "It needs logic in the control system, and mending the loop is the better cure.",
            *protection_objections(profile.alarm),
        ),
    )


def advise_on_stale(
    log: AlarmLog, profile: AlarmProfile, stale: Occurrences, policy: Policy
) -> Recommendation:
    own = stale[stale.alarm == log.number_of(profile.alarm.name)]
    change = Shelve(policy.stale_h * 3600)
    end_ms = np.minimum(own.end_ms, log.last_ms)
    shelved_ms = end_ms - np.maximum(change.apply(own).end_ms, log.first_ms)
    price = Price(unshown_s=int(shelved_ms.sum()) / 1000)
    return Recommendation(
        profile.alarm,
        change.action,
        change,
        profile.occurrences,
        profile.occurrences,
        f"It went stale {times(len(own))}, and stood for up to"
        f" {duration(int((end_ms - own.start_ms).max()) / 1000)}. No timer helps: look for"
        " equipment out of service, a failed instrument, or a limit inside the normal range.",
        price,
        f"Active but off the operator's list for {duration(price.unshown_s)}.",
        ("Shelving always needs a person's decision.", *protection_objections(profile.alarm)),
    )


def advise_to_investigate(profile: AlarmProfile, total_activations: int) -> Recommendation:
    repeats = profile.activations - profile.occurrences
    if repeats > profile.occurrences:
        cause = (
            f"{repeats:,} of them come while it still stands: look for a re-alarm setting, or for"
            " returns that the export leaves out."
        )
    else:
        cause = (
            "Nothing within the policy removes many: check its limit and deadband against the"
            " trend, and whether the operator has anything to do when it comes."
        )
    share = percent(profile.activations / total_activations)
    return Recommendation(
        profile.alarm,
        Change.action,
        Change(),
        profile.occurrences,
        profile.occurrences,
        f"It raises {share} of all activations. {cause}",
        Price(),
        "None: nothing is changed.",
        ("The log alone cannot say what to change.",),
    )
