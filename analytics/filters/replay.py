"""One design on the whole signal, for the chart and the threshold slider."""

import math
from dataclasses import dataclass

from analytics.arrays import Bools, Floats, Ints
from analytics.errors import InputError
from analytics.filters.bridging import Bridged
from analytics.filters.comparator import Comparator
from analytics.filters.design import Design
from analytics.filters.figures import Figures, figures_of
from analytics.filters.guards import Guards
from analytics.filters.settings import FilterSettings
from analytics.filters.smoothing import filtered
from analytics.filters.spans import labelled_rows, signal_of, split
from analytics.labels import Labels
from analytics.samples import Samples
from analytics.wording import duration


@dataclass(frozen=True, eq=False)
class Replay:
    filtered: Floats
    """What the threshold is held against, a value a row."""
    in_alarm: Bools
    start_rows: Ints
    end_rows: Ints
    """The row after each occurrence's last, which may be one past the signal's end."""
    replayed: Figures
    held_out: Figures
    objections: tuple[str, ...] | None
    """The guards that it fails. None if there was no limit to hold it against."""


def apply_design(
    samples: Samples, labels: Labels, design: Design, settings: FilterSettings | None = None
) -> Replay:
    """Replay a design. With `settings` that have a limit, also check it against the guards."""
    if not math.isclose(design.step_s, samples.step_s, rel_tol=1e-6):
        raise InputError(
            f"The design was made for a sample every {duration(design.step_s)}, and this signal "
            f"has one every {duration(samples.step_s)}. Resample it, or design again."
        )
    bridged = Bridged(samples)
    values = signal_of(bridged.samples)
    rows = labelled_rows(bridged.samples, values, bridged.labels(labels))
    comparator = Comparator(filtered(values, design.filter, design.step_s))
    alarms = comparator.alarms(design)
    objections = None
    if settings and settings.limit is not None:
        raw = Design(settings.side or design.side, settings.limit, design.step_s)
        guards = Guards(Comparator(values).alarms(raw), rows, settings.delay_limit_s(raw.step_s))
        objections = guards.objections(design, alarms, comparator)
    shown = bridged.alarms_on_all_rows(alarms)
    return Replay(
        bridged.output_on_all_rows(comparator.output),
        shown.state(len(samples)),
        shown.starts,
        shown.ends,
        figures_of(alarms, rows),
        figures_of(alarms, split(rows)[1]),
        objections,
    )
