"""What was planted, for judging what a method finds. Alarms go by name."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class RedundantPair:
    """Two alarms that report the same event, the follower about `lag_s` after the leader."""

    leader: str
    follower: str
    lag_s: int


@dataclass(frozen=True)
class PlantedFlood:
    """One flood, from its first activation to its last."""

    cause: str
    area: str
    start_ms: int
    end_ms: int
    alarms: tuple[str, ...]
    """In the order in which they came. Unrelated alarms of the same minutes are left out."""


@dataclass(frozen=True)
class Upset:
    """The process itself, noise aside, was past the limit from `start_ms` until `end_ms`."""

    alarm: str
    start_ms: int
    end_ms: int


@dataclass(frozen=True)
class StuckValve:
    valve: str
    start_ms: int
    end_ms: int


@dataclass(frozen=True)
class Truth:
    """Every alarm of the crude unit is in exactly one of the first six fields."""

    chattering: tuple[str, ...]
    fleeting: tuple[str, ...]
    stale: tuple[str, ...]
    oscillating: tuple[str, ...]
    redundant: tuple[RedundantPair, ...]
    healthy: tuple[str, ...]
    floods: tuple[PlantedFlood, ...]
    """In time order."""
    upsets: tuple[Upset, ...]
    """In time order. Outside these, every activation of a chattering or fleeting alarm is false."""
    stuck: tuple[StuckValve, ...]
    causes: Mapping[str, str] = field(default_factory=dict, compare=False)
    """The cause of each alarm that is not healthy, as the plan's problems name it."""

    def upsets_of(self, alarm: str) -> tuple[Upset, ...]:
        return tuple(upset for upset in self.upsets if upset.alarm == alarm)
