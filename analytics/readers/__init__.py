"""Exports in, alarm logs and trends out. Vendor words stop here."""

from analytics.readers.alarm_logs import ReadResult, read_alarm_log
from analytics.readers.options import ReadOptions
from analytics.readers.trend_files import TrendsResult, read_trends

__all__ = ["ReadOptions", "ReadResult", "TrendsResult", "read_alarm_log", "read_trends"]
