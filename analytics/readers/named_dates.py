"""The dates that a file's name and its title lines mention."""

import re
from dataclasses import dataclass

from analytics.readers.dates import DatePart, read_date_part
from analytics.readers.table import Table

_DATE = re.compile(
    r"(?<!\d)(?:(?:19|20)\d\d([-/._]?)[01]\d\1[0-3]\d(?=\d{6}(?!\d)|\d{4}(?!\d)|\D|$)"
    r"|(?:\d{4}([-/._])\d\d?\2\d\d?|\d\d?([-/._])\d\d?\3\d{4}|\d\d?([/.])\d\d?\4\d\d(?![./]\d)"
    r"|\d\d?[-_. ]{0,2}[^\W\d_]{3,9}[-_. ]{0,2}\d{4}|\d\d?-[^\W\d_]{3}-\d\d"
    r"|[^\W\d_]{3,9}[-_. ]{1,2}\d\d?,?[-_ ]\d{4})(?!\d))"
)
_ABOUT_THE_EXPORT = re.compile(
    r"of report|report (date|time|run)|print|export(ed|\s*date)|generat|creat|erstellt|gedruckt",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class NamedDate:
    text: str
    part: DatePart
    place: str
    """In words: its title lines, or its name."""
    of_export: bool = False
    """It tells when the file was written, and not what it covers."""


def named_dates(table: Table) -> list[NamedDate]:
    """Those of the title lines, and then those of the name."""
    found = []
    for row in table.headings[:-1]:
        line = " ".join(row[:20])[:1000]
        found += _dates_in(line, "its title lines", bool(_ABOUT_THE_EXPORT.search(line)))
    # A member of an archive is named after the archive, whose own date says less.
    archive, _, member = table.file_name.partition(".zip, ")
    return found + _dates_in(member or archive, "its name", False)


def _dates_in(text: str, place: str, of_export: bool) -> list[NamedDate]:
    found, at = [], 0
    while match := _DATE.search(text, at):
        part = read_date_part(match[0])
        is_date = part is not None and bool(part.midnight_ms("day") or part.midnight_ms("month"))
        if part and is_date:
            found.append(NamedDate(match[0], part, place, of_export))
        at = match.end() if is_date else match.start() + 1
    return found
