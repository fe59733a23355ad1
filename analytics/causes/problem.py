"""A problem: alarms with one cause, and the evidence for it."""

from dataclasses import dataclass, field
from typing import Literal

from analytics.causes.states import State
from analytics.wording import counted

Cause = Literal[
    "instrument_fault", "system_fault", "noise", "cycling", "limit_in_normal_range", "ladder",
    "duplicate", "state", "standing", "unexplained",
]  # fmt: skip
CAUSE_NAMES: dict[Cause, str] = {
    "instrument_fault": "Instrument fault",
    "system_fault": "System fault",
    "noise": "Noise",
    "cycling": "Cycling",
    "limit_in_normal_range": "Limit in the normal range",
    "ladder": "Limits too close",
    "duplicate": "Duplicates",
    "state": "Plant state",
    "standing": "Standing",
    "unexplained": "Unexplained",
}
REMEDIES: dict[Cause, str] = {
    "instrument_fault": "Repair the instrument or its wiring. Until then, hold it as one alarm.",
    "system_fault": "Repair the system, and give its engineer one common alarm.",
    "noise": "Widen the deadband, filter the signal, or set a timer.",
    "cycling": "Mend the loop that leads. Until then, hold each as one standing alarm.",
    "limit_in_normal_range": "Move the limit, or demote the alarm to the journal.",
    "ladder": "Move the limits apart, and keep the early warning.",
    "duplicate": "Keep one of them.",
    "state": "One rule that holds them back in that state.",
    "standing": "Repair it, move the limit, or remove the alarm.",
    "unexplained": "Look at its trend, and ask the operators what they do when it comes.",
}
Course = Literal["new", "growing", "steady", "fading", "stopped"]


@dataclass(frozen=True, eq=False)
class Problem:
    cause: Cause
    alarms: tuple[str, ...]
    """The busiest first."""
    activations: int
    evidence: str
    """One sentence."""
    course: Course = "steady"
    last_ms: int = 0
    """When one of its alarms last came or stood, or when it fell to a trickle."""
    period_s: float | None = None
    leader: str | None = None
    """Of a cycle, the alarm that comes first. Of duplicates, the one to keep."""
    state: State | None = field(default=None, repr=False)

    @property
    def remedy(self) -> str:
        return REMEDIES[self.cause]

    @property
    def is_rising(self) -> bool:
        return self.course in ("new", "growing")

    @property
    def title(self) -> str:
        more = f" and {counted(len(self.alarms) - 1, 'other')}" if self.alarms[1:] else ""
        return f"{CAUSE_NAMES[self.cause]}: {self.alarms[0]}{more}"
