"""What a report says, whatever its format."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from importlib.metadata import PackageNotFoundError, version

from analytics.alarm_log import AlarmLog
from analytics.plan import Plan
from analytics.readers.reading import Reading
from reports.sections import Section


def product_version() -> str:
    try:
        return version("alarmwise")
    except PackageNotFoundError:
        return "(not installed)"


@dataclass(frozen=True, eq=False)
class Report:
    name: str
    log: AlarmLog
    plan: Plan
    reading: Reading | None
    area: str | None = None
    sections: Sequence[Section] = ()
    written: datetime = field(default_factory=lambda: datetime.now().astimezone())

    @property
    def title(self) -> str:
        return f"{self.name} (simulated data)" if self.log.simulated else self.name

    @property
    def period(self) -> str:
        clock = self.log.clock
        return f"{clock.text(self.log.first_ms)} to {clock.text(self.log.last_ms)}"

    @property
    def facts(self) -> list[tuple[str, str]]:
        """Where the figures come from, the input's fingerprint included."""
        facts = [("Dataset", self.title), ("Period", self.period), ("Area", self.area or "All")]
        if reading := self.reading:
            facts += [
                ("File", f"{source.name}, {source.size_bytes:,} bytes, SHA-256 {source.sha256}")
                for source in reading.sources
            ]
            columns = ", ".join(f"{role}: {name}" for role, name in reading.columns.items())
            facts += [
                ("Read as", reading.layout),
                ("Columns", columns),
                ("Rows", f"{reading.rows_read:,} read, {reading.rows_used:,} used"),
                *(("Note", note) for note in reading.all_notes),
            ]
        when = self.written.isoformat(sep=" ", timespec="minutes")
        return [*facts, ("Written", f"{when} by Alarmwise {product_version()}")]

    @property
    def settings(self) -> list[tuple[str, str, float, str]]:
        """Group, label, value and unit."""
        policy = self.plan.policy
        return [
            (spec.group, spec.label, getattr(policy, name), spec.unit)
            for name, spec in policy.specs().items()
        ]
