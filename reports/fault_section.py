"""The report's section on faults: one alarm from many signals, and what it points at."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes

from analytics.decimation import ViewMs, outline
from analytics.faults.conventional import sooner
from analytics.faults.naming import Naming
from analytics.faults.study import FaultStudy
from analytics.faults.views import BLAME_TICKS, pooled_blame
from analytics.filters.timeline import rows_where, spans_ms, whole_view_ms
from analytics.wording import duration, listed, percent
from reports.charts import as_uri, new_figure, short_label, show_dates
from reports.palette import ACCENT, ATTENTION, QUIET
from reports.sections import Block, Chart, Heading, Section, Table, note_on_rest

TITLE = "Faults"
MOST_PERIODS = 15
_MOST_SIGNALS = 12


def fault_section(study: FaultStudy, names: Mapping[int, Naming]) -> Section:
    """`names` has the diagnoses of periods, by their place."""
    rate = study.model.settings.false_alarm_percent
    blocks: list[Block] = [
        study.summary,
        f"{study.origin} Its limit is set for {rate:g} % false alarms.",
        *study.doubts,
        _chart(study),
        *_periods(study, names),
        *_set_aside(study),
    ]
    notes = study.notes
    return Section(TITLE, [*blocks, Heading("Notes on faults"), *notes] if notes else blocks)


def _chart(study: FaultStudy) -> Chart:
    found, view_ms = study.found, whole_view_ms(study.samples)
    blamed = study.most_blamed(_MOST_SIGNALS)
    names, dates = [name for name in found.names if name in blamed], found.clock.datetimes
    heights_in = [1.5, 0.3 + 0.16 * len(names)]
    with new_figure(0.7 + sum(heights_in)) as figure:
        above, below = figure.subplots(2, sharex=True, height_ratios=heights_in)
        _statistic(above, study, view_ms)
        edges_ms, blame = pooled_blame(found, names, view_ms)
        shades = {"cmap": "Oranges", "vmin": 0, "vmax": np.log1p(BLAME_TICKS[-1])}
        rows = np.arange(len(names) + 1) - 0.5
        mesh = below.pcolormesh(dates(edges_ms), rows, np.log1p(blame), rasterized=True, **shades)
        below.set_yticks(range(len(names)), map(short_label, names))
        below.set(ylim=(len(names) - 0.5, -0.5), xlim=dates(np.array(view_ms)))
        scale = figure.colorbar(mesh, ax=below, label="Blame (× limit)", aspect=8, pad=0.01)
        scale.set_ticks(np.log1p(BLAME_TICKS).tolist(), labels=list(map(str, BLAME_TICKS)))
        show_dates(below)
        figure.legend(*above.get_legend_handles_labels(), loc="outside upper right", ncols=3)
        return Chart(as_uri(figure), "The distance from normal, and each signal's blame")


def _statistic(axes: Axes, study: FaultStudy, view_ms: ViewMs) -> None:
    found, dates = study.found, study.found.clock.datetimes
    time_ms, values = outline(found.time_ms, found.statistic, view_ms, 1500 * found.step_s)
    axes.plot(
        dates(time_ms), np.maximum(values, 0.01), color=QUIET, lw=0.6, label="Distance from normal"
    )
    axes.axhline(1, color=ATTENTION, ls="--", lw=1, label="Limit")
    if study.learning:
        spans = spans_ms(study.learning.normal, rows_where(study.learning.rows), view_ms)
        for number, (start, end) in enumerate(zip(*map(dates, spans), strict=True)):
            label = None if number else "Learned from"
            axes.axvspan(start, end, color=ACCENT, alpha=0.12, lw=0, label=label)
    axes.set(yscale="log", ylabel="× limit")
    axes.yaxis.set_major_formatter("{x:g}")
    axes.minorticks_off()


def _periods(study: FaultStudy, names: Mapping[int, Naming]) -> list[Block]:
    header = ["Start", "Lasts", "Peak (× limit)", "Points at"]
    header += ["Against the first alarm", "Stands for"] * bool(study.comparison)
    header += ["Diagnosis"] * bool(names)
    rows = []
    for place in sorted(study.by_weight[:MOST_PERIODS]):
        period = study.found.periods[place]
        row = [
            study.found.clock.text(study.spans_ms[place, 0]),
            duration(study.lasts_s(place)),
            f"{period.peak:,.1f}",
            listed(list(period.signals), 3),
        ]
        if own := study.alarms.get(period):
            lead_s = own.raised_lead_s
            when = "None came" if lead_s is None else f"{sooner(lead_s)} {own.first_alarm}"
            row += [when, f"{own.activations:,}"]
        elif study.comparison:
            row += ["Outside the log", ""]
        if names:
            found = names[place].diagnosis if place in names else None
            row.append(found.label or found.state if found else "not judged")
        rows.append(row)
    if not rows:
        return []
    rest = note_on_rest(MOST_PERIODS, len(study.found.periods), "periods")
    return [Heading("The gravest abnormal periods"), Table(header, rows, (1, 2, 5)), *rest]


def _set_aside(study: FaultStudy) -> list[Block]:
    rows = [
        (one.name, f"{one.count:,}", percent(one.share))
        for one in (study.learning.set_aside[:_MOST_SIGNALS] if study.learning else ())
    ]
    table = Table(("Signal", "Values", "Share"), rows, (1, 2))
    return [Heading("Set aside from the normal period"), table] if rows else []
