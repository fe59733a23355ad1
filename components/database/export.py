"""The workbook of the alarm database, sent in pieces, since a large plant's is over 5 MB."""

import base64
from datetime import date
from typing import Any

from dash import Input, Output, State, callback, dcc, html, set_props

from analytics.errors import InputError
from components import widgets
from components.database.query import records_in_area
from components.job_view import JobView, Request
from components.page import call_script
from components.services import kept
from components.view import View
from reports.files import file_name
from usecases import database as tasks
from workspace.jobs import Job
from workspace.storage import new_id

_PIECE_BYTES = 3_000_000


def export_button() -> Any:
    return widgets.button("Export to XLSX", "records-export")


def export_progress() -> Any:
    stores = map(dcc.Store, ("export-wanted", "export-piece"))
    return html.Div([*stores, _exporting.layout()], className="contents")


def _job(view: View, _: Request) -> Job:
    records = records_in_area(view, view.plant.alarms.catalogue())
    return tasks.workbook_job(view.plant, view.query.get("area", ""), records)


def _ask_for_pieces(view: View, _: Request, receipt: str) -> None:
    name = file_name(f"Alarm database {view.query.get('area', '')} {date.today()}", "xlsx")
    wanted = {"receipt": receipt, "name": name, "offset": 0}
    set_props("export-wanted", {"data": {**wanted, "order": new_id()}})


_exporting = JobView("records-export", _job, _ask_for_pieces)


@callback(
    Input("records-export", "n_clicks"), State("page-search", "data"), prevent_initial_call=True
)
def start_export(clicks: int | None, search: str) -> None:
    if clicks:
        _exporting.start(View.of(search))


@callback(Output("export-piece", "data"), Input("export-wanted", "data"), prevent_initial_call=True)
def send_export_piece(wanted: dict[str, Any]) -> Any:
    try:
        workbook = kept(str(wanted["receipt"]))
    except InputError:
        gone = widgets.problem("The workbook is no longer in the cache. Export it again.")
        set_props("records-export-result", {"children": gone})
        return None
    stop = wanted["offset"] + _PIECE_BYTES
    piece = base64.b64encode(workbook[wanted["offset"] : stop]).decode()
    return {"wanted": wanted, "base64": piece, "next": stop if stop < len(workbook) else None}


call_script("receivePiece", Input("export-piece", "data"))
