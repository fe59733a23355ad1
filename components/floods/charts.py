"""The timeline of floods, and their similarity beside its dendrogram.

Each chart has a fixed part and marks that follow the cut; `assets/floods.js` puts them together.
"""

from typing import Any

import numpy as np

from analytics.clock import Clock, to_ms
from analytics.wording import counted, duration
from components.alarms.load_charts import rate_chart
from components.figures import BLUES, Figure, Trace, axis, colour_bar, dates, figure, plain, rule
from reports.palette import ACCENT, ATTENTION, QUIET, faint
from usecases.floods import Grouping, Survey

_MOST_LANES = 6
_MOST_TICKS = 40
# Each mark and each branch is an element of the page, and thousands make it slow.
_MOST_MARKS, _MOST_IN_FULL_LANE, _MOST_BRANCHES = 1000, 100, 600


def timeline_chart(clock: Clock, flood_above: int, survey: Survey) -> Figure:
    chart = rate_chart(clock, flood_above, survey.rate)
    del chart["data"][0]["customdata"]
    if survey.ids:
        chart["layout"] |= {"hovermode": "closest", "uirevision": "kept"}
        chart["layout"]["yaxis"]["domain"] = [0, 0.5]
        first_ms, last_ms = survey.rate.start_ms[0], survey.rate.start_ms[-1] + survey.rate.step_ms
        margin_ms = (last_ms - first_ms) // 100
        ends_ms = np.array([first_ms - margin_ms, last_ms + margin_ms])
        chart["layout"]["xaxis"]["range"] = dates(clock, ends_ms)
    return chart


def timeline_marks(clock: Clock, found: Grouping) -> dict[str, Any]:
    """A lane for each of the largest clusters, above the rate."""
    sizes = found.clusters.sizes

    def lane_of(number: int) -> str:
        if sizes[number - 1] == 1:
            return "Like no other"
        if number > _MOST_LANES:
            return "Smaller clusters"
        name = found.names.get(number)
        return f"{number}: {plain(name, 20)}" if name else f"Cluster {number}"

    lanes = list(dict.fromkeys(map(lane_of, range(1, len(sizes) + 1))))
    y = [lanes.index(lane_of(number)) for number in found.clusters.numbers.tolist()]
    starts_ms = np.array([flood.start_ms for flood in found.floods])
    starts = dates(clock, starts_ms)
    ends = dates(clock, starts_ms + [to_ms(flood.lasts_s) for flood in found.floods])
    is_crowded, in_lane = len(y) > _MOST_MARKS, np.bincount(y)
    in_full = [
        n for n, lane in enumerate(y) if not is_crowded or in_lane[lane] <= _MOST_IN_FULL_LANE
    ]
    spans = {
        "mode": "lines+markers" if is_crowded else "lines",
        "x": [x for n in in_full for x in (starts[n], ends[n], None)],
        "y": [lane for n in in_full for lane in (y[n], y[n], None)],
        "line": {"color": QUIET, "width": 4},
        "marker": {"color": QUIET, "size": 5},
        "hoverinfo": "skip",
    }
    floods = {
        "mode": "markers",
        "x": starts,
        "y": y,
        "customdata": [flood.id for flood in found.floods],
        "text": [
            f"Flood {plain(flood.id)}: {counted(flood.activations, 'activation')} in"
            f" {duration(flood.lasts_s)}"
            for flood in found.floods
        ],
        "marker": {"color": QUIET, "size": 8 if len(y) < 300 else 5, "maxdisplayed": _MOST_MARKS},
        **{"name": "Floods: zoom in to see them all", "showlegend": is_crowded},
        "hovertemplate": "%{text}<br>from %{x}<extra></extra>",
    }
    selected = {
        "mode": "markers",
        "name": "Selected flood",
        "marker": {"color": ACCENT, "size": 14, "symbol": "diamond-open", "line": {"width": 2}},
        "hoverinfo": "skip",
        "showlegend": True,
    }
    shared = {"type": "scatter", "yaxis": "y2", "showlegend": False}
    return {
        "traces": [shared | trace for trace in (spans, floods, selected)],
        "axis": axis(
            domain=[0.55, 1],
            tickvals=list(range(len(lanes))),
            ticktext=lanes,
            range=[len(lanes) - 0.5, -0.5],
            fixedrange=True,
        ),
    }


