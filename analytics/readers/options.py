"""What a user can tell the reader, where detection is not enough."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, get_args
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from analytics.alarm_log import LEVELS, Level
from analytics.errors import InputError
from analytics.wording import quoted

ROLES = (
    "time", "date", "milliseconds", "end", "end_date", "acknowledged", "tag", "identifier", "state",
    "priority", "class", "area", "description", "episode", "event", "value", "quality", "unit",
    "series",
)  # fmt: skip
Kind = Literal["alarms", "trends"]
Meaning = Literal["activation", "return", "acknowledgement", "ignore"]
MEANINGS: tuple[Meaning, ...] = get_args(Meaning)
TimeUnit = Literal["excel", "wincc", "ns", "us", "ms", "s", "min", "h"]
TIME_UNITS: tuple[TimeUnit, ...] = get_args(TimeUnit)


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """Whatever is left out is detected."""

    kind: Kind | None = None
    """Only where either kind would do; `read_alarm_log` and `read_trends` each know theirs."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """Role to column name. An empty name says that no column has the role."""
    states: Mapping[str, Meaning] = field(default_factory=dict)
    priorities: Mapping[str, Level] = field(default_factory=dict)
    most_urgent: Literal["lowest", "highest"] | None = None
    """Which end of numbered priorities is the top one."""
    day_first: bool | None = None
    timezone: str | None = None
    time_unit: TimeUnit | None = None
    """For times that are plain numbers."""
    encoding: str | None = None
    separator: str | None = None
    good_quality: str | None = None
    """The word or code by which a quality column calls a value good."""
    utc: bool = False
    """The stamps are in UTC though they do not say so. `timezone` then gives the plant's."""
    silences: Literal["missing", "quiet"] | None = None
    """Whether a silence far longer than the log's others is missing data, as by default."""
    decimal_mark: Literal[".", ","] | None = None
    """The other mark then groups thousands."""
    conflicts: Literal["first", "last", "both"] | None = None
    """Which file holds where two give different values for one signal and time. With "both",
    each file's signals are kept apart."""

    def __post_init__(self) -> None:
        for what, given, allowed in (
            ("column role", self.columns.keys(), ROLES),
            ("meaning of a state", self.states.values(), MEANINGS),
            ("priority level", self.priorities.values(), LEVELS),
            ("kind of file", [self.kind], get_args(Kind)),
            ("unit of time", [self.time_unit], TIME_UNITS),
            ("meaning of a silence", [self.silences], ("missing", "quiet")),
            ("choice in a conflict", [self.conflicts], ("first", "last", "both")),
            ("decimal mark", [self.decimal_mark], (".", ",")),
            ("end of the priority scale", [self.most_urgent], ("lowest", "highest")),
        ):
            for word in given:
                if word is not None and word not in allowed:
                    raise InputError(f"{quoted(word)} is no {what}. Use: {', '.join(allowed)}.")
        if self.separator and not (len(self.separator) == 1 and self.separator.isascii()):
            raise InputError("The separator must be one character, such as a comma.")
        if self.separator in ('"', "\r", "\n"):
            raise InputError("A quote or a line break cannot be the separator.")
        if self.timezone:
            try:
                ZoneInfo(self.timezone)
            except (ZoneInfoNotFoundError, ValueError, OSError):
                raise InputError(
                    f"{quoted(self.timezone)} is no time zone. Use a name such as Europe/Berlin."
                ) from None
