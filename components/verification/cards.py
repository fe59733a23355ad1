"""The parts of a comparison on its page."""

from typing import Any

from analytics.plan.evidence import evidence_text
from analytics.verification import Comparison
from analytics.verification.comparison import HOW_TO_READ, WHO_IS_LISTED
from analytics.verification.outcomes import Outcome
from components import figures, grids, widgets
from components.view import View
from reports.palette import ACCENT, QUIET

_CHANGES, _ACTORS = "implemented-changes", "new-bad-actors"
_MOST_PERCENT, _ROWS_WITHOUT_SCROLLING = 200, 6


def changes_card(result: Comparison, before: View, after: View, to_plan: str) -> Any:
    title = "Implemented changes: predicted and observed"
    if not result.outcomes:
        how = (
            "None is marked yet. Accept a recommendation, and mark it implemented once it is made."
        )
        return widgets.card(title, widgets.link("Go to the recommendations", to_plan), about=how)

    def rate(field: str, header: str, below: str, width: int) -> grids.Column:
        more: grids.Column = {"cellRenderer": "RateAbove", "cellRendererParams": {"below": below}}
        return grids.number(field, header, width, **grids.PROSE | more)

    columns = [
        grids.link("alarm", "Alarm", 140, **grids.PROSE),
        grids.text("change", "Change", 180, cellRenderer="Titled", **grids.PROSE)
        | {"cellRendererParams": {"below": "implemented"}, "tooltipField": "decision"},
        rate("before", "Before, a day", "count_before", 135),
        rate("predicted", "Predicted, a day", "predicted_change", 150),
        rate("observed", "Observed, a day", "observed_change", 175),
        grids.text("finding", "Finding", cellRenderer="Finding", **grids.PROSE),
        *(
            {"field": field, "hide": True}
            for field in ("why", "implemented", "predicted_change", "observed_change", "decision")
        ),
    ]
    rows = [_row(own, before, after, to_plan) for own in result.outcomes]
    chart = _chart(result) if result.charted else None
    return widgets.card(
        title,
        _grid(_CHANGES, columns, rows),
        chart and figures.graph("observed-changes", chart, 130 + 20 * len(result.charted)),
        about=HOW_TO_READ,
        actions=grids.download_button(_CHANGES),
    )


def _grid(grid_id: str, columns: list[grids.Column], rows: list[dict[str, Any]]) -> Any:
    """A few rows take the height that their text needs, and more scroll."""
    if len(rows) > _ROWS_WITHOUT_SCROLLING:
        return grids.grid(grid_id, columns, rows, style={"height": 480})
    fitted = {"domLayout": "autoHeight"}
    return grids.grid(grid_id, columns, rows, options=fitted, style={"height": None})


def _row(own: Outcome, before: View, after: View, to_plan: str) -> dict[str, Any]:
    decision = own.decision
    links = (
        view.link("/bad-actors", alarm=decision.alarm)
        for view, rate in ((after, own.after), (before, own.before))
        if rate and rate.count
    )
    return {
        "alarm": decision.alarm,
        "link": next(links, to_plan),
        "change": own.change,
        "implemented": f"Implemented on {decision.implemented}",
        "decision": f"{decision.signature} {evidence_text(decision.evidence)}",
        "before": own.before and own.before.per_day,
        "count_before": own.before and f"{own.before.count:,} in all",
        "predicted": own.predicted_per_day,
        "predicted_change": own.predicted_text,
        "observed": own.after and own.after.per_day,
        "observed_change": own.range_text and f"{own.observed_text}\n({own.range_text})",
        "finding": own.finding,
        "why": own.why,
        "attention": own.needs_attention,
    }


def _chart(result: Comparison) -> figures.Figure:
    rows = result.charted
    places = list(range(len(rows)))
    low, seen, high = zip(
        *([min(100 * x, _MOST_PERCENT) for x in (r.low, r.value, r.high)] for _, r in rows),
        strict=True,
    )
    observed = {
        "name": "Observed, with its range",
        "x": seen,
        "y": places,
        "mode": "markers",
        "marker": {"color": QUIET, "size": 7},
        "error_x": {
            "array": [b - a for a, b in zip(seen, high, strict=True)],
            "arrayminus": [b - a for a, b in zip(low, seen, strict=True)],
            "color": QUIET,
            "thickness": 1.5,
            "width": 3,
        },
        "text": [f"{own.observed_text} ({own.range_text})" for own, _ in rows],
        "hovertemplate": "Observed %{text}<extra></extra>",
    }
    predicted = {
        "name": "Predicted",
        "x": [None if o.predicted_ratio is None else 100 * o.predicted_ratio for o, _ in rows],
        "y": places,
        "mode": "markers",
        "marker": {"color": ACCENT, "size": 11, "symbol": "diamond-open"},
        "text": [own.predicted_text for own, _ in rows],
        "hovertemplate": "Predicted %{text}<extra></extra>",
    }
    names = [figures.plain(own.decision.alarm, 28) for own, _ in rows]
    return figures.figure(
        [observed, predicted],
        figures.axis(
            "Rate after, in % of the rate before (cut off at 200)", range=[-2, max(100, *high) + 3]
        ),
        figures.axis(
            tickvals=places, ticktext=names, range=[len(rows) - 0.5, -0.5], showgrid=False
        ),
        shapes=[figures.rule("x", 100, "No change", QUIET)],
        showlegend=True,
    )


def bad_actors_card(result: Comparison, after: View) -> Any:
    title = "New bad actors, and those that came back"
    if not result.bad_actors:
        return widgets.card(title, "There are none.", about=WHO_IS_LISTED)
    rate: grids.Column = {"cellRenderer": "RateAbove", **grids.PROSE}
    columns = [
        grids.link(
            "alarm", "Alarm", 260, cellRendererParams={"below": "description"}, **grids.PROSE
        ),
        grids.number("before", "Before, a day", 140, **rate),
        grids.number("after", "After, a day", 140, **rate),
        grids.text("finding", "Finding", cellRenderer="Finding", **grids.PROSE),
        *({"field": field, "hide": True} for field in ("why", "description")),
    ]
    rows = [
        {
            "alarm": actor.alarm.name,
            "description": actor.alarm.description,
            "link": after.link("/bad-actors", alarm=actor.alarm.name),
            "before": actor.before_per_day,
            "after": actor.after_per_day,
            "finding": actor.kind,
            "why": actor.why,
            "attention": True,
        }
        for actor in result.bad_actors
    ]
    grid = _grid(_ACTORS, columns, rows)
    return widgets.card(title, grid, about=WHO_IS_LISTED, actions=grids.download_button(_ACTORS))
