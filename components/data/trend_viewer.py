"""One signal over time with the alarms of its tag, and how it is linked and resampled."""

from dataclasses import asdict
from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, State, callback, clientside_callback, ctx, html

from analytics.errors import InputError
from analytics.resampling import Resampling, longest_gap_ms, spread_times
from analytics.wording import counted
from components import figures, widgets
from components.settings_form import optional_number
from components.trends import charts as trend_charts
from components.undo import undoable
from components.view import View
from usecases import signals as trend_data

_SEARCH = State("page-search", "data")
_RULES = {"hold": "Hold the last value", "linear": "Straight line between values"}


def signal_picker(picker_id: str, view: View) -> Any:
    """Starts at the URL's signal, or the first."""
    labels = trend_data.signal_labels(view.plant, view.dataset, view.query.get("area"))
    wanted = view.query.get("signal")
    chosen = wanted if wanted in labels else next(iter(labels))
    return widgets.select(picker_id, "Signal", labels, chosen, w=320)


def trend_viewer(view: View) -> Any:
    dataset, rule = view.dataset, view.plant.saved.resampling(view.dataset.id)
    tags = (
        sorted({a.tag for a in trend_data.whole_log(view.plant, dataset).alarms})
        if dataset.log
        else []
    )
    linked = widgets.select(
        "viewer-link",
        "Alarms of the tag",
        {tag: tag for tag in tags},
        None,
        "None",
        disabled=not tags,
    )
    seconds = [
        dmc.NumberInput(
            id=f"resampling-{name}",
            label=label,
            value=value,
            placeholder="From the data",
            hideControls=True,
            size="xs",
        )
        for name, label, value in (
            ("step", "Step (s)", rule.step_s),
            ("gap", "Longest time without a value (s)", rule.longest_gap_s),
        )
    ]
    return widgets.stack(
        widgets.card(
            "Trends",
            widgets.row(signal_picker("viewer-signal", view), linked),
            figures.graph("viewer", None, 330),
            html.Div(id="viewer-about"),
            about="Drag across to zoom in, and double-click to see all. Peaks always show.",
        ),
        widgets.folded(
            "Resampling",
            widgets.hint(
                "Methods need evenly spaced samples. Even rows are used as they are; uneven ones,"
                " and those stored on change, are resampled. This holds for the whole dataset."
            ),
            html.Div(
                [
                    widgets.select("resampling-rule", "Rule", _RULES, rule.rule, "From the data"),
                    *seconds,
                    widgets.button("Save", "resampling-save"),
                ],
                className="row bottom",
            ),
            html.Div(id="resampling-message"),
        ),
    )


@callback(Output("viewer-link", "value"), Input("viewer-signal", "value"), _SEARCH)
def show_link(signal: str, search: str) -> str | None:
    view = View.of(search)
    return trend_data.links(view.plant, view.dataset).get(signal)


@callback(
    Output("viewer", "figure"),
    Output("viewer-about", "children"),
    Input("viewer-link", "value"),
    Input("viewer", "relayoutData"),
    Input("resampling-message", "children"),
    Input("viewer-signal", "value"),
    _SEARCH,
)
def draw(tag: str | None, zoom: dict[str, Any] | None, _: Any, name: str, search: str) -> Any:
    view = View.of(search)
    dataset = view.dataset
    causes = set(ctx.triggered_prop_ids.values())
    if causes == {"viewer-link"} and tag != (
        was := trend_data.links(view.plant, dataset).get(name)
    ):
        with undoable(view, f"Unlinked {name} from the alarms of {was}." if was else ""):
            view.plant.saved.put("link", tag or "", dataset.id, name)
    try:
        return _chart(view, name, zoom)
    except InputError as error:
        return figures.BLANK, widgets.problem(str(error))


def _chart(view: View, name: str, zoom: dict[str, Any] | None) -> tuple[figures.Figure, Any]:
    dataset, choice = view.dataset, trend_data.SignalChoice.of(view.plant, view.scope, name)
    samples = choice.samples(view.plant)
    [signal] = view.plant.trends(dataset.id, (name,)).signals
    clock, time_ms = dataset.clock, spread_times(signal.time_ms)
    whole_ms = int(samples.time_ms[0]), int(samples.time_ms[-1]) + 1
    view_ms = figures.zoomed_to(zoom, clock) or whole_ms
    gap_ms = longest_gap_ms(time_ms, choice.resampling)
    traces = [trend_charts.line(clock, time_ms, signal.values, view_ms, name, gap_ms=gap_ms)]
    log, alarms = trend_data.linked_alarms(view.plant, dataset, name)
    rows, labels = trend_charts.alarm_rows(log, alarms, view_ms, "y2") if log else ([], [])
    chart = trend_charts.above_rows(clock, view_ms, traces + rows, signal.unit or name, labels)
    found = signal.summary()
    about = f"{counted(int(found['count'] or 0), 'good value')} and {found['bad']:,} bad. "
    return chart, widgets.hint(
        about + (" ".join(samples.notes) or f"Evenly sampled, every {samples.step_s:g} s.")
    )


@callback(
    Output("resampling-message", "children"),
    Input("resampling-save", "n_clicks"),
    State("resampling-rule", "value"),
    State("resampling-step", "value"),
    State("resampling-gap", "value"),
    _SEARCH,
    prevent_initial_call=True,
)
def save_resampling(_: int, rule: Any, step_s: Any, gap_s: Any, search: str) -> Any:
    try:
        chosen = Resampling(
            rule=rule, step_s=optional_number(step_s), longest_gap_s=optional_number(gap_s)
        )
    except InputError as error:
        return widgets.problem(str(error))
    view = View.of(search)
    with undoable(view) as step:
        if view.plant.saved.resampling(view.dataset.id) not in (chosen, Resampling()):
            step.words = "Replaced the resampling."
        view.plant.saved.put("resampling", asdict(chosen), view.dataset.id)
    return widgets.hint("Saved.")


clientside_callback(
    "signal => alarmwise.select({signal})",
    Input("viewer-signal", "value"),
    prevent_initial_call=True,
)
