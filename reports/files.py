"""Reports as files."""

import re
from pathlib import Path

from analytics.errors import InputError
from analytics.progress import Progress, silent
from reports.content import Report

FORMATS = ("html", "xlsx", "csv")


def format_of(path: Path) -> str:
    kind = path.suffix.lower().lstrip(".")
    if kind not in FORMATS:
        raise InputError(f"{path.name}: a report's name must end in .{', .'.join(FORMATS)}.")
    return kind


def render(report: Report, kind: str, progress: Progress = silent) -> bytes:
    # Imported late: matplotlib takes most of a second, and JSON needs none of this.
    from reports.html import report_html
    from reports.spreadsheets import changes_csv, changes_xlsx

    if kind == "html":
        return report_html(report, progress)
    return changes_xlsx(report) if kind == "xlsx" else changes_csv(report)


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
