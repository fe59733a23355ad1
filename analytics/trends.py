"""Trends: what every signal method takes."""

from dataclasses import dataclass, field

from analytics.arrays import Floats, Ints
from analytics.clock import Clock

__all__ = ["Signal", "Trends"]


@dataclass(frozen=True, eq=False)
class Signal:
    """One measurement as it was stored, in time order. A bad value is NaN."""

    name: str
    time_ms: Ints
    values: Floats
    unit: str = ""


@dataclass(frozen=True, eq=False)
class Trends:
    """Signals over time. Those from one wide table share one array of times."""

    signals: tuple[Signal, ...]
    clock: Clock = field(default_factory=Clock)
    simulated: bool = False
