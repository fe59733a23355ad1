"""An instrument, and how each kind of measurement behaves.

The simulation works in *margins*: 0 is an instrument's normal value, ±1 its high and low limits
and ±2 its trips. One model then serves every unit and range.
"""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Dynamics:
    step_s: int
    noise: float
    """Standard deviation, in margins."""
    rise_s: float
    """How long a disturbance typically takes to develop."""
    throughput_gain: float
    """How much the plant's feed rate moves it."""
    daylight_gain: float = 0.0


# By the first letter of the tag, as in ISA-5.1.
_DYNAMICS = {
    "A": Dynamics(step_s=10, noise=0.020, rise_s=240, throughput_gain=-0.08),
    "F": Dynamics(step_s=5, noise=0.025, rise_s=60, throughput_gain=0.22),
    "I": Dynamics(step_s=10, noise=0.020, rise_s=60, throughput_gain=0.20),
    "L": Dynamics(step_s=10, noise=0.015, rise_s=240, throughput_gain=0.03),
    "P": Dynamics(step_s=10, noise=0.020, rise_s=90, throughput_gain=0.14),
    "S": Dynamics(step_s=10, noise=0.010, rise_s=60, throughput_gain=0.18),
    "T": Dynamics(step_s=10, noise=0.008, rise_s=300, throughput_gain=-0.10, daylight_gain=0.14),
    "V": Dynamics(step_s=10, noise=0.025, rise_s=120, throughput_gain=0.10),
}


@dataclass(frozen=True)
class Instrument:
    """One signal. Its range runs from 0 to `full_scale`."""

    tag: str
    description: str
    unit: str
    full_scale: float
    normal: float
    margin: float
    """From the normal value to the high or the low limit."""
    alarms: str = "HI LO"
    """Any of HI, LO, HH and LL."""
    follows: str = ""
    """The tag of the signal that drives this one."""
    lag_s: int = 0

    @property
    def dynamics(self) -> Dynamics:
        return _DYNAMICS[self.tag[0]]

    @property
    def decimals(self) -> int:
        """Enough to resolve a hundredth of the margin."""
        return 2 - math.floor(math.log10(self.margin))


def valve(tag: str, description: str, controller: str) -> Instrument:
    """A control valve's position, which moves with its loop and has no alarm."""
    return Instrument(tag, description, "%", 100, 52, 16, alarms="", follows=controller)
