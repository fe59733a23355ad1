"""The way to the target, and the picture of a problem."""

import numpy as np

from analytics.alarms.kpis import rate_text
from analytics.causes.picture import Picture
from analytics.clock import Clock
from analytics.plan.outlook import STEPS, Outlook
from components import figures
from reports.palette import ACCENT, QUIET, faint


def waterfall(outlook: Outlook, target_rate: float) -> figures.Figure:
    bottoms, tops = np.array(outlook.bars).T
    heights = (tops - bottoms).tolist()
    bars = {
        "type": "bar",
        "x": STEPS,
        "y": heights,
        "base": bottoms.tolist(),
        "text": [f"{'−' * (0 < at < 4)}{rate_text(own)}" for at, own in enumerate(heights)],
        "textposition": "outside",
        "cliponaxis": False,
        "hoverinfo": "skip",
        "marker": {
            "color": [QUIET, ACCENT, faint(ACCENT, 0.55), faint(ACCENT, 0.2), QUIET],
            "line": {"color": ACCENT, "width": [0, 0, 0, 1, 0]},
        },
    }
    return figures.figure(
        [bars | {"showlegend": False}],
        figures.axis(fixedrange=True),
        figures.axis("In 10 minutes", fixedrange=True, range=[0, 1.18 * max(tops[0], target_rate)]),
        shapes=[figures.rule("y", target_rate, f"Target ({target_rate:g})")],
        showlegend=True,
        legend={"x": 1, "y": 1, "xanchor": "right"},
        margin={"l": 8, "r": 12, "t": 4, "b": 8},
    )


def lanes_chart(picture: Picture, clock: Clock) -> figures.Figure:
    traces = [
        {
            "type": "bar",
            "orientation": "h",
            "y": [place] * len(lane.start_ms),
            "base": figures.dates(clock, lane.start_ms),
            "x": (lane.end_ms - lane.start_ms).tolist(),
            "width": 0.6,
            "marker": {"color": ACCENT if lane.is_state else QUIET, "line": {"width": 0}},
            "hoverinfo": "skip",
        }
        for place, lane in enumerate(picture.lanes)
    ]
    labels = [figures.plain(lane.label, 44) for lane in picture.lanes]
    return figures.figure(
        traces,
        figures.time_axis(
            range=figures.dates(clock, np.array([picture.first_ms, picture.last_ms]))
        ),
        figures.axis(
            tickvals=list(range(len(labels))),
            ticktext=labels,
            range=[len(labels) - 0.5, -0.5],
            fixedrange=True,
            showgrid=False,
        ),
        barmode="overlay",
        margin={"l": 8, "r": 12, "t": 4, "b": 8},
    )
