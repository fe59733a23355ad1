"""KPIs, diagnoses, delay timers and oscillation."""
