"""From each recurring flood, a rule for review: when this alarm has come, these follow."""

from dataclasses import dataclass, replace

import numpy as np

from analytics.alarm_log import AlarmLog
from analytics.arrays import Bools
from analytics.clock import to_ms
from analytics.floods.clustering import Clusters
from analytics.floods.flood import FloodSet
from analytics.floods.patterns import FirstActivations, first_activations
from analytics.floods.settings import RuleSettings
from analytics.floods.suppression import (
    RuleEffect,
    SuppressionRule,
    kept_in_view,
    rule_effect,
    shortest_hold_s,
    without_flood,
)
from analytics.progress import Progress, silent
from analytics.wording import counted, duration

_TRIGGERS_TRIED = 5
_SHARE_OF_GAIN = 0.9
_LEAST_SPECIFICITY = 0.1
"""An alarm that means this flood less often than this is no sign of it."""


@dataclass(frozen=True)
class SuggestedRule:
    cluster: int
    floods: int
    floods_with_trigger: int
    other_floods_with_trigger: int
    """Floods of other clusters, in which the rule would act too."""
    effect: RuleEffect
    protected: tuple[tuple[str, str], ...]
    """Alarms that follow too but stay in view, each with the end of the sentence "It ..."."""

    @property
    def rule(self) -> SuppressionRule:
        return self.effect.rule


@dataclass(frozen=True)
class SuggestedRules:
    rules: tuple[SuggestedRule, ...]
    """At most one a cluster, the largest gain first."""
    notes: tuple[str, ...]


def suggest_rules(
    log: AlarmLog,
    floods: FloodSet,
    clusters: Clusters,
    settings: RuleSettings | None = None,
    progress: Progress = silent,
) -> SuggestedRules:
    """A rule for each cluster that supports one, replayed on the whole of the floods' log."""
    settings = settings or RuleSettings()
    recurring = (np.flatnonzero(clusters.sizes >= settings.fewest_floods) + 1).tolist()
    found = []
    for done, number in enumerate(recurring):
        progress(done / len(recurring), "Replaying suppression rules")
        if rule := _best_rule(log, floods, clusters, number, settings):
            found.append(rule)
    found = _spare_triggers(log, floods, found)
    notes = []
    if not recurring:
        notes.append(f"No rule: no kind of flood came {settings.fewest_floods} times or more.")
    elif without := len(recurring) - len(found):
        notes.append(
            f"No rule for {counted(without, 'cluster')}: no alarm both marks the flood and is"
            " followed by others that may be suppressed and return within"
            f" {duration(settings.longest_hold_s)}."
        )
    found.sort(key=lambda rule: -rule.effect.withheld.hidden)
    return SuggestedRules(tuple(found), tuple(notes))


def _best_rule(
    log: AlarmLog, floods: FloodSet, clusters: Clusters, number: int, settings: RuleSettings
) -> SuggestedRule | None:
    members = clusters.members(number)
    first = first_activations(floods, members)
    came = first.position >= 0
    reliable = np.flatnonzero(came.mean(axis=0) >= settings.least_share)
    earliness = [np.median(first.position[came[:, column], column]) for column in reliable]
    names = np.array([floods.alarms[alarm].name for alarm in first.alarms], dtype=object)
    best, best_worth = None, 0.0
    for column in reliable[np.argsort(earliness, kind="stable")][:_TRIGGERS_TRIED]:
        # The floods may have been found before the alarm database was laid over the log.
        reasons = [kept_in_view(log, names[column], name) for name in names]
        may_hide = np.array([reason is None for reason in reasons], dtype=np.bool_)
        followed = _followed(first, column, settings)
        follows = followed[came[:, column]].mean(axis=0) >= settings.least_share
        if not (followed := followed & follows & may_hide).any():
            continue
        with_trigger = int(came[:, column].sum())
        elsewhere = int(floods.floods_with[first.alarms[column]]) - with_trigger
        alone = int(without_flood(log, floods, names[column]).sum())
        # A trigger that also comes for other reasons would hide alarms that are news.
        specificity = with_trigger / (with_trigger + elsewhere + alone)
        worth = followed.sum() * specificity**2
        if worth <= best_worth or specificity < _LEAST_SPECIFICITY:
            continue
        followers = tuple(names[follows & may_hide])
        rule = SuppressionRule(names[column], followers, settings.longest_hold_s)
        rule = replace(rule, hold_s=shortest_hold_s(log, rule, _SHARE_OF_GAIN))
        if (effect := rule_effect(log, floods, rule)).withheld.hidden:
            spared = tuple((names[c], str(reasons[c])) for c in np.flatnonzero(follows & ~may_hide))
            best = SuggestedRule(number, len(members), with_trigger, elsewhere, effect, spared)
            best_worth = worth
    return best


def _followed(first: FirstActivations, trigger: int, settings: RuleSettings) -> Bools:
    """In which floods each alarm came after the trigger, soon enough to be held."""
    position, lag_ms = first.position[:, [trigger]], first.time_ms - first.time_ms[:, [trigger]]
    return (position >= 0) & (first.position > position) & (lag_ms < to_ms(settings.longest_hold_s))


def _spare_triggers(
    log: AlarmLog, floods: FloodSet, found: list[SuggestedRule]
) -> list[SuggestedRule]:
    """Keep every trigger in view, or one rule could act with nothing on the screen to say so."""
    triggers, spared = {suggested.rule.trigger for suggested in found}, []
    for suggested in found:
        rule = suggested.rule
        if shared := [name for name in rule.followers if name in triggers]:
            rule = replace(rule, followers=tuple(f for f in rule.followers if f not in triggers))
            reasons = tuple((name, "is the trigger of another rule") for name in shared)
            effect = rule_effect(log, floods, rule)
            suggested = replace(suggested, effect=effect, protected=suggested.protected + reasons)
        if suggested.effect.withheld.hidden:
            spared.append(suggested)
    return spared
