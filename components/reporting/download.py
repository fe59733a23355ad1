"""The buttons that write a report, for any page."""

from typing import Any

from dash import ALL, Input, State, callback, ctx

from analytics.alarms.periods import EVERY
from analytics.errors import InputError
from components import widgets
from components.downloads import hand_over
from components.job_view import JobView, Request
from components.view import View
from reports import files
from reports.choices import SECTIONS, checked_sections
from reports.content import checked_site
from reports.response_sheets import Sheets
from usecases import reporting as tasks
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
    return _reporting.layout()


def report_job(view: View, request: Request) -> Job:
    """A request names the `kind` of file, and may name the `sections` and the `site`."""
    chosen = checked_sections(request.get("sections", SECTIONS))
    order = tasks.ReportRequest.of(view.plant, view.scope, chosen, _site(view, request))
    return Job(tasks.report_file, (order, _kind(request, files.FORMATS)), cached=False)


def kpi_request(view: View, request: Request) -> tasks.KpiRequest:
    last = str(request["last"] or "")
    if request["every"] not in EVERY or (last and not last.isdecimal()):
        raise InputError("Choose weeks or months, and how many.")
    return tasks.KpiRequest.of(
        view.plant, view.scope, request["every"], int(last) if last else None
    )


def kpi_job(view: View, request: Request) -> Job:
    heading = tasks.Heading.of(view.plant, view.dataset, _site(view, request))
    arguments = kpi_request(view, request), heading, _kind(request, files.FORMATS)
    return Job(tasks.kpi_file, arguments, cached=False)


def sheets_in(view: View) -> Sheets:
    return tasks.sheets_of(view.plant, view.scope.area)


def sheets_job(view: View, request: Request) -> Job:
    sheets = sheets_in(view)
    sheets.check()
    arguments = sheets, _site(view, request), view.scope.area, _kind(request, files.PRINTABLE)
    return Job(tasks.sheets_file, arguments, cached=False)


def _site(view: View, request: Request) -> str:
    return checked_site(str(request["site"] or "")) if "site" in request else view.plant.name


def _kind(request: Request, formats: tuple[str, ...]) -> str:
    if request["kind"] not in formats:
        raise InputError(f"This comes only as {', '.join(formats).upper()}.")
    return str(request["kind"])


def send(_: View, __: Request, file: tasks.Named) -> Any:
    """Hands the file to the browser, and shows its notes."""
    hand_over(file[0], file[1].content)
    return widgets.notice(" ".join(file[1].notes)) if file[1].notes else None


_reporting = JobView("report", report_job, send)


@callback(
    Input({"report": ALL}, "n_clicks"), State("page-search", "data"), prevent_initial_call=True
)
def write_report(clicks: list[int | None], search: str) -> None:
    pressed: Any = ctx.triggered_id
    if any(clicks):
        _reporting.start(View.of(search), kind=pressed["report"])
