"""The work behind the Filter design page. It runs in worker processes, so it imports no Dash."""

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
from analytics.progress import part_of, silent
from analytics.samples import Samples
from analytics.wording import quoted
from components.trends.data import SignalChoice
from workspace.folder import Workspace
from workspace.jobs import Context

Source = Literal["ranges", "column", "segments", "guess"]
_NO_RANGES = {
    "ranges": "No range is marked yet. Mark normal and abnormal ranges on the trend below.",
    "segments": "No labels are saved from the segments. Save some on the Segments page.",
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

    def labels(self, workspace: Workspace, dataset: str, samples: Samples) -> Labels | None:
        """None asks for a guess."""
        if self.source == "guess":
            return None
        if self.source == "column":
            if self.column is None or self.normal is None:
                raise InputError("Choose the label column, and the value in it that means normal.")
            column = workspace.datasets.trends(dataset, (self.column,)).column(self.column)
            return labels_from_column(samples, column, self.normal)
        if not self.ranges:
            raise InputError(_NO_RANGES[self.source])
        return labels_from_ranges(samples, self.ranges)


@dataclass(frozen=True)
class Question:
    """All that decides a search."""

    signal: SignalChoice
    labelling: Labelling
    settings: FilterSettings


def search(context: Context, question: Question) -> FilterSearch:
    context.progress(0, "Loading the signal")
    samples = question.signal.samples(context.workspace)
    labels = question.labelling.labels(context.workspace, question.signal.scope.dataset, samples)
    return design_filter(samples, labels, question.settings, part_of(context.progress, 0.05, 1))


def finished_search(workspace: Workspace, question: Question) -> FilterSearch:
    """In the server, once the job is done."""
    return Context(workspace, silent).result_of(search, question)


def labelled_samples(workspace: Workspace, question: Question) -> tuple[Samples, Labels]:
    with _LOADING:
        return _labelled_samples(workspace, question)


def bench(workspace: Workspace, question: Question) -> Bench:
    with _LOADING:
        return _bench(workspace, question)


def objections_in_plan(
    workspace: Workspace, question: Question, added: AddedDesign
) -> tuple[str, ...]:
    """The plan's guards know the alarm, the log and the policy, which a search does not."""
    scope, samples = question.signal.scope, labelled_samples(workspace, question)[0]
    try:
        if workspace.datasets.get(scope.dataset).log:
            log = workspace.datasets.log(replace(scope, area=None))
        else:
            log = log_from_limits([(added, samples)])
    except InputError as error:
        return (*added.objections, str(error))
    log = workspace.alarms.guard_facts().over(log)
    return design_row(log, added, samples, workspace.saved.policy()).objections


@lru_cache(maxsize=2)
def _labelled_samples(workspace: Workspace, question: Question) -> tuple[Samples, Labels]:
    samples = question.signal.samples(workspace)
    labels = question.labelling.labels(workspace, question.signal.scope.dataset, samples)
    return samples, guess_labels(samples, question.settings).labels if labels is None else labels


@lru_cache(maxsize=2)
def _bench(workspace: Workspace, question: Question) -> Bench:
    return Bench(*_labelled_samples(workspace, question), finished_search(workspace, question))
