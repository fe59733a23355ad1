"""A record's fields as people see and type them."""

import math
import re
from dataclasses import dataclass
from typing import Literal

from analytics.errors import InputError
from analytics.rationalization.records import NOT_REVIEWED, SEVERITIES, STATUSES, level_of
from analytics.readers.vocabulary import plain
from analytics.wording import quoted

Value = str | float | None
PRIORITIES = ("Low", "Medium", "High")
LONGEST_TEXT = 4000
_PADDING = " \t\n\xa0\u2007\u202f\u3000\u200b\ufeff"
_UNPRINTABLE = re.compile("[\0-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_NUMBER = re.compile(r"([+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[+-]?\d+)?)\s*([a-z]*)")
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_CLOCK = re.compile(r"(\d{1,3}):([0-5]\d):([0-5]\d)")
SECONDS_IN = {
    "ms": 0.001,
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1.0),
    **dict.fromkeys(("min", "mins", "minute", "minutes"), 60.0),
    **dict.fromkeys(("h", "hr", "hour", "hours"), 3600.0),
}


def cleaned(text: str) -> str:
    """Text that a spreadsheet gives back unchanged."""
    return _UNPRINTABLE.sub("", text.replace("\r\n", "\n").replace("\r", "\n")).strip(_PADDING)


@dataclass(frozen=True)
class Field:
    name: str
    label: str
    kind: Literal["text", "prose", "number", "seconds", "choice"] = "text"
    choices: tuple[str, ...] = ()
    """For text, only suggestions."""

    @property
    def is_number(self) -> bool:
        return self.kind in ("number", "seconds")

    @property
    def header(self) -> str:
        return f"{self.label} (s)" if self.kind == "seconds" else self.label

    def text(self, value: Value) -> str:
        """What `parse` reads back as the same value."""
        if value is None or isinstance(value, str):
            return value or ""
        if self.kind != "seconds":
            return f"{value:.15g}"
        return f"{value / 60:.15g} min" if value >= 120 and value % 60 == 0 else f"{value:.15g} s"

    def parse(self, typed: str, unit_s: float = 1.0) -> Value:
        """`unit_s` is the unit of a time that names none."""
        text = cleaned(typed)
        if len(text) > LONGEST_TEXT:
            raise InputError(f"{self.label} is longer than {LONGEST_TEXT:,} characters.")
        if self.is_number:
            return self._number(text, unit_s) if text else None
        if self.kind == "choice":
            return self._choice(text)
        if self.name == "priority" and text and level_of(text) is None:
            raise InputError(f"Priority {quoted(text)} is not known. Use Low, Medium or High.")
        return text

    def _choice(self, text: str) -> str:
        if not text or text in self.choices:
            return text or (NOT_REVIEWED if self.name == "status" else "")
        for choice in self.choices:
            if plain(choice) == plain(text):
                return choice
        raise InputError(f"{self.label} {quoted(text)} is none of {', '.join(self.choices)}.")

    def _number(self, text: str, unit_s: float) -> float:
        is_time = self.kind == "seconds"
        if is_time and (clock := _CLOCK.fullmatch(text)):
            return float(3600 * int(clock[1]) + 60 * int(clock[2]) + int(clock[3]))
        found = _NUMBER.fullmatch(text.lower().replace("−", "-"))
        if not found or (found[2] and not (is_time and found[2] in SECONDS_IN)):
            wanted = "a time such as 90 s or 5 min" if is_time else "a number"
            raise InputError(f"{self.label} {quoted(text)} is not {wanted}.")
        if _THOUSANDS.fullmatch(found[1]):
            raise InputError(
                f"{self.label} {quoted(text)} can be read in two ways."
                " Write it with a decimal point, or without the comma."
            )
        number = float(found[1].replace(",", "."))
        number *= SECONDS_IN.get(found[2], unit_s) if is_time else 1
        number = float(f"{number:.15g}") + 0.0  # a spreadsheet keeps 15 digits, and no −0
        if not math.isfinite(number):
            raise InputError(f"{self.label} {quoted(text)} is too large.")
        if number < 0 and self.name != "limit":
            raise InputError(f"{self.label} {quoted(text)} is below zero.")
        return number


_CLASSES = ("Process", "Safety", "Environmental", "Quality", "Equipment", "Diagnostic")
FIELDS = {
    field.name: field
    for field in (
        Field("description", "Description"),
        Field("area", "Area"),
        Field("alarm_class", "Class", choices=_CLASSES),
        Field("limit", "Limit", "number"),
        Field("units", "Units"),
        Field("deadband", "Deadband", "number"),
        Field("on_delay_s", "On-delay", "seconds"),
        Field("off_delay_s", "Off-delay", "seconds"),
        Field("priority", "Priority", choices=PRIORITIES),
        Field("cause", "Cause", "prose"),
        Field("consequence", "Consequence", "prose"),
        Field("operator_action", "Operator action", "prose"),
        Field("severity", "Severity", "choice", SEVERITIES),
        Field("time_to_respond_s", "Time to respond", "seconds"),
        Field("status", "Status", "choice", STATUSES),
        Field("notes", "Notes", "prose"),
    )
}
"""All but the tag and the identifier, which say which record it is."""
