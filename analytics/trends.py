"""Trends: signals over time, as they were stored."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.clock import Clock
from analytics.errors import InputError
from analytics.wording import listed, quoted

__all__ = ["Signal", "TextColumn", "Trends"]


@dataclass(frozen=True, eq=False)
class Signal:
    """One measurement in time order. A bad value is NaN."""

    name: str
    time_ms: Ints
    values: Floats
    unit: str = ""

    def summary(self) -> dict[str, int | float | None]:
        """Of the good values."""
        good = self.values[np.isfinite(self.values)]
        low, high = (float(good.min()), float(good.max())) if good.size else (None, None)
        return {"count": good.size, "min": low, "max": high, "bad": self.values.size - good.size}


@dataclass(frozen=True, eq=False)
class TextColumn(Signal):
    """Words over time, such as labels. Each value is an index into `words`."""

    words: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Trends:
    """Signals over time. Those from one wide table share one array of times."""

    signals: tuple[Signal, ...]
    clock: Clock = field(default_factory=Clock)
    simulated: bool = False
    texts: tuple[TextColumn, ...] = ()

    @property
    def first_ms(self) -> int:
        return min(int(signal.time_ms[0]) for signal in self.signals if signal.time_ms.size)

    @property
    def last_ms(self) -> int:
        return max(int(signal.time_ms[-1]) for signal in self.signals if signal.time_ms.size)

    def column(self, name: str) -> Signal:
        """A signal or a text column."""
        return _named(name, (*self.signals, *self.texts), "column")

    def only(self, names: Sequence[str]) -> Self:
        signals = tuple(_named(name, self.signals, "signal") for name in dict.fromkeys(names))
        return replace(self, signals=signals)


def _named(name: str, columns: Sequence[Signal], kind: str) -> Signal:
    exact = [column for column in columns if column.name == name]
    alike = [column for column in columns if column.name.casefold() == name.strip().casefold()]
    if not exact and len(alike) != 1:
        known = listed([quoted(column.name) for column in columns], 12)
        raise InputError(f"There is no {kind} {quoted(name)}. Choose from {known}.")
    return (exact or alike)[0]
