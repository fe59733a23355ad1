"""One row of a plan, and a person's decision on it."""

import hashlib
from dataclasses import asdict, dataclass, field
from datetime import date
from typing import Any, Literal, Self

from analytics.alarm_log import Alarm
from analytics.alarms.present_timers import PresentDelay, PresentTimers
from analytics.alarms.timers import Price
from analytics.plan.changes import Change, Refilter, Repair, Timer
from analytics.wording import percent

Status = Literal["proposed", "review"]
Verdict = Literal["accepted", "rejected"]


def kind_for(change: Change | type[Change], substance: object) -> str:
    """Differs with the change's substance, so that a decision never passes to another change."""
    return f"{change.action} {hashlib.sha256(ascii(substance).encode()).hexdigest()[:12]}"


@dataclass(frozen=True)
class Evidence:
    """What a person saw when deciding. It outlives the data that it came from."""

    change: str
    """In words."""
    counted: tuple[str, ...]
    """The alarms whose occurrences the change removes: its own, or a rule's followers."""
    before: int
    after: int
    days: float
    source: str = ""
    """The dataset and its period."""
    area: str = ""
    objections: tuple[str, ...] = ()
    dims: tuple[str, ...] = ()
    """The alarms that it hides or delays."""
    kept: str = ""
    """The alarm that stands in for a removed one."""
    edited: bool = False
    recorded_s: tuple[float, ...] = ()
    """For a timer: the on-delay and off-delay that the alarm database gave, or 0."""
    policy: tuple[tuple[str, float], ...] | None = None
    """The settings that differed from their defaults. None where that was not recorded."""
    documented: str | None = None
    """What the guards took from the alarm database. None where that was not recorded."""
    state: str = ""
    """For a state rule, so that it can be replayed on other data."""

    @property
    def share_left(self) -> float:
        return self.after / self.before if self.before else 1.0

    @property
    def rate_per_day(self) -> float:
        return self.before / self.days if self.days else 0.0

    def to_data(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Self:
        lists: dict[str, Any] = {k: tuple(v) for k, v in data.items() if isinstance(v, list)}
        if data.get("policy"):
            lists["policy"] = tuple(map(tuple, data["policy"]))
        return cls(**data | lists)


@dataclass(frozen=True)
class Decision:
    """It belongs to the plant, and is laid over whichever of its logs is open."""

    alarm: str
    kind: str
    verdict: Verdict | None
    """None where the values were edited and nothing has been decided since."""
    values: tuple[float, ...] = ()
    """The delays that were edited or accepted, as they are typed in; 0 leaves a timer as it is.
    A new policy or period does not move them."""
    evidence: Evidence | None = None
    implemented: date | None = None
    """The day on which an accepted change went into the control system."""
    by: str = field(default="", compare=False)
    at: str = field(default="", compare=False)
    """ISO 8601 in UTC, set by the store."""
    implemented_by: str = field(default="", compare=False)

    @property
    def action(self) -> str:
        return self.kind.partition(" ")[0].removeprefix("bolder_")

    @property
    def signature(self) -> str:
        """Who decided and when, as far as that is known."""
        if not (self.verdict and self.at):
            return ""
        text = f"{self.verdict.capitalize()}{f' by {self.by}' if self.by else ''} on {self.at[:10]}"
        if self.implemented_by:
            text += f"; marked implemented by {self.implemented_by}"
        return f"{text}."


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
    decision: Decision | None = None
    doubts: tuple[str, ...] = ()
    """Why the decision or the row no longer holds."""
    replayed: bool = True
    """False where the row only records a decision: it has no gain and no price here."""
    out_of_date: bool = False
    """The doubts come from a change of policy, record, labels or limit, and not from the data."""

    @property
    def implemented(self) -> date | None:
        return self.decision.implemented if self.decision else None

    @property
    def action(self) -> str:
        return self.change.action

    @property
    def is_change(self) -> bool:
        """False for a repair, for advice to look, and for a setting that changes nothing."""
        return bool(self.change.stage) and (self.after != self.before or self.price != Price())

    @property
    def status(self) -> Status:
        return "review" if self.objections else "proposed"

    @property
    def on_delay_s(self) -> float:
        """As replayed: for a timer, what is added to the present one. See `setting_s`."""
        return self._replayed_delays_s[0]

    @property
    def off_delay_s(self) -> float:
        return self._replayed_delays_s[1]

    @property
    def _replayed_delays_s(self) -> tuple[float, float]:
        if isinstance(self.change, Refilter):
            return self.change.on_delay_s, self.change.off_delay_s
        return self.change.added_s if isinstance(self.change, Timer) else (0.0, 0.0)

    @property
    def present(self) -> PresentTimers | None:
        """The alarm's timers before the change, for a replayed row that sets timers."""
        change = self.change
        return change.present if self.replayed and isinstance(change, Timer | Refilter) else None

    @property
    def present_text(self) -> str:
        return f"Now: {self.present}." if self.present else ""

    @property
    def setting_s(self) -> tuple[float | None, float | None]:
        """The on-delay and off-delay to type in. None: leave it, whatever it is."""
        if not isinstance(change := self.change, Timer):
            return self._replayed_delays_s if isinstance(change, Refilter) else (None, None)

        def typed(new_s: float, now: PresentDelay) -> float | None:
            return new_s or (now.seconds if now.is_certain else None)

        present = change.present
        return typed(change.on_delay_s, present.on), typed(change.off_delay_s, present.off)

    @property
    def standing(self) -> str:
        """Status and decision in one word."""
        if self.implemented:
            return "Implemented"
        if self.verdict == "rejected":
            return "Rejected"
        if self.blocked:
            return "Blocked"
        if self.replayed and not self.in_plan and (self.verdict or not self.objections):
            return "Replaced"
        return "Accepted" if self.verdict else "Review" if self.objections else "Proposed"

    @property
    def state(self) -> str:
        """The standing in full, for print: with its date, and marked where it is in doubt."""
        when = f" on {self.implemented}" if self.implemented else ""
        return f"{self.standing}{when}{f', {self.doubt_mark.lower()}' if self.doubts else ''}"

    @property
    def doubt_mark(self) -> str:
        if not self.doubts:
            return ""
        return "Out of date" if self.out_of_date else "Not supported by this data"

    @property
    def gain_text(self) -> str:
        if not self.replayed:
            return "Not replayed on this data."
        if self.action == "shelve":
            return "Off the standing list."
        if isinstance(self.change, Repair):
            return f"Estimate: up to {self.change.estimate:,} activations, if it stops."
        if self.before <= self.after:
            return f"{self.before:,} → {self.after:,} occurrences."
        fewer = percent(1 - self.after / self.before)
        return f"{self.before:,} → {self.after:,} occurrences ({fewer} fewer)."

    @property
    def cautions(self) -> str:
        return " ".join(self.doubts + self.objections + self.remarks)
