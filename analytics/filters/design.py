"""An alarm setting: a filter, a limit, a deadband and two timers."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from itertools import accumulate, pairwise
from typing import Any, Literal

from analytics.errors import InputError
from analytics.filters.settings import Side, sign_of

FilterKind = Literal[
    "none",
    "moving_average",
    "exponential",
    "median",
    "generalized_median",
    "fir",
    "gaussian_ratio",
    "kernel_ratio",
]

FILTER_NAMES: dict[FilterKind, str] = {
    "none": "no filter",
    "moving_average": "moving average",
    "exponential": "exponential filter",
    "median": "median",
    "generalized_median": "generalized median",
    "fir": "optimal FIR filter",
    "gaussian_ratio": "log-likelihood ratio (Gaussian)",
    "kernel_ratio": "log-likelihood ratio (kernel)",
}

# A first-order lag never arrives. After this many time constants it has gone 90 % of the way.
SETTLING_TIME_CONSTANTS = math.log(10)


@dataclass(frozen=True)
class Filter:
    kind: FilterKind = "none"
    length: int = 1
    """Samples in the window."""
    trim: int = 0
    """Samples that the generalized median drops at each end of the sorted window."""
    time_constant_s: float = 0.0
    weights: tuple[float, ...] = ()
    """Of the FIR filter, the newest sample's first."""
    knots: tuple[float, ...] = ()
    scores: tuple[float, ...] = ()
    """The log-likelihood ratio at each knot, negated for a low alarm."""

    def __post_init__(self) -> None:
        if self.kind not in FILTER_NAMES:
            raise InputError(f"There is no filter of the kind “{self.kind}”.")
        whole = isinstance(self.length, int) and isinstance(self.trim, int)
        if not (whole and 0 <= 2 * self.trim < self.length):
            raise InputError("A filter must keep a whole number of samples, and at least one.")
        if not all(map(math.isfinite, (*self.weights, *self.knots, *self.scores))):
            raise InputError("A filter's weights and scores must all be numbers.")
        if self.kind == "exponential" and not 0 < self.time_constant_s < math.inf:
            raise InputError("An exponential filter's time constant must be above 0 s.")
        if self.kind == "fir" and (
            len(self.weights) != self.length or min(accumulate(self.weights)) <= 0
        ):
            raise InputError("A FIR filter needs a weight a sample, with running sums above 0.")
        if self.gives_score and not (
            len(self.knots) == len(self.scores) > 1 and all(a < b for a, b in pairwise(self.knots))
        ):
            raise InputError("A likelihood ratio needs rising values with one score for each.")

    @property
    def gives_score(self) -> bool:
        """Whether the output is a score, and so not in the signal's unit."""
        return self.kind in ("gaussian_ratio", "kernel_ratio")

    @property
    def dropped(self) -> int:
        """Samples dropped at each end of the sorted window."""
        if self.kind == "median":
            return (self.length - 1) // 2
        return self.trim if self.kind == "generalized_median" else 0

    def lag_s(self, step_s: float) -> float:
        """How long the output takes to follow a clean step."""
        if self.kind == "exponential":
            return SETTLING_TIME_CONSTANTS * self.time_constant_s
        return (self.length - 1 - self.dropped) * step_s


@dataclass(frozen=True)
class Design:
    """A high alarm comes once the filtered signal has been above `threshold` for the on-delay.

    It returns once that signal has been at or below `threshold - deadband` for the off-delay.
    A low alarm is its mirror image.
    """

    side: Side
    threshold: float
    step_s: float
    """The sampling period that it was made for."""
    filter: Filter = field(default_factory=Filter)
    deadband: float = 0.0
    on_delay_s: float = 0.0
    off_delay_s: float = 0.0

    def __post_init__(self) -> None:
        if self.side not in ("high", "low"):
            raise InputError(f"An alarm's side is “high” or “low”, not “{self.side}”.")
        if not math.isfinite(self.threshold):
            raise InputError(f"The threshold must be a number, not {self.threshold}.")
        if not 0 < self.step_s < math.inf:
            raise InputError(f"The sampling period must be above 0 s, not {self.step_s}.")
        if not all(0 <= x < math.inf for x in (self.deadband, self.on_delay_s, self.off_delay_s)):
            raise InputError("The deadband, the on-delay and the off-delay must be 0 or more.")

    @property
    def name(self) -> str:
        """Its parts in words, such as "Median + deadband"."""
        parts = {
            FILTER_NAMES[self.filter.kind]: self.filter.kind != "none",
            "deadband": self.deadband > 0,
            "on-delay": self.on_delay_s > 0,
            "off-delay": self.off_delay_s > 0,
        }
        words = " + ".join(part for part, used in parts.items() if used) or "no filter"
        return words[0].upper() + words[1:]

    @property
    def clearing_level(self) -> float:
        """Where the alarm returns."""
        return self.threshold - sign_of(self.side) * self.deadband

    @property
    def on_samples(self) -> int:
        """Samples in a row that raise the alarm. The first starts the timer."""
        return 1 + math.ceil(self.on_delay_s / self.step_s - 1e-6)

    @property
    def off_samples(self) -> int:
        return 1 + math.ceil(self.off_delay_s / self.step_s - 1e-6)

    @property
    def lag_s(self) -> float:
        """The delay that the filter and the on-delay add to a clean step past the threshold."""
        return round(self.filter.lag_s(self.step_s) + (self.on_samples - 1) * self.step_s, 6)

    def with_threshold(self, threshold: float) -> "Design":
        return replace(self, threshold=float(threshold))

    def moves(self, limit: float | None) -> bool:
        """Whether it needs another limit than the present one. With none at present, it does."""
        return self.filter.gives_score or self.threshold != limit

    def to_data(self) -> dict[str, Any]:
        """Plain data, as JSON holds it."""
        parts = asdict(self.filter).items()
        lists = {key: list(part) if isinstance(part, tuple) else part for key, part in parts}
        return asdict(self) | {"filter": lists}

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> "Design":
        try:
            parts: dict[str, Any] = {
                key: tuple(part) if isinstance(part, list) else part
                for key, part in data["filter"].items()
            }
            return cls(**{**data, "filter": Filter(**parts)})
        except (AttributeError, KeyError, TypeError) as error:
            raise InputError(f"The stored design cannot be read: {error}.") from error
