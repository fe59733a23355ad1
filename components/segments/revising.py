"""Changes that need no new search: K, the expected directions and the rule."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from dash import Input, callback

from analytics.segments import TurningPoints
from analytics.segments.choices import SegmentChoices
from components.job_view import Request
from components.segments import state
from components.segments.listing import listing
from components.segments.state import SHOWN
from components.segments.turning import DIRECTIONS
from components.view import View

_SIGNS = {words: sign for sign, words in DIRECTIONS.items()}


def _revise(shown: Request, change: Callable[[SegmentChoices], SegmentChoices]) -> None:
    view = View.of(shown["search"])
    if state.change_choices(view, change):
        listing.start(view)


# A control that is drawn anew reports its value too; only a different one is the user's.


@callback(Input("segment-count", "value"), SHOWN, prevent_initial_call=True)
def move_count(count: int, shown: Request) -> None:
    if count != len(state.shown_study(shown)[1].found.segments):
        _revise(shown, lambda choices: replace(choices, count=int(count)))


@callback(Input("segment-curve", "clickData"), SHOWN, prevent_initial_call=True)
def click_curve(click: dict[str, Any] | None, shown: Request) -> None:
    if click:
        _revise(shown, lambda choices: replace(choices, count=int(click["points"][0]["x"])))


@callback(Input("segment-count-found", "n_clicks"), SHOWN, prevent_initial_call=True)
def restore_count(clicks: int | None, shown: Request) -> None:
    if clicks:
        _revise(shown, lambda choices: replace(choices, count=None))


@callback(Input("segment-rule", "value"), SHOWN, prevent_initial_call=True)
def choose_rule(rule: Any, shown: Request) -> None:
    found = state.shown_study(shown)[1].found
    if isinstance(found, TurningPoints) and rule != found.rule:
        _revise(shown, lambda choices: replace(choices, rule=rule))


@callback(Input("segment-directions", "cellValueChanged"), SHOWN, prevent_initial_call=True)
def edit_direction(edits: list[dict[str, Any]] | None, shown: Request) -> None:
    def edited(choices: SegmentChoices) -> SegmentChoices:
        for row in (edit["data"] for edit in edits or ()):
            first, second = row["names"]
            choices = choices.with_direction(first, second, _SIGNS[row["expected"]])
        return choices

    _revise(shown, edited)


@callback(Input("segment-suggest", "n_clicks"), SHOWN, prevent_initial_call=True)
def restore_suggestion(clicks: int | None, shown: Request) -> None:
    def restored(choices: SegmentChoices) -> SegmentChoices:
        others = (one for one in choices.directions if not {*one[:2]} <= {*choices.signals})
        return replace(choices, directions=tuple(others))

    if clicks:
        _revise(shown, restored)
