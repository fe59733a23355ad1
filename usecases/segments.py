"""Cutting trends into normal and abnormal segments, and judging the alarms by them."""

import json
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from analytics.alarm_log import AlarmLog
from analytics.demo.crude_unit import INSTRUMENTS
from analytics.errors import InputError
from analytics.segments.alarm_overlay import AlarmOverlay, overlay_alarms
from analytics.segments.choices import METHODS, SegmentChoices, starting_signals
from analytics.segments.corrections import Corrections
from analytics.segments.study import Found, SegmentStudy, search, settle
from analytics.wording import listed
from reports.sections import Section
from usecases.signals import SignalChoice, linked_alarms, links, signal_labels
from usecases.work import Work
from workspace.jobs import Job
from workspace.plant import Plant
from workspace.scopes import GuardedScope

CHOICES, CORRECTIONS = "segment choices", "segment corrections"


@dataclass(frozen=True)
class SegmentRequest:
    """All that decides the segments before any correction."""

    signals: SignalChoice
    choices: SegmentChoices

    @classmethod
    def of(cls, plant: Plant, scope: GuardedScope, choices: SegmentChoices) -> "SegmentRequest":
        return cls(SignalChoice.of(plant, replace(scope, area=None), *choices.signals), choices)

    def for_search(self) -> "SegmentRequest":
        return replace(self, choices=self.choices.for_search())


def saved_choices(plant: Plant, scope: GuardedScope) -> SegmentChoices:
    """The dataset's saved choices.

    They get signals to start with where none is chosen, or those chosen are another area's.
    """
    dataset = plant.dataset(scope.dataset)
    choices = SegmentChoices.from_data(plant.saved.get(CHOICES, dataset.id) or {})
    offered, facts = signal_labels(plant, dataset, scope.area), dataset.trends
    # A signal with no alarm, such as a valve, is in no area and so suits any.
    placed = links(plant, dataset).keys() & {*choices.signals} if scope.area else ()
    if choices.signals and (not placed or offered.keys() & placed):
        return choices
    if "demo_seed" not in facts:
        signals = starting_signals({name: facts["signals"][name] for name in offered})
        return replace(choices, signals=signals, count=None)
    # A flow and its valve: the valves are the followers that have no alarm.
    valve = next(own for own in INSTRUMENTS.values() if own.follows in offered and not own.alarms)
    return replace(choices, signals=(valve.follows, valve.tag), count=None)


def saved_corrections(plant: Plant, dataset: str, signals: Iterable[str]) -> Corrections:
    """Those made on exactly these signals. They start from what format 1 saved for any."""
    own = plant.saved.get(CORRECTIONS, dataset, _signals_key(signals))
    return Corrections.from_data(own or plant.saved.get(CORRECTIONS, dataset) or {})


def change_corrections(
    plant: Plant, dataset: str, signals: Sequence[str], change: Callable[[Corrections], Corrections]
) -> None:
    """Call it within an undoable step."""
    before = saved_corrections(plant, dataset, signals)
    if (after := change(before)) != before:
        plant.saved.put(CORRECTIONS, after.to_data(), dataset, _signals_key(signals))


def corrected_elsewhere(plant: Plant, dataset: str, choices: SegmentChoices) -> list[str]:
    """In words, the other methods and signals that have corrections which do not count here."""
    own = saved_corrections(plant, dataset, choices.signals)
    methods = {step[0].method for step in own.steps} - {"", choices.method}
    others = [
        f"the signals {listed(json.loads(key), 4)}"
        for key, data in plant.saved.all(CORRECTIONS, dataset).items()
        if key not in ("", _signals_key(choices.signals)) and data["steps"]
    ]
    return [*(f"the method {METHODS[method]}" for method in sorted(methods)), *others]


def _signals_key(signals: Iterable[str]) -> str:
    return json.dumps(sorted(signals))


def searched(context: Work, request: SegmentRequest) -> Found:
    context.progress(0, "Loading the trends")
    samples = request.signals.samples(context)
    return search(samples, request.choices, context.during(0.1, 1).progress)


def settled(context: Work, request: SegmentRequest) -> Found:
    found = context.during(0, 0.8).result_of(searched, request.for_search())
    context.progress(0.8, "Comparing directions")
    return settle(request.signals.samples(context), found, request.choices)


def _finder(request: SegmentRequest) -> Callable[[Work, SegmentRequest], Found]:
    return searched if request == request.for_search() else settled


def segments_job(plant: Plant, request: SegmentRequest) -> Job:
    """Finds the segments. Their long profile stays in the cache, for `study`."""
    return Job(_finder(request), (request,), kept_for=plant.id)


def study(context: Work, request: SegmentRequest, corrections: Corrections) -> SegmentStudy:
    """The segments with people's corrections. It is quick once the search is cached."""
    samples, found = request.signals.samples(context), context.result_of(_finder(request), request)
    return SegmentStudy.of(samples, request.choices, found, corrections)


def overlay(found: SegmentStudy, log: AlarmLog | None, alarms: list[str]) -> AlarmOverlay | str:
    """The likely false and likely missed alarms, or why they cannot be told.

    `alarms` are those linked to the signals. Where there are none, all count.
    """
    if log is None:
        return "Add an alarm log to this dataset to see likely false and likely missed alarms."
    if not any(piece.kind for piece in found.segments):
        return "Alarms can be judged once the segments have a class."
    try:
        return overlay_alarms(found.samples, found.segments, log, alarms or None)
    except InputError as error:
        return str(error)


@dataclass(frozen=True)
class SegmentSection:
    """All that decides the report's section on segments."""

    request: SegmentRequest
    corrections: Corrections
    log: GuardedScope | None
    alarms: list[str]

    @classmethod
    def of(cls, plant: Plant, scope: GuardedScope) -> "SegmentSection | Section | None":
        """None until the user has been to the page with this dataset.

        Where the choices no longer fit the data, it is a finished section that says so.
        """
        if plant.saved.get(CHOICES, scope.dataset) is None:
            return None
        try:
            choices = saved_choices(plant, scope)
            log, alarms = linked_alarms(plant, plant.dataset(scope.dataset), *choices.signals)
            request, corrections = (
                SegmentRequest.of(plant, scope, choices),
                saved_corrections(plant, scope.dataset, choices.signals),
            )
            return cls(request, corrections, scope.whole if log else None, alarms)
        except InputError as error:
            return _failed(error)

    def made(self, context: Work) -> Section:
        from reports.segment_section import segment_section  # matplotlib is slow to import

        try:
            found = study(context, self.request, self.corrections)
        except InputError as error:
            return _failed(error)
        alarms = overlay(found, context.log(self.log) if self.log else None, self.alarms)
        return segment_section(found, None if isinstance(alarms, str) else alarms)


def _failed(error: InputError) -> Section:
    from reports.segment_section import TITLE

    return Section(TITLE, [f"No segments could be found. {error}"])
