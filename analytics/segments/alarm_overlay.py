"""Segments against the alarm log: alarms that were likely false, upsets likely missed."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.alarm_log import Activations, AlarmLog, Occurrences
from analytics.alarms.protection import protection
from analytics.arrays import Ints
from analytics.clock import to_ms
from analytics.errors import InputError
from analytics.samples import ABNORMAL, NORMAL, UNLABELLED, Samples
from analytics.segments.segment import Segment, from_labels, to_labels
from analytics.wording import counted, listed


@dataclass(frozen=True)
class LikelyFalse:
    alarm: str
    in_normal: int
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
    notes: tuple[str, ...]

    @property
    def summary(self) -> str:
        return (
            f"{int((self.labels == NORMAL).sum()):,} of {counted(len(self.labels), 'activation')}"
            f" came in normal segments, and {counted(len(self.likely_missed), 'abnormal period')}"
            " brought no alarm."
        )


def overlay_alarms(
    samples: Samples,
    segments: Sequence[Segment],
    log: AlarmLog,
    alarms: Sequence[str] | None = None,
) -> AlarmOverlay:
    """Name the `alarms` that belong to these signals: the segments say nothing about others."""
    time_ms, step_ms = samples.time_ms, to_ms(samples.step_s)
    ours, theirs = samples.clock, log.clock
    if ours.has_dates != theirs.has_dates or bool(ours.offsets) != bool(theirs.offsets):
        raise InputError(
            "The trends and the alarm log are on different clocks: only one has dates or a time"
            " zone. Read both the same way."
        )
    if not len(samples) or log.last_ms < time_ms[0] or log.first_ms >= time_ms[-1] + step_ms:
        raise InputError("The trends and the alarm log have no time in common.")
    chosen = np.full(len(log.alarms), alarms is None)
    chosen[[log.number_of(name) for name in alarms or ()]] = True
    came = log.activations
    came = came[
        chosen[came.alarm] & (came.time_ms >= time_ms[0]) & (came.time_ms < time_ms[-1] + step_ms)
    ]
    row_labels = to_labels(segments, len(samples))
    rows = np.searchsorted(time_ms, came.time_ms, side="right") - 1
    labels = np.where(came.time_ms - time_ms[rows] < step_ms, row_labels[rows], UNLABELLED)
    normal, abnormal = (
        np.bincount(came.alarm[labels == label], minlength=len(chosen))
        for label in (NORMAL, ABNORMAL)
    )
    # A trip can come with every relation between the signals intact.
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

    notes = []
    if alarms is None:
        notes.append("Every alarm in the log is counted, also those unrelated to these signals.")
    if unlabelled := int((labels == UNLABELLED).sum()):
        notes.append(f"Not judged: {counted(unlabelled, 'activation')} in rows with no class.")
    if names := [log.alarms[alarm].name for alarm in protected]:
        notes.append(f"Safety or top-priority, and so never called false: {listed(names)}.")
    if beyond:
        notes.append(f"Not judged: {counted(beyond, 'abnormal period')} outside the alarm log.")
    return AlarmOverlay(came, labels, likely_false, tuple(missed), tuple(notes))
