"""Grids that sort, filter and download."""

from typing import Any

import dash_ag_grid as dag
from dash import MATCH, Input, clientside_callback, html

from components import widgets

Column = dict[str, Any]
MOST_ROWS = 3000
ONE_ROW = {
    "rowSelection": {
        "mode": "singleRow",
        "checkboxes": False,
        "enableClickSelection": "enableSelection",
    }
}
"""The option by which a click or the space bar chooses one row."""
PROSE: Column = {"wrapText": True, "autoHeight": True, "cellClass": "prose", "tooltipField": None}
_UNITS_IN_DOWNLOADS = {"duration": "s", "percent": "fraction"}
_ROW_PX, _HEADER_PX = 30, 36


def text(field: str, header: str, width: int | None = None, **more: Any) -> Column:
    size = {"width": width} if width else {"flex": 1, "minWidth": 130}
    return {"field": field, "headerName": header, "tooltipField": field, **size, **more}


def number(field: str, header: str, width: int = 110, kind: str = "count", **more: Any) -> Column:
    """`kind` names a format in `assets/grids.js`."""
    return {
        "field": field,
        "headerName": header,
        "width": width,
        "type": "rightAligned",
        "filter": "agNumberColumnFilter",
        "valueFormatter": {"function": f"{kind}(params.value)"},
        "context": {"unit": _UNITS_IN_DOWNLOADS.get(kind)},
        **more,
    }


def link(field: str, header: str, width: int | None = None, **more: Any) -> Column:
    """The row's `link` is where it leads."""
    return text(field, header, width, cellRenderer="Link", **more)


def filled(columns: list[Column], rows: list[dict[str, Any]]) -> list[Column]:
    """Without those that are blank in every row, as where a log has no descriptions."""
    return [c for c in columns if any(row[c["field"]] not in ("", None) for row in rows)]


def grid(
    grid_id: str,
    columns: list[Column],
    rows: list[dict[str, Any]],
    shown_rows: int = 8,
    options: dict[str, Any] | None = None,
    **more: Any,
) -> html.Div:
    shown_rows = max(2, min(shown_rows, len(rows)))
    return _grid(grid_id, columns, shown_rows, options, rowData=rows, **more)


def served_grid(
    grid_id: str, columns: list[Column], shown_rows: int, options: dict[str, Any], **more: Any
) -> html.Div:
    """A callback answers its `getRowsRequest` with the rows in view, filtered and sorted."""
    return _grid(grid_id, columns, shown_rows, options, rowModelType="infinite", **more)


def _grid(
    grid_id: str,
    columns: list[Column],
    shown_rows: int,
    options: dict[str, Any] | None,
    **more: Any,
) -> html.Div:
    height = _HEADER_PX + _ROW_PX * shown_rows + 3
    keep = [f"keepGrid(params, '{grid_id}')"]
    table = dag.AgGrid(
        id=grid_id,
        eventListeners={
            "filterChanged": keep,
            "sortChanged": keep,
            **more.pop("eventListeners", {}),
        },
        columnDefs=columns,
        defaultColDef={
            "filter": True,
            "cellDataType": False,
            "suppressKeyboardEvent": {"function": "workCellByKey(params)"},
        },
        dashGridOptions={
            "rowHeight": _ROW_PX,
            "headerHeight": _HEADER_PX,
            "enableCellTextSelection": True,
            "enableBrowserTooltips": True,
            "animateRows": False,
            "tabToNextCell": {"function": "tabOutOfGrid(params)"},
            "tabToNextHeader": {"function": "tabOutOfGrid(params)"},
            "suppressContentVisibilityAuto": True,  # or a grid off screen prints blank
            **(options or {}),
        },
        **{"style": {"height": height}, **more},
    )
    return html.Div(table, className="grid")


def download_button(grid_id: str) -> Any:
    return widgets.button("Download CSV", {"download": grid_id})


clientside_callback(
    "clicks => alarmwise.downloadGrid(dash_clientside.callback_context.triggered_id, clicks)",
    Input({"download": MATCH}, "n_clicks"),
    prevent_initial_call=True,
)
