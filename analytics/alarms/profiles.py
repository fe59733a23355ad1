"""Each alarm's figures and diagnosis."""

from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
import pandas as pd

from analytics.alarm_log import Alarm, AlarmLog
from analytics.alarms import nuisance
from analytics.alarms.criteria import Criteria
from analytics.alarms.load import measure_load
from analytics.alarms.oscillation import find_oscillations, is_oscillating
from analytics.arrays import Ints
from analytics.clock import NO_TIME

Diagnosis = Literal["chattering", "fleeting", "stale", "oscillating"]
DIAGNOSES: tuple[Diagnosis, ...] = get_args(Diagnosis)


@dataclass(frozen=True)
class AlarmProfile:
    alarm: Alarm
    activations: int
    occurrences: int
    diagnoses: tuple[Diagnosis, ...]
    chatter_index: float
    chatter_bursts: int
    fleeting_occurrences: int
    median_duration_s: float | None
    longest_s: float | None
    median_ack_s: float | None
    in_overload: int
    in_flood: int
    in_peak: int
    """Activations in overloaded periods, in floods, and in the busiest period."""


def profile_alarms(log: AlarmLog, criteria: Criteria | None = None) -> list[AlarmProfile]:
    """Every alarm that came or stood in the log's period, the most frequent first."""
    criteria = criteria or Criteria()
    runs, came, carried = log.occurrences, log.activations, log.carried_over
    bursts = nuisance.chatter_bursts(log, criteria)
    fleeting = nuisance.fleeting_occurrences(log, criteria)
    diagnosed = np.column_stack(
        [
            bursts > 0,
            nuisance.is_fleeting(log, fleeting),
            nuisance.per_alarm(log, nuisance.stale_occurrences(log, criteria).alarm) > 0,
            is_oscillating(log, find_oscillations(log, criteria)),
        ]
    ).tolist()
    longest_ms = np.zeros(len(log.alarms), dtype=np.int64)
    for part in (runs, carried):
        np.maximum.at(longest_ms, part.alarm, part.duration_ms)
    acknowledged = runs[runs.ack_ms != NO_TIME]
    ack_s = _medians_s(acknowledged.alarm, acknowledged.ack_ms - acknowledged.start_ms)
    duration_s = _medians_s(runs.alarm[runs.returned], runs.duration_ms[runs.returned])
    load = measure_load(log, criteria)
    period = load.period_of(came.time_ms)
    in_overload, in_flood, in_peak = (
        nuisance.per_alarm(log, came.alarm[inside]).tolist()
        for inside in (
            load.overloaded[period],
            load.in_flood[period],
            period == load.counts.argmax(),
        )
    )
    occurrences, index = nuisance.per_alarm(log, runs.alarm), nuisance.chatter_index(log)
    present = (log.counts > 0) | (nuisance.per_alarm(log, carried.alarm) > 0)
    ranked = np.argsort(-log.counts, kind="stable")
    return [
        AlarmProfile(
            alarm=log.alarms[n],
            activations=int(log.counts[n]),
            occurrences=int(occurrences[n]),
            diagnoses=tuple(d for d, found in zip(DIAGNOSES, diagnosed[n], strict=True) if found),
            chatter_index=float(index[n]),
            chatter_bursts=int(bursts[n]),
            fleeting_occurrences=int(fleeting[n]),
            median_duration_s=duration_s.get(n),
            longest_s=int(longest_ms[n]) / 1000 if log.has_returns else None,
            median_ack_s=ack_s.get(n),
            in_overload=in_overload[n],
            in_flood=in_flood[n],
            in_peak=in_peak[n],
        )
        for n in ranked[present[ranked]].tolist()
    ]


def _medians_s(alarm: Ints, lengths_ms: Ints) -> dict[int, float]:
    medians = pd.Series(lengths_ms / 1000).groupby(alarm).median()
    return dict(zip(medians.index.tolist(), medians.tolist(), strict=True))
