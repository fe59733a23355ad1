"""A dataset's signals: their samples, and the alarms that they belong to."""

from dataclasses import dataclass

from analytics.alarm_log import AlarmLog
from analytics.errors import InputError
from analytics.links import link_signals
from analytics.resampling import Resampling, resample
from analytics.samples import Samples
from usecases.work import Data
from workspace.datasets import Dataset, Scope
from workspace.plant import Plant
from workspace.scopes import GuardedScope


@dataclass(frozen=True)
class SignalChoice:
    """All that decides a set of samples, and so fit to be a job's argument."""

    scope: Scope
    names: tuple[str, ...]
    resampling: Resampling

    @classmethod
    def of(cls, plant: Plant, scope: GuardedScope, *names: str) -> "SignalChoice":
        return cls(scope.plain, names, plant.saved.resampling(scope.dataset))

    def samples(self, data: Data) -> Samples:
        trends = data.trends(self.scope.dataset, self.names)
        return resample(trends, self.resampling, (self.scope.first_ms, self.scope.last_ms))


def whole_log(plant: Plant, dataset: Dataset) -> AlarmLog:
    return plant.log(plant.scope(dataset))


def links(plant: Plant, dataset: Dataset) -> dict[str, str]:
    """Each signal's alarm tag, where it has one."""
    if not dataset.log:
        return {}
    alarms = whole_log(plant, dataset).alarms
    corrections = plant.saved.all("link", dataset.id)
    return link_signals(dataset.facts("trends")["signals"], alarms, corrections)


def linked_alarms(
    plant: Plant, dataset: Dataset, *signals: str
) -> tuple[AlarmLog | None, list[str]]:
    """The whole log, if the dataset has one, and the names of the signals' alarms in it."""
    if not dataset.log:
        return None, []
    log, tags = whole_log(plant, dataset), set(map(links(plant, dataset).get, signals))
    return log, [alarm.name for alarm in log.alarms if alarm.tag in tags]


def signal_labels(plant: Plant, dataset: Dataset, area: str | None) -> dict[str, str]:
    """The signals to choose from, with how to show each. An area keeps those linked to it."""
    signals = dataset.facts("trends")["signals"]
    if area and dataset.log:
        tags = {a.tag for a in whole_log(plant, dataset).alarms if a.area == area}
        linked = links(plant, dataset)
        signals = {name: facts for name, facts in signals.items() if linked.get(name) in tags}
    if not signals:
        raise InputError("No signal is linked to an alarm of this area. Choose all areas.")
    return {
        name: " · ".join(filter(None, (name, f.get("description")))) for name, f in signals.items()
    }
