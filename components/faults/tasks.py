"""The work behind the Faults page. It runs in worker processes, so it imports no Dash."""

import json
from contextlib import suppress
from dataclasses import dataclass, replace

from analytics.errors import InputError
from analytics.faults import Library, Model, compare_with_alarms, fit_model, monitor
from analytics.faults.choices import FaultChoices, NormalSource, normal_extent
from analytics.faults.matcher import Matcher
from analytics.faults.naming import Naming, matcher_for, name_period
from analytics.faults.settings import LocusSettings, Method, ModelSettings, PeriodSettings
from analytics.faults.signals import named, only_rows
from analytics.faults.study import FaultStudy, Learning
from analytics.labels import LabelRange, labels_from_ranges
from analytics.samples import NORMAL
from analytics.wording import quoted
from components.faults import saved
from components.trends import data as trend_data
from components.trends.data import SignalChoice
from reports.sections import Section
from workspace.datasets import Scope
from workspace.folder import Workspace
from workspace.jobs import Context, Job
from workspace.saved import ALL_SIGNALS


@dataclass(frozen=True)
class Training:
    signals: SignalChoice
    ranges: tuple[LabelRange, ...]
    method: Method
    settings: ModelSettings


@dataclass(frozen=True)
class SavedModel:
    name: str
    text: str
    """As JSON, since a name can be given again to another model."""


@dataclass(frozen=True)
class Order:
    """All that decides a study."""

    signals: SignalChoice
    model: Training | SavedModel
    source: NormalSource
    periods: PeriodSettings
    alarms: tuple[str, ...]

    @classmethod
    def of(cls, workspace: Workspace, scope: Scope, choices: FaultChoices) -> "Order":
        dataset, names = workspace.datasets.get(scope.dataset), choices.signals
        model: Training | SavedModel
        if choices.saved_model:
            data = saved.model_data(workspace, choices.saved_model)
            model, names = (
                SavedModel(choices.saved_model, json.dumps(data)),
                Model.from_data(data).names,
            )
            if absent := [name for name in names if name not in dataset.trends["signals"]]:
                raise InputError(
                    f"The model {quoted(model.name)} needs {named(absent)}, which"
                    f" {quoted(dataset.name)} lacks. Choose another model, or none."
                )
        else:
            ranges = normal_ranges(workspace, scope, choices)
            normal = Scope(scope.dataset, dataset.trends["content"], *normal_extent(ranges))
            signals = SignalChoice.of(workspace, normal, *names)
            model = Training(signals, ranges, choices.method, choices.model)
        alarms = tuple(trend_data.linked_alarms(workspace, dataset, *names)[1])
        shown = SignalChoice.of(workspace, replace(scope, area=None), *names)
        return cls(shown, model, choices.source, choices.periods, alarms)


def normal_ranges(
    workspace: Workspace, scope: Scope, choices: FaultChoices
) -> tuple[LabelRange, ...]:
    facts = workspace.datasets.get(scope.dataset).facts("trends")
    labels = workspace.saved.labels(scope.dataset, ALL_SIGNALS)
    return choices.normal_ranges(scope.within(facts["first_ms"], facts["last_ms"]), labels)


def learned(context: Context, training: Training) -> Learning:
    context.progress(0, "Loading the normal period")
    samples = training.signals.samples(context.workspace)
    normal = only_rows(samples, labels_from_ranges(samples, training.ranges) == NORMAL)
    progress = context.during(0.1, 1).progress
    return Learning.of(
        fit_model(normal, training.settings, training.method, progress=progress), normal
    )


def study(context: Context, order: Order) -> FaultStudy:
    workspace, learning, name = context.workspace, None, None
    context.progress(0, "Loading the trends")
    samples = order.signals.samples(workspace)
    if isinstance(order.model, Training):
        learning = context.during(0.05, 0.6).result_of(learned, order.model)
        model = learning.fit.model
    else:
        model, name = Model.from_data(json.loads(order.model.text)), order.model.name
    found = monitor(samples, model, order.periods, progress=context.during(0.6, 1).progress)
    dataset, comparison = workspace.datasets.get(order.signals.scope.dataset), None
    notes = samples.notes
    if dataset.log:
        log = workspace.datasets.whole_log(dataset.id)
        try:
            comparison = compare_with_alarms(found, log, order.alarms or None)
        except InputError as error:
            notes = (*notes, str(error))
    return FaultStudy(model, found, learning, order.source, name, comparison, notes)


def prepare(context: Context, order: Order) -> str:
    """Fills the cache and returns the key for `stored`, so that no trend goes through a pipe."""
    context.result_of(study, order)
    return Job(study, (order,)).key


def stored(workspace: Workspace, key: str) -> FaultStudy:
    if not isinstance(found := workspace.results.get(str(key)), FaultStudy):
        raise InputError("This result is no longer stored. Reload the page.")
    return found


def _matcher(context: Context, key: str, library: str, settings: LocusSettings) -> Matcher | None:
    references = Library.from_data(json.loads(library))
    return matcher_for(stored(context.workspace, key), references, settings, context.progress)


def _prepared_library(context: Context, key: str, settings: LocusSettings) -> Matcher | None:
    data = context.workspace.saved.get(saved.LIBRARY)
    return context.result_of(_matcher, key, json.dumps(data), settings) if data else None


def naming(
    context: Context, key: str, place: int, settings: LocusSettings, _: str
) -> Naming | None:
    """Not to be cached: it reads the library, whose revision is the last argument."""
    matcher = _prepared_library(context.during(0, 0.8), key, settings)
    context.progress(0.8, "Searching the references")
    return name_period(stored(context.workspace, key), matcher, place) if matcher else None


def report_section(context: Context, scope: Scope) -> Section | None:
    """None until the user has chosen or saved something on this dataset."""
    from reports.fault_section import MOST_PERIODS, TITLE, fault_section  # matplotlib is slow

    workspace = context.workspace
    if workspace.saved.get(saved.CHOICES, scope.dataset) is None:
        return None
    try:
        choices = saved.choices(workspace, scope)
        key = prepare(context.during(0, 0.8), Order.of(workspace, scope, choices))
        found = stored(workspace, key)
    except InputError as error:
        return Section(TITLE, [f"No multivariate alarm could be built. {error}"])
    names: dict[int, Naming] = {}
    try:
        matcher = _prepared_library(context.during(0.8, 1), key, choices.locus)
    except InputError as error:
        return fault_section(replace(found, more_notes=(*found.more_notes, str(error))), {})
    if matcher:
        for place in found.by_weight[:MOST_PERIODS]:
            with suppress(InputError):  # a period among gaps has no window to match
                names[place] = name_period(found, matcher, place)
    return fault_section(found, names)
