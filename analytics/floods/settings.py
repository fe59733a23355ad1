"""What can be set about floods, with the defaults and the thesis's values."""

from dataclasses import dataclass, field
from numbers import Integral, Real
from typing import Literal, Self, get_args

from analytics.clock import SECOND_MS
from analytics.errors import InputError

Method = Literal["combined", "published", "classic"]
Linkage = Literal["single", "average", "complete"]
PUBLISHED_SIGMA_S = 2.0
_DAY_S = 86_400


def require_between(what: str, value: object, low: float, high: float, unit: str = "") -> None:
    if not isinstance(value, Real) or not low <= float(value) <= high:
        raise InputError(f"{what} must be a number from {low:,g} to {high:,g}{unit}, not {value}.")


def require_count(what: str, value: object, least: int) -> None:
    if not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{what} must be a whole number of at least {least}, not {value}.")


def _require_one_of(what: str, value: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise InputError(f"{what} must be one of {', '.join(choices)}, not “{value}”.")


@dataclass(frozen=True)
class DetectionSettings:
    """ISA-18.2: a flood starts above 10 alarms in 10 minutes and ends below 5."""

    window_s: float = 600
    start_above: int = 10
    end_below: int = 5
    merge_s: float = 60
    """An alarm that comes again within this time counts once, so alone it stays under the rate."""
    by_area: bool = True
    trim_routine: bool = True
    """A flood does not start with an alarm that comes all day and was followed by a pause."""
    use_file_episodes: bool = True
    """Where the log has an episode column, its episodes are the floods."""

    def __post_init__(self) -> None:
        require_between("The flood window", self.window_s, 1, _DAY_S, " s")
        require_count("The count that starts a flood", self.start_above, 1)
        require_count("The count that ends a flood", self.end_below, 1)
        require_between("The time within which repeats merge", self.merge_s, 0, _DAY_S, " s")
        if self.end_below > self.start_above:
            raise InputError(
                f"The count that ends a flood ({self.end_below}) must not be above the count that"
                f" starts one ({self.start_above})."
            )

    @classmethod
    def published(cls) -> Self:
        return cls(merge_s=5, trim_routine=False)


@dataclass(frozen=True)
class SimilaritySettings:
    """Gap and mismatch are those of Cheng's thesis, section 3.5; a match scores 1."""

    method: Method = "combined"
    """`combined` joins order with time in alarm, `published` is the thesis's alignment with time
    weights, and `classic` is that alignment without them."""
    gap: float = -0.4
    mismatch: float = -0.6
    sigma_s: float | None = None
    """Alarms this close may swap places. None: 2 s, or for `combined` two steps of the log's
    time stamps if that is longer."""
    order_share: float = 0.1
    """The part of the `combined` similarity that comes from the alignment."""

    def __post_init__(self) -> None:
        _require_one_of("The method", self.method, get_args(Method))
        require_between("The gap score", self.gap, -10, 0)
        require_between("The mismatch score", self.mismatch, -10, 0)
        require_between("The share of order", self.order_share, 0, 1)
        if self.sigma_s is not None:
            require_between("σ", self.sigma_s, 0, _DAY_S, " s")

    @classmethod
    def published(cls) -> Self:
        return cls(method="published")

    def sigma_for(self, resolution_ms: int) -> float:
        """The σ, in seconds, that applies to a log stamped at this resolution."""
        if self.method == "classic":
            return 0.0
        if self.sigma_s is not None:
            return float(self.sigma_s)
        if self.method == "published":
            return PUBLISHED_SIGMA_S
        return max(PUBLISHED_SIGMA_S, 2 * resolution_ms / SECOND_MS)


@dataclass(frozen=True)
class ClusterSettings:
    linkage: Linkage = "single"
    cut: float | None = None
    """Floods at least this similar are joined. None: the cut is found from the floods."""

    def __post_init__(self) -> None:
        _require_one_of("The linkage", self.linkage, get_args(Linkage))
        if self.cut is not None:
            require_between("The cut", self.cut, 0, 1)

    @classmethod
    def published(cls) -> Self:
        return cls(cut=0.6)


@dataclass(frozen=True)
class RuleSettings:
    fewest_floods: int = 3
    """A cluster with fewer gives no rule."""
    least_share: float = 0.8
    """Of a cluster's floods that have the trigger, and of those in which a follower follows it."""
    longest_hold_s: float = 1800

    def __post_init__(self) -> None:
        require_count("The fewest floods behind a rule", self.fewest_floods, 2)
        require_between("The share of floods behind a rule", self.least_share, 0.5, 1)
        require_between("The longest suppression", self.longest_hold_s, 1, _DAY_S, " s")


@dataclass(frozen=True)
class MatchSettings:
    similarity: SimilaritySettings = field(default_factory=SimilaritySettings)
    first_minutes: float | None = None
    """Judge each flood by what came before this many minutes had passed. None: by all of it."""
    threshold: float | None = None
    """Below this similarity a flood is unknown. None: each name sets its own from its examples."""

    def __post_init__(self) -> None:
        if self.first_minutes is not None:
            require_between("The first minutes", self.first_minutes, 0.01, 100_000)
        if self.threshold is not None:
            require_between("The threshold of a match", self.threshold, 0, 1)

    @classmethod
    def published(cls) -> Self:
        return cls(SimilaritySettings.published(), threshold=0.6)
