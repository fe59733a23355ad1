"""What the parts of the Faults page share: the study on the screen, and the selected period."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

from dash import Input, State

from analytics.clock import Clock
from analytics.errors import InputError
from analytics.faults.choices import FaultChoices
from analytics.faults.study import FaultStudy
from components import fault_saved, fault_tasks
from components.page import navigate
from components.services import workspace
from components.view import View

SEARCH = State("url", "search")
# The study is drawn from its key in the cache, whatever another tab has chosen since.
KEY, ON_SELECTED = State("fault-key", "data"), Input("fault-at", "data")

_stored = lru_cache(maxsize=1)(fault_tasks.stored)


def study_of(key: str) -> FaultStudy:
    return _stored(workspace(), str(key))


def choices(view: View) -> FaultChoices:
    return fault_saved.choices(workspace(), view.scope)


def choose(
    search: str, change: Callable[[FaultChoices], FaultChoices], always: bool = False
) -> None:
    """From a callback: saves the change, and draws the page anew if it is one, or `always`."""
    view = View.of(search)
    if fault_saved.change_choices(workspace(), view.scope, change) or always:
        navigate(view.link("/faults", period=view.query.get("period")))


def selected_place(study: FaultStudy, at: Any) -> int | None:
    """The URL names a period by a time, which still means something under another model."""
    try:
        return study.place_at(study.found.clock.parse(str(at)))
    except InputError:
        return study.place_at(None)


def typed_range(clock: Clock, first: str | None, last: str | None) -> tuple[int, int]:
    """The last second counts whole, as the fields show no fractions."""
    if not first or not last:
        raise InputError("Choose “Select a range” and drag across the chart, or type both times.")
    first_ms, last_ms = clock.parse(first.strip()), clock.parse(last.strip())
    if last_ms <= first_ms:
        raise InputError("The range must end after it starts.")
    return first_ms, last_ms if last_ms % 1000 else last_ms + 999
