"""Watching many signals with one alarm, and naming the faults that it finds."""

import hashlib
import json
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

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
from reports.sections import Section
from usecases import fault_choices
from usecases.segment_labels import labels_of_all
from usecases.signals import SignalChoice, linked_alarms
from usecases.work import Work
from workspace.jobs import Context, Job
from workspace.plant import Plant
from workspace.scopes import GuardedScope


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
class FaultRequest:
    """All that decides a study."""

    signals: SignalChoice
    model: Training | SavedModel
    source: NormalSource
    periods: PeriodSettings
    alarms: tuple[str, ...]
    log: GuardedScope | None
    """Of the logged alarms to compare with, where the dataset has any."""

    @classmethod
    def of(cls, plant: Plant, scope: GuardedScope, choices: FaultChoices) -> "FaultRequest":
        dataset, names = plant.dataset(scope.dataset), choices.signals
        model: Training | SavedModel
        if choices.saved_model:
            data = fault_choices.model_data(plant, choices.saved_model)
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
            ranges = normal_ranges(plant, scope, choices)
            normal = replace(
                plant.scope(dataset, *normal_extent(ranges)), content=dataset.trends["content"]
            )
            signals = SignalChoice.of(plant, normal, *names)
            model = Training(signals, ranges, choices.method, choices.model)
        alarms = tuple(linked_alarms(plant, dataset, *names)[1])
        shown = SignalChoice.of(plant, replace(scope, area=None), *names)
        log = scope.whole.for_counting if dataset.log else None
        return cls(shown, model, choices.source, choices.periods, alarms, log)


def normal_ranges(
    plant: Plant, scope: GuardedScope, choices: FaultChoices
) -> tuple[LabelRange, ...]:
    facts = plant.dataset(scope.dataset).facts("trends")
    signals = choices.signals if choices.source == "labels" else ()
    labels = labels_of_all(plant, scope.dataset, signals)
    return choices.normal_ranges(scope.within(facts["first_ms"], facts["last_ms"]), labels)


def learned(context: Work, training: Training) -> Learning:
    context.progress(0, "Loading the normal period")
    samples = training.signals.samples(context)
    normal = only_rows(samples, labels_from_ranges(samples, training.ranges) == NORMAL)
    progress = context.during(0.1, 1).progress
    return Learning.of(
        fit_model(normal, training.settings, training.method, progress=progress), normal
    )


def study(context: Work, request: FaultRequest) -> FaultStudy:
    """The abnormal periods that the model finds, beside the logged alarms."""
    learning, name = None, None
    context.progress(0, "Loading the trends")
    samples = request.signals.samples(context)
    if isinstance(request.model, Training):
        learning = context.during(0.05, 0.6).result_of(learned, request.model)
        model = learning.fit.model
    else:
        model, name = Model.from_data(json.loads(request.model.text)), request.model.name
    found = monitor(samples, model, request.periods, progress=context.during(0.6, 1).progress)
    notes, comparison = samples.notes, None
    if request.log:
        log = context.log(request.log)
        try:
            comparison = compare_with_alarms(found, log, request.alarms or None)
        except InputError as error:
            notes = (*notes, str(error))
    return FaultStudy(model, found, learning, request.source, name, comparison, notes)


def study_job(plant: Plant, scope: GuardedScope) -> Job:
    """The study on the saved choices. It holds the trends, so it stays in the cache."""
    request = FaultRequest.of(plant, scope, fault_choices.choices(plant, scope))
    return Job(study, (request,), kept_for=plant.id)


@dataclass(frozen=True)
class References:
    """The plant's library of faults, and how it is searched."""

    digest: str
    settings: LocusSettings
    data: Any = field(repr=False)

    @classmethod
    def of(cls, plant: Plant, settings: LocusSettings) -> "References":
        data = plant.saved.get(fault_choices.LIBRARY)
        return cls(hashlib.sha256(json.dumps(data).encode()).hexdigest(), settings, data)


def _matcher(context: Work, request: FaultRequest, references: References) -> Matcher | None:
    if not references.data:
        return None
    found, library = context.result_of(study, request), Library.from_data(references.data)
    return matcher_for(found, library, references.settings, context.progress)


def naming(
    context: Context, plant_id: str, receipt: str, place: int, references: References
) -> Naming | None:
    """The references that fit one period of a kept study. None where there are none."""
    [request] = context.job_behind(plant_id, receipt).arguments
    matcher = context.during(0, 0.8).result_of(_matcher, request, references)
    context.progress(0.8, "Searching the references")
    return name_period(context.result_of(study, request), matcher, place) if matcher else None


@dataclass(frozen=True)
class FaultSection:
    """All that decides the report's section on faults."""

    request: FaultRequest
    references: References

    @classmethod
    def of(cls, plant: Plant, scope: GuardedScope) -> "FaultSection | Section | None":
        """None until the user has chosen or saved something on this dataset.

        Where the choices no longer fit the data, it is a finished section that says so.
        """
        if plant.saved.get(fault_choices.CHOICES, scope.dataset) is None:
            return None
        try:
            choices = fault_choices.choices(plant, scope)
            return cls(FaultRequest.of(plant, scope, choices), References.of(plant, choices.locus))
        except InputError as error:
            return _failed(error)

    def made(self, context: Work) -> Section:
        from reports.fault_section import MOST_PERIODS, fault_section  # matplotlib is slow

        try:
            found = context.during(0, 0.8).result_of(study, self.request)
        except InputError as error:
            return _failed(error)
        names: dict[int, Naming] = {}
        try:
            matcher = context.during(0.8, 1).result_of(_matcher, self.request, self.references)
        except InputError as error:
            return fault_section(replace(found, more_notes=(*found.more_notes, str(error))), {})
        if matcher:
            for place in found.by_weight[:MOST_PERIODS]:
                with suppress(InputError):  # a period among gaps has no window to match
                    names[place] = name_period(found, matcher, place)
        return fault_section(found, names)


def _failed(error: InputError) -> Section:
    from reports.fault_section import TITLE

    return Section(TITLE, [f"No multivariate alarm could be built. {error}"])
