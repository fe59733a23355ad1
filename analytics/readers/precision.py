"""Exports that overlap but differ in precision, such as one to the second and one to the ms."""

from itertools import pairwise

import numpy as np
import pandas as pd

from analytics.arrays import Ints
from analytics.clock import MINUTE_MS, NO_TIME, SECOND_MS
from analytics.readers.events import Events
from analytics.readers.rows import is_same

_STEPS_MS = (MINUTE_MS, SECOND_MS, 100, 10, 1)
# Fewer stamps than this can all lie on whole minutes by chance.
_FEWEST_MINUTES = 10


def align_stamps(events: Events, file_firsts: Ints) -> int:
    """Give each row that a finer export also has that export's stamp, so that it counts as a copy.

    `events` are as written, file after file, and are changed in place. Returns the number of rows
    that were given another stamp.
    """
    files = [slice(a, b) for a, b in pairwise(file_firsts.tolist()) if a < b]
    if len(files) < 2:
        return 0
    stated_ms = events.time_ms.copy()
    steps_ms = [_step_of(stated_ms[file]) for file in files]
    spans = [(stated_ms[file].min(), stated_ms[file].max()) for file in files]
    for at in np.argsort(steps_ms, kind="stable").tolist():
        step_ms, (first_ms, last_ms) = steps_ms[at], spans[at]
        finer = [
            file
            for file, own_ms, (a, b) in zip(files, steps_ms, spans, strict=True)
            if own_ms < step_ms and a < last_ms + step_ms and b > first_ms - step_ms
        ]
        if finer:
            _align(events, stated_ms, files[at], finer, step_ms)
    return int(np.count_nonzero(stated_ms != events.time_ms))


def _step_of(time_ms: Ints) -> int:
    common_ms = int(np.gcd.reduce(time_ms))
    step_ms = next(step for step in _STEPS_MS if common_ms % step == 0)
    is_chance = step_ms == MINUTE_MS and len(np.unique(time_ms)) < _FEWEST_MINUTES
    return SECOND_MS if is_chance else step_ms


def _align(
    events: Events, stated_ms: Ints, coarse: slice, finer: list[slice], step_ms: int
) -> None:
    """The coarse stamps may be cut or rounded; whichever finds more twins is taken."""
    found = (
        [_twins(events, stated_ms, coarse, fine, step_ms, shift_ms) for fine in finer]
        for shift_ms in (0, step_ms // 2)
    )
    for own, twin in max(found, key=lambda pairs: sum(len(own) for own, _ in pairs)):
        events.time_ms[own] = events.time_ms[twin]
        for later_ms in (events.end_ms, events.ack_ms):
            if not is_same(later_ms):
                known = (later_ms[own] != NO_TIME) & (later_ms[twin] != NO_TIME)
                known[known] = np.abs(later_ms[own[known]] - later_ms[twin[known]]) < step_ms
                later_ms[own[known]] = later_ms[twin[known]]
    # A row beyond the finer export's end must not pass the aligned one before it.
    stamps = pd.Series(events.time_ms[coarse]).groupby([events.subject[coarse], stated_ms[coarse]])
    events.time_ms[coarse] = stamps.cummax().to_numpy()


def _twins(
    events: Events, stated_ms: Ints, coarse: slice, fine: slice, step_ms: int, shift_ms: int
) -> tuple[Ints, Ints]:
    """The n-th row of a kind, subject and coarse stamp in one file is the n-th in the other."""
    first_step = (stated_ms[fine].min() + shift_ms) // step_ms

    def numbered(file: slice, step: Ints) -> pd.DataFrame:
        rows = pd.DataFrame(
            {"subject": events.subject[file], "kind": events.kind[file], "step": step}
        )
        alike = rows.groupby(list(rows.columns))
        # Of the step in which the finer file begins it holds only the last rows.
        rows["nth"] = np.where(step == first_step, alike.cumcount(False), alike.cumcount())
        return rows.assign(place=np.arange(file.start, file.stop))

    both = numbered(coarse, stated_ms[coarse] // step_ms).merge(
        numbered(fine, (stated_ms[fine] + shift_ms) // step_ms),
        on=["subject", "kind", "step", "nth"],
    )
    return both["place_x"].to_numpy(), both["place_y"].to_numpy()
