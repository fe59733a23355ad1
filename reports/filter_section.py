"""The report's section on filter designs: what to type in, the evidence, and the trend."""

from collections.abc import Sequence

from matplotlib.axes import Axes

from analytics.arrays import Floats
from analytics.decimation import outline
from analytics.errors import InputError
from analytics.filters.parameters import parameters_of
from analytics.filters.smoothing import filtered
from analytics.filters.spans import signal_of
from analytics.filters.timeline import whole_view_ms
from analytics.plan.added_design import AddedDesign
from analytics.samples import Samples
from analytics.wording import counted, duration
from reports.charts import as_uri, new_figure, short_label, show_dates
from reports.palette import ACCENT, ATTENTION, QUIET_FILL, QUIET_LINE
from reports.sections import Block, Chart, Heading, Section, Table

_MOST_DESIGNS = 20


def filter_section(designs: Sequence[tuple[AddedDesign, Samples]]) -> Section:
    """Each design with the samples of its signal."""
    blocks: list[Block] = [
        f"{counted(len(designs), 'design')} from the trends. FAR is the share of normal samples in"
        " alarm, and MAR the share of abnormal samples not in alarm."
    ]
    for added, samples in designs[:_MOST_DESIGNS]:
        blocks += _design(added, samples)
    if len(designs) > _MOST_DESIGNS:
        blocks.append(f"These are the first {_MOST_DESIGNS} of {len(designs):,} designs.")
    return Section("Filter designs", blocks)


def _design(added: AddedDesign, samples: Samples) -> list[Block]:
    design = added.design
    rows = [
        [row.name[0].upper() + row.name[1:], f"{row.value:.12g}", row.unit]
        for row in parameters_of(design, added.unit)
    ]
    cautions = [*added.objections, *_on_limit(added)]
    return [
        Heading(f"{added.alarm or added.signal}: {design.name}"),
        f"For the {design.side} alarm on {added.signal}, sampled every {duration(design.step_s)}.",
        Table(["Setting", "Value", "Unit"], rows, numbers=[1]),
        added.evidence,
        *(["For review: " + " ".join(cautions)] if cautions else []),
        _trend(added, samples),
    ]


def _on_limit(added: AddedDesign) -> list[str]:
    if added.limit is None:
        return ["No present limit was given, so this limit is a new one."]
    present = f"{added.limit:.12g} {added.unit}".rstrip()
    if added.design.filter.gives_score:
        return [f"A threshold on a score takes the place of the limit of {present}."]
    return [f"The limit moves from {present}."] if added.design.moves(added.limit) else []


def _trend(added: AddedDesign, samples: Samples) -> Block:
    design, used = added.design, added.design.filter
    try:
        values = signal_of(samples)
    except InputError:
        return f"{added.signal} has no good values in this period, so there is no chart."
    # A window counted in samples would mean another length of time.
    shows_output = used.kind != "none" and samples.step_s == design.step_s
    with new_figure(2.3) as figure:
        axes = figure.subplots()
        _draw(axes, samples, values, QUIET_FILL, "Raw")
        axes.set(ylabel=short_label(added.unit or added.signal), xmargin=0)
        if added.limit is not None and design.moves(added.limit):
            axes.axhline(added.limit, color=QUIET_LINE, ls=":", lw=1.2, label="Present limit")
        output_axes = axes.twinx() if used.gives_score else axes
        if used.gives_score:
            output_axes.set_ylabel("Score")
        if shows_output:
            output = filtered(values, used, design.step_s)
            _draw(output_axes, samples, output, ACCENT, "Score" if used.gives_score else "Filtered")
        limit = "Threshold of the score" if used.gives_score else "Limit"
        output_axes.axhline(design.threshold, color=ATTENTION, ls="--", lw=1.2, label=limit)
        show_dates(axes)
        figure.legend(loc="outside upper right", ncols=4)
        shown = "raw and filtered" if shows_output else "raw"
        return Chart(as_uri(figure), f"The {shown} trend of {added.signal}, with the limit")


def _draw(axes: Axes, samples: Samples, values: Floats, colour: str, label: str) -> None:
    time_ms, shown = outline(samples.time_ms, values, whole_view_ms(samples))
    axes.plot(samples.clock.datetimes(time_ms), shown, color=colour, lw=0.6, label=label)
