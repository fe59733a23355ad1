"""Two periods side by side."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from analytics.alarm_log import AlarmLog
from analytics.alarms.kpis import Kpi, kpi_caveats, measure_kpis, rate_text
from analytics.arrays import Ints
from analytics.clock import DAY_MS, to_ms
from analytics.errors import InputError
from analytics.plan.policy import Policy
from analytics.plan.recommendation import Decision
from analytics.progress import Progress, silent
from analytics.verification.bad_actors import BadActor, fallen_silent, find_bad_actors
from analytics.verification.outcomes import GOOD, NEUTRAL, Outcome, counted_alarms, judge
from analytics.verification.rates import Rate, Ratio, Stretch, ratio_of
from analytics.wording import counted, duration, listed, percent

_SHORT_DAYS, _MOST_CHARTED = 7, 20
HOW_TO_READ = (
    "Rates are occurrences a day. The prediction is the share that the replay removed when the"
    " change was accepted, applied to the rate before. The range is a 95 % interval that allows for"
    " bursts."
)
WHO_IS_LISTED = (
    "A bad actor is among the ten most frequent, or is chattering, fleeting or oscillating. It"
    " is new or worse if it comes three times as often as before. It came back if it was quiet"
    " after its change and is halfway back to its old rate."
)


@dataclass(frozen=True)
class Period:
    first: str
    last: str
    covered_s: float

    @classmethod
    def of(cls, log: AlarmLog) -> "Period":
        first, last = (log.clock.text(time_ms)[:16] for time_ms in (log.first_ms, log.last_ms))
        return cls(first, last, log.covered_ms() / 1000)

    @property
    def dates(self) -> str:
        return f"{self.first[:10]} to {self.last[:10]}"

    def __str__(self) -> str:
        return f"{self.first} to {self.last} ({duration(self.covered_s)} of data)"


@dataclass(frozen=True)
class Load:
    """Activations in both periods."""

    before: Rate
    after: Rate

    @property
    def ratio(self) -> Ratio:
        return ratio_of(self.before, self.after)

    @property
    def text(self) -> str:
        ratio = self.ratio
        text = f"from {rate_text(self.before.per_day)} to {rate_text(self.after.per_day)} a day"
        if ratio.holds(1):
            return f"{text}, which may be chance"
        if not self.before.count:
            return text
        return f"{text}, {percent(abs(1 - ratio.value))} {'fewer' if ratio.value < 1 else 'more'}"


@dataclass(frozen=True)
class Comparison:
    periods: tuple[Period, Period]
    kpis_before: list[Kpi]
    kpis_after: list[Kpi]
    load: Load
    untouched: Load
    """Of the alarms that no change acts on: how the plant itself moved."""
    outcomes: list[Outcome]
    bad_actors: list[BadActor]
    cautions: list[str]
    """Why the periods may not be comparable."""
    kpi_caveats: list[str]

    @property
    def charted(self) -> list[tuple[Outcome, Ratio]]:
        """The first outcomes that have an observed change."""
        seen = [(o, o.ratio) for o in self.outcomes if o.ratio and o.before and o.before.count]
        return seen[:_MOST_CHARTED]

    @property
    def summary(self) -> str:
        text = f"Activations went {self.load.text}."
        findings = Counter(outcome.finding for outcome in self.outcomes)
        if judged := len(self.outcomes) - sum(findings[finding] for finding in NEUTRAL):
            good, unsure = sum(findings[finding] for finding in GOOD), findings["Too few to tell"]
            parts = [f"{good:,} worked"]
            if look := judged - good - unsure:
                parts.append(f"{look:,} {'needs' if look == 1 else 'need'} a look")
            if unsure:
                parts.append(f"{unsure:,} cannot be judged yet")
            text += f" Of {counted(judged, 'implemented change')}, {', '.join(parts)}."
        return text

    @property
    def context(self) -> str:
        kinds = Counter(actor.kind for actor in self.bad_actors)
        text = (
            f"Bad actors: {kinds['New']:,} new, {kinds['Worse']:,} worse,"
            f" {kinds['Came back']:,} came back."
        )
        if self.outcomes and (self.untouched.before.count or self.untouched.after.count):
            text += f" The alarms that were not changed went {self.untouched.text}."
        return text


def compare_periods(
    before: AlarmLog,
    after: AlarmLog,
    decisions: Sequence[Decision] = (),
    policy: Policy | None = None,
    progress: Progress = silent,
) -> Comparison:
    """The logs may be parts of one or come from two exports: alarms are matched by name."""
    policy = policy or Policy()
    if before.simulated != after.simulated:
        raise InputError("The simulated demo cannot be compared with a real plant's data.")
    early, late = (Stretch.of(log, log.first_ms, log.last_ms + 1) for log in (before, after))
    if early is None or late is None:
        side = "before" if early is None else "after"
        raise InputError(f"The period {side} covers no time with data, so it has no rates.")
    gap_ms, made = to_ms(policy.episode_gap_s), [d for d in decisions if d.implemented]

    def load(without: set[str]) -> Load:
        was, now = (_activations_ms(log, without) for log in (before, after))
        return Load(early.rate(was, gap_ms), late.rate(now, gap_ms))

    progress(0.1, "Judging the changes")
    outcomes = [judge(before, after, decision, made, gap_ms) for decision in made]
    progress(0.4, "Looking for new bad actors")
    actors = find_bad_actors(before, after, made, policy)
    back = {actor.alarm.name: actor.why for actor in actors if actor.kind == "Came back"}
    outcomes = [
        replace(own, finding="Came back", why=back[own.decision.alarm])
        if own.ratio
        and own.decision.alarm in back
        and counted_alarms(own.decision) == (own.decision.alarm,)
        else own
        for own in outcomes
    ]
    outcomes.sort(
        key=lambda own: (not own.needs_attention, -own.before.per_day if own.before else 1)
    )
    changed = {name for decision in made for name in counted_alarms(decision)}
    cautions = _cautions(before, after, bool(made))
    if gone := fallen_silent(before, after, changed, gap_ms):
        cautions.append(
            f"Frequent before and silent after, with no change on record: {listed(gone, 5)}. Check"
            " that nothing was disabled or renamed."
        )
    progress(0.7, "Measuring the KPIs")
    return Comparison(
        (Period.of(before), Period.of(after)),
        measure_kpis(before, policy),
        measure_kpis(after, policy),
        load(set()),
        load(changed),
        outcomes,
        actors,
        cautions,
        list(dict.fromkeys([*kpi_caveats(before), *kpi_caveats(after)])),
    )


def _activations_ms(log: AlarmLog, without: set[str]) -> Ints:
    wanted = np.array([alarm.name not in without for alarm in log.alarms], dtype=np.bool_)
    return np.sort(log.activations.time_ms[wanted[log.activations.alarm]])


def _known_share(log: AlarmLog, other: AlarmLog) -> float:
    names = [log.alarms[number].name for number in np.flatnonzero(log.counts)]
    return sum(name in other.numbers for name in names) / len(names) if names else 1.0


def _cautions(before: AlarmLog, after: AlarmLog, has_changes: bool) -> list[str]:
    days = [log.covered_ms() / DAY_MS for log in (before, after)]
    dated = before.clock.has_dates and after.clock.has_dates
    found = {
        "A period is shorter than a week, so shifts, weekends and single upsets weigh heavily, and"
        " the ranges may be too narrow.": min(days) < _SHORT_DAYS - 0.01,
        "The periods differ in length. Rates allow for that, but the peak and the counts of"
        " chattering, fleeting and stale alarms grow with it.": max(days) > 1.5 * min(days),
        "The period after does not begin after the period before ends.": dated
        and after.first_ms < before.last_ms,
        "A log has no dates, so the dates of the changes are not checked against it.": has_changes
        and not dated,
        "Most alarms of each period are unknown in the other. Check that both exports are of the"
        " same plant and name their alarms alike.": max(
            _known_share(before, after), _known_share(after, before)
        )
        < 0.5,
        "Only one of the logs has returns, so their occurrences are not counted alike.": (
            before.has_returns != after.has_returns
        ),
    }
    return [caution for caution, holds in found.items() if holds]
