"""What an alarm did on labelled rows."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats
from analytics.filters.comparator import AlarmRows
from analytics.filters.spans import LabelledRows, Spans


@dataclass(frozen=True)
class Figures:
    """Replayed in time order. None stands for what these rows cannot tell."""

    far: float | None
    """The share of normal samples in alarm."""
    mar: float | None
    """The share of abnormal samples not in alarm."""
    worst_mar: float | None
    """That of the abnormal stretch where it is highest."""
    delay_s: float | None
    """From the start of an abnormal stretch to the alarm: the mean over those caught."""
    longest_delay_s: float | None
    alarms: int
    """Activations in labelled rows."""
    false_activations: int
    """Those in normal rows."""
    stretches: int
    missed_stretches: int


def share_in_alarm(alarms: AlarmRows, spans: Spans) -> float:
    return int(alarms.rows_in_alarm(spans.firsts, spans.ends).sum()) / spans.size


def delays_s(alarms: AlarmRows, rows: LabelledRows) -> Floats:
    """For each abnormal stretch. Infinite where it is missed, 0 where the alarm already stood."""
    firsts = rows.abnormal.firsts
    shown = alarms.first_rows(firsts, rows.abnormal.ends)
    return np.where(shown < 0, np.inf, (rows.time_ms[shown] - rows.time_ms[firsts]) / 1000)


def figures_of(alarms: AlarmRows, rows: LabelledRows) -> Figures:
    normal, abnormal = rows.normal, rows.abnormal
    false = int(alarms.activations(normal.firsts, normal.ends).sum())
    unseen = abnormal.sizes - alarms.rows_in_alarm(abnormal.firsts, abnormal.ends)
    waits_s = delays_s(alarms, rows)
    onsets_s = waits_s[int(rows.opens_in_stretch) :]
    caught_s = onsets_s[np.isfinite(onsets_s)]
    return Figures(
        far=share_in_alarm(alarms, normal) if len(normal) else None,
        mar=int(unseen.sum()) / abnormal.size if len(abnormal) else None,
        worst_mar=float((unseen / abnormal.sizes).max()) if len(abnormal) else None,
        delay_s=float(caught_s.mean()) if len(caught_s) else None,
        longest_delay_s=float(caught_s.max()) if len(caught_s) else None,
        alarms=false + int(alarms.activations(abnormal.firsts, abnormal.ends).sum()),
        false_activations=false,
        stretches=len(abnormal),
        missed_stretches=int(np.isinf(waits_s).sum()),
    )
