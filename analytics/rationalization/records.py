"""Why an alarm exists and how it is set: one record of the master alarm database."""

import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from analytics.alarm_log import Level
from analytics.readers.vocabulary import PRIORITY_WORDS, plain

SEVERITIES = ("Minor", "Major", "Severe")
STATUSES = NOT_REVIEWED, IN_REVIEW, APPROVED, REMOVED = (
    "Not reviewed",
    "In review",
    "Approved",
    "Removed",
)
_NO_ACTION = {"", "na", "no", "none", "nothing", "noaction", "noactionrequired", "noactionneeded"}


def key_of(name: str) -> str:
    """Control systems ignore case, so `fi101.pvlo` is `FI101.PVLO`."""
    return unicodedata.normalize("NFKC", name).casefold()


@lru_cache(maxsize=1024)
def level_of(priority: str) -> Level | None:
    return PRIORITY_WORDS.get(plain(priority).strip("0123456789"))


@dataclass(frozen=True, slots=True)
class AlarmRecord:
    """What nobody has entered is empty text, or None for a number."""

    tag: str
    identifier: str = ""
    description: str = ""
    area: str = ""
    alarm_class: str = ""
    limit: float | None = None
    units: str = ""
    deadband: float | None = None
    on_delay_s: float | None = None
    off_delay_s: float | None = None
    priority: str = ""
    """As configured, in the site's own word."""
    cause: str = ""
    consequence: str = ""
    operator_action: str = ""
    severity: str = ""
    """Of the consequence: one of `SEVERITIES`."""
    time_to_respond_s: float | None = None
    status: str = NOT_REVIEWED
    notes: str = ""

    @property
    def name(self) -> str:
        return f"{self.tag}.{self.identifier}" if self.identifier else self.tag

    @property
    def key(self) -> str:
        return key_of(self.name)

    @property
    def level(self) -> Level | None:
        return level_of(self.priority)

    @property
    def is_no_alarm(self) -> bool:
        """Under ISA-18.2 an alarm needs a response. A blank counts once the review has begun."""
        action = self.operator_action
        if not action:
            return self.status != NOT_REVIEWED or bool(self.cause or self.consequence)
        return len(action) < 30 and plain(action) in _NO_ACTION
