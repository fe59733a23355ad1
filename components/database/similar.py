"""Copying the reasoning of a similar alarm into the review form."""

from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Input, Output, callback, ctx, html, set_props

from analytics.rationalization import AlarmRecord
from analytics.rationalization.edits import texts_of
from analytics.rationalization.fields import FIELDS
from analytics.rationalization.similar import COPIED_FIELDS, similar_records
from analytics.wording import quoted
from components import widgets
from components.database.changes import telling_problems
from components.database.form import OPENED, Opened
from components.view import PAGE_SEARCH, View


def similar_alarms() -> Any:
    search = dmc.TextInput(
        id="similar-search",
        placeholder="Find another",
        debounce=200,
        size="xs",
        **{"aria-label": "Find an alarm to copy from"},
    )
    summary = html.Summary("Copy from a similar alarm", id="similar-open")
    body = widgets.stack(search, html.Div(id="similar"), html.Div(id="similar-message"))
    return html.Details([summary, body], className="part")


def _offer(record: AlarmRecord) -> Any:
    texts = texts_of(record)
    said = " · ".join(f"{FIELDS[n].label}: {quoted(texts[n])}" for n in COPIED_FIELDS if texts[n])
    about = html.Div([html.B(record.name), f" {record.description}", widgets.hint(said)])
    copy = widgets.button("Copy", {"copy-from": record.name}, spoken=f"Copy from {record.name}")
    return html.Div([about, copy], className="entry")


@callback(
    Output("similar", "children"),
    Input("similar-open", "n_clicks"),
    Input("similar-search", "value"),
    Input(OPENED, "data"),
    PAGE_SEARCH,
    prevent_initial_call=True,
)
def offer_similar(clicks: int | None, search: str | None, opened: Opened | None, page: str) -> Any:
    if not (opened and clicks):
        return None
    catalogue = View.of(page).plant.alarms.catalogue()
    record = catalogue.find(opened["alarm"])
    found = similar_records(catalogue, record, search or "") if record else []
    none = f"No other alarm{' of that name' if search else ''} has a cause or an action yet."
    set_props("similar-message", {"children": None})
    return [_offer(other) for other in found] or widgets.hint(none)


@callback(
    Output("similar-message", "children"),
    Input({"copy-from": ALL}, "n_clicks"),
    PAGE_SEARCH,
    prevent_initial_call=True,
)
@telling_problems
def copy_from_similar(clicks: list[int | None], page: str) -> Any:
    pressed: Any = ctx.triggered_id
    if not any(clicks):
        return None
    source = View.of(page).plant.alarms.get(pressed["copy-from"])
    for name, text in texts_of(source).items():
        if name in COPIED_FIELDS and text:
            set_props({"record": name}, {"value": text})
    return widgets.notice(f"Copied from {source.name}. Check it, and save.")
