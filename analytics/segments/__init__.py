"""Separate normal from abnormal operation: key turning points, regimes and slope profiles."""

from analytics.segments.alarm_overlay import overlay_alarms
from analytics.segments.expectations import Expectation
from analytics.segments.regimes import Regimes, find_regimes
from analytics.segments.segment import Segment, to_labels
from analytics.segments.settings import RegimeSettings, SlopeSettings, TurningPointSettings
from analytics.segments.slope_monitor import SlopeMonitor
from analytics.segments.slopes import Slopes, find_slopes
from analytics.segments.turning_points import find_turning_points
from analytics.segments.turning_result import TurningPoints

__all__ = [
    "Expectation",
    "RegimeSettings",
    "Regimes",
    "Segment",
    "SlopeMonitor",
    "SlopeSettings",
    "Slopes",
    "TurningPointSettings",
    "TurningPoints",
    "find_regimes",
    "find_slopes",
    "find_turning_points",
    "overlay_alarms",
    "to_labels",
]
