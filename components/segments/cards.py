"""What each method shows of its whole result."""

from typing import Any

import numpy as np
from dash import html

from analytics.segments import Regimes, Slopes, TurningPoints
from analytics.segments.study import SegmentStudy, group_name
from analytics.wording import counted
from components import figures, grids, widgets
from components.segments.turning import curve_card, directions_card

_WINDOWS = {"form": "The default", "fixed": "Fixed", "adaptive": "Adaptive"}
_MOST_COMPARED = 120


def method_cards(study: SegmentStudy) -> Any:
    found = study.found
    if isinstance(found, TurningPoints):
        return widgets.columns(directions_card(study, found), curve_card(found))
    if isinstance(found, Regimes):
        return widgets.columns(_boundaries(study, found), _resemblance(found))
    return _fault_decision(study, found)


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
        "colorbar": figures.colour_bar("Overlap"),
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
