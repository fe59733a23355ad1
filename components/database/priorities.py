"""The priority matrix, and what it does to the configured priorities."""

from dataclasses import asdict
from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Input, Output, State, callback, dcc, html, set_props

from analytics.alarms.kpis import priority_targets
from analytics.rationalization.catalogue import DIFFERS, NO_ALARM
from analytics.rationalization.fields import PRIORITIES
from analytics.rationalization.matrix import PriorityMatrix
from analytics.rationalization.records import SEVERITIES
from analytics.rationalization.summary import distribution
from analytics.wording import counted, percent
from components import figures, grids, widgets
from components.database.changes import CHANGED, announce, reason_input, signed, telling_problems
from components.database.query import PATH, records_in_area
from components.view import PAGE_SEARCH, View
from reports.palette import ACCENT, QUIET

_MOST_ROWS = 1000


def priorities_tab(view: View) -> list[Any]:
    return [
        html.P(id="priorities-lead", className="lead"),
        widgets.columns(
            _matrix_form(view.plant.alarms.catalogue().matrix),
            html.Div(id="distribution", className="contents"),
        ),
        html.Div(id="differing"),
    ]


def _matrix_form(matrix: PriorityMatrix) -> Any:
    def band(number: int) -> Any:
        if number == len(matrix.limits_min):
            return "Longer"
        return dmc.NumberInput(
            id={"matrix-limit": number},
            value=matrix.limits_min[number],
            prefix="Up to ",
            suffix=" min",
            hideControls=True,
            size="xs",
            **{"aria-label": f"End of time band {number + 1}, in minutes"},
        )

    def cell(number: int, severity: str, priority: str) -> Any:
        return dmc.Select(
            id={"matrix-cell": f"{number} {severity}"},
            data=list(PRIORITIES),
            value=priority,
            allowDeselect=False,
            size="xs",
            **{"aria-label": f"{severity}, time band {number + 1}"},
        )

    rows = [
        [band(number), *(cell(number, *pair) for pair in zip(SEVERITIES, row, strict=True))]
        for number, row in enumerate(matrix.cells)
    ]
    saving = [reason_input("matrix-reason"), widgets.button("Save the matrix", "matrix-save")]
    return widgets.card(
        "Priority matrix",
        html.Div(widgets.table(("Time to respond", *SEVERITIES), rows), id="matrix"),
        html.Div(saving, className="row bottom"),
        html.Div(id="matrix-message"),
        dcc.Store("matrix-opened", data=asdict(matrix)),
        about="The severity of the consequence and the time to respond give the priority. Set it"
        " to your site's alarm philosophy.",
    )


@callback(
    Output("matrix-message", "children"),
    Input("matrix-save", "n_clicks"),
    State({"matrix-limit": ALL}, "value"),
    State({"matrix-cell": ALL}, "value"),
    State("matrix-reason", "value"),
    State("matrix-opened", "data"),
    PAGE_SEARCH,
    prevent_initial_call=True,
)
@telling_problems
def save_matrix(
    _: int, limits: list[Any], cells: list[str], why: str | None, opened: Any, search: str
) -> Any:
    width = len(SEVERITIES)
    rows = [cells[first : first + width] for first in range(0, len(cells), width)]
    old, new = PriorityMatrix.of(**opened), PriorityMatrix.of(limits, rows)
    View.of(search).plant.alarms.set_matrix(old, new, signed(why))
    set_props("matrix-opened", {"data": asdict(new)})
    announce()
    return widgets.notice("The matrix is saved." if new != old else "Nothing has changed.")


@callback(
    Output("priorities-lead", "children"),
    Output("distribution", "children"),
    Output("differing", "children"),
    Input(CHANGED, "data"),
    State("page-search", "data"),
)
def show_priorities(_: Any, search: str) -> tuple[Any, ...]:
    view = View.of(search)
    catalogue = view.plant.alarms.catalogue()
    records, matrix = records_in_area(view, catalogue), catalogue.matrix
    derived = [record for record in records if matrix.derived(record)]
    differing = [record for record in derived if matrix.differs(record)]
    lead = "No priority is derived yet: give alarms a severity and a time to respond under Review."
    if derived:
        lead = (
            f"A priority is derived for {len(derived):,} of {counted(len(records), 'alarm')}, and"
            f" for {len(differing):,} it is not the configured one."
        )
    rows = [
        {
            "alarm": record.name,
            "link": view.link(PATH, alarm=record.name, which=DIFFERS),
            "description": record.description[:200],
            "severity": record.severity,
            "time": record.time_to_respond_s,
            "configured": record.priority,
            "derived": matrix.derived(record),
        }
        for record in differing[:_MOST_ROWS]
    ]
    columns = [
        grids.link("alarm", "Alarm"),
        grids.text("description", "Description", flex=2),
        grids.text("severity", "Severity", 110),
        grids.number("time", "Time to respond", 150, "duration"),
        grids.text("configured", "Configured", 120),
        grids.text("derived", "Derived", 110),
    ]
    everything = widgets.link("Review them", view.link(PATH, which=DIFFERS))
    card = widgets.card(
        "Where they differ",
        grids.grid("priority-differences", columns, rows),
        about=f"The first {len(rows):,} are listed." if len(rows) < len(differing) else None,
        actions=widgets.row(everything, grids.download_button("priority-differences")),
    )
    return lead, _distribution(view, distribution(records, matrix)), card if rows else None


def _distribution(view: View, counts: dict[str, tuple[int, int]]) -> Any:
    shares = priority_targets(view.plant.saved.policy())
    targets = {level.title(): percent(share) for level, share in shares.items()}
    totals = [max(sum(counts[word][side] for word in PRIORITIES), 1) for side in (0, 1)]
    bars = [
        {
            "type": "bar",
            "name": name,
            "x": list(PRIORITIES),
            "y": [100 * counts[word][side] / totals[side] for word in PRIORITIES],
            "marker": {"color": colour},
            "hovertemplate": "%{y:.1f} %",
        }
        for side, (name, colour) in enumerate((("Before", QUIET), ("After", ACCENT)))
    ]
    chart = figures.figure(
        bars, figures.axis(), figures.axis("Share of alarms (%)"), showlegend=True
    )

    def cell(word: str, side: int) -> str:
        count = counts[word][side]
        return f"{count:,}" + (f" ({percent(count / totals[side])})" if word in PRIORITIES else "")

    rows = [
        (
            "Removed, or not an alarm" if word == NO_ALARM else word,
            cell(word, 0),
            cell(word, 1),
            targets.get(word, ""),
        )
        for word in counts
        if word in PRIORITIES or any(counts[word])
    ]
    return widgets.card(
        "Distribution of priorities",
        figures.graph("priority-chart", chart, 190),
        widgets.table(("Priority", "Before", "After", "Target"), rows, (1, 2, 3)),
        about="Before is as configured. After takes the derived priority where there is one.",
    )
