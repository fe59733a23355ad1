"""Charts of the whole system's load."""

from itertools import pairwise

import numpy as np

from analytics.alarm_log import LEVELS, Level
from analytics.alarms.density import Marks
from analytics.alarms.overview import Overview, RateSeries
from analytics.clock import DAY_MS, MINUTE_MS, Clock
from analytics.wording import duration, percent
from components.figures import (
    BLUES,
    Figure,
    Trace,
    axis,
    colour_bar,
    dates,
    figure,
    plain,
    rule,
    time_axis,
)
from components.trends.charts import row_axis
from reports.palette import ACCENT, ATTENTION, QUIET, faint


def rate_caption(rate: RateSeries) -> str:
    if rate.step_ms == 10 * MINUTE_MS:
        return "Activations in each 10 minutes."
    return f"The busiest 10 minutes of every {duration(rate.step_ms / 1000)}."


def rate_chart(
    clock: Clock, flood_above: int, rate: RateSeries, after: RateSeries | None = None
) -> Figure:
    edges_ms = np.append(rate.start_ms, rate.start_ms[-1] + rate.step_ms)
    series = [("As logged", rate, QUIET), *([("With the plan", after, ACCENT)] if after else [])]
    traces = [
        {
            "type": "scatter",
            "mode": "lines",
            "name": name,
            "x": dates(clock, edges_ms),
            "y": np.append(values.peak, values.peak[-1]),
            "customdata": edges_ms.tolist(),
            "line": {"shape": "hv", "color": colour, "width": 0.6},
            "fill": "tozeroy",
            "fillcolor": colour,
            "hovertemplate": f"{name}: %{{y:,}}<extra></extra>",
        }
        for name, values, colour in series
    ]
    return figure(
        traces,
        time_axis(),
        axis("Alarms in 10 minutes", rangemode="tozero", fixedrange=True),
        shapes=[rule("y", flood_above, f"Flood rate ({flood_above})"), *_no_data(clock, rate)],
        showlegend=True,
        hovermode="x unified",
    )


def _no_data(clock: Clock, rate: RateSeries) -> list[Trace]:
    return _shaded([(dates(clock, np.array(gap)), (0, 1)) for gap in rate.gaps])


def _hours_with_no_data(overview: Overview) -> list[Trace]:
    """Of each gap: the rest of its first day, its whole days, and the start of its last."""
    boxes = []
    for gap in overview.rate.gaps:
        first, last = overview.clock.wall_ms(np.array(gap)) / DAY_MS
        turns = [day for day in (np.ceil(first), np.floor(last)) if first < day < last]
        for start, end in pairwise(sorted({first, *turns, last})):
            days = np.array([np.floor(start), np.ceil(end)])
            boxes.append((dates(Clock(), days * DAY_MS), (days[1] - end, 1 - start % 1)))
    return _shaded(boxes)


def _shaded(boxes: list[tuple[list[str], tuple[float, float]]]) -> list[Trace]:
    return [
        {
            "type": "rect",
            "x0": x0,
            "x1": x1,
            "yref": "y domain",
            "y0": y0,
            "y1": y1,
            "fillcolor": faint(QUIET, 0.18),
            "line": {"color": QUIET, "width": 1, "dash": "dot"},
            "name": "No data",
            "showlegend": not number,
        }
        for number, ((x0, x1), (y0, y1)) in enumerate(boxes)
    ]


def day_by_hour_chart(overview: Overview) -> Figure:
    counts = overview.by_hour_and_day
    trace = {
        "type": "heatmap",
        "x": dates(Clock(), overview.days * DAY_MS + DAY_MS // 2),
        "y": np.arange(24),
        "z": counts.tolist(),
        "zmin": 0,
        # A few floods would otherwise take the whole scale.
        "zmax": max(1.0, float(np.quantile(counts, 0.99))) if counts.size else 1,
        "colorscale": BLUES,
        "colorbar": colour_bar("Alarms"),
        "hovertemplate": "%{x|%a %Y-%m-%d}, from %{y}:00: %{z:,}<extra></extra>",
    }
    if len(overview.days) == 1:
        trace["x"] = dates(Clock(), (overview.days + np.arange(2)) * DAY_MS)
    hours = axis("Hour of the day", dtick=6, range=[23.5, -0.5], showgrid=False)
    no_data = _hours_with_no_data(overview)
    return figure([trace], time_axis(), hours, shapes=no_data, showlegend=bool(no_data))


def priority_chart(
    shares: dict[Level, float], targets: dict[Level, float], names: dict[Level, str]
) -> Figure:
    traces = [
        {
            "type": "bar",
            "name": name,
            "x": [names[level] for level in LEVELS],
            "y": [100 * values[level] for level in LEVELS],
            "text": [percent(values[level]) for level in LEVELS],
            "textposition": "outside",
            "cliponaxis": False,
            "marker": marker,
            "hoverinfo": "none",
        }
        for name, values, marker in (
            ("As logged", shares, {"color": QUIET}),
            (
                "Target",
                targets,
                {"color": "rgba(0,0,0,0)", "line": {"color": ATTENTION, "width": 1.5}},
            ),
        )
    ]
    y = axis("Share of activations (%)", range=[0, 108], fixedrange=True)
    return figure(traces, axis(fixedrange=True), y, showlegend=True)


def pareto_chart(names: list[str], values: list[float], total: float | None, unit: str) -> Figure:
    """With a `total`, each bar is labelled with the running share of it."""
    labels = [f"{value:,.0f}" for value in values]
    if total:
        running = np.cumsum(values) / total
        labels = [f"{a} · {percent(b)}" for a, b in zip(labels, running, strict=True)]
    trace = {
        "type": "bar",
        "orientation": "h",
        "x": values,
        "y": list(range(len(names))),
        "text": labels,
        "textposition": "outside",
        "cliponaxis": False,
        "marker": {"color": QUIET},
        "customdata": names,
        "hoverinfo": "none",
    }
    x = axis(unit, range=[0, 1.36 * max(1, *values)], fixedrange=True)
    return figure([trace], x, row_axis(names), margin={"l": 8, "r": 12, "t": 4, "b": 44})


def density_chart(clock: Clock, first_ms: int, last_ms: int, marks: dict[str, Marks]) -> Figure:
    """Each row is one broken line, since a browser draws thousands of markers slowly."""
    traces = [
        {
            "type": "scatter",
            "mode": "lines",
            "x": [x for at in dates(clock, own.time_ms) for x in (at, at, None)],
            "y": [place - 0.2, place + 0.2, None] * len(own.count),
            "text": np.repeat(own.count, 3).tolist(),
            "meta": name,
            "line": {"color": QUIET, "width": 1},
            "hovertemplate": f"{plain(name)}: %{{text}} from %{{x}}<extra></extra>",
        }
        for place, (name, own) in enumerate(marks.items())
    ]
    x = time_axis(range=dates(clock, np.array([first_ms - 1000, last_ms + 1000])))
    return figure(traces, x, row_axis(list(marks)), margin={"l": 8, "r": 12, "t": 4, "b": 44})
