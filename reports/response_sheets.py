"""Alarm response sheets: for each alarm, what an operator should know and do."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from analytics.errors import InputError
from analytics.rationalization import AlarmRecord
from analytics.rationalization.records import APPROVED, REMOVED
from analytics.wording import counted, duration, quoted
from reports.content import Subject
from reports.document import Document
from reports.sections import Block, Caution, Entry, Facts, Section, Strong

MOST_SHEETS = 3000
_NO_AREA = "No area"
_BLANK = "Not recorded"


@dataclass(frozen=True)
class Sheets:
    records: tuple[AlarmRecord, ...]
    """Those that get a sheet, by area and name."""
    summary: str
    simulated: bool = False

    @classmethod
    def of(cls, records: Sequence[AlarmRecord], area: str | None = None) -> "Sheets":
        """Removed alarms get none, nor do those with no operator action."""
        records = [record for record in records if not area or record.area == area]
        where = f" in {quoted(area)}" if area else ""
        if not records:
            return cls((), f"The alarm database has no alarm{where}.")
        kept = sorted(
            (r for r in records if not _lack(r)), key=lambda r: (not r.area, r.area, r.key)
        )
        have = "has" if len(kept) == 1 else "have"
        summary = f"{len(kept):,} of {counted(len(records), 'alarm')}{where} {have} a sheet."
        if drafts := sum(record.status != APPROVED for record in kept):
            summary += f" Marked as not yet approved: {drafts:,}."
        if lacks := Counter(filter(None, map(_lack, records))):
            summary += " Left out: " + ", ".join(f"{n:,} {why}" for why, n in lacks.items()) + "."
        return cls(tuple(kept), summary)

    def check(self) -> None:
        """A binder that lacks some alarms would mislead, so too many are refused, not cut."""
        if not self.records:
            raise InputError(f"{self.summary} A sheet needs an operator action in the database.")
        if len(self.records) > MOST_SHEETS:
            raise InputError(
                f"{len(self.records):,} sheets are too many for one file, which holds"
                f" {MOST_SHEETS:,}. Choose an area, or divide it in the alarm database."
            )


def _lack(record: AlarmRecord) -> str | None:
    if record.status == REMOVED:
        return "removed"
    if not record.operator_action or record.is_no_alarm:
        return "with no operator action"
    return None


def sheets_document(sheets: Sheets, site: str, area: str | None) -> Document:
    sheets.check()
    subject = Subject(
        kind="Alarm response sheets",
        name="From the alarm database" if site else "alarm database",
        site=site,
        simulated=sheets.simulated,
        period="",
        area=area,
    )
    about = Section(
        "About these sheets",
        [sheets.summary, "They show the alarm database as it stood on the date in the footer."],
    )
    areas = [
        Section(name or _NO_AREA, [_sheet(record) for record in records], new_page=True)
        for name, records in groupby(sheets.records, key=lambda record: record.area)
    ]
    first = Document.closed(subject, [about], ["sign-off"])
    return Document(subject, [*first.sections, *areas])


def _sheet(record: AlarmRecord) -> Block:
    respond_s = record.time_to_respond_s
    severity = f" ({record.severity.lower()})" if record.severity else ""
    facts = [
        ("Action", Strong(record.operator_action)),
        ("Respond within", _BLANK if respond_s is None else Strong(duration(respond_s))),
        ("Cause", record.cause or _BLANK),
        ("Consequence", (record.consequence or _BLANK) + severity),
    ]
    if record.status != APPROVED:
        facts.insert(0, ("Status", Caution(f"{record.status}. This sheet is not approved.")))
    settings = (
        record.priority and f"Priority {record.priority}",
        record.alarm_class and f"Class {record.alarm_class}",
        _amount("Limit", record.limit, record.units),
        _amount("On-delay", record.on_delay_s or None, "s"),
        _amount("Off-delay", record.off_delay_s or None, "s"),
    )
    title = f"{record.name}: {record.description}" if record.description else record.name
    return Entry(title, " · ".join(filter(None, settings)), [Facts(facts)])


def _amount(label: str, value: float | None, unit: str) -> str:
    return "" if value is None else f"{label} {value:.12g} {unit}".rstrip()
