"""What the parts of the Segments page share: the saved choices, and the study on the screen."""

from collections.abc import Callable
from typing import Any

from dash import Input, State, dcc, set_props

from analytics.segments.choices import METHODS, SegmentChoices
from analytics.segments.corrections import Corrections
from analytics.segments.study import SegmentStudy
from analytics.wording import counted, listed
from components.job_view import Request
from components.services import own_context
from components.settings_form import changes_text
from components.undo import undoable
from components.view import View
from usecases import segments as tasks
from usecases.segments import SegmentRequest
from workspace.storage import new_id

# The study is drawn from what made it, whatever another tab has saved since.
SHOWN, ON_SHOWN = State("segment-shown", "data"), Input("segment-shown", "data")
ON_SELECTED = Input("segment-at", "data")
_STORES = ("shown", "at", "place", "wanted", "zoom", "view")


def stores() -> list[dcc.Store]:
    return [dcc.Store(f"segment-{name}") for name in _STORES]


def saved_request(view: View) -> SegmentRequest:
    return SegmentRequest.of(view.plant, view.scope, tasks.saved_choices(view.plant, view.scope))


def change_choices(view: View, change: Callable[[SegmentChoices], SegmentChoices]) -> bool:
    """Whether anything changed."""
    scope = view.scope
    before = tasks.saved_choices(view.plant, scope)
    if change(before) == before:  # a control that is drawn anew reports its value too
        return False
    with undoable(view) as step:
        after = change(before := tasks.saved_choices(view.plant, scope))
        view.plant.saved.put(tasks.CHOICES, after.to_data(), view.dataset.id)
        step.words = _replaced(before, after)
    return True


def _replaced(before: SegmentChoices, after: SegmentChoices) -> str:
    """What was typed or picked and is now gone."""
    pairs = {frozenset(one[:2]) for one in after.directions}
    directions = sum(frozenset(one[:2]) not in pairs for one in before.directions)
    dropped = {
        f"the choice of {listed(list(before.signals), 4)}": len(
            {*before.signals} - {*after.signals}
        )
        > 1,
        f"the number of segments ({before.count})": before.count and not after.count,
        "the rule for abnormal": before.rule and not after.rule,
        counted(directions, "expected direction"): directions,
    }
    gone = [words for words, is_gone in dropped.items() if is_gone]
    settings = changes_text("Segments", *((getattr(before, m), getattr(after, m)) for m in METHODS))
    return (f"On Segments, dropped {listed(gone)}. " * bool(gone) + settings).strip()


def show(view: View, order: SegmentRequest) -> SegmentStudy:
    study = study_of(view, order)
    made_from = {"choices": order.choices.to_data(), "corrections": study.corrections.to_data()}
    set_props("segment-shown", {"data": {"search": view.search, "order": new_id(), **made_from}})
    return study


def study_of(view: View, request: SegmentRequest) -> SegmentStudy:
    corrections = tasks.saved_corrections(view.plant, view.dataset.id, request.choices.signals)
    return tasks.study(own_context(), request, corrections)


def shown_study(shown: Request) -> tuple[View, SegmentStudy]:
    view = View.of(shown["search"])
    order = SegmentRequest.of(view.plant, view.scope, SegmentChoices.from_data(shown["choices"]))
    return view, tasks.study(own_context(), order, Corrections.from_data(shown["corrections"]))


def selected_place(study: SegmentStudy, at: Any) -> int:
    """The URL names a segment by a time in it, which still means something when K changes."""
    try:
        time_ms = (
            int(at) if str(at).lstrip("-").isdecimal() else study.samples.clock.parse(at or "")
        )
    except ValueError:
        return study.place_at(None)
    return study.place_at(min(max(time_ms, -(2**62)), 2**62))


def select(time_ms: int) -> None:
    """From a callback."""
    set_props("segment-wanted", {"data": {"at": str(time_ms), "order": new_id()}})
