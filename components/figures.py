"""What every chart shares. `assets/theme.css` gives text and grid lines the theme's colours."""

import html
from typing import Any

import numpy as np
from dash import dcc

from analytics.arrays import Ints
from analytics.clock import Clock
from analytics.errors import InputError
from analytics.wording import shortened
from reports.palette import ACCENT, ATTENTION, QUIET, faint

Trace = dict[str, Any]
Figure = dict[str, Any]
BLUES = [[0, faint(ACCENT, 0.04)], [1, faint(ACCENT, 0.85)]]
_CLEAR = "rgba(0,0,0,0)"
_CONFIG = {
    "showSendToCloud": False,  # that button would send plant data to an outside service
    "displaylogo": False,
    "showTips": False,
    "modeBarButtons": [["toImage", "zoom2d", "pan2d", "resetScale2d"]],
}


def plain(text: str, longest: int = 200) -> str:
    """A user's text for Plotly, which would otherwise act on tags in it."""
    return html.escape(shortened(text, longest), quote=False).replace("%{", "%&#123;")


def dates(clock: Clock, time_ms: Ints) -> list[str]:
    """As text: Plotly would shift plain numbers into the browser's time zone."""
    return clock.texts(np.asarray(time_ms, dtype=np.int64))


def axis(title: str = "", **more: Any) -> dict[str, Any]:
    titled = {"title": {"text": title, "standoff": 8, "font": {"size": 12}}} if title else {}
    return {
        "automargin": True,
        "zeroline": False,
        "ticks": "",
        "ticklabelstandoff": 4,
        **titled,
        **more,
    }


def colour_bar(title: str) -> dict[str, Any]:
    label = {"text": title, "side": "right", "font": {"size": 12}}
    return {"thickness": 10, "outlinewidth": 0, "title": label}


def time_axis(**more: Any) -> dict[str, Any]:
    return axis(type="date", showgrid=False, hoverformat="%Y-%m-%d %H:%M:%S", **more)


def rule(along: str, at: float, label: str = "", colour: str = ATTENTION, **more: Any) -> Trace:
    """A dashed line right across the chart, at a value of the `along` axis. A label is a legend."""
    across = "y" if along == "x" else "x"
    return {
        "type": "line",
        f"{along}0": at,
        f"{along}1": at,
        f"{across}ref": f"{across} domain",
        f"{across}0": 0,
        f"{across}1": 1,
        "line": {"color": colour, "width": 1.5, "dash": "dash"},
        "name": label,
        "showlegend": bool(label),
        **more,
    }


def figure(traces: list[Trace], x: dict[str, Any], y: dict[str, Any], **layout: Any) -> Figure:
    return {
        "data": traces,
        "layout": {
            "xaxis": x,
            "yaxis": y,
            "margin": {"l": 8, "r": 12, "t": 24, "b": 8},
            "paper_bgcolor": _CLEAR,
            "plot_bgcolor": _CLEAR,
            "font": {"family": "'Segoe UI', Arial, sans-serif", "size": 12},
            "hoverlabel": {
                "bgcolor": "#2b323a",
                "bordercolor": "#2b323a",
                "font": {"color": "#fff"},
            },
            "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
            "showlegend": False,
            "modebar": {"bgcolor": _CLEAR, "color": QUIET, "activecolor": ACCENT},
            **layout,
        },
    }


BLANK = figure([], {"visible": False}, {"visible": False})


def graph(graph_id: str, drawn: Figure | None, height: int = 260) -> dcc.Graph:
    config: Any = _CONFIG
    return dcc.Graph(graph_id, figure=drawn or BLANK, config=config, style={"height": height})


def zoomed_to(relayout: dict[str, Any] | None, clock: Clock) -> tuple[int, int] | None:
    """The times that the user zoomed a chart to, or None for all."""
    found = relayout or {}
    ends = found.get("xaxis.range") or [found.get(f"xaxis.range[{side}]") for side in (0, 1)]
    try:
        return clock.parse(str(ends[0])), clock.parse(str(ends[1]))
    except InputError:
        return None
