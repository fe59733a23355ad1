"""The plant, dataset, period and area that every page obeys, and who is logged in."""

from datetime import datetime, timedelta
from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, State, callback, clientside_callback, html

from analytics.errors import InputError
from components import widgets
from components.identity import current_account
from components.page import call_script, navigate
from components.services import workspace
from components.view import View, root, time_in_url
from workspace.datasets import Dataset

_RECENT_DAYS = {"Last 24 hours": 1, "Last 7 days": 7, "Last 30 days": 30}


def plant_options() -> list[dict[str, str]]:
    return [{"value": plant.id, "label": plant.label} for plant in workspace().plants.all()]


def _picker(what: str, options: list[dict[str, str]], value: str | None, width: int) -> Any:
    return dmc.Select(
        id=f"header-{what}",
        label=what.capitalize(),
        data=options,
        value=value,
        placeholder="None",
        allowDeselect=False,
        comboboxProps={"width": max(width, 260), "position": "bottom-start"},
        size="xs",
        w=width,
    )


def header_controls(path: str, view: View, datasets: list[Dataset]) -> list[Any]:
    chosen = next((d for d in datasets if d.id == view.query.get("dataset")), None)
    options = [{"value": dataset.id, "label": dataset.name} for dataset in datasets]
    pickers = [
        _picker("plant", plant_options(), view.query.get("plant"), 140),
        _picker("dataset", options, chosen.id if chosen else None, 180),
    ]
    if chosen is None:
        return pickers
    areas, area = chosen.log.get("areas", []), view.query.get("area")
    return [
        *pickers,
        _period(path, view),
        dmc.Select(
            id="header-area",
            label="Area",
            data=areas,
            value=area if area in areas else None,
            placeholder="All areas" if areas else "No areas here",
            disabled=not areas,
            clearable=True,
            clearButtonProps=widgets.clear_button("Area"),
            searchable=len(areas) > 10,
            size="xs",
            w=140,
        ),
        widgets.tag("Simulated data", attention=True) if chosen.simulated else None,
        None if chosen.clock.has_dates else widgets.tag("No dates: counted from 1970"),
    ]


def account_controls() -> list[Any]:
    if (account := current_account()) is None:
        return []
    who = [html.B(account.name), html.Span(account.role.word.capitalize(), className="hint")]
    way_out = dmc.Button("Log out", variant="default", size="xs", buttonProps={"type": "submit"})
    return [
        html.A(who, href=f"{root()}/account", title="Your account"),
        html.Form(way_out, action=f"{root()}/logout", method="post"),
    ]


def _period(path: str, view: View) -> html.Div:
    dataset, clock = view.dataset, view.dataset.clock
    first, end = clock.wall(dataset.first_ms), clock.wall(dataset.last_ms) + timedelta(minutes=1)
    whole = {"from": _minute(first), "to": _minute(end)}
    shown = {key: view.query.get(key, whole[key]) for key in whole}
    presets = [widgets.link("All", view.link(path, from_=None, to=None))] + [
        widgets.link(label, view.link(path, from_=_minute(end - timedelta(days)), to=None))
        for label, days in _RECENT_DAYS.items()
        if end - timedelta(days) > first + timedelta(minutes=1)
    ]
    fields = [
        widgets.time_field(f"header-{key}", label, shown[key])
        for key, label in (("from", "From"), ("to", "Up to"))
    ]
    narrowed = shown != whole
    label = " to ".join(shown.values()).replace("T", " ") + ("" if narrowed else " (all)")
    more: dict[str, Any] = {"className": "narrowed" if narrowed else "", "aria-haspopup": "dialog"}
    target = widgets.button(label, "header-period", **more)
    form = widgets.stack(
        widgets.row(*presets),
        widgets.row(*fields),
        html.Div(id="header-period-problem"),
        widgets.button("Show this period", "header-apply", primary=True),
    )
    popover = dmc.Popover(
        [dmc.PopoverTarget(target), dmc.PopoverDropdown(form)],
        position="bottom-start",
        shadow="md",
        trapFocus=True,
        returnFocus=True,
        withRoles=False,  # they would land on a box around the button
    )
    return html.Div([html.Label("Period", htmlFor="header-period"), popover], className="period")


def _minute(wall: datetime) -> str:
    return wall.isoformat(timespec="minutes")


@callback(
    Output("header-period-problem", "children"),
    Input("header-apply", "n_clicks"),
    State("header-from", "value"),
    State("header-to", "value"),
    State("url", "pathname"),
    State("url", "search"),
    prevent_initial_call=True,
)
def apply_period(_: int, first: str, before: str, path: str, search: str) -> Any:
    first, before = map(time_in_url, (first, before))
    view = View({**View.of(search).query, "from": first, "to": before})
    try:
        view.dataset.clock.period(first, before)
    except InputError as error:
        return widgets.problem(str(error))
    navigate(view.link(path.removeprefix(root()) or "/", **view.query))
    return None


call_script("choosePlant", Input("header-plant", "value"))
call_script("chooseDataset", Input("header-dataset", "value"))
clientside_callback(
    "area => alarmwise.select({area})", Input("header-area", "value"), prevent_initial_call=True
)
