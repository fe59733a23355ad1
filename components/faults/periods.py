"""The abnormal periods, and all about the selected one."""

from typing import Any

from dash import Input, Output, State, callback, ctx, dcc, html, no_update

from analytics.errors import InputError
from analytics.faults.naming import span_to_save
from analytics.faults.study import FaultStudy
from analytics.wording import duration, listed, percent
from components import grids, widgets
from components.faults import state
from components.faults.diagnosis import diagnosing
from components.faults.library import REVISION, name_field, save_range
from components.faults.state import KEY, ON_SELECTED, SEARCH
from components.view import View


def _row_id(study: FaultStudy, place: int) -> str:
    """As the URL has it."""
    return study.found.clock.wall(study.spans_ms[place, 0]).isoformat()


def _row(study: FaultStudy, place: int) -> dict[str, Any]:
    period = study.found.periods[place]
    row = {
        "id": _row_id(study, place),
        "number": place + 1,
        "start": study.found.clock.text(study.spans_ms[place, 0]),
        "lasts": study.lasts_s(place),
        "peak": round(period.peak, 1),
        "signals": ", ".join(period.signals),
    }
    if own := study.alarms.get(period):
        row |= {"first": own.first_alarm, "lead": own.raised_lead_s, "for": own.activations}
    return row


def periods_cards(study: FaultStudy) -> list[Any]:
    if not (count := len(study.found.periods)):
        return []
    rows = [_row(study, place) for place in sorted(study.by_weight[: grids.MOST_ROWS])]
    columns = [
        grids.number("number", "No.", 64),
        grids.text("start", "Start", 150),
        grids.number("lasts", "Lasts", 88, "duration"),
        grids.number("peak", "Peak (× limit)", 128),
        grids.text("signals", "Points at"),
    ]
    about = "Choose one with a click or the space bar."
    if study.comparison:
        columns += [
            grids.text("first", "First logged alarm", 155),
            grids.number("lead", "Earlier by (s)", 122),
            grids.number("for", "Stands for", 108),
        ]
        about += (
            " Earlier by: this alarm's lead over the first logged one; negative is later."
            " Stands for: the logged activations in the period."
        )
    if len(rows) < count:
        about += f" Listed: the {len(rows):,} gravest of {count:,}."
    saving = [
        name_field("fault-period-name", "Name of the fault"),
        widgets.button(
            "Save the period", "fault-period-save", spoken="Save the period to the library"
        ),
    ]
    return [
        widgets.card(
            "Abnormal periods",
            grids.grid("fault-periods", columns, rows, 7, grids.ONE_ROW, getRowId="params.data.id"),
            about=about,
            actions=grids.download_button("fault-periods"),
        ),
        html.Section(
            [
                html.Div(
                    [html.Div(id="fault-focus"), html.Div(saving, className="row bottom")],
                    className="card-top",
                ),
                html.Div(id="fault-period-message"),
                diagnosing.layout(),
                dcc.Store("fault-row"),
            ],
            className="card",
        ),
    ]


@callback(
    Output("fault-focus", "children"),
    Output("fault-row", "data"),
    ON_SELECTED,
    Input("fault-focus", "id"),
    REVISION,
    KEY,
    SEARCH,
)
def show_period(at: Any, _: str, __: str, key: str, search: str) -> Any:
    try:
        study = state.study_of(key)
    except InputError as error:
        return widgets.problem(str(error)), no_update
    if (place := state.selected_place(study, at)) is None:
        return no_update
    diagnosing.start(View.of(search), key=key, place=place)
    period, start = study.found.periods[place], study.found.clock.text(study.spans_ms[place, 0])
    shares = [f"{n} ({percent(s)})" for n, s in zip(period.signals, period.shares, strict=True)]
    own = study.alarms.get(period)
    focus = [
        html.H2(f"Period {place + 1:,}: {duration(study.lasts_s(place))} from {start}"),
        html.P(f"The blame falls on {listed(shares)}. {own.summary if own else ''}"),
    ]
    return focus, _row_id(study, place)


@callback(
    Output("fault-period-message", "children"),
    Input("fault-period-save", "n_clicks"),
    ON_SELECTED,
    State("fault-period-name", "value"),
    KEY,
    SEARCH,
    prevent_initial_call=True,
)
def save_period(clicks: int | None, at: Any, name: str | None, key: str, search: str) -> Any:
    if not clicks or ctx.triggered_id != "fault-period-save":
        return None  # what was said of another period no longer holds
    view = View.of(search)
    try:
        study = state.study_of(key)
        place, window = (
            state.selected_place(study, at),
            state.choices(view).locus.window,
        )
        return save_range(view, study, name, span_to_save(study, place or 0, window))
    except InputError as error:
        return widgets.problem(str(error))
