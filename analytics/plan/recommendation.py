"""One row of a plan, and a person's decision on it."""

import hashlib
from dataclasses import dataclass
from typing import Literal

from analytics.alarm_log import Alarm
from analytics.alarms.timers import Price
from analytics.plan.changes import Change, Refilter, Timer
from analytics.wording import percent

Status = Literal["proposed", "review"]
Verdict = Literal["accepted", "rejected"]


def kind_for(change: Change, substance: object) -> str:
    """Differs with the change's substance, so that a decision never passes to another change."""
    return f"{change.action} {hashlib.sha256(ascii(substance).encode()).hexdigest()[:12]}"


@dataclass(frozen=True)
class Decision:
    alarm: str
    kind: str
    verdict: Verdict | None
    """None where the values were edited and nothing has been decided since."""
    values: tuple[float, ...] = ()
    """The delays that were edited or accepted. A new policy or period does not move them."""


@dataclass(frozen=True)
class Recommendation:
    alarm: Alarm
    kind: str
    """Tells one alarm's rows apart: the action, `bolder_timer`, or what `kind_for` gives."""
    change: Change
    before: int
    after: int
    """The alarm's occurrences, with this change alone."""
    reason: str
    price: Price
    price_text: str
    objections: tuple[str, ...] = ()
    """Why a person must review it."""
    remarks: tuple[str, ...] = ()
    verdict: Verdict | None = None
    edited: bool = False
    in_plan: bool = False
    """Whether the plan's figures include it."""
    blocked: bool = False
    """It relies on an alarm that another change of the plan hides or delays."""

    @property
    def action(self) -> str:
        return self.change.action

    @property
    def status(self) -> Status:
        return "review" if self.objections else "proposed"

    @property
    def on_delay_s(self) -> float:
        return self.change.on_delay_s if isinstance(self.change, Timer | Refilter) else 0.0

    @property
    def off_delay_s(self) -> float:
        return self.change.off_delay_s if isinstance(self.change, Timer | Refilter) else 0.0

    @property
    def standing(self) -> str:
        """Status and decision in one word or two."""
        if self.verdict == "rejected":
            return "Rejected"
        if self.blocked:
            return "Blocked"
        if not self.in_plan and (self.verdict or not self.objections):
            return "Replaced"
        return "Accepted" if self.verdict else "Review" if self.objections else "Proposed"

    @property
    def gain_text(self) -> str:
        if self.action == "shelve":
            return "Off the standing list."
        if self.before <= self.after:
            return f"{self.before:,} → {self.after:,} occurrences."
        fewer = percent(1 - self.after / self.before)
        return f"{self.before:,} → {self.after:,} occurrences ({fewer} fewer)."

    @property
    def cautions(self) -> str:
        return " ".join(self.objections + self.remarks)
