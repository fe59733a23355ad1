"""A signal without its brief holes, across which filters, timers and the alarm keep their state.

Nothing is filled in: a timer counts good samples only, so a hole never brings an alarm sooner.
"""

from dataclasses import replace

import numpy as np

from analytics.arrays import Floats
from analytics.filters.comparator import AlarmRows, Comparator
from analytics.filters.design import Design
from analytics.filters.smoothing import filtered
from analytics.filters.spans import checked_labels
from analytics.labels import Labels
from analytics.runs import brief_holes
from analytics.samples import Samples


class Bridged:
    def __init__(self, samples: Samples) -> None:
        bad = ~np.logical_and.reduce(np.isfinite(samples.values.T))
        holes = brief_holes(bad, samples.time_ms, samples.step_s)
        self.skipped, self._row_count = int(holes.sum()), len(samples)
        self._kept = np.flatnonzero(~holes) if self.skipped else slice(None)
        kept = self._kept
        self.samples = replace(
            samples, values=samples.values[kept], time_ms=samples.time_ms[kept], source_row=None
        )

    def labels(self, of_all_rows: Labels) -> Labels:
        return checked_labels(of_all_rows, self._row_count)[self._kept]

    def output_on_all_rows(self, output: Floats) -> Floats:
        if not self.skipped:
            return output
        whole = np.full(self._row_count, np.nan)
        whole[self._kept] = output
        return whole

    def alarms_on_all_rows(self, alarms: AlarmRows) -> AlarmRows:
        if isinstance(self._kept, slice):
            return alarms
        rows = np.append(self._kept, self._row_count)
        return AlarmRows(rows[alarms.starts], rows[alarms.ends])


def raised_by(design: Design, samples: Samples) -> AlarmRows:
    """What a design would have shown on one signal, at the signal's own sampling period."""
    bridged = Bridged(samples)
    output = filtered(bridged.samples.values[:, 0], design.filter, samples.step_s)
    alarms = Comparator(output).alarms(replace(design, step_s=samples.step_s))
    return bridged.alarms_on_all_rows(alarms)
