"""What the parts of the Faults page share: the study on the screen, and the selected period."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, cast

from dash import Input, State

from analytics.errors import InputError
from analytics.faults.choices import FaultChoices
from analytics.faults.study import FaultStudy
from analytics.wording import listed
from components.page import navigate
from components.services import own_context, plant_of
from components.settings_form import changes_text
from components.trends import controls as trend_controls
from components.undo import undoable
from components.view import View
from usecases import fault_choices
from workspace.datasets import Dataset
from workspace.jobs import Context

SEARCH = State("url", "search")
# The study is drawn from its receipt in the cache, whatever another tab has chosen since.
KEY, ON_SELECTED = State("fault-key", "data"), Input("fault-at", "data")


def study_of(receipt: str) -> FaultStudy:
    return _study(own_context(), plant_of(str(receipt)), str(receipt))


@lru_cache(maxsize=1)
def _study(context: Context, plant_id: str, receipt: str) -> FaultStudy:
    return cast(FaultStudy, context.kept(plant_id, receipt))


def choices(view: View) -> FaultChoices:
    return fault_choices.choices(view.plant, view.scope)


def choose(
    search: str, change: Callable[[FaultChoices], FaultChoices], always: bool = False
) -> None:
    """From a callback: saves the change, and draws the page anew if it is one, or `always`."""
    view = View.of(search)
    if change_choices(view, change) or always:
        navigate(view.link("/faults", period=view.query.get("period")))


def change_choices(view: View, change: Callable[[FaultChoices], FaultChoices]) -> bool:
    """Whether anything changed."""
    before = choices(view)
    if change(before) == before:  # a control that is drawn anew reports its value too
        return False
    with undoable(view) as step:
        before = choices(view)
        fault_choices.change_choices(view.plant, view.scope, change)
        step.words = _replaced(view, before, choices(view))
    return True


def _replaced(view: View, before: FaultChoices, after: FaultChoices) -> str:
    """What was typed or picked and is now gone."""
    if before.range_ms and before.range_ms != after.range_ms:
        first, last = map(view.dataset.clock.text, before.range_ms)
        return f"On Faults, replaced the normal period from {first} to {last}."
    if len({*before.signals} - {*after.signals}) > 1:
        return f"On Faults, replaced the choice of {listed(list(before.signals), 4)}."
    parts = ("model", "periods", "locus")
    return changes_text("Faults", *((getattr(before, own), getattr(after, own)) for own in parts))


def selected_place(study: FaultStudy, at: Any) -> int | None:
    """The URL names a period by a time, which still means something under another model."""
    try:
        return study.place_at(study.found.clock.parse(str(at)))
    except InputError:
        return study.place_at(None)


def typed_range(dataset: Dataset, first: str | None, last: str | None) -> tuple[int, int]:
    """The last second counts whole, as the fields show no fractions."""
    first_ms, last_ms = trend_controls.typed_range(dataset, first, last)
    return first_ms, last_ms if last_ms % 1000 else last_ms + 999
