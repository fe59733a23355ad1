"""Exports in, alarm logs out. Vendor words stop here."""

from analytics.readers.alarm_logs import ReadResult, read_alarm_log
from analytics.readers.options import ReadOptions

__all__ = ["ReadOptions", "ReadResult", "read_alarm_log"]
