"""Periods and blame at the resolution of a screen."""

import numpy as np

from analytics.alarm_log import AlarmLog
from analytics.arrays import Floats, Ints
from analytics.clock import to_ms
from analytics.decimation import ViewMs, centred_on, thinned
from analytics.faults.monitoring import Monitoring
from analytics.faults.study import FaultStudy
from analytics.filters.timeline import whole_view_ms

BLAME_TICKS = (0, 1, 3, 10)
"""In multiples of the limit. Charts shade log(1 + blame) up to the last of these."""
_SLICES = 400


def view_around(study: FaultStudy, place: int) -> ViewMs:
    return centred_on(study.spans_ms[place], whole_view_ms(study.samples), study.found.step_s)


def pooled_blame(found: Monitoring, names: list[str], view_ms: ViewMs) -> tuple[Ints, Floats]:
    """The edges of slices of the view, and for each signal its highest blame in each."""
    first, stop = np.searchsorted(found.time_ms, view_ms)
    first, stop = max(first - 1, 0), max(stop, 1)
    time_ms = found.time_ms[first:stop]
    blame = found.blame[first:stop][:, [found.names.index(name) for name in names]]
    end_ms = time_ms[-1] + to_ms(found.step_s)
    if len(time_ms) <= _SLICES:
        return np.append(time_ms, end_ms), blame.T
    edges_ms = np.linspace(time_ms[0], end_ms, _SLICES + 1).astype(np.int64)
    bounds = np.searchsorted(time_ms, edges_ms)
    filled, pooled = np.diff(bounds) > 0, np.full((_SLICES, len(names)), np.nan)
    pooled[filled] = np.fmax.reduceat(blame, bounds[:-1][filled])
    return edges_ms, pooled.T


def activations_in_view(log: AlarmLog, alarms: list[str], view_ms: ViewMs) -> Ints:
    """When any of these alarms came, one time for each slice of the view at most."""
    came = log.activations
    time_ms = np.sort(came.time_ms[np.isin(came.alarm, [log.number_of(name) for name in alarms])])
    return time_ms[thinned(time_ms, view_ms, 2 * _SLICES)]
