"""What must hold before an alarm log is laid beside trends."""

from analytics.alarm_log import AlarmLog
from analytics.clock import Clock
from analytics.errors import InputError


def check_comparable(log: AlarmLog, clock: Clock, first_ms: int, last_ms: int) -> None:
    """The clock and the times are those of the trends."""
    if (clock.has_dates, bool(clock.offsets)) != (log.clock.has_dates, bool(log.clock.offsets)):
        raise InputError(
            "The trends and the alarm log are on different clocks: only one has dates or a time"
            " zone. Read both the same way."
        )
    if log.last_ms < first_ms or log.first_ms > last_ms:
        raise InputError("The trends and the alarm log have no time in common.")
