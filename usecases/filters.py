"""Designing a filter for one signal, and trying its designs."""

import threading
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, Literal

from analytics.errors import InputError
from analytics.filters import FilterSearch, FilterSettings, design_filter, guess_labels
from analytics.filters.bench import Bench
from analytics.labels import LabelRange, Labels, labels_from_column, labels_from_ranges
from analytics.plan.added_design import AddedDesign
from analytics.plan.filter_advice import design_row, log_from_limits
from analytics.progress import part_of
from analytics.samples import Samples
from analytics.wording import quoted
from usecases.signals import SignalChoice
from usecases.work import Data, Work
from workspace.jobs import Context
from workspace.plant import Plant
from workspace.scopes import GuardedScope

Source = Literal["ranges", "column", "segments", "guess"]
_NO_RANGES = {
    "ranges": "No range is marked yet. Mark normal and abnormal ranges on the trend below.",
    "segments": "No labels are saved for this signal. Save some on the Segments page.",
}
# Two callbacks ask for the same arrays at the same moment, and only one should compute them.
_LOADING = threading.RLock()


@dataclass(frozen=True)
class Labelling:
    source: Source
    column: str | None = None
    normal: str | None = None
    ranges: tuple[LabelRange, ...] = ()

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> "Labelling":
        ranges = tuple(LabelRange(*span) for span in data.get("ranges", ()))
        return cls(data["source"], data.get("column"), data.get("normal"), ranges)

    @property
    def words(self) -> str:
        """Completes "Labels from …"."""
        return {
            "ranges": "ranges marked on the trend",
            "column": f"the column {quoted(self.column or '')}",
            "segments": "the segments",
            "guess": "a first guess",
        }[self.source]

    def labels(self, data: Data, dataset: str, samples: Samples) -> Labels | None:
        """None asks for a guess."""
        if self.source == "guess":
            return None
        if self.source == "column":
            if self.column is None or self.normal is None:
                raise InputError("Choose the label column, and the value in it that means normal.")
            column = data.trends(dataset, (self.column,)).column(self.column)
            return labels_from_column(samples, column, self.normal)
        if not self.ranges:
            raise InputError(_NO_RANGES[self.source])
        return labels_from_ranges(samples, self.ranges)


@dataclass(frozen=True)
class FilterRequest:
    """All that decides a search."""

    signal: SignalChoice
    labelling: Labelling
    settings: FilterSettings


def search(context: Work, request: FilterRequest) -> FilterSearch:
    context.progress(0, "Loading the signal")
    samples = request.signal.samples(context)
    labels = request.labelling.labels(context, request.signal.scope.dataset, samples)
    return design_filter(samples, labels, request.settings, part_of(context.progress, 0.05, 1))


def labelled_samples(context: Context, request: FilterRequest) -> tuple[Samples, Labels]:
    with _LOADING:
        return _labelled_samples(context, request)


def bench(context: Context, request: FilterRequest) -> Bench:
    """The finished search with its samples, on which a design can be tried at once."""
    with _LOADING:
        return _bench(context, request)


def objections_in_plan(
    plant: Plant, scope: GuardedScope, added: AddedDesign, samples: Samples
) -> tuple[str, ...]:
    """What the plan's guards would say of a design.

    They know the alarm, the log and the policy, which a search does not.
    """
    try:
        if plant.dataset(scope.dataset).log:
            log = plant.log(replace(scope, area=None))
        else:
            log = scope.guarding(log_from_limits([(added, samples)]))
    except InputError as error:
        return (*added.objections, str(error))
    return design_row(log, added, samples, plant.saved.policy()).objections


@lru_cache(maxsize=2)
def _labelled_samples(context: Context, request: FilterRequest) -> tuple[Samples, Labels]:
    samples = request.signal.samples(context)
    labels = request.labelling.labels(context, request.signal.scope.dataset, samples)
    return samples, guess_labels(samples, request.settings).labels if labels is None else labels


@lru_cache(maxsize=2)
def _bench(context: Context, request: FilterRequest) -> Bench:
    return Bench(*_labelled_samples(context, request), context.result_of(search, request))
