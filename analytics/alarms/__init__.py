"""KPIs, diagnoses, delay timers and oscillation."""

from analytics.alarms.criteria import Criteria
from analytics.alarms.kpis import Kpi, measure_kpis
from analytics.alarms.profiles import AlarmProfile, profile_alarms

__all__ = ["AlarmProfile", "Criteria", "Kpi", "measure_kpis", "profile_alarms"]
