"""Importing a list into the alarm database, or auditing it: the differences come first."""

from collections import Counter
from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, State, callback, dcc, html, no_update

from analytics.errors import InputError
from analytics.rationalization import differences
from analytics.rationalization.differences import CHANGED, HELD, NEW, Comparison, compare
from analytics.rationalization.fields import FIELDS
from analytics.rationalization.lists import Sheet, columns_of
from analytics.wording import counted
from components import grids, widgets
from components.data.drop_zone import drop_zone
from components.database.changes import reason_input, signed, telling_problems
from components.database.list_choices import CHOICES, choices_form, corrected
from components.database.query import PATH
from components.downloads import hand_over
from components.job_view import JobView, Request
from components.services import own_context, workspace
from components.view import View
from reports.spreadsheets import csv_of
from usecases import database as tasks
from workspace.jobs import Job

_MOST_ROWS, _LONGEST_CELL = 1000, 300
_MEANINGS = {
    differences.CLASH: "changed both here and in the file since the export",
    differences.EDITED_SINCE: "changed here since the export, and not in the file",
    differences.UNAPPROVED: "at odds with an approved record",
}


def import_tab() -> list[Any]:
    return [
        drop_zone(
            "Drop an edited export or a configuration list here, or click to choose it",
            "CSV or XLSX, a row an alarm. You see the differences before any is applied.",
        ),
        dcc.Store("preview-request"),  # the Data page's callback on "uploaded" fails without it
        html.Div(id="list-message"),
        _comparing.layout(),
    ]


def _compared(sheet: Sheet, request: Request) -> Comparison:
    columns = columns_of(sheet, request["column"])
    ranks = {word: rank for word, rank in request["priority"].items() if rank}
    return compare(sheet, columns, View.of(request["search"]).plant.alarms.catalogue(), ranks)


def _show(_: View, request: Request, sheet: Sheet) -> Any:
    discard = widgets.button("Discard", "list-discard")
    try:
        found = _compared(sheet, request)
    except InputError as error:
        return widgets.stack(
            widgets.problem(str(error), discard), choices_form(sheet, request, True)
        )
    kinds = Counter(difference.kind for difference in found.differences)
    held = sum(kinds[kind] for kind in HELD)
    why = ", or ".join(_MEANINGS[kind] for kind in HELD if kinds[kind])
    overwrite = dmc.Checkbox(
        id="list-overwrite", label=f"Also overwrite the {counted(held, 'value')} {why}", size="xs"
    )
    actions = [
        reason_input("list-reason", f"Import of {sheet.file_name}"),
        widgets.button("Apply", "list-apply", primary=True),
    ]
    can_apply = kinds[NEW] + kinds[CHANGED] + held > 0
    differing = widgets.card(
        "Differences",
        _grid(found),
        html.Div(overwrite, hidden=not held),
        html.Div([*(actions if can_apply else ()), discard], className="row bottom"),
        dcc.Store("list-digest", data=found.digest),
        about=f"The first {_MOST_ROWS:,} are listed." if kinds.total() > _MOST_ROWS else None,
        actions=widgets.button("Download CSV", "list-download", spoken="Download the differences"),
    )
    return widgets.stack(
        widgets.lead(_summary(sheet, kinds, len(found.bad_rows))),
        _bad_rows(found),
        differing if kinds else widgets.row(discard),
        choices_form(sheet, request, opened=not sheet.is_export),
    )


_comparing = JobView(
    "list", lambda _, request: Job(tasks.uploaded_sheet, (request["upload"],)), _show
)
_REQUEST = State(_comparing.request_id, "data")


def _summary(sheet: Sheet, kinds: Counter[str], bad_rows: int) -> str:
    parts = [
        (kinds[NEW], "new alarm", ""),
        (kinds[CHANGED], "changed value", ""),
        *((kinds[kind], "value", f" {meaning}") for kind, meaning in _MEANINGS.items()),
        (kinds[differences.MISSING], "approved alarm", " missing from the list"),
        (kinds[differences.STILL_THERE], "removed alarm", " still in the list"),
        (bad_rows, "bad row", ""),
    ]
    found = "; ".join(counted(count, noun) + rest for count, noun, rest in parts if count)
    rows = counted(len(sheet.row_numbers) + len(sheet.broken_rows), "row")
    return f"{sheet.file_name}, {rows}: {found or 'no difference from the database'}."


