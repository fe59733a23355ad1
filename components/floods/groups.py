"""The clusters at the chosen cut, and all else on the page that follows the cut."""

from typing import Any

from dash import set_props

from analytics.floods.study import FloodChoices
from analytics.floods.summary import verdict
from analytics.wording import counted
from components import grids, widgets
from components.floods import charts
from components.job_view import JobView, Request
from components.view import View
from usecases import floods as tasks
from workspace.jobs import Job

# Without the second, a grid out of sight cannot scroll to its row.
_ONE_ROW = grids.ONE_ROW | {"suppressContentVisibilityAuto": True}


def choices_at(view: View, cut: float | None) -> FloodChoices:
    return tasks.with_cut(view.plant.saved.flood_choices(view.dataset.id), cut)


def _job(view: View, request: Request) -> Job:
    library = view.plant.saved.flood_library()
    return Job(tasks.grouping, (view.scope, choices_at(view, request["cut"]), library))


def _render(view: View, _: Request, found: tasks.Grouping) -> Any:
    marks = {
        "timeline": charts.timeline_marks(view.dataset.clock, found),
        "similarity": charts.similarity_marks(found),
        "cut": found.clusters.cut,
    }
    set_props("flood-marks", {"data": marks})
    set_props("flood-lead", {"children": found.headline})
    if len(found.floods) == 1:
        return None
    every_flood = widgets.card(
        "All floods",
        _floods(view, found),
        about="Choose one to compare it and step through it.",
        actions=grids.download_button("floods"),
    )
    set_props("flood-list", {"children": every_flood})
    return _clusters(found)


groups = JobView("flood-groups", _job, _render, "Clusters")


def _choosing(grid_id: str, columns: list[grids.Column], rows: list[Any], shown: int) -> Any:
    events = ("firstDataRendered", "rowDataUpdated")
    listeners = {event: [f"showFloodRow('{grid_id}', params.api)"] for event in events}
    return grids.grid(
        grid_id, columns, rows, shown, _ONE_ROW, getRowId="params.data.id", eventListeners=listeners
    )


def _clusters(found: tasks.Grouping) -> Any:
    if not found.patterns:
        return widgets.card(
            "Clusters", about="No two floods are alike at this cut. Try a lower one."
        )
    rows = [
        {
            "id": str(pattern.cluster),
            "cluster": pattern.cluster,
            "name": found.names.get(pattern.cluster, ""),
            "floods": len(pattern.flood_ids),
            "first": found.openers[pattern.cluster],
        }
        for pattern in found.patterns
    ]
    columns = [
        grids.number("cluster", "Cluster", 84),
        grids.number("floods", "Floods", 84),
        grids.text("first", "Usually starts with", flex=2, tooltipField="first"),
        grids.text("name", "Name", hide=not found.names),
    ]
    about = "A cluster is the floods of one kind. Choose one to see its pattern and name it."
    if alone := int((found.clusters.sizes == 1).sum()):
        about += f" Like no other: {counted(alone, 'flood')}."
    grid = _choosing("flood-clusters", columns, rows, 14)
    actions = grids.download_button("flood-clusters")
    return widgets.card("Clusters", grid, about=about, actions=actions)


def _floods(view: View, found: tasks.Grouping) -> Any:
    clock, numbers = view.dataset.clock, found.clusters.numbers.tolist()
    rows = [
        {
            "id": flood.id,
            "start": clock.text(flood.start_ms),
            "activations": flood.activations,
            "cluster": number,
            "area": flood.area,
            "lasts": flood.lasts_s,
            "name": verdict(match) if match.candidates else "",
        }
        for flood, number, match in zip(found.floods, numbers, found.matches.matches, strict=True)
    ]
    columns = [
        grids.text("id", "Flood", 100),
        grids.text("start", "Start", minWidth=160),
        grids.text("area", "Area", hide=not any(row["area"] for row in rows)),
        grids.number("lasts", "Lasts", kind="duration"),
        grids.number("activations", "Activations", 120),
        grids.number("cluster", "Cluster", 100),
        grids.text("name", "Recognised as", flex=2, hide=not any(row["name"] for row in rows)),
    ]
    return _choosing("floods", columns, rows, 5)