def similarity_chart(survey: Survey) -> Figure:
    count, step = len(survey.ids), survey.pooled.step
    places, levels = survey.tree.branches()
    widest = np.sort(np.argsort(np.ptp(places, axis=1), kind="stable")[-_MOST_BRANCHES:])
    places, levels = places[widest], levels[widest]
    pair = "Floods %{y} and %{x}" if step == 1 else "The most similar two floods here"
    heatmap = {
        "type": "heatmap",
        "z": survey.pooled.similarity.round(2).tolist(),
        **{"x0": (step - 1) / 2, "y0": (step - 1) / 2, "dx": step, "dy": step},
        **{"zmin": 0, "zmax": 1, "colorscale": BLUES},
        "colorbar": colour_bar("Similarity"),
        "hovertemplate": f"{pair}: %{{z:.2f}}<extra></extra>",
    }
    dendrogram = {
        "type": "scatter",
        "mode": "lines",
        "xaxis": "x2",
        "x": _broken_lines(levels.round(4)),
        "y": _broken_lines(places.round(2)),
        "line": {"color": QUIET, "width": 1},
        "hoverinfo": "skip",
    }
    ids = {
        "tickvals": list(range(count)),
        "ticktext": [plain(survey.ids[place], 12) for place in survey.tree.order],
    }
    floods: dict[str, Any] = {"showgrid": False, "showticklabels": count <= _MOST_TICKS}
    floods |= {"tickfont": {"size": 9}, **ids} if step == 1 else {}
    return figure(
        [heatmap, dendrogram],
        axis("Floods, in cluster order", domain=[0.3, 1], range=[-0.5, count - 0.5], **floods),
        axis(range=[count - 0.5, -0.5], **floods) | {"showticklabels": False},
        xaxis2=axis("Similarity", domain=[0, 0.23], range=[-0.02, 1], dtick=0.5, fixedrange=True),
        xaxis3=axis(domain=[0.24, 0.29], range=[0, 1], visible=False, fixedrange=True),
        shapes=[rule("x", survey.tree.cut, xref="x2")],
        margin={"l": 8, "r": 8, "t": 24, "b": 8},
        uirevision="kept",
    )


def _broken_lines(corners: Any) -> list[float | None]:
    return [value for line in corners.tolist() for value in (*line, None)]


def similarity_marks(found: Grouping) -> list[Trace]:
    """A numbered bar to click for each cluster, its outline, and a mark for the selected pair."""
    numbers, firsts = np.unique(found.clusters.numbers[found.tree.order], return_index=True)
    recurs = found.clusters.sizes > 1
    numbers, sizes, low = numbers[recurs], found.clusters.sizes[recurs], firsts[recurs] - 0.5
    high = low + sizes
    bars = {
        "type": "bar",
        "orientation": "h",
        "xaxis": "x3",
        "x": [1] * len(numbers),
        "y": (low + sizes / 2).tolist(),
        "width": (sizes - np.minimum(len(found.floods) / 200, sizes / 3)).tolist(),
        "customdata": numbers.tolist(),
        "text": [
            str(number) if size > len(found.floods) / 25 else ""
            for number, size in zip(numbers, sizes, strict=True)
        ],
        **{"textposition": "inside", "insidetextanchor": "middle", "textangle": 0},
        "marker": {"color": faint(QUIET, 0.25), "line": {"color": ACCENT}},
        "hovertemplate": "Cluster %{customdata}<extra></extra>",
    }
    outlines = {
        "type": "scatter",
        "mode": "lines",
        "x": _broken_lines(np.column_stack([low, high, high, low, low])),
        "y": _broken_lines(np.column_stack([low, low, high, high, low])),
        "line": {"color": QUIET, "width": 1.5},
        "hoverinfo": "skip",
    }
    selected = {
        "type": "scatter",
        "mode": "markers",
        "marker": {"color": ATTENTION, "size": 11, "symbol": "square-open", "line": {"width": 2}},
        "hoverinfo": "skip",
    }
    return [bars, outlines, selected]
