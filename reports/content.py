"""What a report says, whatever its format."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from importlib.metadata import PackageNotFoundError, version

from analytics.alarm_log import AlarmLog
from analytics.clock import Clock
from analytics.plan import Plan
from analytics.readers.reading import Reading
from reports.sections import Section


def product_version() -> str:
    try:
        return version("alarmwise")
    except PackageNotFoundError:
        return "(not installed)"


@dataclass(frozen=True, kw_only=True)
class Subject:
    """What a report is about, and where its figures come from."""

    name: str
    simulated: bool
    period: str
    area: str | None = None
    readings: Sequence[Reading] = ()
    written: datetime = field(default_factory=lambda: datetime.now().astimezone())

    @property
    def title(self) -> str:
        return f"{self.name} (simulated data)" if self.simulated else self.name

    @property
    def facts(self) -> list[tuple[str, str]]:
        facts = [("Dataset", self.title), ("Period", self.period), ("Area", self.area or "All")]
        for reading in self.readings:
            facts += [
                ("File", f"{source.name}, {source.size_bytes:,} bytes, SHA-256 {source.sha256}")
                for source in reading.sources
            ]
            columns = ", ".join(f"{role}: {name}" for role, name in reading.columns.items())
            facts += [
                ("Read as", reading.layout),
                ("Columns", columns or "Each is a signal"),
                ("Rows", f"{reading.rows_read:,} read, {reading.rows_used:,} used"),
                *(("Note", note) for note in reading.all_notes),
            ]
        when = self.written.isoformat(sep=" ", timespec="minutes")
        return [*facts, ("Written", f"{when} by Alarmwise {product_version()}")]


def period_text(clock: Clock, first_ms: int, last_ms: int) -> str:
    return f"{clock.text(first_ms)} to {clock.text(last_ms)}"


@dataclass(frozen=True, eq=False)
class Report:
    name: str
    log: AlarmLog
    plan: Plan
    reading: Reading | None
    area: str | None = None
    sections: Sequence[Section] = ()
    trend_readings: Sequence[Reading] = ()

    @cached_property
    def subject(self) -> Subject:
        return Subject(
            name=self.name,
            simulated=self.log.simulated,
            period=period_text(self.log.clock, self.log.first_ms, self.log.last_ms),
            area=self.area,
            readings=[*filter(None, [self.reading]), *self.trend_readings],
        )

    @property
    def settings(self) -> list[tuple[str, str, float, str]]:
        """Group, label, value and unit."""
        policy = self.plan.policy
        return [
            (spec.group, spec.label, getattr(policy, name), spec.unit)
            for name, spec in policy.specs().items()
        ]
