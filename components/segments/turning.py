"""The cards of key turning points: the expected directions, and K on its curve."""

from typing import Any

import dash_mantine_components as dmc
from dash import html

from analytics.segments import TurningPoints
from analytics.segments.study import SegmentStudy
from analytics.wording import counted
from components import figures, grids, widgets
from reports.palette import ACCENT, QUIET

DIRECTIONS = {1: "+ together", -1: "− opposite", 0: "none", None: "unknown"}
_RULES = {
    "moving": "Another direction, while a signal moves",
    "strict": "Any other direction",
    "opposite": "Only the opposite direction",
}


def directions_card(study: SegmentStudy, found: TurningPoints) -> Any:
    names = found.search.names
    if len(names) == 1:
        return None
    expected = {frozenset((one.first, one.second)): one.direction for one in found.expected}
    own = {frozenset(one[:2]) for one in study.choices.directions}
    rows = []
    for (a, b), broken in zip(found.correlations.pairs, found.broken.sum(0).tolist(), strict=True):
        pair = frozenset((names[a], names[b]))
        rows.append(
            {
                "id": f"{a} {b}",
                "pair": f"{names[a]} and {names[b]}",
                "names": [names[a], names[b]],
                "expected": DIRECTIONS[expected.get(pair)],
                "source": "Yours" if pair in own else "Suggested" if pair in expected else "",
                "broken": broken if pair in expected else None,
            }
        )
    editor = {
        "cellEditor": "agSelectCellEditor",
        "cellEditorParams": {"values": [*DIRECTIONS.values()]},
    }
    columns = [
        grids.text("pair", "Signals"),
        grids.text("expected", "Expected", 108, editable=True, cellClass="editable", **editor),
        grids.text("source", "Source", 92),
        grids.number("broken", "Broken", 84),
    ]
    rows.sort(key=lambda row: not row["source"])
    options = {"singleClickEdit": True, "stopEditingWhenCellsLoseFocus": True}
    edited = any(row["source"] == "Yours" for row in rows)
    return widgets.card(
        "Expected directions",
        grids.grid("segment-directions", columns, rows, 6, options, getRowId="params.data.id"),
        html.Div(
            [
                widgets.select("segment-rule", "Abnormal is", _RULES, found.rule, flex=1),
                widgets.button("Back to the suggestion", "segment-suggest", disabled=not edited),
            ],
            className="row bottom",
        ),
        about="How each pair moves in normal operation; click one to change it. A suggestion is"
        " only what held for most of this period. Broken counts segments.",
    )


def curve_card(found: TurningPoints) -> Any:
    search, count = found.search, len(found.segments)
    first, last = int(search.counts[0]), int(search.counts[-1])
    curve = {
        "type": "scatter",
        "mode": "lines+markers" if len(search.counts) <= 60 else "lines",
        "x": search.counts.tolist(),
        "y": search.errors.round(5).tolist(),
        "line": {"color": QUIET, "width": 1.5},
        "marker": {"size": 4},
        "showlegend": False,
        "hovertemplate": "Error %{y:.3g}<extra></extra>",
    }
    now = {
        "type": "scatter",
        "mode": "markers",
        "name": "Chosen",
        "x": [count],
        "y": [float(search.errors[count - first])],
        "marker": {"color": ACCENT, "size": 11},
        "hoverinfo": "skip",
    }
    chart = figures.figure(
        [curve, now],
        figures.axis("Segments", showgrid=False),
        figures.axis("Fitting error", rangemode="tozero"),
        shapes=[figures.rule("x", search.chosen_count, f"Found: {search.chosen_count:,}", QUIET)],
        showlegend=True,
        hovermode="x",
    )
    slider = dmc.Slider(
        id="segment-count",
        value=count,
        min=first,
        max=max(last, first + 1),
        disabled=first == last,
        thumbLabel="Number of segments",
        flex=1,
    )
    reset = widgets.button("As found", "segment-count-found", disabled=count == search.chosen_count)
    return widgets.card(
        "Number of segments",
        figures.graph("segment-curve", chart, 215),
        widgets.row(html.B(counted(count, "segment"), id="segment-count-value"), slider, reset),
        about="Where the curve flattens, more segments gain little. Click it or move the slider.",
    )
