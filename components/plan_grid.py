"""A plan's rows, on which people accept, edit and reject."""

from typing import Any

from analytics.plan import Plan, Recommendation
from analytics.plan.changes import Refilter
from analytics.plan.decisions import checked_delays, editable_values
from analytics.plan.recommendation import Decision, Verdict
from components import grids
from components.view import View

GRID_ID = "plan-grid"
_PROSE: grids.Column = {
    "wrapText": True,
    "autoHeight": True,
    "cellClass": "prose",
    "tooltipField": None,
}
_DELAY: grids.Column = {
    "editable": {"function": "params.data[params.colDef.field] !== null"},
    "cellEditor": "agNumberCellEditor",
    "cellClassRules": {"editable": "params.value !== null"},
    "filter": False,
    "wrapHeaderText": True,
}


def plan_grid(view: View, plan: Plan, has_returns: bool) -> Any:
    delays = [("on", "On-delay (s)"), ("off", "Off-delay (s)")]
    if not has_returns:
        delays = [("off", "Window (s)")]
    columns = [
        grids.link("alarm", "Alarm", 130, cellRendererParams={"below": "description"}, **_PROSE),
        grids.text("status", "Status", 128, cellRenderer="Decide", **_PROSE),
        grids.text("change", "Change and why", cellRenderer="Titled", **_PROSE)
        | {"cellRendererParams": {"below": "reason"}, "flex": 5},
        *(grids.number(field, header, 76, **_DELAY) for field, header in delays),
        grids.number("removed", "Gain", 112, cellRenderer="Gain", **_PROSE),
        grids.text("price", "Price", cellRenderer="Cautioned", **_PROSE) | {"flex": 6},
        *({"field": field, "hide": True} for field in ("before", "after", "reason", "cautions")),
    ]
    return grids.grid(
        GRID_ID,
        columns,
        [_row(view, row) for row in plan.recommendations],
        options={
            "rowSelection": {"mode": "multiRow", "selectAll": "filtered"},
            "selectionColumnDef": {"width": 42},
            "singleClickEdit": True,
            "stopEditingWhenCellsLoseFocus": True,
            "headerHeight": 44,
        },
        getRowId="params.data.id",
        rowClassRules={"out": "!params.data.counts && params.data.status !== 'Review'"},
        style={"height": min(560, 50 + 112 * len(plan.recommendations))},
    )


def _row(view: View, row: Recommendation) -> dict[str, Any]:
    *on, off = editable_values(row.change) or (None,)
    return {
        "id": f"{row.kind} {row.alarm.name}",
        "kind": row.kind,
        "alarm": row.alarm.name,
        "description": row.alarm.description,
        "link": _link(view, row),
        "status": row.standing,
        "decided": bool(row.verdict or row.edited),
        "counts": row.in_plan,
        "change": f"{row.change}{' (set by hand)' if row.edited else ''}",
        "reason": row.reason,
        "on": on[0] if on else None,
        "off": off,
        "delays": len(editable_values(row.change)),
        "before": row.before,
        "after": row.after,
        "removed": row.before - row.after,
        "price": row.price_text,
        "cautions": row.cautions,
        "objected": bool(row.objections),
    }


def _link(view: View, row: Recommendation) -> str:
    if row.action == "suppress":
        return view.link("/floods")
    if isinstance(row.change, Refilter):
        return view.link("/filter-design", signal=row.change.signal)
    if not view.dataset.log:
        return view.link("/filter-design", signal=row.alarm.tag)
    return view.link("/bad-actors", alarm=row.alarm.name)


def decision_on(row: dict[str, Any], verdict: Verdict | None) -> Decision:
    """Keeps the row's delays as they stand in the grid."""
    delays = [row["on"], row["off"]][2 - row["delays"] :]
    return Decision(row["alarm"], row["kind"], verdict, checked_delays(delays))


def undoing(row: dict[str, Any]) -> Decision:
    return Decision(row["alarm"], row["kind"], None)
