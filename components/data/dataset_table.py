"""The table of datasets, with renaming and deleting."""

from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Input, Output, State, callback, ctx, dcc, html, no_update

from analytics.errors import InputError
from analytics.wording import quoted
from components import widgets
from components.page import navigate
from components.services import workspace
from components.view import View
from workspace.datasets import Dataset
from workspace.jobs import explain

_DATA = "/data"
_WHAT_GOES = (
    "Its labels, designs and settings go with it. The plant's decisions and alarm database stay,"
    " and your own files are not touched."
)


def dataset_table(datasets: list[Dataset]) -> Any:
    def cells(dataset: Dataset) -> list[Any]:
        name = widgets.link(
            dataset.name, View({}).link("/" if dataset.log else _DATA, dataset=dataset.id)
        )
        first, last = (dataset.clock.text(ms)[:10] for ms in (dataset.first_ms, dataset.last_ms))
        orders = [
            widgets.button(
                order,
                {"order": order, "dataset": dataset.id},
                spoken=f"{order} {dataset.name}",
            )
            for order in ("Rename", "Delete")
        ]
        return [
            widgets.row(name, widgets.tag("Simulated") if dataset.simulated else None),
            f"{first} to {last}",
            *(f"{dataset.log[key]:,}" if dataset.log else "–" for key in ("activations", "alarms")),
            f"{len(dataset.trends['signals']):,}" if dataset.trends else "–",
            html.Div(orders, className="row end"),
        ]

    header = ("Name", "Period", "Activations", "Alarms", "Signals", "")
    table = widgets.table(header, map(cells, datasets), numbers=[2, 3, 4])
    dialog = dmc.Modal(id="dataset-dialog", closeButtonProps={"aria-label": "Close"})
    return html.Div([table, dcc.Store("dataset-order"), dialog])


@callback(
    Output("dataset-dialog", "opened"),
    Output("dataset-dialog", "title"),
    Output("dataset-dialog", "children"),
    Output("dataset-order", "data"),
    Input({"order": ALL, "dataset": ALL}, "n_clicks"),
    prevent_initial_call=True,
)
def ask_before_order(clicks: list[int | None]) -> Any:
    order: Any = ctx.triggered_id
    if not any(clicks):
        return no_update
    try:
        name = workspace().datasets.get(order["dataset"]).name
    except InputError as error:
        return True, order["order"], widgets.problem(str(error)), None
    renaming = order["order"] == "Rename"
    body = widgets.stack(
        html.Div(dmc.TextInput(id="new-name", label="Name", value=name), hidden=not renaming),
        None if renaming else _WHAT_GOES,
        html.Div(id="order-problem"),
        widgets.row(
            widgets.button(
                order["order"], "order-confirm", True, color="blue" if renaming else "red"
            )
        ),
    )
    return True, f"{order['order']} {quoted(name)}", body, order


@callback(
    Output("order-problem", "children"),
    Input("order-confirm", "n_clicks"),
    Input("new-name", "n_submit"),
    State("new-name", "value"),
    State("dataset-order", "data"),
    State("url", "search"),
    prevent_initial_call=True,
)
def carry_out_order(clicks: int, enters: int, name: str, order: dict[str, str], search: str) -> Any:
    if not (clicks or enters):
        return None
    view = View.of(search)
    try:
        if order["order"] == "Rename":
            workspace().datasets.rename(order["dataset"], name)
        else:
            workspace().delete_dataset(order["dataset"])
            view = View({}) if view.query.get("dataset") == order["dataset"] else view
    except (InputError, OSError) as error:
        return widgets.problem(explain(error))
    navigate(view.link(_DATA))
    return None
