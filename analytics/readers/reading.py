"""What was read, how, and what was set aside."""

from dataclasses import dataclass, field, replace

import numpy as np
import pyarrow as pa

from analytics.alarm_log import AlarmLog
from analytics.arrays import Bools, Ints
from analytics.readers.cells import columns_of
from analytics.readers.headers import distinct
from analytics.readers.table import Table
from analytics.trends import Trends
from analytics.wording import counted, listed

_EXAMPLES, _FILES_NAMED = 5, 2
_WHY_NOT = {
    "priority": "of a priority that is not annunciated",
    "shelved": "while shelved",
    "suppressed": "while suppressed",
}
_KEPT = {
    "operator_change": ("operator change",),
    "state_change": ("change of state", "changes of state"),
    "shelved": ("shelving",),
    "suppressed": ("suppression",),
    "disabled": ("disabling",),
    "other": ("other event",),
}


@dataclass(frozen=True)
class Source:
    """A file's fingerprint."""

    name: str
    size_bytes: int
    sha256: str
    members: tuple[str, ...] = ()
    """The files that were read from it, if it is an archive of several."""


@dataclass(frozen=True)
class SetAside:
    file: str
    reason: str
    rows: int
    first_rows: tuple[int, ...]
    """As a spreadsheet would number them."""

    def __str__(self) -> str:
        where = listed([str(row) for row in self.first_rows])
        more = ", …" if self.rows > len(self.first_rows) else ""
        rows = "row" if self.rows == 1 else "rows"
        count = counted(self.rows, "row")
        return f"{self.file}: {count} set aside: {self.reason} ({rows} {where}{more})."


@dataclass(frozen=True)
class NotAnnunciated:
    """The activations that were only logged."""

    by_reason: dict[str, int] = field(default_factory=dict)
    """By `priority`, `shelved` and `suppressed`."""
    alarms: tuple[tuple[str, str, int], ...] = ()
    """The busiest first, each with a reason and its activations."""

    @property
    def total(self) -> int:
        return sum(self.by_reason.values())


@dataclass(frozen=True, kw_only=True)
class Reading:
    sources: tuple[Source, ...]
    layout: str
    columns: dict[str, str]
    rows_read: int
    counts: dict[str, int]
    """Of what the rows held, such as activations or signals."""
    first: str
    last: str
    set_aside: tuple[SetAside, ...]
    notes: tuple[str, ...]
    events: dict[str, int] = field(default_factory=dict)
    """The journal's, by kind. Empty for trends, and for a log that was stored with no journal."""
    not_annunciated: NotAnnunciated = field(default_factory=NotAnnunciated)

    @property
    def rows_used(self) -> int:
        return self.rows_read - sum(group.rows for group in self.set_aside)

    @property
    def account(self) -> list[str]:
        """The journal by kind, in a few sentences. None where it holds nothing but alarms."""
        logged = self.not_annunciated
        reasons = [f"{n:,} {_WHY_NOT[reason]}" for reason, n in logged.by_reason.items() if n]
        kept = [counted(self.events[k], *noun) for k, noun in _KEPT.items() if self.events.get(k)]
        if not reasons and not kept:
            return []
        shown = counted(self.counts["activations"], "activation")
        return [
            f"Counted: {shown} that the operator saw.",
            *([f"Only logged, and counted apart: {listed(reasons)}."] if reasons else []),
            *([f"Also kept: {listed(kept)}."] if kept else []),
        ]

    @property
    def suggested_name(self) -> str:
        first = self.sources[0].name.rsplit(".", 1)[0][:100].strip() or "Unnamed"
        return first if len(self.sources) == 1 else f"{first} and {len(self.sources) - 1} more"

    @property
    def all_notes(self) -> list[str]:
        return [*self.notes, *map(str, self.set_aside_by_reason)]

    @property
    def set_aside_by_reason(self) -> list[SetAside]:
        """With one entry for a reason that many files share, which names the first of them."""
        by_reason: dict[str, list[SetAside]] = {}
        for group in self.set_aside:
            by_reason.setdefault(group.reason, []).append(group)
        merged = []
        for groups in by_reason.values():
            if len(groups) <= _FILES_NAMED:
                merged += groups
                continue
            first = min(groups, key=lambda group: group.file)
            files = f"{first.file} and {len(groups) - 1:,} more files"
            merged.append(replace(first, file=files, rows=sum(group.rows for group in groups)))
        return merged


@dataclass
class Account:
    """Filled while files are read, so that rows read equal rows used plus rows set aside."""

    rows_read: int = 0
    set_aside: list[SetAside] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    rows_aside: list[pa.Table] = field(default_factory=list)
    """The rows themselves: file, row and reason, and then their cells."""

    def open(self, table: Table) -> None:
        self.rows_read += len(table) + sum(map(len, table.taken_out.values()))
        self.note(*table.notes)
        for reason, rows in table.taken_out.items():
            width = len(table.stored)
            cells = [[*row[: width - 1], " | ".join(row[width - 1 :])] for row in rows.values()]
            self._keep(table, reason, np.array(list(rows)), columns_of(cells, width))

    def put_aside(self, table: Table, reason: str, rows: Ints | Bools) -> None:
        """`rows` are places in the table."""
        chosen = np.zeros(len(table), dtype=np.bool_)
        chosen[rows] = True
        if chosen.any():
            part = table.only(chosen)
            self._keep(table, reason, part.row_numbers, list(part.stored.values()))

    def _keep(self, table: Table, reason: str, numbers: Ints, cells: list[pa.ChunkedArray]) -> None:
        first_rows = tuple(numbers[:_EXAMPLES].tolist())
        self.set_aside.append(SetAside(table.file_name, reason, len(numbers), first_rows))
        file, why = (
            pa.DictionaryArray.from_arrays(np.zeros(len(numbers), np.int32), [text])
            for text in (table.file_name, reason)
        )
        names = distinct(["File", "Row", "Set aside for", *table.stored])
        self.rows_aside.append(pa.table([file, numbers, why, *cells], names))

    def note(self, *notes: str) -> None:
        self.notes.extend(note for note in notes if note not in self.notes)

    def close(
        self,
        sources: tuple[Source, ...],
        layout: str,
        columns: dict[str, str],
        counts: dict[str, int],
        found: AlarmLog | Trends,
    ) -> Reading:
        return Reading(
            sources=sources,
            layout=layout,
            columns=columns,
            rows_read=self.rows_read,
            counts=counts,
            first=found.clock.text(found.first_ms),
            last=found.clock.text(found.last_ms),
            set_aside=tuple(self.set_aside),
            notes=tuple(self.notes),
        )