def _rows(found: Comparison) -> list[tuple[Any, ...]]:
    """What needs a person's eye comes first."""
    ranked = sorted(found.differences, key=lambda own: (own.kind == NEW, own.kind == CHANGED))
    return [
        (own.kind, own.alarm, field.label, field.text(own.stored), field.text(own.listed), own.row)
        if (field := FIELDS.get(own.field))
        else (own.kind, own.alarm, "", "", own.listed, own.row)
        for own in ranked
    ]


def _grid(found: Comparison) -> Any:
    columns = [
        grids.text("kind", "Finding", 180),
        grids.text("alarm", "Alarm"),
        grids.text("field", "Field", 130),
        grids.text("stored", "In the database", flex=2),
        grids.text("listed", "In the file", flex=2),
        grids.number("row", "Row", 80),
    ]
    columns[0]["cellClassRules"] = {"caution": f"!{[NEW, CHANGED]}.includes(params.value)"}
    rows = [
        {
            c["field"]: v[:_LONGEST_CELL] if isinstance(v, str) else v
            for c, v in zip(columns, row, strict=True)
        }
        for row in _rows(found)[:_MOST_ROWS]
    ]
    return grids.grid("differences", columns, rows)


def _bad_rows(found: Comparison) -> Any:
    rows = [{"row": row, "why": why} for row, why in sorted(found.bad_rows.items())[:_MOST_ROWS]]
    columns = [grids.number("row", "Row", 80), grids.text("why", "What is wrong")]
    about = "These are left out. Mend them in the file, and drop it again."
    if len(rows) < len(found.bad_rows):
        about += f" The first {len(rows):,} are listed."
    grid, download = grids.grid("bad-rows", columns, rows, 5), grids.download_button("bad-rows")
    return widgets.card("Bad rows", grid, about=about, actions=download) if rows else None


@callback(
    Output("list-message", "children"),
    Input("uploaded", "data"),
    State("page-search", "data"),
    _REQUEST,
    prevent_initial_call=True,
)
def compare_upload(uploads: list[str], search: str, before: Request | None) -> Any:
    for upload in [*uploads[1:], *([before["upload"]] if before else [])]:
        workspace().uploads.discard(upload)
    _comparing.start(View.of(search), upload=uploads[0], column={}, priority={})
    return widgets.notice("Only the first file is read.") if uploads[1:] else None


@callback(Input(CHOICES, "value"), State(CHOICES, "id"), _REQUEST, prevent_initial_call=True)
def choose_list_columns(values: list[Any], ids: list[Any], request: Request | None) -> None:
    if request and ids and (chosen := corrected(_sheet(request), request, ids, values)) != request:
        _comparing.start(View.of(request["search"]), **chosen)


def _sheet(request: Request) -> Sheet:
    return own_context().result_of(tasks.uploaded_sheet, request["upload"])


@callback(
    Output("list-message", "children", allow_duplicate=True),
    Input("list-apply", "n_clicks"),
    State("list-overwrite", "checked"),
    State("list-reason", "value"),
    State("list-digest", "data"),
    _REQUEST,
    running=[(Output("list-apply", "loading"), True, False)],
    prevent_initial_call=True,
)
@telling_problems
def apply_list(clicks: int, overwrite: bool, why: str | None, shown: str, request: Request) -> Any:
    if not clicks:
        return no_update
    view, sheet = View.of(request["search"]), _sheet(request)
    alarms = view.plant.alarms
    catalogue = alarms.catalogue()
    found = _compared(sheet, request)
    if found.digest != shown:
        _comparing.start(view, **request)
        raise InputError("The database has changed meanwhile, so nothing was applied. Look again.")
    signature = signed((why or "").strip() or f"Import of {sheet.file_name}")
    changed = alarms.apply(found.changes(catalogue, bool(overwrite)), signature, "Import")
    discard_list(1, request)
    left = f" Left out: {counted(len(found.bad_rows), 'bad row')}." if found.bad_rows else ""
    return widgets.notice(
        f"{counted(changed, 'record')} added or changed.{left}",
        widgets.link("Review", view.link(PATH)),
        widgets.link("See or undo it in the history", view.link(PATH, show="history")),
    )


@callback(Input("list-discard", "n_clicks"), _REQUEST, prevent_initial_call=True)
def discard_list(clicks: int | None, request: Request | None) -> None:
    if clicks and request:
        workspace().uploads.discard(request["upload"])
        _comparing.clear()


@callback(Input("list-download", "n_clicks"), _REQUEST, prevent_initial_call=True)
def download_differences(clicks: int | None, request: Request) -> None:
    if clicks:
        header = ("Finding", "Alarm", "Field", "In the database", "In the file", "Row")
        rows = _rows(_compared(_sheet(request), request))
        hand_over("alarmwise-differences.csv", csv_of([header, *rows]))
