"""What the engineer asks of a design."""

import math
from dataclasses import dataclass
from typing import Literal, get_args

from analytics.errors import InputError
from analytics.wording import listed

Side = Literal["high", "low"]
Kind = Literal[
    "moving_average",
    "exponential",
    "median",
    "generalized_median",
    "fir",
    "likelihood_ratio",
    "deadband",
    "on_delay",
    "off_delay",
]
KINDS: tuple[Kind, ...] = get_args(Kind)


def sign_of(side: Side) -> float:
    """Multiplying by this turns a low alarm into a high one."""
    return 1.0 if side == "high" else -1.0


@dataclass(frozen=True)
class FilterSettings:
    side: Side | None = None
    """Suggested from the data when not given."""
    limit: float | None = None
    """The present limit, in the signal's unit. Suggested from the data when not given."""
    far_weight: float = 1.0
    mar_weight: float = 1.0
    """Only the ratio of the two weights matters."""
    longest_delay_s: float | None = None
    """By default 30 s or 5 samples, whichever is longer."""
    longest_off_delay_s: float | None = None
    """By default 120 s or 5 samples, whichever is longer."""
    kinds: tuple[Kind, ...] = KINDS
    """What the control system offers."""
    target_far: float = 0.001
    """What to design for when there is no abnormal data."""

    def __post_init__(self) -> None:
        if self.side not in (None, "high", "low"):
            raise InputError(f"An alarm's side is “high” or “low”, not “{self.side}”.")
        if self.limit is not None and not math.isfinite(self.limit):
            raise InputError(f"The limit must be a number, not {self.limit}.")
        if not (0 < self.far_weight < math.inf and 0 < self.mar_weight < math.inf):
            raise InputError("The weights of false and of missed alarms must both be above 0.")
        for name, seconds in (
            ("delay", self.longest_delay_s),
            ("off-delay", self.longest_off_delay_s),
        ):
            if seconds is not None and not 0 <= seconds < math.inf:
                raise InputError(f"The longest {name} must be 0 s or more, not {seconds}.")
        if unknown := [str(kind) for kind in self.kinds if kind not in KINDS]:
            raise InputError(
                f"There is no design of the kind {listed(unknown)}. Choose from {', '.join(KINDS)}."
            )
        if not 0 < self.target_far < 0.5:
            raise InputError(
                "The target false alarm rate must be a fraction above 0 and below 0.5, "
                f"not {self.target_far}."
            )
        # In one order, so that equal settings have equal cache keys.
        object.__setattr__(self, "kinds", tuple(kind for kind in KINDS if kind in self.kinds))

    @property
    def weights(self) -> tuple[float, float]:
        """Of FAR and of MAR, adding up to 1."""
        total = self.far_weight + self.mar_weight
        return self.far_weight / total, self.mar_weight / total

    def delay_limit_s(self, step_s: float) -> float:
        return max(30.0, 5 * step_s) if self.longest_delay_s is None else self.longest_delay_s

    def off_delay_limit_s(self, step_s: float) -> float:
        given_s = self.longest_off_delay_s
        return max(120.0, 5 * step_s) if given_s is None else given_s
