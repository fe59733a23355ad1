"""Reports as files."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from analytics.alarms.periodic import PeriodicKpis
from analytics.errors import InputError
from analytics.progress import Progress, silent
from reports.content import Report, Subject
from reports.document import Document

FORMATS = ("html", "pdf", "xlsx", "csv")
PRINTABLE = ("html", "pdf")


@dataclass(frozen=True)
class Written:
    content: bytes
    notes: Sequence[str] = ()
    """What the user should hear at once."""


def format_of(path: Path, formats: Sequence[str] = FORMATS) -> str:
    kind = path.suffix.lower().lstrip(".")
    if kind not in formats:
        raise InputError(f"{path.name}: this report's name must end in .{', .'.join(formats)}.")
    return kind


# The writers are imported late: matplotlib takes most of a second, and JSON needs none of them.


def write_document(document: Document, kind: str) -> Written:
    from reports.html import document_html
    from reports.pdf import document_pdf

    return Written(*document_pdf(document)) if kind == "pdf" else Written(document_html(document))


def write_report(report: Report, kind: str, progress: Progress = silent) -> Written:
    from reports.plan_document import plan_document
    from reports.spreadsheets import changes_csv, changes_xlsx

    if kind in PRINTABLE:
        return write_document(plan_document(report, progress), kind)
    return Written(changes_xlsx(report) if kind == "xlsx" else changes_csv(report))


def write_periodic(subject: Subject, study: PeriodicKpis, kind: str) -> Written:
    from reports.periodic_document import periodic_document
    from reports.periodic_tables import periodic_csv, periodic_xlsx

    if kind in PRINTABLE:
        return write_document(periodic_document(subject, study), kind)
    return Written((periodic_xlsx if kind == "xlsx" else periodic_csv)(subject, study))


def file_name(title: str, kind: str) -> str:
    """Safe on every system, whatever the title holds."""
    stem = re.sub(r"[\W_]+", "-", title).strip("-")[:60]
    return f"alarmwise-{stem or 'report'}.{kind}"


def save(path: Path, content: bytes) -> None:
    draft = path.with_name(path.name + ".unfinished")
    try:
        try:
            draft.write_bytes(content)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}.") from None
