"""The trends with their segments: a panel a signal, classes above and alarms below."""

from typing import Any

import numpy as np

from analytics.alarm_log import AlarmLog
from analytics.arrays import Floats
from analytics.decimation import ViewMs, thinned
from analytics.segments import Regimes, Slopes, TurningPoints
from analytics.segments.segment import Kind
from analytics.segments.spans import class_spans, in_view
from analytics.segments.study import SegmentStudy
from analytics.wording import with_unit
from components import figures
from components.figures import Figure, Trace, dates
from components.trends import charts as trend_charts
from components.trends.panels import Panel, outlines, stacked
from reports.palette import ACCENT, ATTENTION, QUIET, faint

_TREND_PX, _PROFILE_PX, _ROW_PX = 130, 90, 19
_MOST_MARKS = 150
_SHADE, _PALE = faint(ATTENTION, 0.2), faint(QUIET, 0.45)
_CLASSES: dict[Kind, str] = {"abnormal": ATTENTION, "normal": _PALE}


def trends_chart(
    study: SegmentStudy,
    names: list[str],
    view_ms: ViewMs,
    place: int,
    log: AlarmLog | None,
    alarms: list[str],
) -> tuple[Figure, int]:
    """With the height that it needs."""
    panels = _classes(study, view_ms)
    for name in names:
        panels.append(_trend(study, name, view_ms, _TREND_PX + 90 * (len(names) == 1)))
        if isinstance(study.found, Slopes):
            panels.append(_profile(study, study.found, name, view_ms))
    if log and alarms:
        rows, labels = trend_charts.alarm_rows(log, alarms, view_ms, "y")
        panels.append(Panel("Alarms", _ROW_PX * len(rows), trend_charts.row_axis(labels), rows))
    return stacked(
        panels,
        figures.time_axis(range=dates(study.samples.clock, np.array(view_ms))),
        shapes=outlines(panels, dates(study.samples.clock, study.spans_ms[place]), "Selected"),
        hoversubplots="axis",  # so that a click on the bars, which have no points, counts too
        hoverdistance=12,  # any further, and a narrow segment takes clicks meant for its neighbours
    )


def _marks(name: str, x: list[Any], y: list[Any], mode: str, **more: Any) -> Trace:
    shared = {"type": "scatter", "name": name, "legendgroup": name, "hoverinfo": "skip"}
    return {**shared, "x": x, "y": y, "mode": mode, **more}


def _classes(study: SegmentStudy, view_ms: ViewMs) -> list[Panel]:
    """Rows of bars, so that the class does not rest on colour."""
    clock, traces, labels = study.samples.clock, [], []
    places = in_view(study.spans_ms, view_ms)
    if isinstance(study.found, Regimes):
        seen = study.spans_ms[places].clip(*view_ms)
        wide = np.diff(seen)[:, 0] > (view_ms[1] - view_ms[0]) / 70
        letters, middles = [study.group(p) for p in places[wide]], seen[wide].sum(axis=1) // 2
        text = {"text": letters, "legendgroup": None}
        traces.append(_marks("Group", dates(clock, middles), [0] * len(letters), "text", **text))
        labels.append("Group")
    if any(piece.kind for piece in study.segments):
        for kind, colour in _CLASSES.items():
            spans = class_spans(study, kind, view_ms)
            traces.append(trend_charts.bars(clock, *spans, len(labels), colour))
            labels.append(kind.capitalize())
        traces.append(_handles(study, view_ms, len(labels) - 2))
    return (
        [Panel("", _ROW_PX * len(labels), trend_charts.row_axis(labels), traces)] if labels else []
    )


