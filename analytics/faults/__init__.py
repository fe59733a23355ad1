"""One alarm from many signals: detect a fault, blame signals, and name it from a library."""

from analytics.faults.conventional import compare_with_alarms
from analytics.faults.diagnosis import Diagnosis, diagnose
from analytics.faults.fitting import Fit, fit_model
from analytics.faults.library import Library, Reference
from analytics.faults.matcher import prepare_library
from analytics.faults.model import Model
from analytics.faults.monitoring import AbnormalPeriod, Monitoring, monitor
from analytics.faults.settings import LocusSettings, ModelSettings, PeriodSettings

__all__ = [
    "AbnormalPeriod",
    "Diagnosis",
    "Fit",
    "Library",
    "LocusSettings",
    "Model",
    "ModelSettings",
    "Monitoring",
    "PeriodSettings",
    "Reference",
    "compare_with_alarms",
    "diagnose",
    "fit_model",
    "monitor",
    "prepare_library",
]
