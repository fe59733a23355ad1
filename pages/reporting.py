"""Reports: the alarm report, the weekly or monthly KPIs, and the operators' response sheets."""

from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Input, Output, State, callback, clientside_callback, ctx, html, set_props

from analytics.errors import InputError
from components import widgets
from components.job_view import JobView
from components.page import Page
from components.reporting import download
from components.reporting.kpi_trend import kpi_trend
from components.services import workspace
from components.shell.header import plant_options
from components.view import View
from reports.choices import SECTIONS
from reports.content import LONGEST_SITE_NAME
from usecases import reporting as tasks
from workspace.jobs import Job

_SEARCH, _SITE = State("page-search", "data"), State("site-name", "value")
_EVERY = {"week": "Weekly", "month": "Monthly"}
_LAST = {"1": "The last full one", **{str(n): f"The last {n} full ones" for n in (3, 6, 12, 52)}}


def layout(view: View) -> list[Any]:
    return [
        widgets.heading("Reports"),
        _site(view),
        html.Div([_alarm_report(view), _response_sheets(view)], className="columns report-cards"),
        _kpi_report(view),
    ]


def _buttons(report: str, title: str, *kinds: str, disabled: bool = False) -> Any:
    buttons = [
        widgets.button(
            kind.upper(),
            {report: kind},
            primary=kind == "pdf",
            spoken=f"{title} as {kind.upper()}",
            disabled=disabled,
        )
        for kind in kinds
    ]
    return widgets.row(widgets.hint("Download as"), *buttons)


def _site(view: View) -> Any:
    name = dmc.TextInput(
        id="site-name",
        label="Plant name",
        value=view.plant.name,
        placeholder="For the title of every report",
        inputProps={"maxLength": LONGEST_SITE_NAME},
        debounce=True,  # or Enter can overtake the last letters
        size="xs",
        w=340,
    )
    saved = html.Div(id="site-saved", role="status")
    return html.Div([name, widgets.button("Save name", "site-save"), saved], className="row bottom")


def _kpi_report(view: View) -> Any:
    title = "KPI report"
    if not view.dataset.log:
        return widgets.card(title, about="It needs an alarm log, which this dataset lacks.")
    every = every if (every := view.query.get("every", "")) in _EVERY else "week"
    last = last if (last := view.query.get("last")) in _LAST else None
    choices = [
        widgets.select("kpi-every", "Report", _EVERY, every, w=120),
        widgets.select("kpi-last", "Periods", _LAST, last, "All, partial ones too", w=200),
    ]
    return widgets.card(
        title,
        html.Div(choices, className="row bottom"),
        _writing_kpis.layout(),
        _measuring.layout(view, every=every, last=last),
        about="By area, with trends over the weeks or months. A scheduler can write it too.",
        actions=_buttons("kpi-file", title, "pdf", "html", "xlsx", "csv"),
    )


def _alarm_report(view: View) -> Any:
    title, asked = "Alarm report", view.query.get("sections", "").split()
    boxes = [dmc.Checkbox(value=name, label=words, size="xs") for name, words in SECTIONS.items()]
    return widgets.card(
        title,
        dmc.CheckboxGroup(
            html.Div(boxes, className="report-sections"),
            id="report-sections",
            label="Sections",
            value=[name for name in SECTIONS if name in asked] or list(SECTIONS),
            size="xs",
        ),
        widgets.hint(
            "A section with nothing to say is left out. Filter designs, segments and faults come"
            " from your work on their pages. XLSX and CSV list every change, with no sections."
        ),
        _buttons("alarm-file", title, "pdf", "html", "xlsx", "csv"),
        _writing_report.layout(),
        about="For your manager or the review meeting: where the system stands, and the plan"
        " with its gain and price, to be signed off. It covers the period and area above.",
    )


def _response_sheets(view: View) -> Any:
    title, sheets = "Response sheets", download.sheets_in(view)
    return widgets.card(
        title,
        html.Div(sheets.summary),
        widgets.link("Document alarms in the database", view.link("/alarm-database")),
        _buttons("sheets-file", title, "pdf", "html", disabled=not sheets.records),
        _writing_sheets.layout(),
        about="For operators: each alarm's action, time to respond, cause and consequence.",
    )


_measuring = JobView(
    "kpi-periods",
    lambda view, request: Job(tasks.kpis_by_period, (download.kpi_request(view, request),)),
    lambda _, __, study: kpi_trend(study),
)
_writing_kpis = JobView("kpi-report", download.kpi_job, download.send)
_writing_report = JobView("alarm-report", download.report_job, download.send)
_writing_sheets = JobView("response-sheets", download.sheets_job, download.send)


@callback(
    Output("site-saved", "children"),
    Input("site-save", "n_clicks"),
    Input("site-name", "n_submit"),
    _SITE,
    _SEARCH,
    prevent_initial_call=True,
)
def save_site_name(_: int, __: int, typed: str | None, search: str) -> Any:
    plant = View.of(search).plant
    try:
        workspace().plants.rename(plant, typed or "")
    except InputError as error:
        return widgets.problem(str(error))
    set_props("header-plant", {"data": plant_options()})
    return widgets.hint(
        "Saved for all its datasets." if plant.name else "Reports take the dataset's name."
    )


@callback(
    Input("kpi-every", "value"), Input("kpi-last", "value"), _SEARCH, prevent_initial_call=True
)
def show_periodic_kpis(every: str, last: str | None, search: str) -> None:
    _writing_kpis.clear()
    _measuring.start(View.of(search), every=every, last=last)


def _pressed_kind() -> str:
    pressed: Any = ctx.triggered_id
    return str(*pressed.values())


@callback(
    Input({"kpi-file": ALL}, "n_clicks"),
    State("kpi-every", "value"),
    State("kpi-last", "value"),
    _SITE,
    _SEARCH,
    prevent_initial_call=True,
)
def download_kpi_report(
    clicks: list[int | None], every: str, last: str | None, site: str, search: str
) -> None:
    if any(clicks):
        _writing_kpis.start(
            View.of(search), kind=_pressed_kind(), every=every, last=last, site=site
        )


@callback(
    Input({"alarm-file": ALL}, "n_clicks"),
    State("report-sections", "value"),
    _SITE,
    _SEARCH,
    prevent_initial_call=True,
)
def download_alarm_report(
    clicks: list[int | None], sections: list[str], site: str, search: str
) -> None:
    if any(clicks):
        _writing_report.start(View.of(search), kind=_pressed_kind(), sections=sections, site=site)


@callback(Input({"sheets-file": ALL}, "n_clicks"), _SITE, _SEARCH, prevent_initial_call=True)
def download_response_sheets(clicks: list[int | None], site: str, search: str) -> None:
    if any(clicks):
        _writing_sheets.start(View.of(search), kind=_pressed_kind(), site=site)


clientside_callback(
    "(chosen, every, last) => alarmwise.remember({sections: chosen.join(' '), every, last})",
    Input("report-sections", "value"),
    Input("kpi-every", "value", allow_optional=True),
    Input("kpi-last", "value", allow_optional=True),
    prevent_initial_call=True,
)

PAGE: Page = Page(
    "/reports",
    "Reports",
    layout,
    needs="any",
    answers="What can be handed to a manager, or to the operators?",
)
