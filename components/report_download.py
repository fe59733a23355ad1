"""The buttons that write a report, for any page."""

from typing import Any

from dash import ALL, Input, State, callback, ctx, dcc, html, set_props

from components import report_tasks, widgets
from components.job_view import JobView, Request
from components.view import View
from workspace.jobs import Job

_LABELS = {
    "html": "Download report",
    "pdf": "Report as PDF",
    "xlsx": "Changes as XLSX",
    "csv": "Changes as CSV",
}


def report_button(kind: str = "html", primary: bool = False) -> Any:
    return widgets.button(_LABELS[kind], {"report": kind}, primary)


def report_progress() -> Any:
    """Once on each page that has a report button."""
    return html.Div([dcc.Download("report-file"), _reporting.layout()], className="contents")


def _job(view: View, request: Request) -> Job:
    return Job(report_tasks.report_file, (view.scope, request["kind"]), cached=False)


def _send(_: View, __: Request, file: tuple[str, bytes]) -> None:
    name, content = file
    set_props("report-file", {"data": dcc.send_bytes(content, name)})  # type: ignore[attr-defined,no-untyped-call]


_reporting = JobView("report", _job, _send)


@callback(
    Input({"report": ALL}, "n_clicks"), State("page-search", "data"), prevent_initial_call=True
)
def write_report(clicks: list[int | None], search: str) -> None:
    pressed: Any = ctx.triggered_id
    if any(clicks):
        _reporting.start(View.of(search), kind=pressed["report"])
