"""The table of plants, with adding, renaming and deleting."""

from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Input, Output, State, callback, ctx, dcc, html, no_update

from analytics.errors import InputError
from analytics.wording import counted, quoted
from components import widgets
from components.page import navigate
from components.services import workspace
from components.view import PAGE_SEARCH, View
from workspace.jobs import explain
from workspace.plant import Plant

_DATA = "/data"


def plant_table() -> Any:
    def cells(plant: Plant) -> list[Any]:
        name = widgets.link(plant.label, View({}).link(_DATA, plant=plant.id))
        orders = [
            widgets.button(
                order,
                {"plant-order": order, "plant": plant.id},
                spoken=f"{order} the plant {plant.label}",
            )
            for order in ("Rename", "Delete")
        ]
        return [
            widgets.row(name, widgets.tag("Simulated") if plant.is_demo else None),
            *(f"{count:,}" for count in _counts(plant)),
            html.Div(orders, className="row end"),
        ]

    plants, header = workspace().plants.all(), ("Name", "Datasets", "Records", "Decisions", "")
    table = widgets.table(header, map(cells, plants), numbers=[1, 2, 3]) if plants else None
    dialog = dmc.Modal(id="plant-dialog", closeButtonProps={"aria-label": "Close"})
    return html.Div([table, dcc.Store("plant-order"), dialog])


def add_plant_button() -> Any:
    order = {"plant-order": "Add", "plant": ""}
    return widgets.button("Add a plant", order, disabled=not workspace().plants.are_all_visible)


def _counts(plant: Plant) -> tuple[int, int, int]:
    return len(plant.datasets()), len(plant.alarms.catalogue()), len(plant.decisions.all())


def _what_goes(plant: Plant) -> str:
    datasets, records, decisions = map(counted, _counts(plant), ("dataset", "record", "decision"))
    return (
        f"Its {datasets}, {records} and {decisions} go for good, with its history, policy and"
        " libraries. Only a backup can bring them back. Your own files are not touched."
    )


@callback(
    Output("plant-dialog", "opened"),
    Output("plant-dialog", "title"),
    Output("plant-dialog", "children"),
    Output("plant-order", "data"),
    Input({"plant-order": ALL, "plant": ALL}, "n_clicks"),
    prevent_initial_call=True,
)
def ask_before_order(clicks: list[int | None]) -> Any:
    order: Any = ctx.triggered_id
    if not any(clicks):
        return no_update
    verb = order["plant-order"]
    try:
        plant = None if verb == "Add" else workspace().plants.get(order["plant"])
    except InputError as error:
        return True, verb, widgets.problem(str(error)), None
    deleting = verb == "Delete"
    name = dmc.TextInput(
        id="plant-name",
        label="Type its name to go on" if deleting else "Name",
        value=plant.name if plant and not deleting else "",
        **{"data-autofocus": True},
    )
    body = widgets.stack(
        _what_goes(plant) if plant and deleting else None,
        name,
        html.Div(id="plant-problem"),
        widgets.row(
            widgets.button(verb, "plant-confirm", True, color="red" if deleting else "blue")
        ),
    )
    return True, f"{verb} {f'the plant {quoted(plant.label)}' if plant else 'a plant'}", body, order


@callback(
    Output("plant-problem", "children"),
    Input("plant-confirm", "n_clicks"),
    Input("plant-name", "n_submit"),
    State("plant-name", "value"),
    State("plant-order", "data"),
    PAGE_SEARCH,
    prevent_initial_call=True,
)
def carry_out_order(clicks: int, enters: int, name: str, order: dict[str, str], search: str) -> Any:
    if not (clicks or enters):
        return None
    view, plants = View.of(search), workspace().plants
    try:
        if order["plant-order"] == "Add":
            view = View({"plant": plants.add(name).id})
        elif order["plant-order"] == "Rename":
            plants.rename(plants.get(order["plant"]), name)
        else:
            plant = plants.get(order["plant"])
            if name.casefold().split() != plant.label.casefold().split():
                raise InputError(f"Nothing was deleted. Its name is {quoted(plant.label, 120)}.")
            workspace().delete_plant(plant)
            view = View({}) if view.query.get("plant") == plant.id else view
    except (InputError, OSError) as error:
        return widgets.problem(explain(error))
    navigate(view.link(_DATA))
    return None
