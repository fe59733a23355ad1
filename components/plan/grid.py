"""A plan's rows, on which people accept, edit, reject and mark as implemented."""

from datetime import date
from typing import Any

from analytics.plan import Plan, Recommendation
from analytics.plan.changes import Refilter, Repair, Timer
from analytics.plan.decisions import editable_values
from components import grids
from components.view import View
from usecases.decisions import Pick, decided_at, mark

GRID_ID = "plan-grid"
_ONLY_IN_DOWNLOADS = ("now", "before", "after", "reason", "cautions", "signature")
_IS_DELAY = "params.data.delays.includes(params.colDef.field)"
_IS_EDITABLE = "params.data.editable.includes(params.colDef.field)"
_DELAY: grids.Column = {
    "editable": {"function": _IS_EDITABLE},
    "valueFormatter": {
        "function": f"params.value === null && {_IS_DELAY} ? 'as is' : exact(params.value)"
    },
    "cellEditor": "agNumberCellEditor",
    "cellClassRules": {"editable": _IS_EDITABLE},
    "filter": False,
    "wrapHeaderText": True,
}


def rows_in_view(view: View, plan: Plan) -> list[Recommendation]:
    """First the alarm that a link named, then decisions in doubt, and last those on alarms that
    do not come here."""
    area, named = view.query.get("area"), view.query.get("alarm")
    own = sorted(plan.recommendations, key=lambda row: (row.alarm.name != named, not row.doubts))
    return own + [r for r in plan.absent if not area or r.alarm.area == area]


def plan_grid(view: View, rows: list[Recommendation], has_returns: bool) -> Any:
    delays = [("on", "On-delay (s)"), ("off", "Off-delay (s)")]
    if not has_returns:
        delays = [("off", "Window (s)")]
    is_described = any(row.alarm.description for row in rows)
    columns = [
        grids.link("alarm", "Alarm", cellRendererParams={"below": "description"}, **grids.PROSE)
        | {"flex": 4 if is_described else 2, "minWidth": 110},
        grids.text("status", "Status", 146, cellRenderer="Decision", **grids.PROSE),
        grids.text("change", "Change and why", cellRenderer="SignedChange", **grids.PROSE)
        | {"flex": 6},
        *(grids.number(field, header, 76, **_DELAY) for field, header in delays),
        grids.number("removed", "Gain", 112, cellRenderer="Gain", **grids.PROSE),
        grids.text("price", "Price", cellRenderer="Cautioned", **grids.PROSE) | {"flex": 6},
        *({"field": field, "hide": True} for field in _ONLY_IN_DOWNLOADS),
    ]
    return grids.grid(
        GRID_ID,
        columns,
        [_row(view, row) for row in rows],
        options={
            "rowSelection": {"mode": "multiRow", "selectAll": "filtered"},
            "selectionColumnDef": {"width": 42},
            "singleClickEdit": True,
            "stopEditingWhenCellsLoseFocus": True,
            "headerHeight": 44,
        },
        getRowId="params.data.id",
        rowClassRules={"out": "params.data.out", "named": "params.data.named"},
        style={"height": f"min(max(560px, 70vh), {50 + 128 * len(rows)}px)"},
    )


def _row(view: View, row: Recommendation) -> dict[str, Any]:
    delays = _delays(row)
    is_open = row.replayed and not row.implemented
    return {
        "id": f"{row.kind} {row.alarm.name}{'' if is_open else f' {row.implemented}'}",
        "kind": row.kind,
        "alarm": row.alarm.name,
        "description": row.alarm.description,
        "link": _link(view, row),
        "status": row.state,
        "standing": row.standing,
        "implemented": row.implemented and str(row.implemented),
        "signature": row.decision.signature if row.decision else "",
        "doubted": row.doubt_mark,
        "open": is_open,
        "named": row.alarm.name == view.query.get("alarm"),
        "replayed": row.replayed,
        "accepted": row.verdict == "accepted" and not row.implemented,
        "decided": bool(row.verdict or row.edited),
        "out": row.standing in ("Rejected", "Replaced", "Blocked") and not row.doubts,
        "change": f"{row.change}{' (set by hand)' if row.edited else ''}",
        "reason": row.reason,
        "now": row.present_text,
        "on": delays.get("on"),
        "off": delays.get("off"),
        "delays": list(delays),
        "editable": list(delays) if is_open and not row.verdict else [],
        "before": row.before,
        "after": row.after,
        "removed": row.before - row.after,
        "estimate": row.change.estimate if isinstance(row.change, Repair) else None,
        "price": row.price_text,
        "cautions": row.cautions,
        "seen": mark(row),
        "decided_at": decided_at(row),
        "objected": bool(row.objections or row.doubts),
    }


def _delays(row: Recommendation) -> dict[str, float | None]:
    """By field. None for a timer that stays as it is, and that no record gives."""
    if isinstance(row.change, Timer):
        return dict(zip(("on", "off"), row.setting_s, strict=True))
    return dict(zip(["off"], editable_values(row.change), strict=False))


def _link(view: View, row: Recommendation) -> str:
    if not row.replayed and not row.before:
        return view.link("/did-it-work")
    if row.action == "suppress":
        return view.link("/floods")
    if isinstance(row.change, Refilter) and not row.change.is_found:
        return view.link("/filter-design", signal=row.change.signal)
    if not view.dataset.log:
        return view.link("/filter-design", signal=row.alarm.tag)
    return view.link("/bad-actors", alarm=row.alarm.name)


def pick_of(row: dict[str, Any]) -> Pick:
    """What a row of the grid stands for, with its delays as they stand there."""
    delays = tuple(row[field] for field in row["delays"])
    day = date.fromisoformat(row["implemented"]) if row["implemented"] else None
    return Pick(row["alarm"], row["kind"], row["seen"], delays, day, row["decided_at"])
