"""The table of datasets, with renaming, moving and deleting."""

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
_WHAT_MOVES = (
    "Its labels, designs and settings go with it. Decisions and the alarm database stay here, and"
    " those of the other plant then hold for it."
)


def _other_plants(dataset: Dataset) -> dict[str, str]:
    others = () if dataset.simulated else workspace().plants.real()
    return {plant.id: plant.label for plant in others if plant.id != dataset.plant}


def dataset_table(datasets: list[Dataset]) -> Any:
    """Above it stand those that are too damaged to say whose they are."""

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
            for order in ("Rename", "Move", "Delete")
            if order != "Move" or _other_plants(dataset)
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
    damaged = [
        widgets.problem(
            problem,
            widgets.button("Delete", {"order": "Delete", "dataset": own}, spoken=f"Delete {own}"),
        )
        for own, problem in _unlisted().items()
    ]
    shown = widgets.stack(*damaged, table if datasets else widgets.hint("There are none yet."))
    return html.Div([shown, dcc.Store("dataset-order"), dialog])


def _unlisted() -> dict[str, str]:
    return workspace().datasets.unlisted() if workspace().plants.are_all_visible else {}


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
        if order["dataset"] in _unlisted():
            name, others = f"datasets/{order['dataset']}", {}
        else:
            dataset = workspace().plants.dataset(order["dataset"])
            name, others = dataset.name, _other_plants(dataset)
    except InputError as error:
        return True, order["order"], widgets.problem(str(error)), None
    renaming, moving = order["order"] == "Rename", order["order"] == "Move"
    plant = widgets.select("new-plant", "To the plant", others, next(iter(others), None))
    body = widgets.stack(
        html.Div(dmc.TextInput(id="new-name", label="Name", value=name), hidden=not renaming),
        html.Div(plant, hidden=not moving),
        None if renaming else _WHAT_MOVES if moving else _WHAT_GOES,
        html.Div(id="order-problem"),
        widgets.row(
            widgets.button(
                order["order"], "order-confirm", True, color="blue" if renaming or moving else "red"
            )
        ),
    )
    return True, f"{order['order']} {quoted(name)}", body, order


@callback(
    Output("order-problem", "children"),
    Input("order-confirm", "n_clicks"),
    Input("new-name", "n_submit"),
    State("new-name", "value"),
    State("new-plant", "value"),
    State("dataset-order", "data"),
    State("url", "search"),
    prevent_initial_call=True,
)
def carry_out_order(
    clicks: int, enters: int, name: str, plant: str, order: dict[str, str], search: str
) -> Any:
    if not (clicks or enters):
        return None
    view = View.of(search)
    try:
        if order["order"] == "Rename":
            workspace().datasets.rename(workspace().plants.dataset(order["dataset"]).id, name)
        elif order["order"] == "Move":
            workspace().move_dataset(order["dataset"], workspace().plants.get(plant))
            view = View({"plant": plant, "dataset": order["dataset"]})
        else:
            workspace().delete_dataset(order["dataset"])
            if view.query.get("dataset") == order["dataset"]:
                view = View({"plant": view.query.get("plant", "")})
    except (InputError, OSError) as error:
        return widgets.problem(explain(error))
    navigate(view.link(_DATA))
    return None
