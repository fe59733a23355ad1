"""An uploaded list of alarms: a control system's configuration, or our own export, edited."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from analytics.errors import InputError
from analytics.progress import silent
from analytics.rationalization.fields import FIELDS, SECONDS_IN
from analytics.rationalization.records import level_of
from analytics.rationalization.stamps import STAMP_HEADER
from analytics.readers.files import open_files
from analytics.readers.options import ReadOptions
from analytics.readers.vocabulary import COLUMN_NAMES, plain_column
from analytics.wording import quoted

ROLES = {"tag": "Tag", "identifier": "Identifier"} | {n: f.label for n, f in FIELDS.items()}
MOST_ROWS = 500_000
_MORE_NAMES = {
    "alarm_class": "class alarmclass classname classification category klasse classe clase",
    "limit": "limit alarmlimit setpoint alarmsetpoint trippoint tripvalue threshold limitvalue"
    " grenzwert seuil limite",
    "units": "units engunits engineeringunits eu uom unitofmeasure einheit unite unidad",
    "deadband": "deadband alarmdeadband db hysteresis hysterese bandemorte bandamuerta",
    "on_delay_s": "ondelay ondelaytime ondelaytimer delayon timedelay delay einschaltverzogerung",
    "off_delay_s": "offdelay offdelaytime offdelaytimer delayoff ausschaltverzogerung",
    "cause": "cause causes probablecause likelycause ursache causa",
    "consequence": "consequence consequences consequenceofinaction auswirkung consecuencia",
    "operator_action": "operatoraction correctiveaction operatorresponse action response massnahme",
    "severity": "consequenceseverity severity",
    "time_to_respond_s": "timetorespond responsetime allowableresponsetime ttr reaktionszeit",
    "status": "reviewstatus rationalizationstatus",
    "notes": "notes note comment comments remarks bemerkung remarques",
}


@dataclass(frozen=True)
class Sheet:
    """Cells as text, by header."""

    file_name: str
    cells: dict[str, list[str]]
    row_numbers: list[int]
    broken_rows: dict[int, str]
    notes: tuple[str, ...] = ()

    @property
    def is_export(self) -> bool:
        return STAMP_HEADER in self.cells


def read_sheet(path: Path, file_name: str) -> Sheet:
    first, *others = open_files([(path, file_name)], ReadOptions(), silent)[0]
    if others:
        raise InputError(
            f"{file_name} holds several tables with rows of this kind. Put the alarms on one sheet."
        )
    if len(first) > MOST_ROWS:
        raise InputError(f"{file_name} has over {MOST_ROWS:,} rows. Is it a log, and not a list?")
    return Sheet(
        file_name,
        {header: cells.to_pylist() for header, cells in first.cells.items()},
        first.row_numbers.tolist(),
        {row: why for why, rows in first.broken_rows.items() for row in rows},
        () if STAMP_HEADER in first.cells else first.notes,
    )


def columns_of(sheet: Sheet, chosen: Mapping[str, str | None]) -> dict[str, str]:
    """The header for each role: as chosen, where None is no column, or else by its name."""
    found = {role: header for role, header in chosen.items() if header and header in sheet.cells}
    for role in (role for role in ROLES if role not in chosen):
        free = {plain_column(h): h for h in reversed(sheet.cells) if h not in found.values()}
        names = [*_MORE_NAMES.get(role, "").split(), *COLUMN_NAMES.get(role, ())]
        headers = [free[name] for name in names if name in free]
        # Control systems use these words for other things than the review does.
        if (
            role == "status"
            and "status" in free
            and (sheet.is_export or "operatoraction" in _all(sheet))
        ):
            headers.append(free["status"])
        if role in ("priority", "severity"):
            headers = [h for h in headers if _grades_consequence(sheet, h) == (role == "severity")]
        if role == "area":
            headers = [h for h in headers if plain_column(h) != "unit"]
        if headers:
            found[role] = headers[0]
    return found


def _all(sheet: Sheet) -> set[str]:
    return set(map(plain_column, sheet.cells))


def _grades_consequence(sheet: Sheet, header: str) -> bool:
    words = {word.capitalize() for word in set(sheet.cells[header])} - {""}
    return "severity" in plain_column(header) and (
        sheet.is_export or words <= set(FIELDS["severity"].choices)
    )


def unit_s_of(header: str) -> float:
    """Of a column of times: what its header says in brackets, or else seconds."""
    unit = re.search(r"[(\[]\s*(.*?)\.?\s*[)\]]", header.lower())
    if unit and unit[1] not in SECONDS_IN:
        raise InputError(f"The unit of the column {quoted(header)} is not ms, s, min or h.")
    return SECONDS_IN[unit[1]] if unit else 1.0


def unranked_priorities(sheet: Sheet, columns: Mapping[str, str]) -> list[str]:
    """Numbers and a site's own words, for a person to rank."""
    words = set(sheet.cells[columns["priority"]]) if "priority" in columns else set()
    return sorted((w for w in words if w and level_of(w) is None), key=lambda w: (len(w), w))
