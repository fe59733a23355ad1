"""Charts of several panels over one axis."""

from dataclasses import dataclass
from typing import Any

from components import figures
from components.figures import Figure, Trace, plain
from reports.palette import ACCENT

_GAP_PX, _FRAME_PX = 24, 76


@dataclass
class Panel:
    title: str
    height_px: int
    axis: dict[str, Any]
    traces: list[Trace]


def stacked(panels: list[Panel], x: dict[str, Any], **layout: Any) -> tuple[Figure, int]:
    """Panels over one x axis, and the height that they need. A `legendgroup` is listed once."""
    total_px = top_px = sum(panel.height_px + _GAP_PX for panel in panels)
    traces, axes, titles, listed = [], {}, [], set()
    for place, panel in enumerate(panels):
        suffix, top_px = _axis_suffix(place), top_px - _GAP_PX
        low, high = (top_px - panel.height_px) / total_px, top_px / total_px
        axes[f"yaxis{suffix}"] = {**panel.axis, "domain": [low, high], "fixedrange": True}
        where = {"xref": "paper", "yref": "paper", "x": 0, "y": high, "yanchor": "bottom"}
        titles.append({"text": f"<b>{plain(panel.title, 110)}</b>", "showarrow": False, **where})
        top_px -= panel.height_px
        for trace in panel.traces:
            group = trace.get("legendgroup") if trace["x"] else None
            shown = {"yaxis": f"y{suffix}", "showlegend": bool(group) and group not in listed}
            if "colorbar" in trace:
                size = {"lenmode": "pixels", "len": min(max(panel.height_px, 70), 160) + 20}
                shown["colorbar"] = {**trace["colorbar"], "y": (low + high) / 2, **size}
            listed.add(group)
            traces.append({**trace, **shown})
    x = {**x, "anchor": f"y{len(panels)}"}
    more = {"annotations": titles, "showlegend": True, "hovermode": "x", **axes, **layout}
    chart = figures.figure(traces, x, more.pop("yaxis"), **more)
    chart["layout"]["legend"] |= {"itemclick": False, "itemdoubleclick": False}
    return chart, total_px + _FRAME_PX


def outlines(panels: list[Panel], ends: list[str], label: str) -> list[Trace]:
    """A span of time, boxed in each panel, so that no line crosses a title."""
    line = {"color": ACCENT, "width": 1.2, "dash": "dash"}
    box = {"type": "rect", "x0": ends[0], "x1": ends[1], "y0": 0, "y1": 1, "layer": "below"}
    box |= {"line": line, "name": label}
    return [
        box | {"yref": f"y{_axis_suffix(place)} domain", "showlegend": not place}
        for place in range(len(panels))
    ]


def _axis_suffix(place: int) -> str:
    return str(place + 1) if place else ""
