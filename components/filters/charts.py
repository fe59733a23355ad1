"""The charts on which designs are compared, and the two distributions."""

from itertools import cycle, pairwise
from typing import Any

from analytics.filters import FilterSearch
from analytics.filters.bench import threshold_range
from analytics.filters.results import JudgedDesign
from analytics.wording import with_unit
from components import figures
from components.figures import Figure, Trace
from reports.palette import ACCENT, ATTENTION, QUIET, faint

_STYLES = (
    (ACCENT, "solid", "circle"),
    (QUIET, "dash", "square"),
    (ATTENTION, "dot", "diamond"),
    (QUIET, "solid", "triangle-up"),
)


def _curve(
    x: Any, y: Any, name: str, colour: str, dash: str = "solid", width: float = 2, **more: Any
) -> Trace:
    line = {"color": colour, "width": width, "dash": dash}
    return {"type": "scatter", "mode": "lines", "x": x, "y": y, "name": name, "line": line} | more


def _rate_axis(title: str, **more: Any) -> dict[str, Any]:
    return figures.axis(title, tickformat=".3~%", **more)


def _signal_title(search: FilterSearch, what: str) -> str:
    return figures.plain(with_unit(what, search.unit), 60)


def rates_chart(search: FilterSearch, chosen: JudgedDesign) -> Figure:
    """The chosen design's curves, over the raw signal's where the two share an axis."""
    gives_score, traces = chosen.design.filter.gives_score, []
    drawn = [(chosen.curve, "", ACCENT, 2.5)]
    if not gives_score and chosen.curve != search.raw.curve:
        drawn.append((search.raw.curve, ", raw", QUIET, 1))
    for curve, whose, colour, width in drawn:
        for name, rates, dash in (("FAR", curve.far, "solid"), ("MAR", curve.mar, "dot")):
            if rates:
                traces.append(_curve(curve.thresholds, rates, name + whose, colour, dash, width))
    reach = threshold_range(chosen)
    title = "Threshold (score)" if gives_score else _signal_title(search, "Threshold")
    return figures.figure(
        traces,
        figures.axis(title, range=[reach.lowest, reach.highest]),
        _rate_axis("Share of samples", range=[-0.02, 1.02]),
        shapes=[figures.rule("x", chosen.design.threshold)],
        showlegend=True,
        hovermode="x",
    )


def trade_off_chart(search: FilterSearch, chosen: JudgedDesign) -> Figure:
    raw, best = search.raw, search.recommended
    if raw.curve.mar is None:
        return figures.BLANK
    thin = {"color": faint(QUIET, 0.35), "width": 1}
    hover = "%{meta}<br>FAR %{x}, MAR %{y}<extra></extra>"
    traces = [
        _curve(one.curve.far, one.curve.mar, "Others", QUIET, line=thin, meta=one.name)
        | {"legendgroup": "others", "showlegend": place == 0}
        for place, one in enumerate(search.designs[1:])
    ]
    traces += [
        _curve(raw.curve.far, raw.curve.mar, "Raw", QUIET, "dash", meta=raw.name),
        _curve(chosen.curve.far, chosen.curve.mar, "Chosen", ACCENT, meta=chosen.name),
    ]
    marked = [
        (raw, "Suggested" if search.limit_suggested else "Present", ATTENTION, "square", 10),
        (best, "Recommended", ACCENT, "star", 14),
    ]
    if chosen.design != best.design:
        marked.append((chosen, "Chosen", ACCENT, "circle-open", 14))
    for one, name, colour, symbol, size in marked:
        marker = {"color": colour, "symbol": symbol, "size": size}
        point = _curve([one.replayed.far], [one.replayed.mar], name, colour, meta=one.name)
        traces.append(point | {"mode": "markers", "marker": marker, "showlegend": name != "Chosen"})
    # Good designs crowd into the corner, so the view starts around the marked ones.
    far = min(max(2.5 * (one.replayed.far or 0) for one, *_ in marked), 1) or 0.01
    mar = min(max(2.5 * (one.replayed.mar or 0) for one, *_ in marked), 1) or 0.01
    return figures.figure(
        [trace | {"hovertemplate": hover} for trace in traces],
        _rate_axis("FAR", range=[-0.04 * far, 1.02 * far]),
        _rate_axis("MAR", range=[-0.05 * mar, 1.02 * mar]),
        showlegend=True,
        legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal"},
    )


def delay_chart(search: FilterSearch) -> Figure:
    """Replayed where there are upsets to replay, and otherwise on a clean step."""
    replayed = any(point.replayed_s is not None for point in search.delays)
    traces = []
    names = dict.fromkeys(point.name for point in search.delays)
    for name, (colour, dash, symbol) in zip(names, cycle(_STYLES)):
        points = [point for point in search.delays if point.name == name]
        delays_s = [point.replayed_s if replayed else point.lag_s for point in points]
        curve = _curve([point.length_s for point in points], delays_s, name, colour, dash)
        missed = [f", misses {p.missed_stretches}" if p.missed_stretches else "" for p in points]
        traces.append(
            curve
            | {"mode": "lines+markers", "marker": {"symbol": symbol, "size": 7}, "text": missed}
            | {"hovertemplate": f"{name} of %{{x}} s: %{{y:.1f}} s%{{text}}<extra></extra>"}
        )
    limit_s = search.settings.longest_delay_s or 0
    title = "Mean delay, replayed (s)" if replayed else "Delay on a clean step (s)"
    return figures.figure(
        traces,
        figures.axis("Window or time constant (s)", rangemode="tozero"),
        figures.axis(title, rangemode="tozero", autorangeoptions={"include": [1.1 * limit_s]}),
        shapes=[figures.rule("y", limit_s)],
        showlegend=True,
    )


def distributions_chart(search: FilterSearch) -> Figure:
    found = search.distributions
    middles = [(low + high) / 2 for low, high in pairwise(found.bin_edges)]
    traces = [
        _curve(middles, one.shares, name, colour, fill="tozeroy", fillcolor=wash)
        | {"line": {"color": colour, "width": 1.5, "dash": dash, "shape": "hvh"}}
        for one, name, colour, dash, wash in (
            (found.normal, "Normal", QUIET, "solid", faint(QUIET, 0.3)),
            (found.abnormal, "Abnormal", ATTENTION, "dot", faint(ATTENTION, 0.15)),
        )
        if one
    ]
    limit = "Suggested limit" if search.limit_suggested else "Present limit"
    return figures.figure(
        traces,
        figures.axis(_signal_title(search, search.signal)),
        _rate_axis("Share of the class", rangemode="tozero"),
        shapes=[figures.rule("x", search.raw.design.threshold, limit)],
        showlegend=True,
    )
