"""One value for many records."""

from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, State, callback, clientside_callback, html

from analytics.errors import InputError
from analytics.rationalization.edits import AS_DERIVED, bulk_changes
from analytics.rationalization.fields import FIELDS, cleaned
from analytics.wording import counted, quoted
from components import widgets
from components.database.changes import announce, reason_input, signed, telling_problems
from components.database.form import ALL_OPTIONS
from components.database.query import QUERY, Query


def bulk_edit() -> Any:
    labels = {name: field.label for name, field in FIELDS.items()}
    controls = [
        widgets.select("bulk-field", "Field", labels, None, w=150),
        dmc.Autocomplete(id="bulk-value", label="New value", filter=ALL_OPTIONS, size="xs", flex=1),
        reason_input("bulk-reason"),
        widgets.button("Change", "bulk-apply"),
    ]
    body = widgets.stack(
        widgets.hint("Tick rows above, or tick none to change all that are listed."),
        html.Div(controls, className="row bottom"),
        html.Div(id="bulk-message"),
    )
    return html.Details([html.Summary("Bulk edit"), body], className="part")


@callback(
    Output("bulk-value", "data"),
    Output("bulk-value", "value"),
    Input("bulk-field", "value"),
    prevent_initial_call=True,
)
def suggest_bulk_values(name: str | None) -> tuple[list[str], str]:
    choices = list(FIELDS[name].choices) if name in FIELDS else []
    return [*choices, AS_DERIVED] if name == "priority" else choices, ""


@callback(
    Output("bulk-message", "children"),
    Input("bulk-apply", "n_clicks"),
    State("bulk-field", "value"),
    State("bulk-value", "value"),
    State("bulk-reason", "value"),
    State("records", "selectedRows"),
    State("bulk-apply", "children"),
    *QUERY,
    running=[(Output("bulk-apply", "loading"), True, False)],
    prevent_initial_call=True,
)
@telling_problems
def edit_in_bulk(
    _: int, name: str, typed: str | None, why: str | None, ticked: Any, label: str, *asked: Any
) -> Any:
    query = Query.of(*asked)
    alarms = query.view.plant.alarms
    if ticked:
        records = [alarms.get(row["name"]) for row in ticked]
    elif name in FIELDS and not cleaned(typed or ""):
        raise InputError(
            "Give the new value. To clear a field, tick the rows in which to clear it."
        )
    else:
        records = [query.catalogue.records[place] for place in query.places().tolist()]
        if f"{len(records):,}" not in label.split():
            announce()
            raise InputError("The list has changed meanwhile. Check it, and try again.")
    changes = bulk_changes(records, name, typed or "", query.catalogue.matrix)
    changed = alarms.apply(changes, signed(why), "Bulk edit")
    announce()
    return widgets.notice(
        f"Changed {changed:,} of {counted(len(records), 'record')}: {FIELDS[name].label} is"
        f" {quoted(typed) if typed else 'blank'}. The History tab can undo it."
    )


clientside_callback(
    "(ticked, count) => alarmwise.bulkLabel(ticked, count)",
    Output("bulk-apply", "children"),
    Input("records", "selectedRows"),
    Input("records-count", "children"),
)
