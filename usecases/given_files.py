"""A report on files that are in no dataset, with what their plant has saved."""

import filecmp
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from analytics.alarm_log import AlarmLog
from analytics.floods import FloodLibrary
from analytics.floods.study import FloodChoices
from analytics.journal import Journal
from analytics.plan import Policy
from analytics.progress import silent
from analytics.rationalization import NO_FACTS
from analytics.readers import ReadOptions, ReadResult, TrendsResult, read_alarm_log
from analytics.readers.preview import Preview, try_reading
from analytics.resampling import Resampling
from analytics.trends import Trends
from usecases.causes import TrendsAtHand, state_rules
from usecases.importing import with_flags
from usecases.plan import PlanInputs
from usecases.reporting import Heading, ReportRequest
from workspace.datasets import Dataset
from workspace.exports import header_mark
from workspace.plant import Plant
from workspace.scopes import GuardedScope


@dataclass(frozen=True)
class GivenLog:
    read: ReadResult
    like: Dataset | None = None
    """The plant's dataset whose mapping, flood settings and filter designs hold for it."""
    is_stored: bool = False
    """That dataset holds these very files."""


def read_as_confirmed(
    paths: Sequence[Path], flags: ReadOptions, plant: Plant | None, named: Dataset | None = None
) -> GivenLog:
    """Read a log with the mapping that was confirmed for its like. `flags` come before that.

    Its like is the `named` dataset, or else the one that holds the files, or else the newest
    whose exports had the same columns.
    """
    known = [one for one in plant.datasets() if "header" in one.log] if plant else []
    if plant is None or not (known or named):
        return GivenLog(read_alarm_log(paths, flags))
    for dataset in [named] if named else known:
        if held := options_if_held(plant, dataset, paths):
            return GivenLog(
                _result(_read(paths, [with_flags(o, flags) for o in held])), dataset, True
            )

    def as_for(dataset: Dataset) -> ReadOptions:
        exports = plant.exports(dataset, "log")
        return with_flags(exports[-1].options, flags) if exports else flags

    if named:
        return GivenLog(read_alarm_log(paths, as_for(named)), named)
    plain = _read(paths, [flags] * len(paths))
    for dataset in known:
        options, mark = as_for(dataset), dataset.log["header"]
        # Under a wrong encoding or separator the columns cannot be told.
        unsplit = plain.problem and (options.encoding or options.separator)
        if mark == header_mark(plain.names) or unsplit:
            is_same = replace(options, kind=None) == replace(flags, kind=None)
            found = plain if is_same else _read(paths, [options] * len(paths))
            if mark == header_mark(found.names):
                return GivenLog(_result(found), dataset)
    return GivenLog(_result(plain))


def options_if_held(plant: Plant, dataset: Dataset, paths: Sequence[Path]) -> list[ReadOptions]:
    """How the dataset read each of the files. Empty unless it holds them all."""
    exports, found = plant.exports(dataset, "log"), []
    with suppress(OSError):  # reading the file will say what is wrong with it
        for path in paths:
            found += [e.options for e in exports if filecmp.cmp(path, e.path, shallow=False)][:1]
    return found if len(found) == len(paths) else []


def _read(paths: Sequence[Path], options: Sequence[ReadOptions]) -> Preview:
    as_logs = [replace(own, kind="alarms") for own in options]
    return try_reading([(path, path.name) for path in paths], as_logs, silent)


def _result(found: Preview) -> ReadResult:
    log, reading = found.result()
    assert isinstance(log, AlarmLog)
    return ReadResult(log, reading, journal=found.journal)


@dataclass(frozen=True)
class GivenFiles:
    """Stands in for a dataset. Signals that it lacks come from the dataset that it is like."""

    given: GivenLog
    narrowed: AlarmLog
    scope: GuardedScope
    signals: TrendsResult | None
    plant: Plant | None

    @classmethod
    def of(
        cls,
        given: GivenLog,
        signals: TrendsResult | None,
        plant: Plant | None,
        period_ms: tuple[int | None, int | None],
        area: str | None,
    ) -> "GivenFiles":
        log = given.read.log.narrowed(*period_ms, area)
        if signals or not given.is_stored:  # a trend of another month says nothing of this log
            period_ms = log.first_ms, log.last_ms
        facts = plant.alarms.guard_facts() if plant else NO_FACTS
        scope = GuardedScope(given.like.id if given.like else "", "", *period_ms, area, facts=facts)
        return cls(given, log, scope, signals, plant)

    def log(self, scope: GuardedScope) -> AlarmLog:
        return scope.guarding(self.narrowed)

    def journal(self, dataset_id: str) -> Journal | None:
        return self.given.read.journal

    def trends(self, dataset_id: str, names: tuple[str, ...]) -> Trends:
        given = self.signals.trends if self.signals else Trends(())
        if {*names} <= {own.name for own in (*given.signals, *given.texts)}:
            signals = tuple(own for own in given.signals if own.name in names)
            return replace(
                given, signals=signals, texts=tuple(t for t in given.texts if t.name in names)
            )
        assert self.plant, "only a plant's saved design names a signal that was not given"
        return self.plant.trends(dataset_id, names)

    @property
    def heading(self) -> Heading:
        reading, site = self.given.read.reading, self.plant.name if self.plant else ""
        of_trends = self.signals.reading if self.signals else None
        return Heading(reading.suggested_name, site, reading, of_trends)

    @property
    def policy(self) -> Policy:
        return self.plant.saved.policy() if self.plant else Policy()

    def report_request(self, chosen: tuple[str, ...]) -> ReportRequest:
        plant = self.plant
        if plant and self.given.like:
            inputs = replace(PlanInputs.of(plant, self.scope), has_log=True)
        else:
            decisions = plant.decisions.all() if plant else ()
            inputs = PlanInputs(
                self.scope, True, self.policy, FloodChoices(), (), Resampling(), decisions
            )
        if self.signals:
            given = self.signals.trends
            signals = tuple(own.name for own in given.signals)
            at_hand = TrendsAtHand(signals, (*(own.name for own in given.texts), *signals))
            inputs = replace(inputs, trends=at_hand)
        elif not self.given.is_stored:
            inputs = replace(inputs, trends=TrendsAtHand())
        inputs = replace(inputs, state_rules=state_rules(plant) if plant else ())
        library = plant.saved.flood_library() if plant else FloodLibrary()
        return ReportRequest(self.heading, inputs, library, chosen)
