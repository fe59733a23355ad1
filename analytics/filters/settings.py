"""What the engineer asks of a design."""

import math
from dataclasses import dataclass
from typing import Literal, get_args

from analytics.settings import Group, Settings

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
SIDES = {"high": "High", "low": "Low"}
_KIND_NAMES: dict[Kind, str] = {
    "moving_average": "Moving average",
    "exponential": "Exponential filter",
    "median": "Median",
    "generalized_median": "Generalized median",
    "fir": "Optimal FIR filter",
    "likelihood_ratio": "Likelihood ratio",
    "deadband": "Deadband",
    "on_delay": "On-delay",
    "off_delay": "Off-delay",
}

_alarm = Group("The alarm")
_allowed = Group("What a design may do")
_aims = Group("What to aim for", expert=True)


def sign_of(side: Side) -> float:
    """Multiplying by this turns a low alarm into a high one."""
    return 1.0 if side == "high" else -1.0


@dataclass(frozen=True)
class FilterSettings(Settings):
    side: Side | None = _alarm.choice(None, "Side", "Empty: suggested from the data.", SIDES)  # noqa: RUF009
    limit: float | None = _alarm.setting(
        None, "Present limit", "", "In the signal's unit. Empty: suggested.", -math.inf
    )
    far_weight: float = _aims.setting(
        1.0, "Weight of false alarms", "", "Only the ratio of the two matters.", 0, exclusive=True
    )
    mar_weight: float = _aims.setting(
        1.0, "Weight of missed alarms", "", "Raise it where a miss costs more.", 0, exclusive=True
    )
    longest_delay_s: float | None = _allowed.setting(
        None, "Longest delay", "s", "From an upset to its alarm. Empty: 30 s, or 5 samples.", 0
    )
    longest_off_delay_s: float | None = _allowed.setting(
        None, "Longest off-delay", "s", "Until an alarm returns. Empty: 120 s, or 5 samples.", 0
    )
    kinds: tuple[Kind, ...] = _allowed.choice(
        KINDS, "What your control system offers", "Untick what you cannot configure.", _KIND_NAMES
    )
    target_far: float = _aims.setting(
        0.001,
        "Target false alarm rate",
        "",
        "A fraction. Used only where there is no abnormal data.",
        0,
        0.5,
        exclusive=True,
    )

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
