"""What the plan has for one alarm's timers, beside the sliders that try others."""

from typing import Any, TypedDict

from dash import html

from analytics.plan import Recommendation
from analytics.plan.changes import Timer
from analytics.plan.decisions import editable_values
from analytics.plan.timer_study import AlarmStudy
from components import widgets
from usecases import decisions


class Standing(TypedDict):
    """A row of the plan, as the browser keeps it."""

    kind: str
    delays: list[float]
    state: str
    holds: bool
    decided_at: str


def opening_delays(study: AlarmStudy, rows: list[Recommendation]) -> tuple[float, float]:
    """The timer that the plan holds, or else the present one.

    An alarm that the plan does not cover opens on the timer that it would get.
    """
    held = next((editable_values(row.change) for row in rows if row.in_plan), ())
    on_s, off_s = (0.0, 0.0, *(held if rows else study.proposed_s))[-2:]
    return Timer(on_s, off_s, study.present).in_all_s


def standings(rows: list[Recommendation]) -> list[Standing]:
    return [
        Standing(
            kind=row.kind,
            delays=list(editable_values(row.change)),
            state=row.state,
            holds=_holds(row),
            decided_at="" if row.implemented else decisions.decided_at(row),
        )
        for row in rows
    ]


def decided_at(known: list[Standing], kind: str) -> str:
    return max((own["decided_at"] for own in known if own["kind"] == kind), default="")


def summary(rows: list[Recommendation]) -> Any:
    """Each row with its status, first the one that counts."""
    lines = [
        html.Div([f"{row.change} ", widgets.tag(row.state, attention=not _holds(row))])
        for row in sorted(rows, key=lambda row: not row.in_plan)
    ]
    return lines or "No timer."


def verdict(tried: Recommendation, known: list[Standing]) -> list[Any]:
    """What the guards say of the tried delays, unless a person has had the last word on them."""
    delays = list(editable_values(tried.change))
    own = next((own for own in known if own["delays"] == delays and own["decided_at"]), None)
    if own is None:
        return [widgets.guards(tried.objections)]
    decided = widgets.tag(own["state"], attention=not own["holds"] or bool(tried.objections))
    is_safe = own["holds"] and not tried.objections
    return [decided, " ", widgets.guards(())] if is_safe else [decided]


def _holds(row: Recommendation) -> bool:
    return (row.in_plan or bool(row.implemented)) and not row.doubts
