"""The way to the target: what is left after the proposed changes, those for review, and repairs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from analytics.alarm_log import AlarmLog
from analytics.alarms.kpis import rate_text
from analytics.alarms.protection import protection
from analytics.alarms.sides import rung_of
from analytics.causes.problem import Problem
from analytics.plan.changes import Remove, Repair, Timer, replay_changes
from analytics.plan.decisions import place_of
from analytics.plan.evidence import dimmed_by
from analytics.plan.recommendation import Recommendation
from analytics.wording import percent

LARGEST = 40
STEPS = ("Today", "Proposed changes", "Changes for review", "Repairs (estimate)", "Left")


@dataclass(frozen=True)
class Outlook:
    """Activations in one log, at each step."""

    today: int
    after_proposed: int
    after_all: int
    """Replayed with the setting and rule changes for review too."""
    after_repairs: int
    """An estimate: what is left if each repair, and each moved limit, ends its problem."""
    in_largest: int
    """Of today's, those of the 40 largest problems."""
    covered_ms: int

    @property
    def rates(self) -> list[float]:
        """The four counts, for 10 minutes."""
        counts = self.today, self.after_proposed, self.after_all, self.after_repairs
        return [count * 600_000 / max(self.covered_ms, 1) for count in counts]

    @property
    def bars(self) -> list[tuple[float, float]]:
        """For each of `STEPS`, the rates at the bottom and the top of its bar in a waterfall."""
        rates = self.rates
        return [(0, rates[0]), *zip(rates[1:], rates, strict=False), (0, rates[-1])]

    def removed(self, left: int) -> str:
        return percent(1 - left / self.today) if self.today else "0 %"

    @property
    def summary(self) -> str:
        today, proposed, reviewed, repaired = map(rate_text, self.rates)
        return (
            f"From {today} alarms in 10 minutes to {proposed} with the proposed changes, and to"
            f" {reviewed} with those for review too. If the repairs and moved limits end their"
            f" problems, about {repaired} would be left."
        )

    @property
    def summary_as_later(self) -> str:
        return (
            f"Found on the first 70 % of the time and tried on the rest, the {LARGEST} largest"
            f" problems hold {percent(self.in_largest / max(self.today, 1))} of the load. There the"
            f" proposed changes remove {self.removed(self.after_proposed)}, and with those for"
            f" review {self.removed(self.after_all)}; with the repairs it would be about"
            f" {self.removed(self.after_repairs)}."
        )


def outlook_of(
    log: AlarmLog, rows: Sequence[Recommendation], problems: Sequence[Problem], after_proposed: int
) -> Outlook:
    """`rows` are settled, and they and the `problems` may have been found on another log."""
    after = replay_changes(log, [(row.alarm.name, row.change) for row in with_all_reviewed(rows)])
    repaired = {r.alarm.name for r in rows if isinstance(r.change, Repair) and _is_open(r)}
    ended = [
        number
        for problem in problems
        if repaired.intersection(problem.alarms)
        for number in map(log.number_of, problem.alarms)
        if problem.cause != "ladder" or abs(rung_of(log.alarms[number].identifier)) > 1
    ]
    largest = [log.number_of(name) for problem in problems[:LARGEST] for name in problem.alarms]
    return Outlook(
        len(log.activations),
        after_proposed,
        len(after.activations),
        len(after.activations) - int(after.counts[ended].sum()),
        int(log.counts[largest].sum()),
        log.covered_ms(),
    )


def with_all_reviewed(rows: Sequence[Recommendation]) -> list[Recommendation]:
    """The plan, if all that awaits review were accepted where it has no rival in the plan.

    Left out are a delay on a protected alarm, and a removal whose stand-in would be hidden.
    """
    chosen = {place_of(row): row for row in rows if row.in_plan}
    for row in sorted(rows, key=lambda row: row.after - row.before):
        is_barred = row.change.stage == Timer.stage and dimmed_by(row) and protection(row.alarm)
        if row.change.stage and _is_open(row) and not is_barred:
            chosen.setdefault(place_of(row), replace(row, in_plan=False))
    dimmed = {name for row in chosen.values() for name in dimmed_by(row)}
    return [
        row
        for row in chosen.values()
        if row.in_plan or not (isinstance(row.change, Remove) and row.change.kept in dimmed)
    ]


def _is_open(row: Recommendation) -> bool:
    return row.replayed and row.standing in ("Review", "Accepted")