def _handles(study: SegmentStudy, view_ms: ViewMs, row: int) -> Trace:
    """Unseen points, by which a click finds an abnormal segment narrower than a pixel."""
    starts, ends = class_spans(study, "abnormal", view_ms)
    x = dates(study.samples.clock, (starts + ends) // 2)
    narrow = (ends - starts < (view_ms[1] - view_ms[0]) / 200).tolist()
    at = [str(start) if is_narrow else "" for start, is_narrow in zip(starts, narrow, strict=True)]
    unseen = {"marker": {"opacity": 0}, "hoverinfo": "none", "legendgroup": None}
    return _marks("", x, [row] * len(x), "markers", customdata=at, **unseen)


def _line(study: SegmentStudy, values: Floats, view_ms: ViewMs, name: str, **more: Any) -> Trace:
    samples = study.samples
    more = {"gap_ms": 1500 * samples.step_s, "hovertemplate": "%{y}<extra></extra>", **more}
    return trend_charts.line(samples.clock, samples.time_ms, values, view_ms, name, **more)


def _trend(study: SegmentStudy, name: str, view_ms: ViewMs, height_px: int) -> Panel:
    samples, found, column = study.samples, study.found, study.samples.names.index(name)
    clock, values = samples.clock, samples.values[:, column]
    line = _line(study, values, view_ms, name)
    drawn = [value for value in line["y"] if value is not None] or [0]
    margin = 0.08 * (max(drawn) - min(drawn)) or 1
    low, high = min(drawn) - margin, max(drawn) + margin
    starts, ends = class_spans(study, "abnormal", view_ms)
    shading = {"y": [low, high, high, low, None] * len(starts), "line": {"width": 0}}
    named = {"name": "Abnormal", "legendgroup": "Abnormal"}
    traces = [trend_charts.bars(clock, starts, ends, 0, _SHADE, **shading, **named)]
    places = in_view(study.spans_ms, view_ms)
    if len(places) <= 2 * _MOST_MARKS:
        x = [at for start in dates(clock, study.spans_ms[places, 0]) for at in (start, start, None)]
        dotted = {"color": _PALE, "width": 1, "dash": "dot"}
        traces.append(_marks("Boundary", x, [low, high, None] * len(places), "lines", line=dotted))
    traces.append(line)
    if isinstance(found, TurningPoints):
        traces += _fit(study, found, name, view_ms)
    elif isinstance(found, Slopes):
        traces += _onsets(study, found, name, view_ms)
    title = with_unit(name, samples.units[column])
    return Panel(title, height_px, figures.axis(range=[low, high], nticks=5), traces)


def _fit(study: SegmentStudy, found: TurningPoints, name: str, view_ms: ViewMs) -> list[Trace]:
    clock, (rows, values) = study.samples.clock, found.fit(name)
    time_ms = study.samples.time_ms[rows]
    places = in_view(time_ms, view_ms)
    firsts, lasts = (dates(clock, ends) for ends in time_ms[places].T)
    x = [at for ends in zip(firsts, lasts, strict=True) for at in (*ends, None)]
    y = [value for ends in values[places].tolist() for value in (*ends, None)]
    starts = np.array([segment.first_row for segment in found.segments])
    turns = places[np.isin(starts[places], found.turning_rows)]
    is_crowded = len(turns) > _MOST_MARKS  # the dots would run together, until the user zooms in
    fit = _marks(
        "Linear fit", x, y, "lines", line={"color": ACCENT, "width": 1 if is_crowded else 1.8}
    )
    if is_crowded:
        return [fit]
    points = dates(clock, time_ms[turns, 0]), values[turns, 0].tolist()
    return [fit, _marks("Turning point", *points, "markers", marker={"color": ACCENT, "size": 7})]


def _onsets(study: SegmentStudy, found: Slopes, name: str, view_ms: ViewMs) -> list[Trace]:
    samples, (rows, signs), traces = study.samples, found.onsets(name), []
    for sign, label, symbol in ((1, "Rise begins", "up"), (-1, "Fall begins", "down")):
        own = rows[signs == sign]
        own = own[thinned(samples.time_ms[own], view_ms, _MOST_MARKS)]
        x, y = samples.time_ms[own], samples.values[own, samples.names.index(name)].tolist()
        marker = {"symbol": f"triangle-{symbol}", "color": ACCENT, "size": 9 if len(y) < 50 else 6}
        traces.append(_marks(label, dates(samples.clock, x), y, "markers", marker=marker))
    return traces


def _profile(study: SegmentStudy, found: Slopes, name: str, view_ms: ViewMs) -> Panel:
    profile = found.profile
    # A steep ramp has a t of hundreds, which would press the thresholds into one line.
    reach = 3 * float(profile.outer.max())
    statistic = profile.statistic[:, found.names.index(name)].clip(-reach, reach)
    traces = [_line(study, statistic, view_ms, "t", mode="lines")]
    steps = np.flatnonzero(np.diff(profile.window, prepend=0, append=0)).clip(0, len(statistic) - 1)
    x = dates(study.samples.clock, study.samples.time_ms[steps])
    for label, limits, look in (
        ("Inner thresholds", profile.inner, {"color": ACCENT, "dash": "dot"}),
        ("Outer thresholds", profile.outer, {"color": ATTENTION, "dash": "dash"}),
    ):
        line = {"width": 1.2, "shape": "hv", **look}
        for sign in (1, -1):
            traces.append(_marks(label, x, (sign * limits[steps]).tolist(), "lines", line=line))
    axis = figures.axis(range=[-1.05 * reach, 1.05 * reach], nticks=4)
    return Panel(f"Slope profile of {name} (t, cut off at ±{reach:.0f})", _PROFILE_PX, axis, traces)
