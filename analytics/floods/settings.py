"""What can be set about floods, with the defaults and the thesis's values."""

from dataclasses import dataclass, field
from typing import Literal, Self

from analytics.clock import SECOND_MS
from analytics.errors import InputError
from analytics.settings import Group, Settings

Method = Literal["combined", "published", "classic"]
Linkage = Literal["single", "average", "complete"]
METHODS: dict[Method, str] = {
    "combined": "Order and time in alarm",
    "published": "Order alone, as published",
    "classic": "Strict order alone",
}
LINKAGES: dict[Linkage, str] = {"single": "Single", "average": "Average", "complete": "Complete"}
PUBLISHED_SIGMA_S = 2.0
_DAY_S = 86_400

_finding = Group("Finding floods")
_comparing = Group("Comparing floods", expert=True)
_clustering = Group("Clustering floods", expert=True)
_rules = Group("Suppression rules")
_matching = Group("Recognising a flood")


@dataclass(frozen=True)
class DetectionSettings(Settings):
    """ISA-18.2: a flood starts above 10 alarms in 10 minutes and ends below 5."""

    window_s: float = _finding.setting(
        600.0, "Window", "s", "Alarms are counted over this time. ISA-18.2: 600.", 1, _DAY_S
    )
    start_above: int = _finding.setting(
        10, "Starts above", "alarms", "In one window. ISA-18.2: 10.", 1
    )
    end_below: int = _finding.setting(5, "Ends below", "alarms", "In one window. ISA-18.2: 5.", 1)
    merge_s: float = _finding.setting(
        60.0, "Merge repeats within", "s", "So that one chattering alarm is no flood.", 0, _DAY_S
    )
    by_area: bool = _finding.switch(True, "Count each area apart", "An operator watches one area.")
    trim_routine: bool = _finding.for_experts().switch(
        True, "Skip a routine start", "A flood does not open with an everyday alarm."
    )
    use_file_episodes: bool = _finding.for_experts().switch(
        True, "Use the file's episodes", "If it has an episode column, they are the floods."
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.end_below > self.start_above:
            raise InputError(
                f"The count that ends a flood ({self.end_below}) must not be above the count that"
                f" starts one ({self.start_above})."
            )

    @classmethod
    def published(cls) -> Self:
        return cls(merge_s=5, trim_routine=False)


@dataclass(frozen=True)
class SimilaritySettings(Settings):
    """Gap and mismatch are those of Cheng's thesis, section 3.5; a match scores 1."""

    method: Method = _comparing.choice(  # noqa: RUF009
        "combined", "Compare by", "Strict order lets no two alarms swap places.", METHODS
    )
    gap: float = _comparing.setting(
        -0.4, "Gap score", "", "For an alarm in one flood only. A match scores 1.", -10, 0
    )
    mismatch: float = _comparing.setting(
        -0.6, "Mismatch score", "", "For two different alarms in one place.", -10, 0
    )
    sigma_s: float | None = _comparing.setting(
        None, "Swap within", "s", "Closer alarms may swap (σ). Empty: from the log.", 0, _DAY_S
    )
    order_share: float = _comparing.setting(
        0.1, "Share of order", "", "From 0 to 1. The rest comes from time in alarm.", 0, 1
    )

    @classmethod
    def published(cls) -> Self:
        return cls(method="published")

    def sigma_for(self, resolution_ms: int) -> float:
        """The σ, in seconds, that applies to a log stamped at this resolution."""
        if self.method == "classic":
            return 0.0
        if self.sigma_s is not None:
            return self.sigma_s
        if self.method == "published":
            return PUBLISHED_SIGMA_S
        return max(PUBLISHED_SIGMA_S, 2 * resolution_ms / SECOND_MS)


@dataclass(frozen=True)
class ClusterSettings(Settings):
    linkage: Linkage = _clustering.choice(  # noqa: RUF009
        "single", "Linkage", "Clusters join by their nearest, mean or farthest floods.", LINKAGES
    )
    cut: float | None = _clustering.setting(
        None, "Cut", "", "Floods at least this similar join. Empty: found for you.", 0, 1
    )

    @classmethod
    def published(cls) -> Self:
        return cls(cut=0.6)


@dataclass(frozen=True)
class RuleSettings(Settings):
    fewest_floods: int = _rules.setting(
        3, "Fewest floods", "", "A cluster with fewer gives no rule.", 2
    )
    least_share: float = _rules.setting(
        0.8, "Least share", "", "Of floods with the trigger, and of those with a follower.", 0.5, 1
    )
    longest_hold_s: float = _rules.setting(
        1800.0, "Longest suppression", "s", "Counted from the trigger.", 1, _DAY_S
    )


@dataclass(frozen=True)
class MatchSettings(Settings):
    similarity: SimilaritySettings = field(default_factory=SimilaritySettings)
    first_minutes: float | None = _matching.setting(
        None, "First minutes", "", "Judge a flood by these alone. Empty: by all.", 0.01, 100_000
    )
    threshold: float | None = _matching.setting(
        None, "Unknown below", "", "A similarity. Empty: each name sets its own.", 0, 1
    )

    @classmethod
    def published(cls) -> Self:
        return cls(SimilaritySettings.published(), threshold=0.6)
