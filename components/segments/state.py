"""What the parts of the Segments page share: the saved choices, and the study on the screen."""

from collections.abc import Callable
from typing import Any

from dash import Input, State, dcc, set_props

from analytics.segments.choices import SegmentChoices
from analytics.segments.study import SegmentStudy
from components.job_view import Request
from components.services import own_context
from components.view import View
from usecases import segments as tasks
from usecases.segments import SegmentRequest
from workspace.storage import new_id

# The study is drawn from the choices that made it, whatever another tab has saved since.
SHOWN, ON_SHOWN = State("segment-shown", "data"), Input("segment-shown", "data")
ON_SELECTED = Input("segment-at", "data")
_STORES = ("shown", "at", "place", "wanted", "zoom", "view")


def stores() -> list[dcc.Store]:
    return [dcc.Store(f"segment-{name}") for name in _STORES]


def saved_request(view: View) -> SegmentRequest:
    return SegmentRequest.of(view.plant, view.scope, tasks.saved_choices(view.plant, view.scope))


def change_choices(view: View, change: Callable[[SegmentChoices], SegmentChoices]) -> bool:
    """Whether anything changed."""
    before = tasks.saved_choices(view.plant, view.scope)
    after = change(before)
    if after != before:
        view.plant.saved.put(tasks.CHOICES, after.to_data(), view.dataset.id)
    return after != before


def show(view: View, order: SegmentRequest) -> SegmentStudy:
    shown = {"search": view.search, "choices": order.choices.to_data(), "order": new_id()}
    set_props("segment-shown", {"data": shown})
    return shown_study(shown)[1]


def study_of(view: View, request: SegmentRequest) -> SegmentStudy:
    return tasks.study(own_context(), request, tasks.saved_corrections(view.plant, view.dataset.id))


def shown_study(shown: Request) -> tuple[View, SegmentStudy]:
    view = View.of(shown["search"])
    order = SegmentRequest.of(view.plant, view.scope, SegmentChoices.from_data(shown["choices"]))
    return view, study_of(view, order)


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
