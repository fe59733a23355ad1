"""What each method shows of its whole result, and the alarm log against it."""

from typing import Any

import dash_mantine_components as dmc
import numpy as np
from dash import html

from analytics.segments import Regimes, Slopes, TurningPoints
from analytics.segments.study import SegmentStudy, group_name
from analytics.wording import counted
from components import figures, grids, widgets
from reports.palette import ACCENT, QUIET

DIRECTIONS = {1: "+ together", -1: "− opposite", 0: "none", None: "unknown"}
_WINDOWS = {"form": "As the form has it", "fixed": "Fixed", "adaptive": "Adaptive"}
_RULES = {
    "moving": "Another direction, while a signal moves",
    "strict": "Any other direction",
    "opposite": "Only the opposite direction",
}
_MOST_COMPARED = 120


def method_cards(study: SegmentStudy) -> Any:
    found = study.found
    if isinstance(found, TurningPoints):
        return widgets.columns(_directions(study, found), _curve(found))
    if isinstance(found, Regimes):
        return widgets.columns(_boundaries(study, found), _resemblance(found))
    return _fault_decision(study, found)


def _directions(study: SegmentStudy, found: TurningPoints) -> Any:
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


def _curve(found: TurningPoints) -> Any:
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
        "hovertemplate": "E = %{y:.3g}<extra></extra>",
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
        figures.axis("Segments, K", showgrid=False),
        figures.axis("Fitting error E (σ)", rangemode="tozero"),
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
        widgets.row(html.B(f"K = {count:,}", id="segment-count-value"), slider, reset),
        about="Past the knee of E(K), more points gain little. Click the curve or move the slider.",
    )


def _boundaries(study: SegmentStudy, found: Regimes) -> Any:
    if not found.boundaries:
        return None
    clock, time_ms = study.samples.clock, study.samples.time_ms
    rows = [
        {
            "id": str(time_ms[one.row]),
            "at": clock.text(time_ms[one.row]),
            "groups": " → ".join(group_name(int(found.groups[one.segment + i])) for i in (-1, 0)),
            "changes": one.text,
        }
        for one in found.boundaries
    ]
    columns = [
        grids.text("at", "At", 150),
        grids.text("groups", "Groups", 86),
        grids.text("changes", "What changed", wrapText=True, autoHeight=True, cellClass="prose"),
    ]
    return widgets.card(
        "Boundaries",
        grids.grid("segment-boundaries", columns, rows, style={"height": 340}),
        about="The clearest changes from each regime to the next.",
        actions=grids.download_button("segment-boundaries"),
    )


def _resemblance(found: Regimes) -> Any:
    if len(found.segments) == 1:
        return None
    lengths = np.array([segment.row_count for segment in found.segments])
    longest = np.sort(np.argsort(-lengths, kind="stable")[:_MOST_COMPARED])
    order = longest[np.argsort(found.groups[longest], kind="stable")]
    labels = [f"{group_name(int(found.groups[one]))} · {one + 1}" for one in order]
    cells = {
        "type": "heatmap",
        "x": labels,
        "y": labels,
        "z": found.similarity[np.ix_(order, order)].round(2).tolist(),
        "zmin": 0,
        "zmax": 1,
        "colorscale": figures.BLUES,
        "colorbar": {
            "thickness": 10,
            "outlinewidth": 0,
            "title": {"text": "Overlap", "side": "right", "font": {"size": 12}},
        },
        "hovertemplate": "%{y} and %{x}: %{z}<extra></extra>",
    }
    shared: dict[str, Any] = {
        "type": "category",
        "showgrid": False,
        "tickfont": {"size": 10},
        "nticks": 24,
    }
    chart = figures.figure(
        [cells], figures.axis(**shared), figures.axis(autorange="reversed", **shared)
    )
    about = "By group and number, as found. Alike in level, spread and dynamics is 1."
    if len(order) < len(lengths):
        about += f" These are the longest {len(order)} of {counted(len(lengths), 'regime')}."
    graph = figures.graph("segment-resemblance", chart, 340)
    return widgets.card("Which regimes resemble each other", graph, about=about)


def _fault_decision(study: SegmentStudy, found: Slopes) -> Any:
    if len(found.names) == 1:
        return None
    names = {name: name for name in found.names}
    measured, output = (
        found.pair if found.pair and found.pair == study.choices.loop else (None, None)
    )
    window = {None: "form", False: "fixed", True: "adaptive"}[study.choices.adaptive]
    least, most = int(found.profile.window.min()), int(found.profile.window.max())
    used = f"{least} samples" if least == most else f"{least} to {most} samples"
    return widgets.card(
        "Fault decision",
        html.Div(
            [
                widgets.select("segment-measured", "Measurement", names, measured, "Not named"),
                widgets.select("segment-output", "Controller output", names, output, "Not named"),
                widgets.select("segment-window", "Window", _WINDOWS, window),
                widgets.button("Decide", "segment-decide"),
            ],
            className="row bottom",
        ),
        html.Div(id="segment-loop-problem"),
        about="A measurement that falls while its controller's output rises points to a fault,"
        f" such as a failed heater. The window was {used}.",
    )
