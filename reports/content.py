"""What a report says, whatever its format."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from importlib.metadata import PackageNotFoundError, version

from analytics.alarm_log import AlarmLog
from analytics.alarms.periodic import PeriodicKpis
from analytics.clock import Clock
from analytics.errors import InputError
from analytics.plan import Plan, Recommendation
from analytics.readers.reading import Reading
from reports.choices import SECTIONS
from reports.sections import Section

LONGEST_SITE_NAME = 120
_LONGEST_IN_FOOTER = 40
_MOST_FILES = 100


def checked_site(name: str) -> str:
    name = " ".join(name.split())
    if len(name) > LONGEST_SITE_NAME:
        raise InputError(f"A site's name has at most {LONGEST_SITE_NAME} characters.")
    return name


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
    site: str = ""
    kind: str = "Alarm report"
    written: datetime = field(default_factory=lambda: datetime.now().astimezone())

    @property
    def title(self) -> str:
        return f"{self.name} (simulated data)" if self.simulated else self.name

    @property
    def scope(self) -> str:
        parts = self.site and self.name, self.period, self.area or "All areas"
        return " · ".join(filter(None, parts))

    @property
    def footer(self) -> str:
        """What tells a loose page's report from any other."""
        name = self.site or self.name
        name = name if len(name) <= _LONGEST_IN_FOOTER else name[: _LONGEST_IN_FOOTER - 1] + "…"
        parts = name, self.kind, self.simulated and "Simulated data", self._when
        return " · ".join(part for part in parts if part)

    @property
    def _when(self) -> str:
        return self.written.isoformat(sep=" ", timespec="minutes")

    @property
    def facts(self) -> list[tuple[str, str]]:
        facts = [("Site", self.site)] if self.site else []
        facts += [("Dataset", self.title), ("Period", self.period), ("Area", self.area or "All")]
        for reading in self.readings:
            facts += [
                ("File", f"{source.name}, {source.size_bytes:,} bytes, SHA-256 {source.sha256}")
                for source in reading.sources[:_MOST_FILES]
            ]
            if len(reading.sources) > _MOST_FILES:
                facts += [("Files", f"These are {_MOST_FILES} of {len(reading.sources):,}.")]
            columns = ", ".join(f"{role}: {name}" for role, name in reading.columns.items())
            facts += [
                ("Read as", reading.layout),
                ("Columns", columns or "Each is a signal"),
                ("Rows", f"{reading.rows_read:,} read, {reading.rows_used:,} used"),
                *([("Journal", " ".join(reading.account))] if reading.account else []),
                *(("Note", note) for note in reading.all_notes),
            ]
        return [*facts, ("Written", f"{self._when} by Alarmwise {product_version()}")]


def period_text(clock: Clock, first_ms: int, last_ms: int) -> str:
    undated = "" if clock.has_dates else " (no dates: counted from 1970)"
    return f"{clock.text(first_ms)} to {clock.text(last_ms)}{undated}"


def periodic_subject(
    name: str,
    log: AlarmLog,
    study: PeriodicKpis,
    reading: Reading | None,
    area: str | None,
    site: str,
) -> Subject:
    first_ms = max(study.periods[0].first_ms, log.first_ms)
    last_ms = min(study.periods[-1].before_ms - 1, log.last_ms)
    return Subject(
        kind=f"{study.every.title()}ly KPI report",
        name=name,
        site=site,
        simulated=log.simulated,
        period=period_text(log.clock, first_ms, last_ms),
        area=area,
        readings=[reading] if reading else [],
    )


@dataclass(frozen=True, eq=False)
class Report:
    name: str
    log: AlarmLog
    plan: Plan
    reading: Reading | None
    area: str | None = None
    sections: Sequence[Section] = ()
    """Those that are not made from the plan."""
    trend_readings: Sequence[Reading] = ()
    site: str = ""
    chosen: Collection[str] = tuple(SECTIONS)

    @cached_property
    def subject(self) -> Subject:
        return Subject(
            name=self.name,
            simulated=self.log.simulated,
            period=period_text(self.log.clock, self.log.first_ms, self.log.last_ms),
            area=self.area,
            readings=[*filter(None, [self.reading]), *self.trend_readings],
            site=self.site,
        )

    @property
    def absent(self) -> list[Recommendation]:
        """The decisions on this area's alarms that did not come in the log."""
        return [row for row in self.plan.absent if not self.area or row.alarm.area == self.area]

    @property
    def settings(self) -> list[tuple[str, str, float, str]]:
        """Group, label, value and unit."""
        policy = self.plan.policy
        return [
            (spec.group, spec.label, getattr(policy, name), spec.unit)
            for name, spec in policy.specs().items()
        ]
