"""What can be set about correlated alarms, and what is found."""

from dataclasses import dataclass

from analytics.settings import Range


@dataclass(frozen=True)
class CorrelationSettings:
    window_s: float = 120
    """Activations this close come together. An alarm's own count as one event."""
    fewest_together: int = 5
    least_share: float = 0.5
    """Of the rarer alarm's events that come with the other."""
    significance: float = 0.01
    """The chance of any false pair, among all the pairs tested."""
    redundant_share: float = 0.9
    """Of each alarm's events that must come, and return, with the other's."""

    def __post_init__(self) -> None:
        Range(0.001, 86_400).checked("The window for coming together", self.window_s, "s")
        Range(2, whole=True).checked("The fewest times together", self.fewest_together)
        Range(0.05, 1).checked("The share of times together", self.least_share)
        Range(1e-12, 0.5).checked("The significance", self.significance)
        Range(0.5, 1).checked("The share that makes a pair redundant", self.redundant_share)


@dataclass(frozen=True)
class CorrelatedPair:
    leader: str
    follower: str
    leader_events: int
    follower_events: int
    together: int
    by_chance: float
    """The times together to expect, given how busy the commoner alarm was around those times."""
    p_value: float
    """Multiplied by the number of pairs tested (Bonferroni)."""
    lag_s: float
    """The median, never negative."""
    lag_quartiles_s: tuple[float, float]
    returned_together: int | None
    """None for a log without returns."""
    periodic: bool
    """Both keep a fixed period, so they may be in step by chance whatever `p_value` says."""
    redundant: bool

    @property
    def strength(self) -> float:
        """Jaccard's index of the two alarms' events."""
        return self.together / (self.leader_events + self.follower_events - self.together)


@dataclass(frozen=True)
class Redundancy:
    """For review: `alarm` tells the operator little that `kept` does not."""

    alarm: str
    kept: str
    occurrences: int
    """Of `alarm`: the gain, were it removed."""
    events_alone: int
    """The price: times that `alarm` came and `kept` did not."""
    later_s: float
    """The price: how much later `kept` usually tells of it."""
    pair: CorrelatedPair


@dataclass(frozen=True)
class Correlations:
    pairs: tuple[CorrelatedPair, ...]
    """The strongest first."""
    groups: tuple[tuple[str, ...], ...]
    """Alarms linked by pairs of a strength of ½ or more, the largest group first."""
    redundancies: tuple[Redundancy, ...]
    """No protected alarm is offered, nor one that another is left to rely on."""
    notes: tuple[str, ...]
