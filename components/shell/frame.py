"""The frame around every page, and the choice of page from the URL."""

from collections.abc import Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, dcc, html, remount

from analytics.errors import InputError
from components import widgets
from components.access.request_guard import allow_scripts
from components.downloads import DOWNLOAD_ID
from components.first_run import is_first_run
from components.page import Page
from components.services import workspace
from components.shell.glossary_dialog import glossary_dialog
from components.shell.header import account_controls, header_controls
from components.undo import undo_bar, undo_history
from components.view import SCOPE_KEYS, View
from workspace import storage
from workspace.jobs import explain

_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title>{%favicon%}{%css%}</head>
<body>{%app_entry%}
<div id="refusal" class="message problem" role="alert" hidden>
<span id="refusal-text"></span><button>Close</button>
</div>
<footer>{%config%}{%scripts%}{%renderer%}</footer></body>
</html>"""
_FIRST_RUN = "First run: Alarmwise is compiling its numerical code, so each page is slow once."
_THEME = {
    "primaryShade": 8,
    "defaultRadius": "sm",
    "fontFamily": "'Segoe UI', Arial, sans-serif",
}


class App(Dash):
    def interpolate_index(self, *args: Any, **parts: Any) -> Any:
        parts["favicon"] = f'<link rel="icon" href="{self.get_asset_url("icon.svg")}">'
        for name in ("scripts", "renderer"):
            parts[name] = allow_scripts(parts[name])
        return super().interpolate_index(*args, **parts)  # type: ignore[no-untyped-call]


def install(app: Dash, pages: Sequence[Page]) -> None:
    app.index_string = _INDEX
    app.layout = _frame(app.get_asset_url("icon.svg"))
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
        Output("account", "children"),
        Output("page", "children"),
        Output("shown", "data"),
        Input("route", "data"),
        prevent_initial_call=True,
    )
    def show(route: dict[str, str]) -> tuple[Any, ...]:
        return _show(pages, route["path"], View.of(route["search"]))


def _frame(icon_url: str) -> Any:
    brand = html.Div([html.Img(src=icon_url, alt=""), "Alarmwise"], className="brand")
    theme = dmc.ColorSchemeToggle(
        id="theme",
        lightIcon=html.Span(className="theme-icon"),
        darkIcon=html.Span(className="theme-icon"),
        variant="default",
        size="md",
        **{"aria-label": "Switch between light and dark"},
    )
    who = html.Div([html.Div(id="account", className="contents"), theme], className="row who")
    dialogs = widgets.stack(undo_history(), glossary_dialog())
    return dmc.MantineProvider(
        [
            dcc.Location("url", refresh=False),
            dcc.Store("navigation-order"),
            dcc.Store("route"),
            dcc.Store("shown"),
            dcc.Download(DOWNLOAD_ID),
            html.A("Skip to the content", href="#page", className="skip"),
            html.Aside([brand, html.Nav(id="navigation"), dialogs], className="side"),
            html.Header([html.Div(id="header"), who], className="top"),
            html.Main(id="page", tabIndex=-1),
            undo_bar(),
        ],
        theme=_THEME,
        defaultColorScheme="auto",
    )


def _show(pages: Sequence[Page], path: str, view: View) -> tuple[Any, ...]:
    view, lack = _chosen(view, path)
    datasets = view.plant.datasets() if "plant" in view.query else []
    page = next((page for page in pages if page.path == path), None)
    to_data = widgets.link("Go to the Data page", view.link("/data"))
    if page is None:
        body = [widgets.heading("No such page"), widgets.link("Go to the Overview", view.link("/"))]
    elif lack or (page.needs and not datasets):
        body = _lacking(page, lack or "This plant has no data yet.", to_data)
    else:
        try:
            body = _body(pages, page, view, to_data)
        except Exception as error:
            body = [widgets.heading(page.title), widgets.problem(explain(error), to_data)]
    if storage.is_disk_full(workspace().root):
        body = [widgets.problem(storage.DISK_FULL), *body]
    if is_first_run():
        body = [*body, html.P(_FIRST_RUN, className="hint first-run")]
    chosen = {key: view.query[key] for key in ("plant", "dataset") if key in view.query}
    return (
        [_navigation_link(other, view, other is page) for other in pages],
        remount(widgets.row(*header_controls(path, view, datasets))),
        account_controls(),
        remount(widgets.stack(*body, dcc.Store("page-search", data=view.search))),
        {"title": page.title if page else "No such page", "chosen": chosen},
    )


def _chosen(view: View, path: str) -> tuple[View, str | None]:
    """The view with its plant and dataset, or why it has no plant. The Data page needs none."""
    view = view.completed()
    try:
        return View({**view.query, "plant": view.plant.id}), None
    except InputError as error:
        bare = View({key: value for key, value in view.query.items() if key not in SCOPE_KEYS})
        return (bare.completed(), None) if path == "/data" else (bare, str(error))


def _body(pages: Sequence[Page], page: Page, view: View, to_data: Any) -> list[Any]:
    if page.needs and page.needs != "any":
        dataset = view.dataset
        try:
            dataset.facts(page.needs)
        except InputError as lack:
            fitting = (other for other in pages if other.needs in dataset.parts)
            ways = [
                html.Li([widgets.link(o.title, view.link(o.path)), f": {o.answers}"])
                for o in fitting
            ]
            others = widgets.card("With this dataset as it is", html.Ul(ways, className="notes"))
            return [*_lacking(page, str(lack), to_data), others]
    if page.needs and (fault := _fault_in_period(view)):
        everything = widgets.link("Show all of it", view.link(page.path, from_=None, to=None))
        return [widgets.heading(page.title), widgets.problem(fault, everything)]
    return list(page.layout(view))


def _lacking(page: Page, lack: str, to_data: Any) -> list[Any]:
    """Nothing has failed, so it gets no warning colour."""
    return [widgets.heading(page.title), widgets.lead(page.answers), widgets.notice(lack, to_data)]


def _fault_in_period(view: View) -> str | None:
    """Every job would fail on it, and trying again would not help."""
    dataset = view.dataset
    try:
        scope = view.scope
    except InputError as error:
        return str(error)
    is_late = scope.first_ms is not None and scope.first_ms > dataset.last_ms
    if is_late or (scope.last_ms is not None and scope.last_ms < dataset.first_ms):
        first, last = map(dataset.clock.text, (dataset.first_ms, dataset.last_ms))
        return f"The period lies outside the dataset, which runs from {first} to {last}."
    return None


def _navigation_link(page: Page, view: View, is_current: bool) -> html.A:
    """`assets/navigation.js` follows it without loading the app again."""
    current: dict[str, Any] = {"aria-current": "page" if is_current else "false"}
    return html.A(page.title, href=view.link(page.path), title=page.answers, **current)
