"""A model, what it was learned from and what it found: all that a page or a report shows."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from analytics.arrays import Bools, Ints
from analytics.faults.choices import NormalSource
from analytics.faults.conventional import AlarmComparison, PeriodAlarms
from analytics.faults.fitting import Fit
from analytics.faults.model import Model
from analytics.faults.monitoring import AbnormalPeriod, Monitoring
from analytics.faults.settings import METHODS
from analytics.faults.signals import columns, judged_rows
from analytics.samples import Samples
from analytics.wording import counted, listed, quoted

_DOUBTFUL = ("too short to trust", "not converge")
_SOURCES = {"assumed": "assumed to be normal", "range": "chosen as normal"}


@dataclass(frozen=True)
class SetAside:
    """What the pursuit took out of one signal, with its value that lay furthest off."""

    name: str
    count: int
    share: float
    time_ms: int
    measured: float
    learned: float


@dataclass(frozen=True, eq=False)
class Learning:
    fit: Fit
    normal: Samples
    """The model's signals, with NaN outside the normal period."""

    @classmethod
    def of(cls, fit: Fit, normal: Samples) -> Self:
        names, units = fit.model.names, fit.model.units
        values = columns(normal, names, "The normal data")
        return cls(fit, replace(normal, names=names, units=units, values=values))

    @property
    def rows(self) -> Bools:
        return judged_rows(self.normal.values)

    @property
    def set_aside(self) -> list[SetAside]:
        """The signal with the most first."""
        found, measured, learned = [], self.normal.values, self.fit.cleaned
        for at, name in enumerate(self.normal.names):
            if (rows := np.flatnonzero(self.fit.set_aside[:, at])).size:
                row = rows[np.argmax(np.abs(measured[rows, at] - learned[rows, at]))]
                share = len(rows) / int(np.isfinite(measured[:, at]).sum())
                values = float(measured[row, at]), float(learned[row, at])
                found.append(
                    SetAside(name, len(rows), share, int(self.normal.time_ms[row]), *values)
                )
        return sorted(found, key=lambda one: -one.count)


@dataclass(frozen=True, eq=False)
class FaultStudy:
    model: Model
    found: Monitoring
    learning: Learning | None = None
    """None for a saved model."""
    source: NormalSource = "range"
    model_name: str | None = None
    comparison: AlarmComparison | None = None
    more_notes: tuple[str, ...] = ()

    @property
    def samples(self) -> Samples:
        found = self.found
        return Samples(
            found.names, found.measured, found.time_ms, found.step_s, found.units, found.clock
        )

    @cached_property
    def spans_ms(self) -> Ints:
        """The first and the last millisecond of each period."""
        spans = [self.found.span_ms(period) for period in self.found.periods]
        return np.array(spans, dtype=np.int64).reshape(-1, 2)

    @cached_property
    def by_weight(self) -> list[int]:
        """The places of the periods, the longest and furthest past the limit first."""
        excess = np.log(np.fmax(self.found.statistic, 1))
        weights = [excess[one.first_row : one.last_row + 1].sum() for one in self.found.periods]
        return sorted(range(len(weights)), key=lambda place: -weights[place])

    @cached_property
    def alarms(self) -> dict[AbnormalPeriod, PeriodAlarms]:
        return {one.period: one for one in self.comparison.periods} if self.comparison else {}

    def place_at(self, time_ms: int | None) -> int | None:
        """The nearest period, or without a time the weightiest. None where there is none."""
        if not self.found.periods:
            return None
        if time_ms is None:
            return self.by_weight[0]
        firsts, lasts = self.spans_ms.T
        return int(np.argmin(np.maximum(firsts - time_ms, time_ms - lasts)))

    def lasts_s(self, place: int) -> float:
        period = self.found.periods[place]
        return (period.last_row - period.first_row + 1) * self.found.step_s

    def most_blamed(self, most: int, place: int | None = None) -> list[str]:
        """In one period, or in all the data."""
        if place is not None:
            return list(self.found.periods[place].signals[:most])
        order = np.argsort(-np.nansum(self.found.blame, axis=0), kind="stable")
        return [self.found.names[at] for at in order[:most]]

    @property
    def summary(self) -> str:
        compared = self.comparison and self.comparison.periods and self.comparison.summary
        return f"{self.found.summary} {compared}" if compared else self.found.summary

    @property
    def origin(self) -> str:
        """Where the model comes from, in a sentence."""
        names = self.model.names
        what = f"{METHODS[self.model.method]} of {listed(list(names), 12)}"
        if self.learning is None:
            return f"{what}, saved as {quoted(self.model_name or '')}."
        times_ms = self.learning.normal.time_ms[self.learning.rows]
        first, last = (self.found.clock.text(times_ms[end]) for end in (0, -1))
        return (
            f"{what}, learned from {counted(len(times_ms), 'sample')} between {first} and {last}"
            f" that were {_SOURCES.get(self.source, 'labelled normal')}."
        )

    @property
    def doubts(self) -> list[str]:
        """The notes that bear on whether to believe the result at all."""
        return [note for note in self.found.notes if any(part in note for part in _DOUBTFUL)]

    @property
    def notes(self) -> list[str]:
        compared, doubts = self.comparison.notes if self.comparison else (), self.doubts
        return [n for n in (*self.found.notes, *compared, *self.more_notes) if n not in doubts]
