"""The grid of records. The server filters and sorts, and sends the rows that are in view."""

from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, callback, html

from analytics.rationalization.columns import NUMBER_TESTS, TEXT_TESTS
from analytics.rationalization.fields import FIELDS
from analytics.rationalization.summary import headline
from analytics.wording import counted
from components import grids, widgets
from components.database.query import (
    NOT_LOGGED,
    QUERY,
    SEVERAL,
    WHICH,
    Query,
    area_conditions,
    has_log,
)
from components.page import call_script
from components.view import View

_BLOCK_ROWS, _LONGEST_CELL = 100, 200


def _columns(with_activations: bool) -> list[grids.Column]:
    def text(name: str, width: int, header: str = "", **more: Any) -> grids.Column:
        tests = {"filterOptions": TEXT_TESTS, "maxNumConditions": 1}
        return grids.text(name, header or FIELDS[name].label, width, filterParams=tests, **more)

    def number(name: str, width: int, header: str = "", kind: str = "exact") -> grids.Column:
        tests = {"filterOptions": NUMBER_TESTS, "maxNumConditions": 1}
        return grids.number(name, header or FIELDS[name].label, width, kind, filterParams=tests)

    return [
        text("name", 150, "Alarm", pinned="left"),
        text("description", 240),
        *([number("activations", 112, "Activations", "count")] if with_activations else []),
        text("status", 106),
        text("priority", 90),
        text("derived", 92, "Derived"),
        text("flags", 126, "Flags", cellRenderer="Tags"),
        text("area", 120),
        text("alarm_class", 100),
        number("limit", 90),
        text("units", 80),
        number("deadband", 110),
        number("on_delay_s", 104, kind="duration"),
        number("off_delay_s", 104, kind="duration"),
        text("severity", 100),
        number("time_to_respond_s", 144, kind="duration"),
        *(text(name, 220) for name, field in FIELDS.items() if field.kind == "prose"),
    ]


def records_grid(view: View) -> list[Any]:
    search = dmc.TextInput(
        id="records-search",
        value=view.query.get("find", ""),
        placeholder="Find by name or description",
        debounce=200,
        size="xs",
        w=260,
        **{"aria-label": "Find an alarm"},
    )
    choices = [*WHICH, *((NOT_LOGGED, SEVERAL) if has_log(view) else ())]
    which = dmc.Select(
        id="records-which",
        data=["All records", *choices],
        value=which if (which := view.query.get("which")) in choices else "All records",
        allowDeselect=False,
        size="xs",
        w=160,
        **{"aria-label": "Which records to list"},
    )
    options: dict[str, Any] = {
        "rowSelection": {"mode": "multiRow", "headerCheckbox": False},
        "selectionColumnDef": {"pinned": "left", "width": 36},
        "cacheBlockSize": _BLOCK_ROWS,
        "maxBlocksInCache": 20,
        "maxConcurrentDatasourceRequests": 1,  # dash-ag-grid remembers only the last request
        "suppressMultiSort": True,
    }
    if area := view.query.get("in"):
        model = {"area": {"filterType": "text", "type": "equals", "filter": area}}
        options["initialState"] = {"filter": {"filterModel": model}}
    grid = grids.served_grid(
        "records",
        _columns(has_log(view)),
        6,
        options,
        getRowId="params.data.name",
        rowClassRules={"open": "isOpenRecord(params.data)"},
    )
    count = html.Span(id="records-count", className="hint", role="status")
    return [widgets.row(search, which, count), grid]


@callback(
    Output("records", "getRowsResponse"),
    Output("records-count", "children"),
    Output("records-headline", "children"),
    Input("records", "getRowsRequest"),
    *QUERY,
    prevent_initial_call=True,
)
def list_records(request: dict[str, Any], *asked: Any) -> tuple[Any, ...]:
    query = Query.of(*asked)
    catalogue, places = query.catalogue, query.places()
    first = max(int(request["startRow"]), 0)
    rows = []
    for place in places[first : first + _BLOCK_ROWS].tolist():
        record = catalogue.records[place]
        cells = {name: getattr(record, name) for name in FIELDS}
        flags = filter(
            None, [catalogue.flags(record), query.logged.flag(place) if query.logged else ""]
        )
        cells |= {"derived": catalogue.matrix.derived(record), "flags": ", ".join(flags)}
        row = {n: c[:_LONGEST_CELL] if isinstance(c, str) else c for n, c in cells.items()}
        count = query.logged.activations.cells[place].as_py() if query.logged else None
        rows.append({**row, "name": record.name, "activations": count})
    listed = f"{len(places):,} of {counted(len(catalogue), 'record')} listed."
    return (
        {"rowData": rows, "rowCount": len(places)},
        f"{listed} Click one to review it." if len(places) else listed,
        headline(catalogue, catalogue.where(area_conditions(query.view))),
    )


call_script("listRecordsAnew", Input("records-search", "value"), Input("records-which", "value"))
call_script("untickIfRefiltered", Input("records", "getRowsRequest"))
call_script("recordClicked", Input("records", "cellClicked"))
