"""The master alarm database's records, and what is derived from them. Nothing is stored here."""

from analytics.rationalization.guard_facts import NO_FACTS, GuardFacts
from analytics.rationalization.records import AlarmRecord

__all__ = ["NO_FACTS", "AlarmRecord", "GuardFacts"]
