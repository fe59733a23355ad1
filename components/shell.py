"""The frame around every page, and the choice of page from the URL."""

from collections.abc import Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, dcc, html, remount

from components import widgets
from components.header import header_controls
from components.page import Page
from components.services import workspace
from components.view import View
from workspace.jobs import explain

INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title><link rel="icon" href="/assets/icon.svg">{%css%}</head>
<body>{%app_entry%}<footer>{%config%}{%scripts%}{%renderer%}</footer></body>
</html>"""
_THEME = {
    "primaryShade": 8,
    "defaultRadius": "sm",
    "fontFamily": "'Segoe UI', Arial, sans-serif",
}


def install(app: Dash, pages: Sequence[Page]) -> None:
    app.layout = _frame()
    app.clientside_callback(
        "(path, search, order, before) => alarmwise.route(order, before)",
        Output("route", "data"),
        Input("url", "pathname"),
        Input("url", "search"),
        Input("navigation-order", "data"),
        State("route", "data"),
    )
    app.clientside_callback("shown => alarmwise.arrived(shown)", Input("shown", "data"))

    @app.callback(
        Output("navigation", "children"),
        Output("header", "children"),
        Output("page", "children"),
        Output("shown", "data"),
        Input("route", "data"),
        prevent_initial_call=True,
    )
    def show(route: dict[str, str]) -> tuple[Any, ...]:
        return _show(pages, route["path"], View.of(route["search"]))


def _frame() -> Any:
    brand = html.Div([html.Img(src="/assets/icon.svg", alt=""), "Alarmwise"], className="brand")
    theme = dmc.ColorSchemeToggle(
        id="theme",
        lightIcon=html.Span(className="theme-icon"),
        darkIcon=html.Span(className="theme-icon"),
        variant="default",
        size="md",
        **{"aria-label": "Switch between light and dark"},
    )
    return dmc.MantineProvider(
        [
            dcc.Location("url", refresh=False),
            dcc.Store("navigation-order"),
            dcc.Store("route"),
            dcc.Store("shown"),
            html.Aside([brand, html.Nav(id="navigation")], className="side"),
            html.Header([html.Div(id="header"), theme], className="top"),
            html.Main(id="page"),
        ],
        theme=_THEME,
        defaultColorScheme="auto",
    )


def _show(pages: Sequence[Page], path: str, view: View) -> tuple[Any, ...]:
    datasets = workspace().datasets.all()
    if datasets and "dataset" not in view.query:
        view = View({**view.query, "dataset": datasets[0].id})
    page = next((page for page in pages if page.path == path), None)
    to_data = widgets.link("Go to the Data page", view.link("/data"))
    if page is None:
        body = [widgets.heading("No such page"), widgets.link("Go to the Overview", view.link("/"))]
    elif page.needs and not datasets:
        body = [widgets.heading(page.title), widgets.notice("There is no data yet.", to_data)]
    else:
        try:
            if page.needs and page.needs != "any":
                view.dataset.facts(page.needs)
            body = page.layout(view)
        except Exception as error:
            body = [widgets.heading(page.title), widgets.problem(explain(error), to_data)]
    links = [
        widgets.link(other.title, view.link(other.path), "current" if other is page else "")
        for other in pages
    ]
    return (
        links,
        remount(widgets.row(*header_controls(path, view, datasets))),
        remount(widgets.stack(*body, dcc.Store("page-search", data=view.search))),
        {"title": page.title if page else "No such page", "dataset": view.query.get("dataset")},
    )
