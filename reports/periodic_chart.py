"""Trends of KPIs over weeks or months."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from analytics.alarms.criteria import Criteria
from analytics.alarms.periodic import Measured, PeriodicKpis
from reports.charts import as_uri, new_figure
from reports.palette import ATTENTION, QUIET_LINE

_SHARES = ("time_in_flood", "top_ten_share")
_ACROSS = 3


def trend_chart(study: PeriodicKpis, series: Sequence[Measured], keys: Sequence[str]) -> str:
    """A panel for each KPI, three to a row."""
    rows = -(-len(keys) // _ACROSS)
    with new_figure(0.3 + 1.45 * rows) as figure:
        panels = figure.subplots(rows, _ACROSS, squeeze=False).ravel()
        for axes, key in zip(panels, keys, strict=True):
            _panel(axes, study, series, key)
        marks = [
            Line2D([], [], color=QUIET_LINE, marker="o", ms=4, label=f"Full {study.every}"),
            Line2D([], [], color=QUIET_LINE, marker="o", ms=4, mfc="white", ls="", label="Partial"),
            Line2D([], [], color=ATTENTION, ls="--", lw=1, label="Target"),
        ]
        figure.legend(handles=marks, loc="outside upper right", ncols=3)
        return as_uri(figure)


def _targets(criteria: Criteria) -> dict[str, float]:
    return {
        "average_rate": criteria.target_rate,
        "peak_rate": criteria.target_peak,
        "time_in_flood": criteria.target_flood_percent,
        "top_ten_share": criteria.target_top_ten_percent,
        "stale_alarms": criteria.target_stale,
    }


def _panel(axes: Axes, study: PeriodicKpis, series: Sequence[Measured], key: str) -> None:
    periods, is_share = study.periods, key in _SHARES
    values = np.array([one.kpis[key].value for one in series], dtype=float)
    values *= 100 if is_share else 1
    partial = np.array([period.partial for period in periods])
    # Periods that were left out leave one empty place, across which no line runs.
    apart = [a.before_ms != b.first_ms for a, b in pairwise(periods)]
    places = np.arange(len(periods)) + np.cumsum([0, *apart])
    line = np.full(places[-1] + 1, np.nan)
    line[places] = values
    dots: Any = {"color": QUIET_LINE, "ms": 4 if len(periods) < 30 else 2.5, "clip_on": False}
    dots["in_layout"] = False  # an unclipped line with no points would upset it
    axes.plot(line, color=QUIET_LINE, lw=1.2)
    axes.plot(places[~partial], values[~partial], "o", **dots)
    axes.plot(places[partial], values[partial], "o", mfc="white", **dots)
    target = _targets(study.criteria).get(key, 0)
    if target:
        axes.axhline(target, color=ATTENTION, ls="--", lw=1)
    if np.isnan(values).all():
        axes.text(0.5, 0.45, "The log cannot tell", ha="center", transform=axes.transAxes)
    top = np.nanmax([*values, target, 0]) or 1
    axes.set(ylim=(0, 1.1 * top), xlim=(-0.5, places[-1] + 0.5))
    axes.set_title(series[0].kpis[key].name + " (%)" * is_share, loc="left", fontsize=8.5)
    is_count = not is_share and key != "average_rate"
    axes.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10], integer=is_count))
    axes.yaxis.set_major_formatter("{x:,.10g}")
    named = sorted({0, len(periods) - 1})
    axes.set_xticks(places[named], [periods[n].name for n in named], fontsize=7.5)
    axes.set_xticks(places, minor=True)
    if len(named) > 1:
        for label, side in zip(axes.get_xticklabels(), ("left", "right"), strict=True):
            label.set(horizontalalignment=side)
