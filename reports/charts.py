"""The report's charts, as SVG that reads in grey too."""

import base64
import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from analytics.alarms.profiles import AlarmProfile
from analytics.plan import Plan
from analytics.plan.timer_study import Curve
from analytics.wording import shortened
from reports.palette import ACCENT, ATTENTION, QUIET, QUIET_FILL, QUIET_LINE

_STYLE: Any = {
    "font.size": 8.5,
    "font.family": "sans-serif",
    "font.sans-serif": ["Segoe UI", "Arial", "Liberation Sans", "DejaVu Sans"],
    "svg.fonttype": "none",
    "text.parse_math": False,  # a $ in a tag is a $
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": QUIET,
    "legend.frameon": False,
}
_WIDTH_IN = 7.2
_LONGEST_LABEL = 28


@contextmanager
def new_figure(height_in: float, fitted: bool = True) -> Iterator[Figure]:
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        # The text stays text, and whoever shows the SVG finds a font for it.
        warnings.filterwarnings("ignore", "Glyph .* missing from font|Matplotlib currently does")
        yield Figure(figsize=(_WIDTH_IN, height_in), layout="constrained" if fitted else None)


def as_uri(figure: Figure) -> str:
    svg = io.BytesIO()
    figure.savefig(svg, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    return "data:image/svg+xml;base64," + base64.b64encode(svg.getvalue()).decode()


def short_label(text: str) -> str:
    return shortened("".join(filter(str.isprintable, text)), _LONGEST_LABEL)


def show_dates(axes: Axes) -> None:
    locator = AutoDateLocator()  # type: ignore[no-untyped-call]
    axes.xaxis.set_major_locator(locator)
    # Each label says enough itself; the usual caption names only the last month shown.
    labels = ["%Y", "%b %Y", "%d %b", "%H:%M", "%H:%M", "%H:%M:%S"]
    at_turns = ["", "%b %Y", "%d %b", "%d %b", "%H:%M", "%H:%M:%S"]
    formatter = ConciseDateFormatter(locator, None, labels, None, at_turns, show_offset=False)  # type: ignore[no-untyped-call]
    axes.xaxis.set_major_formatter(formatter)


def rate_chart(plan: Plan) -> str:
    with new_figure(2.3) as figure:
        axes = figure.subplots()
        edges_ms = np.append(plan.rate.start_ms, plan.rate.start_ms[-1] + plan.rate.step_ms)
        for series, colour, label in (
            (plan.rate, QUIET_FILL, "As logged"),
            (plan.rate_after, ACCENT, "With the plan"),
        ):
            heights = np.append(series.peak, 0)
            times = plan.clock.datetimes(edges_ms)
            axes.fill_between(times, heights, step="post", color=colour, linewidth=0, label=label)
        for at, gap_ms in enumerate(plan.rate.gaps):
            first, end = plan.clock.datetimes(np.array(gap_ms))
            label = "_" if at else "No data"  # the legend passes over the underscore
            axes.axvspan(first, end, fill=False, hatch="////", color=QUIET_FILL, lw=0, label=label)
        flood_above = plan.policy.flood_above
        axes.axhline(flood_above, color="white", lw=2.4)  # or the dashes vanish in grey
        label = f"Flood rate ({flood_above})"
        axes.axhline(flood_above, color=ATTENTION, ls="--", lw=1.3, label=label)
        axes.set(ylabel="Alarms in 10 minutes", ylim=(0, None), xmargin=0)
        show_dates(axes)
        figure.legend(loc="outside upper right", ncols=4)
        return as_uri(figure)


def top_ten_chart(actors: list[AlarmProfile], removed: dict[str, int]) -> str:
    with new_figure(0.8 + 0.22 * len(actors)) as figure:
        axes = figure.subplots()
        places = np.arange(len(actors))
        before = [actor.activations for actor in actors]
        after = [actor.activations - removed.get(actor.alarm.name, 0) for actor in actors]
        bars = axes.barh(places, before, color=QUIET_FILL, label="As logged")
        axes.barh(places, after, height=0.45, color=ACCENT, label="With the plan")
        labels = [f"{b:,} → {a:,}" for b, a in zip(before, after, strict=True)]
        axes.bar_label(bars, labels, padding=4)
        axes.set_yticks(places, [short_label(actor.alarm.name) for actor in actors])
        axes.set(
            xlabel="Activations", xlim=(0, 1.22 * max(1, *before)), ylim=(len(actors) - 0.5, -0.5)
        )
        figure.legend(loc="outside upper right", ncols=2)
        return as_uri(figure)


def curves_chart(curves: list[tuple[str, Curve, float]]) -> str:
    """Each curve with its axis label and the chosen delay."""
    # Fixed margins: fitting them would double the time of a report's many curves.
    with new_figure(1.45, fitted=False) as figure:
        margins = {"left": 0.12, "right": 0.98, "bottom": 0.29, "top": 0.87, "wspace": 0.12}
        panels = figure.subplots(1, len(curves), sharey=True, squeeze=False, gridspec_kw=margins)[0]
        for axes, (label, curve, chosen_s) in zip(panels, curves, strict=True):
            axes.step(curve.delays_s, curve.left, where="post", color=QUIET_LINE, lw=1.3)
            if chosen_s:
                axes.axvline(chosen_s, color=ACCENT, ls="--", lw=1.2)
                axes.annotate(
                    f"{chosen_s:g} s",
                    (chosen_s, 1),
                    (0, 2),
                    xycoords=("data", "axes fraction"),
                    textcoords="offset points",
                    ha="center",
                )
            axes.set(
                xlabel=label, xlim=(0, curve.delays_s[-1]), ylim=(0, 1.05 * max(1, curve.left[0]))
            )
            axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 3, 6, 10]))
        panels[0].set_ylabel("Occurrences\nleft")
        panels[0].yaxis.set_major_locator(MaxNLocator(3, integer=True))
        return as_uri(figure)
