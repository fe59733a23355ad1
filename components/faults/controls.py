"""The signals, the normal period, the method and its settings. The report uses them too."""

from dataclasses import replace
from typing import Any

from dash import Input, Output, State, callback, ctx, html, no_update

from analytics.errors import InputError
from analytics.faults.choices import NORMAL_SOURCES, FaultChoices, NormalSource, normal_extent
from analytics.faults.settings import METHODS, LocusSettings, Method, ModelSettings, PeriodSettings
from components import widgets
from components.faults import state as fault_state
from components.faults.state import SEARCH
from components.settings_form import form_states, form_values, settings_panel
from components.trends.controls import signals_field
from components.view import View
from usecases import fault_choices
from usecases import faults as tasks

_FORMS = {f"fault-{part}": part for part in ("model", "periods", "locus")}
_NO_MODEL = " "  # no name is blank, and unlike a clear button an option takes the keyboard
_ABOUT = (
    "Learns how related signals behave together in normal operation, and raises one alarm when they"
    " stop doing so."
)
_ABOUT_METHODS = "The first is the default and detects most. The others are there to compare with."
_METHODS = {str(method): words for method, words in METHODS.items()}
_SOURCES = {str(source): words for source, words in NORMAL_SOURCES.items()}


def controls(view: View) -> Any:
    choices = fault_state.choices(view)
    learning = choices.saved_model is None
    forms = {form: getattr(choices, part) for form, part in _FORMS.items()}
    if not learning:
        del forms["fault-model"]
    method = widgets.select("fault-method", "Method", _METHODS, choices.method, w=260)
    settings = settings_panel(
        "fault",
        forms,
        "Saved with this dataset. The report uses them too.",
        for_experts=html.Div([method, widgets.hint(_ABOUT_METHODS)], hidden=not learning),
    )
    signals = signals_field("fault-signals", view, choices.signals)
    saved = widgets.select(
        "fault-model", "Saved model", model_names(view, choices), choices.saved_model or _NO_MODEL
    )
    about = widgets.hint("A saved model brings its signals, its method and its limit.")
    normal = html.Div(_normal(view, choices), className="row bottom", hidden=not learning)
    return html.Section(
        [
            widgets.hint(_ABOUT),
            html.Div(signals, hidden=not learning),
            html.Div(
                [normal, None if learning else about, saved], className="fault-choices bottom"
            ),
            html.Div(id="fault-normal-problem"),
            html.Details([html.Summary("Settings"), settings]),
        ],
        className="card method-controls",
    )


def model_names(view: View, choices: FaultChoices) -> dict[str, str]:
    """With the one in use even if it was deleted, so that the choice can be changed."""
    names = [*view.plant.saved.all(fault_choices.MODELS), *filter(None, [choices.saved_model])]
    return {_NO_MODEL: "None: learn one"} | {name: name for name in names}


def _extent(view: View, choices: FaultChoices) -> tuple[int, int]:
    return normal_extent(tasks.normal_ranges(view.plant, view.scope, choices))


def _normal(view: View, choices: FaultChoices) -> list[Any]:
    try:
        first, last = map(view.dataset.clock.text, _extent(view, choices))
    except InputError:
        first = last = ""  # the fit fails for the same reason, and says so
    return [
        widgets.select("fault-source", "Normal period", _SOURCES, choices.source, w=205),
        widgets.time_field("fault-normal-from", "Normal from", first),
        widgets.time_field("fault-normal-to", "Normal to", last),
        widgets.button("Learn from it", "fault-learn"),
    ]


@callback(Input("fault-method", "value"), SEARCH, prevent_initial_call=True)
def choose_method(method: Method, search: str) -> None:
    fault_state.choose(search, lambda choices: replace(choices, method=method))


@callback(Input("fault-model", "value"), SEARCH, prevent_initial_call=True)
def choose_model(name: str, search: str) -> None:
    fault_state.choose(search, lambda choices: replace(choices, saved_model=name.strip() or None))


@callback(Input("fault-source", "value"), SEARCH, prevent_initial_call=True)
def choose_source(source: NormalSource, search: str) -> None:
    def change(choices: FaultChoices) -> FaultChoices:
        choices = replace(choices, source=source)
        if source == "range" and not choices.range_ms:
            return replace(choices, range_ms=_extent(View.of(search), choices))
        return choices

    fault_state.choose(search, change)


def learn_from(search: str, first: str | None, last: str | None) -> None:
    span_ms = fault_state.typed_range(View.of(search).dataset, first, last)
    fault_state.choose(
        search, lambda choices: replace(choices, source="range", range_ms=span_ms, saved_model=None)
    )


@callback(
    Output("fault-normal-problem", "children"),
    Input("fault-learn", "n_clicks"),
    State("fault-normal-from", "value"),
    State("fault-normal-to", "value"),
    SEARCH,
    prevent_initial_call=True,
)
def learn(clicks: int | None, first: str | None, last: str | None, search: str) -> Any:
    if not clicks:
        return no_update
    try:
        learn_from(search, first, last)
    except InputError as error:
        return widgets.problem(str(error))
    return None


@callback(
    Output("fault-settings-problem", "children"),
    Input("fault-apply", "n_clicks"),
    Input("fault-defaults", "n_clicks"),
    SEARCH,
    *(state for form in _FORMS for state in form_states(form)),
    prevent_initial_call=True,
)
def apply(applied: int | None, restored: int | None, search: str, *fields: Any) -> Any:
    if not (applied or restored):
        return no_update
    typed = map(form_values, fields[::2], fields[1::2])
    usual: Any = {}, fault_choices.starting_periods(View.of(search).dataset), {}
    model, periods, locus = typed if ctx.triggered_id == "fault-apply" else usual
    try:
        settings: dict[str, Any] = {
            "periods": PeriodSettings.from_values(periods),
            "locus": LocusSettings.from_values(locus),
        }
        if fields[0]:  # a saved model has no form
            settings["model"] = ModelSettings.from_values(model)
    except InputError as error:
        return widgets.problem(str(error))
    fault_state.choose(search, lambda choices: replace(choices, **settings), always=True)
    return None
