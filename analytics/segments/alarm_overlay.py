"""Segments against the alarm log: alarms that were likely false, upsets likely missed."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.alarm_log import Activations, AlarmLog, Occurrences
from analytics.alarms.protection import protection
from analytics.arrays import Bools, Ints
from analytics.clock import to_ms
from analytics.errors import InputError
from analytics.log_and_trends import check_comparable
from analytics.samples import ABNORMAL, NORMAL, UNLABELLED, Samples
from analytics.segments.segment import Segment, from_labels, to_labels
from analytics.wording import counted, listed

_STOOD_MS = 60_000
_AROUND, _FAR_DEVIATIONS = 5, 3


@dataclass(frozen=True)
class LikelyFalse:
    alarm: str
    in_normal: int
    """Brief activations in normal segments, with every signal at its usual level."""
    in_abnormal: int


@dataclass(frozen=True)
class LikelyMissed:
    segment: Segment
    """Adjoining abnormal segments are one upset, which one alarm covers."""
    standing: tuple[str, ...]
    """Alarms that came earlier and still stood when it began."""


@dataclass(frozen=True, eq=False)
class AlarmOverlay:
    activations: Activations
    """Those in the period of the samples."""
    labels: Ints
    """The label of the row in which each activation came."""
    likely_false: tuple[LikelyFalse, ...]
    """Most frequent first."""
    likely_missed: tuple[LikelyMissed, ...]
    """The longest first, and those with an alarm already standing last."""
    notes: tuple[str, ...]

    @property
    def summary(self) -> str:
        return (
            f"{int((self.labels == NORMAL).sum()):,} of {counted(len(self.labels), 'activation')}"
            f" came in normal segments, and {counted(len(self.likely_missed), 'abnormal period')}"
            " brought no new alarm."
        )


def overlay_alarms(
    samples: Samples,
    segments: Sequence[Segment],
    log: AlarmLog,
    alarms: Sequence[str] | None = None,
) -> AlarmOverlay:
    """Name the `alarms` that belong to these signals: the segments say nothing about others."""
    time_ms, step_ms = samples.time_ms, to_ms(samples.step_s)
    if not len(samples):
        raise InputError("There are no samples to compare the alarm log with.")
    check_comparable(log, samples.clock, int(time_ms[0]), int(time_ms[-1]) + step_ms - 1)
    chosen = np.full(len(log.alarms), alarms is None)
    chosen[[log.number_of(name) for name in alarms or ()]] = True
    came = log.activations
    came = came[
        chosen[came.alarm] & (came.time_ms >= time_ms[0]) & (came.time_ms < time_ms[-1] + step_ms)
    ]
    row_labels = to_labels(segments, len(samples))
    rows = np.searchsorted(time_ms, came.time_ms, side="right") - 1
    labels = np.where(came.time_ms - time_ms[rows] < step_ms, row_labels[rows], UNLABELLED)
    # An upset or a trip can come with every relation between the signals intact.
    real = (labels == NORMAL) & (_stood(came, log) | _far_from_usual(samples, rows))
    normal, abnormal = (
        np.bincount(came.alarm[(labels == label) & ~real], minlength=len(chosen))
        for label in (NORMAL, ABNORMAL)
    )
    protected = [int(alarm) for alarm in np.flatnonzero(normal) if protection(log.alarms[alarm])]
    normal[protected] = 0
    likely_false = tuple(
        LikelyFalse(log.alarms[alarm].name, int(normal[alarm]), int(abnormal[alarm]))
        for alarm in np.argsort(-normal, kind="stable")[: np.count_nonzero(normal)]
    )

    stood = Occurrences.join([log.carried_over, log.occurrences])
    stood = stood[chosen[stood.alarm]]
    alarmed = np.bincount(rows[labels == ABNORMAL], minlength=len(samples))
    missed, beyond = [], 0
    for upset in from_labels(np.where(row_labels == ABNORMAL, ABNORMAL, UNLABELLED)):
        first_ms, last_ms = time_ms[upset.first_row], time_ms[upset.last_row]
        if alarmed[upset.first_row : upset.last_row + 1].any():
            continue
        if first_ms < log.first_ms or last_ms > log.last_ms:
            beyond += 1
            continue
        standing = np.unique(stood.alarm[(stood.start_ms < first_ms) & (stood.end_ms > first_ms)])
        missed.append(LikelyMissed(upset, tuple(log.alarms[alarm].name for alarm in standing)))
    missed.sort(key=lambda one: (bool(one.standing), -one.segment.row_count))

    notes = []
    if alarms is None:
        notes.append("Every alarm in the log is counted, also those unrelated to these signals.")
    if unlabelled := int((labels == UNLABELLED).sum()):
        notes.append(f"Not judged: {counted(unlabelled, 'activation')} in rows with no class.")
    if real.any():
        notes.append(
            f"In normal segments, yet not called false: {counted(int(real.sum()), 'activation')}"
            " with no return within a minute, or with a signal far from its usual level. Those may"
            " be real upsets, so check the class of their segments."
        )
    if names := [log.alarms[alarm].name for alarm in protected]:
        notes.append(f"Safety or top-priority, and so never called false: {listed(names)}.")
    if beyond:
        notes.append(f"Not judged: {counted(beyond, 'abnormal period')} outside the alarm log.")
    return AlarmOverlay(came, labels, likely_false, tuple(missed), tuple(notes))


def _stood(came: Activations, log: AlarmLog) -> Bools:
    """Whether each activation belongs to an occurrence that lasted, or was never seen to end."""
    runs = log.occurrences
    lasting = runs[~runs.returned | (runs.end_ms - runs.start_ms >= _STOOD_MS)]
    stood = np.zeros(len(came), dtype=np.bool_)
    for alarm in np.intersect1d(came.alarm, lasting.alarm):
        own, asked = lasting.of(alarm), came.alarm == alarm
        last = own.start_ms.searchsorted(came.time_ms[asked], side="right") - 1
        stood[asked] = (last >= 0) & (came.time_ms[asked] <= own.end_ms[last])
    return stood


def _far_from_usual(samples: Samples, rows: Ints) -> Bools:
    """Whether any signal stays far out around each row, so that noise does not explain it."""
    around = np.clip(rows[:, None] + np.arange(-_AROUND, _AROUND + 1), 0, len(samples) - 1)
    far = np.zeros(len(rows), dtype=np.bool_)
    for values in samples.values.T:
        if np.isfinite(values).any():
            low, middle, high = np.nanquantile(values, (0.16, 0.5, 0.84))
            is_out = np.abs(values - middle) > _FAR_DEVIATIONS * (high - low) / 2
            far |= is_out[around].sum(axis=1) > _AROUND
    return far
