"""The signals, the method and its settings. The report uses what is saved here."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from dash import Input, Output, State, callback, ctx, html, no_update

from analytics.errors import InputError
from analytics.segments.choices import FORMS, METHODS, SegmentChoices
from analytics.segments.stretches import MOST_SIGNALS
from components import widgets
from components.page import navigate
from components.segments import state
from components.settings_form import form_states, form_values, settings_panel
from components.trends.controls import signals_field
from components.view import View

_FORM = "segments"
_SEARCH = State("url", "search")
_ABOUT = {
    "ktp": "Finds where the trends turn, and whether related signals move as they should.",
    "regimes": "Finds when the process started to behave differently, and how.",
    "slopes": "Finds when a trend began, judged from the past alone.",
}
_ABOUT_FORMS = "A published form is the paper's method as printed, to compare with."


def controls(view: View, choices: SegmentChoices) -> Any:
    signals = signals_field("segment-signals", view, choices.signals, maxValues=MOST_SIGNALS)
    method = widgets.select("segment-method", "Method", METHODS, choices.method)
    form = widgets.select("segment-form", "Form", FORMS[choices.method], choices.form, w=260)
    forms = html.Div([form, widgets.hint(_ABOUT_FORMS)])
    published = f" In use: {choices.in_words}." * (choices.form != "default")
    saved = "Saved with this dataset. The report uses them too."
    settings = settings_panel("segment", {_FORM: choices.settings}, saved, for_experts=forms)
    return html.Section(
        [
            html.Div([signals, method], className="segment-choices"),
            widgets.hint(_ABOUT[choices.method] + published),
            html.Details([html.Summary("Settings"), settings]),
        ],
        className="card method-controls",
    )


def _redraw(search: str, change: Callable[[SegmentChoices], SegmentChoices]) -> None:
    view = View.of(search)
    if state.change_choices(view, change):
        navigate(view.link("/segments"))


@callback(Input("segment-method", "value"), _SEARCH, prevent_initial_call=True)
def choose_method(method: str, search: str) -> None:
    _redraw(search, lambda c: c if c.method == method else _in_form(c, method, "default"))


@callback(
    Input("segment-form", "value"),
    State("segment-method", "value"),
    _SEARCH,
    prevent_initial_call=True,
)
def choose_form(form: str, method: str, search: str) -> None:
    _redraw(
        search, lambda c: c if (c.method, c.form) == (method, form) else _in_form(c, method, form)
    )


def _in_form(choices: SegmentChoices, method: str, form: str) -> SegmentChoices:
    """Each form has its own curve and its own rule."""
    return replace(choices, method=method, form=form, count=None, rule=None)


@callback(
    Output("segment-settings-problem", "children"),
    Input("segment-apply", "n_clicks"),
    Input("segment-defaults", "n_clicks"),
    *form_states(_FORM),
    _SEARCH,
    prevent_initial_call=True,
)
def apply(_: int, __: int, ids: list[dict[str, str]], typed: list[Any], search: str) -> Any:
    view = View.of(search)
    values = form_values(ids, typed) if ctx.triggered_id == "segment-apply" else {}
    try:
        state.change_choices(view, lambda choices: choices.with_settings(values))
    except InputError as error:
        return widgets.problem(str(error))
    navigate(view.link("/segments"))
    return no_update


@callback(
    Output("segment-loop-problem", "children"),
    Input("segment-decide", "n_clicks"),
    State("segment-measured", "value"),
    State("segment-output", "value"),
    State("segment-window", "value"),
    _SEARCH,
    prevent_initial_call=True,
)
def decide(clicks: int | None, measured: Any, output: Any, window: str, search: str) -> Any:
    if not clicks:
        return no_update
    if (measured or output) and (measured == output or not (measured and output)):
        return widgets.problem("Name two different signals, or neither.")
    loop = (measured, output) if measured else None
    adaptive = {"fixed": False, "adaptive": True}.get(window)
    _redraw(search, lambda choices: replace(choices, loop=loop, adaptive=adaptive))
    return None
