"""What is remembered of a signal on Filter design: its alarm, each alarm's limit, its labels."""

import json
from dataclasses import asdict, dataclass

from analytics.alarm_log import Alarm
from analytics.alarms.sides import side_of
from analytics.filters.settings import Side
from analytics.plan.from_design import fitting_alarm
from usecases.signals import linked_alarms, whole_log
from workspace.plant import Plant

TARGET, LIMIT, SOURCE, COLUMN = "filter alarm", "alarm limit", "label source", "label column"
_SIGNAL_LIMIT = "limit"
"""One limit for the whole signal, as format 1 and the demo have it."""


@dataclass(frozen=True)
class Target:
    """What a design is for. With neither, the data gives the side, and the side the alarm."""

    alarm: str | None = None
    side: Side | None = None


@dataclass(frozen=True)
class FilterChoices:
    """Of one signal. Call what changes them within an undoable step."""

    plant: Plant
    dataset: str
    signal: str

    def opening(self, wanted: str | None) -> Target:
        """For the `wanted` alarm if it is logged, or else the last choice."""
        stored = self.plant.saved.get(TARGET, self.dataset, self.signal)
        last = Target(**stored) if stored else next(iter(self._signal_limit()), Target())
        if alarm := self._logged(wanted):
            return Target(alarm.name, side_of(alarm) or last.side)
        return last if self._logged(last.alarm) else Target(None, last.side)

    def chosen(self, before: Target, alarm: str | None, side: Side | None) -> Target:
        """After one of the two fields was changed, the other follows it."""
        logged = self._logged(alarm)
        own_side = side_of(logged) if logged else None
        if alarm != before.alarm:
            return Target(alarm, own_side or side)
        if side == before.side or (logged and own_side in (None, side)):
            return Target(alarm, side)
        return Target(self._fitting(side) if side else None, side)

    def alarm_for(self, target: Target, found_side: Side) -> str | None:
        return self._fitting(found_side) if target == Target() else target.alarm

    def carry_limit(self, before: Target, target: Target) -> str:
        """A limit that was typed before its alarm or side goes along. Returns as `set_limit`."""
        limit = self.limit(before)
        if limit is None or before == target or before.alarm not in (None, target.alarm):
            return ""
        if before.side is None or (before.side == target.side and self.limit(target) is None):
            if before.side is None:
                self.set_limit(before, None)
            return self.set_limit(target, limit)
        return ""

    def remember(self, target: Target) -> None:
        self.plant.saved.put(TARGET, asdict(target), self.dataset, self.signal)

    def limit(self, target: Target) -> float | None:
        stored: float | None = self.plant.saved.get(LIMIT, self.dataset, self._key(target))
        return self._signal_limit().get(target) if stored is None else stored

    def limit_for(self, alarm: str | None, side: Side) -> float | None:
        """The present limit of a design's alarm, which may have been typed with no side."""
        targets = [Target(alarm, None), Target(alarm, side)]
        if alarm and self.limit(Target()) is not None and alarm == self._fitting(side):
            targets.insert(0, Target())
        return next((limit for limit in map(self.limit, targets) if limit is not None), None)

    def set_limit(self, target: Target, limit: float | None) -> str:
        """Returns what was replaced, in words. Empty where nothing was."""
        before = self.limit(target)
        self.plant.saved.put(LIMIT, limit, self.dataset, self._key(target))
        if before is None or before == limit:
            return ""
        name = target.alarm or self.signal + f" ({target.side})" * bool(target.side)
        now = "none" if limit is None else f"{limit:g}"
        return f"Changed the present limit of {name} from {before:g} to {now}."

    def settle_signal_limit(self) -> None:
        """Give the signal's one limit to its alarm for good, before a limit or design changes."""
        saved = self.plant.saved
        if saved.get(_SIGNAL_LIMIT, self.dataset, self.signal) is None:
            return
        with saved.undoable("", ""):
            for target, limit in self._signal_limit().items():
                saved.put(LIMIT, limit, self.dataset, self._key(target))
                if saved.get(TARGET, self.dataset, self.signal) is None:
                    self.remember(target)
            saved.put(_SIGNAL_LIMIT, None, self.dataset, self.signal)

    def source(self) -> str | None:
        stored: str | None = self.plant.saved.get(SOURCE, self.dataset, self.signal)
        return stored

    def choose_source(self, source: str) -> None:
        self.plant.saved.put(SOURCE, source, self.dataset, self.signal)

    def column(self) -> tuple[str | None, str | None] | None:
        """The label column and its normal value. Format 1 has one for the whole dataset."""
        saved = self.plant.saved
        stored = saved.get(COLUMN, self.dataset, self.signal) or saved.get(COLUMN, self.dataset)
        return (stored[0], stored[1]) if stored else None

    def choose_column(self, column: str | None, normal: str | None) -> None:
        self.plant.saved.put(COLUMN, [column, normal], self.dataset, self.signal)

    def _key(self, target: Target) -> str:
        return json.dumps([self.signal, target.alarm, target.side])

    def _signal_limit(self) -> dict[Target, float | None]:
        """It is the limit of the alarm that was designed against it, or else of the inner one."""
        stored = self.plant.saved.get(_SIGNAL_LIMIT, self.dataset, self.signal)
        if not stored:
            return {}
        side, limit = stored.get("side"), stored.get("limit")
        for added in self.plant.saved.added_designs(self.dataset):
            if (added.signal, added.limit) == (self.signal, limit) and side in (
                None,
                added.design.side,
            ):
                return {Target(added.alarm, added.design.side): limit}
        return {Target(self._fitting(side) if side else None, side): limit}

    def _fitting(self, side: Side) -> str | None:
        log, names = linked_alarms(self.plant, self.plant.dataset(self.dataset), self.signal)
        return (
            fitting_alarm([log.alarms[log.numbers[name]] for name in names], side) if log else None
        )

    def _logged(self, name: str | None) -> Alarm | None:
        dataset = self.plant.dataset(self.dataset)
        log = whole_log(self.plant, dataset) if name and dataset.log else None
        return log.alarms[log.numbers[name]] if log and name in log.numbers else None
