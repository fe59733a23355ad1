"""The selected cluster's pattern, and two floods aligned."""

from typing import Any

import dash_mantine_components as dmc
from dash import html, set_props

from analytics.floods.alignment import Came
from analytics.floods.focus import Comparison, Focus, Selection
from analytics.floods.summary import FloodFacts
from analytics.wording import counted, duration, listed, percent
from components import grids, widgets
from components.floods.groups import choices_at
from components.floods.naming import naming_form
from components.job_view import JobView, Request
from components.view import View
from usecases import floods as tasks
from workspace.jobs import Job

_KINDS = {
    "match": "= Match",
    "swap": "⇄ Swap",
    "mismatch": "≠ Mismatch",
    "gap": "– Gap",
    "outside": "Not aligned",
}


def _job(view: View, request: Request) -> Job:
    choices, selection = choices_at(view, request["cut"]), Selection(*request["selection"])
    library = view.plant.saved.flood_library()
    return Job(tasks.focus, (view.scope, choices, selection, library))


def _render(view: View, request: Request, found: Focus) -> Any:
    other = found.comparison.other.id if found.comparison else None
    shown = {"cluster": str(found.pattern.cluster), "flood": found.flood.id, "other": other}
    set_props("flood-shown", {"data": shown | {"library": request["library"]}})
    return widgets.stack(
        widgets.notice(" ".join(found.notes)) if found.notes else None,
        _pattern(view, found),
        found.comparison and _aligned(view, found.flood, found.comparison),
    )


focus = JobView("flood-focus", _job, _render, "Pattern")


def _pattern(view: View, found: Focus) -> Any:
    pattern = found.pattern
    if pattern.mean_similarity is None:
        title, about = f"Flood {pattern.typical_id}, like no other", "Its alarms as they came."
    else:
        title = f"Cluster {pattern.cluster}"
        about = (
            f"{len(pattern.flood_ids):,} floods with a mean similarity of"
            f" {pattern.mean_similarity:.2f}; flood {pattern.typical_id} is the most typical. "
        )
        first = [f"{step.alarm} ({percent(step.first_share)})" for step in pattern.first_alarms]
        about += f"First to come: {listed(first, 3)}." if first else ""
    rows = [
        {
            "alarm": step.alarm,
            "link": view.link("/bad-actors", alarm=step.alarm),
            "description": description,
            "share": step.share,
            "after": step.after_s,
            "first": step.first_share or None,
        }
        for step, description in zip(pattern.steps, found.descriptions, strict=True)
    ]
    columns = [
        grids.link("alarm", "Alarm"),
        grids.text("description", "Description", flex=2, hide=not any(found.descriptions)),
        grids.number("share", "In floods", 96, "percent"),
        grids.number("after", "After", 84, "duration")
        | {"headerTooltip": "The median time from the flood's start"},
        grids.number("first", "Comes first", 112, "percent"),
    ]
    steps: Any = widgets.hint("No alarm is in more than half of these floods. Try a higher cut.")
    if rows:
        steps = grids.grid("flood-pattern", columns, rows)
    return widgets.card(
        title,
        html.Div([steps, naming_form(view, pattern, found.name)], className="flood-split pattern"),
        about=about,
        actions=grids.download_button("flood-pattern") if rows else None,
    )


def _aligned(view: View, flood: FloodFacts, comparison: Comparison) -> Any:
    other, alignment = comparison.other, comparison.alignment

    def side(key: str, came: Came | None) -> dict[str, Any]:
        return {key: came and came.alarm, f"{key}_after": came and came.after_s}

    rows = [
        {**side("first", row.first), "kind": _KINDS[row.kind], **side("second", row.second)}
        | {"style": row.kind}
        for row in alignment.rows
    ]
    columns = [
        grids.number("first_after", "After", 100, "duration"),
        grids.text("first", f"Flood {flood.id}"),
        grids.text("kind", "Alignment", 140),
        grids.text("second", f"Flood {other.id}"),
        grids.number("second_after", "After", 100, "duration"),
    ]
    styles = {f"aligned-{kind}": f"params.data.style === '{kind}'" for kind in _KINDS}
    choice = dmc.Select(
        id="flood-other",
        data=[
            {"value": key, "label": f"Flood {key} ({similarity:.2f})"}
            for key, similarity in comparison.nearest.items()
        ],
        value=other.id,
        allowDeselect=False,
        size="xs",
        w=170,
        **{"aria-label": "Compare with"},
    )
    card = widgets.card(
        f"Floods {flood.id} and {other.id}, aligned",
        widgets.tiles(
            widgets.figure_tile(f"{comparison.nearest[other.id]:.2f}", "similarity"),
            widgets.figure_tile(f"{alignment.count('match'):,}", "= matches"),
            widgets.figure_tile(f"{alignment.count('swap'):,}", "⇄ swaps: close in time"),
            widgets.figure_tile(f"{alignment.count('gap'):,}", "– gaps: in one flood only"),
            widgets.figure_tile(f"{alignment.count('mismatch'):,}", "≠ mismatches"),
            widgets.figure_tile(f"{alignment.count('outside'):,}", "outside the best stretch"),
        ),
        grids.grid("flood-alignment", columns, rows, 10, rowClassRules=styles),
        widgets.notes(alignment.notes),
        about=f"{_facts(view, flood)} {_facts(view, other)}",
        actions=widgets.row(choice, grids.download_button("flood-alignment")),
    )
    return html.Div(card, id="flood-pair")


def _facts(view: View, flood: FloodFacts) -> str:
    return (
        f"Flood {flood.id}: {counted(flood.activations, 'activation')} in {duration(flood.lasts_s)}"
        f" from {view.dataset.clock.text(flood.start_ms)}{flood.area and f', {flood.area}'}."
    )
