"""The work behind the Segments page. It runs in worker processes, so it imports no Dash."""

from dataclasses import dataclass, replace

from analytics.alarm_log import AlarmLog
from analytics.demo.crude_unit import INSTRUMENTS
from analytics.errors import InputError
from analytics.rationalization.guard_facts import GuardFacts
from analytics.segments.alarm_overlay import AlarmOverlay, overlay_alarms
from analytics.segments.choices import SegmentChoices, starting_signals
from analytics.segments.corrections import Corrections
from analytics.segments.study import Found, SegmentStudy, search, settle
from components.trends import data as trend_data
from components.trends.data import SignalChoice
from reports.sections import Section
from workspace.datasets import Scope
from workspace.folder import Workspace
from workspace.jobs import Context

CHOICES, CORRECTIONS = "segment choices", "segment corrections"


@dataclass(frozen=True)
class Order:
    """All that decides the segments before any correction."""

    signals: SignalChoice
    choices: SegmentChoices

    @classmethod
    def of(cls, workspace: Workspace, scope: Scope, choices: SegmentChoices) -> "Order":
        return cls(SignalChoice.of(workspace, replace(scope, area=None), *choices.signals), choices)

    def for_search(self) -> "Order":
        return replace(self, choices=self.choices.for_search())


def saved_choices(workspace: Workspace, scope: Scope) -> SegmentChoices:
    """With signals to start with, where none is chosen or they are another area's."""
    dataset = workspace.datasets.get(scope.dataset)
    choices = SegmentChoices.from_data(workspace.saved.get(CHOICES, dataset.id) or {})
    offered, facts = trend_data.signal_labels(workspace, dataset, scope.area), dataset.trends
    # A signal with no alarm, such as a valve, is in no area and so suits any.
    placed = trend_data.links(workspace, dataset).keys() & {*choices.signals} if scope.area else ()
    if choices.signals and (not placed or offered.keys() & placed):
        return choices
    if "demo_seed" not in facts:
        signals = starting_signals({name: facts["signals"][name] for name in offered})
        return replace(choices, signals=signals, count=None)
    # A flow and its valve: the valves are the followers that have no alarm.
    valve = next(own for own in INSTRUMENTS.values() if own.follows in offered and not own.alarms)
    return replace(choices, signals=(valve.follows, valve.tag), count=None)


def saved_corrections(workspace: Workspace, dataset: str) -> Corrections:
    return Corrections.from_data(workspace.saved.get(CORRECTIONS, dataset) or {})


def searched(context: Context, order: Order) -> Found:
    context.progress(0, "Loading the trends")
    samples = order.signals.samples(context.workspace)
    return search(samples, order.choices, context.during(0.1, 1).progress)


def settled(context: Context, order: Order) -> Found:
    found = context.during(0, 0.8).result_of(searched, order.for_search())
    context.progress(0.8, "Comparing directions")
    return settle(order.signals.samples(context.workspace), found, order.choices)


def _found(context: Context, order: Order) -> Found:
    return context.result_of(searched if order == order.for_search() else settled, order)


def study(context: Context, order: Order) -> SegmentStudy:
    """Quick once `settled` is cached, so the corrections need no cache of their own."""
    workspace, found = context.workspace, _found(context, order)
    corrections = saved_corrections(workspace, order.signals.scope.dataset)
    return SegmentStudy.of(order.signals.samples(workspace), order.choices, found, corrections)


def prepare(context: Context, order: Order) -> Order:
    """Fills the cache for `study`, without sending a long profile back to the server."""
    _found(context, order)
    return order


def own_alarms(
    workspace: Workspace, dataset: str, found: SegmentStudy
) -> tuple[AlarmLog | None, list[str]]:
    return trend_data.linked_alarms(
        workspace, workspace.datasets.get(dataset), *found.samples.names
    )


def overlay(
    workspace: Workspace, dataset: str, found: SegmentStudy, facts: GuardFacts
) -> AlarmOverlay | str:
    """Or why there is none. Where no alarm is linked to the signals, all count."""
    log, alarms = own_alarms(workspace, dataset, found)
    if log is None:
        return "Add an alarm log to this dataset to see likely false and likely missed alarms."
    if not any(piece.kind for piece in found.segments):
        return "Alarms can be judged once the segments have a class."
    try:
        return overlay_alarms(found.samples, found.segments, facts.over(log), alarms or None)
    except InputError as error:
        return str(error)


def report_section(context: Context, scope: Scope, facts: GuardFacts) -> Section | None:
    """None until the user has been to the page with this dataset."""
    from reports.segment_section import TITLE, segment_section  # matplotlib is slow to import

    workspace = context.workspace
    if workspace.saved.get(CHOICES, scope.dataset) is None:
        return None
    try:
        found = study(context, Order.of(workspace, scope, saved_choices(workspace, scope)))
    except InputError as error:
        return Section(TITLE, [f"No segments could be found. {error}"])
    alarms = overlay(workspace, scope.dataset, found, facts)
    return segment_section(found, None if isinstance(alarms, str) else alarms)
