"""How much the readers take. Each limit is changed by the environment variable that it names."""

import math
import os
from dataclasses import dataclass

from analytics.errors import InputError
from analytics.wording import quoted

_GB = 1024**3


@dataclass(frozen=True)
class Limit:
    variable: str
    default: float
    unit: str
    advice: str
    scale: int = 1
    """What one of the variable's units comes to."""

    @property
    def setting(self) -> float:
        text = os.environ.get(self.variable, "")
        try:
            setting = float(text or self.default)
        except ValueError:
            setting = math.nan
        if not 0 < setting < 1e12:
            raise InputError(f"{self.variable} must be a number above 0, not {quoted(text)}.")
        return setting

    @property
    def most(self) -> int:
        return int(self.setting * self.scale)

    def __str__(self) -> str:
        return f"{self.setting:,.12g} {self.unit}"

    def check(self, found: int, what: str) -> None:
        if found > self.most:
            raise InputError(
                f"{what} is over the limit of {self}. {self.advice} The limit is set by the"
                f" environment variable {self.variable}."
            )


_SPLIT = "Export it in several periods."
FILE_SIZE = Limit("ALARMWISE_MAX_FILE_GB", 4, "GB a file", _SPLIT, _GB)
UNPACKED_SIZE = Limit("ALARMWISE_MAX_UNPACKED_GB", 4, "GB unpacked", _SPLIT, _GB)
COLUMNS = Limit("ALARMWISE_MAX_COLUMNS", 20_000, "columns", "Export fewer.")
LINE_LENGTH = Limit(
    "ALARMWISE_MAX_LINE_BYTES", 1_000_000, "bytes a line", "It may not be a table of rows."
)
ALARMS = Limit(
    "ALARMWISE_MAX_ALARMS",
    200_000,
    "distinct alarms",
    "Check the columns of the tag and the identifier (--column tag=NAME, identifier=NAME).",
)
