"""What of the normal data can be learned from, with a note or a refusal for the rest."""

from collections.abc import Sequence

import numpy as np

from analytics.arrays import Floats
from analytics.errors import InputError
from analytics.faults.signals import check_step, columns, judged_rows, named, usable_signals
from analytics.samples import Samples
from analytics.wording import counted

FEWEST_ROWS = 20


def normal_values(
    normal: Samples, wanted: Sequence[str]
) -> tuple[tuple[str, ...], Floats, list[str]]:
    wanted = tuple(dict.fromkeys(wanted))
    values = columns(normal, wanted, "The normal data")
    _check_length(int(np.isfinite(values).any(axis=1).sum()), "The normal data")
    usable, notes = usable_signals(values, wanted)
    if not usable.any():
        raise InputError("No signal varies in the normal data. Choose other signals or rows.")
    names = tuple(name for name, flag in zip(wanted, usable, strict=True) if flag)
    values = np.ascontiguousarray(values[:, usable])
    rows = judged_rows(values)
    _check_length(int(rows.sum()), "The normal data")
    if thin := int(np.sum(~rows & np.isfinite(values).any(axis=1))):
        notes.append(f"Not learned from: {counted(thin, 'row')} with most signals missing.")
    values[~rows] = np.nan
    if not usable_signals(values, names)[0].all():
        raise InputError("Some signals vary only where most are missing. Choose fewer signals.")
    if missing := int(np.isnan(values[rows]).sum()):
        notes.append(f"Estimated for learning: {counted(missing, 'missing value')}.")
    firsts: dict[int, int] = {}
    copies = [firsts.setdefault(hash(one.tobytes()), at) != at for at, one in enumerate(values.T)]
    if any(copies):
        notes.append(
            f"Copies of other signals, and held to that: {named(names, np.array(copies))}."
        )
    return names, values, notes


def calibration_values(samples: Samples, names: Sequence[str], step_s: float) -> Floats:
    check_step(samples.step_s, step_s, "The calibration data", "the normal data")
    values = columns(samples, names, "The calibration data")
    values[~judged_rows(values)] = np.nan
    _check_length(int(judged_rows(values).sum()), "The calibration data")
    if (empty := np.isnan(values).all(axis=0)).any():
        raise InputError(f"The calibration data has no good value of {named(names, empty)}.")
    return values


def _check_length(rows: int, what: str) -> None:
    if rows < FEWEST_ROWS:
        raise InputError(
            f"{what} has {counted(rows, 'usable row')}, which is too short. Give at least"
            f" {FEWEST_ROWS}, and better some hundreds."
        )
