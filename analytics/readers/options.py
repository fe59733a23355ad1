"""What a user can tell the reader, where detection is not enough."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, get_args
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from analytics.alarm_log import LEVELS
from analytics.errors import InputError
from analytics.journal import KINDS, EventKind
from analytics.wording import quoted

ROLES = (
    "time", "date", "milliseconds", "end", "end_date", "acknowledged", "tag", "identifier", "state",
    "priority", "class", "area", "description", "episode", "event", "value", "quality", "unit",
    "series", "user",
)  # fmt: skip
Kind = Literal["alarms", "trends"]
Meaning = EventKind | Literal["ignore"]
MEANINGS: tuple[Meaning, ...] = (*KINDS, "ignore")
ONLY_LOGGED = "journal"
"""In the place of a priority's level: its alarms are logged, but never annunciated."""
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
    priorities: Mapping[str, str] = field(default_factory=dict)
    """A word of the export to a level, to a name in `priority_order`, or to `journal`."""
    priority_order: Sequence[str] = ()
    """The site's three to five annunciated priorities, the most urgent first."""
    leave_out: Sequence[tuple[str, str]] = ()
    """Rules, each a column and a pattern with `*` and `?`. A row that fits one is set aside."""
    skipped_members: Sequence[str] = ()
    """Files within an archive that are not to be read, named as messages name them."""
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
        # JSON gives lists, and options that were stored must equal those that were not.
        object.__setattr__(self, "priority_order", tuple(self.priority_order))
        object.__setattr__(self, "leave_out", tuple(map(tuple, self.leave_out)))
        object.__setattr__(self, "skipped_members", tuple(self.skipped_members))
        names = self.priority_order
        if names and not 3 <= len({name.casefold() for name in names if name}) == len(names) <= 5:
            raise InputError(
                "Name three to five different priorities, the most urgent first, such as"
                " Urgent, High, Low."
            )
        for what, given, allowed in (
            ("column role", self.columns.keys(), ROLES),
            ("meaning of a state", self.states.values(), MEANINGS),
            ("priority level", self.priorities.values(), (*LEVELS, *names, ONLY_LOGGED)),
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
