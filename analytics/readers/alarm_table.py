"""The table of alarms, gathered from the rows in which they were annunciated."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

import numpy as np

from analytics.alarm_log import Alarm
from analytics.arrays import Ints
from analytics.readers.cells import CODED, Codes, Words, is_value
from analytics.readers.columns import Columns
from analytics.readers.identity import Subjects, first_of_each
from analytics.readers.priorities import Priority
from analytics.readers.table import Table
from analytics.safety_words import speaks_of_safety
from analytics.wording import counted, listed, quoted

_ATTRIBUTES = ("area", "description", "priority", "class")
_MANY_ROWS = 100_000
_UNIQUE_ID = re.compile(r"\{?[0-9a-f-]{20,}\}?", re.IGNORECASE)


def unused_texts(table: Table, columns: Columns) -> list[str]:
    """The columns of words that have no role."""

    def holds_text(column: str) -> bool:
        cells = table.sample(column, 200).to_pylist()
        return any(cell and not is_value(cell) and not _UNIQUE_ID.fullmatch(cell) for cell in cells)

    return [name for name in table.stored if name not in columns.values() and holds_text(name)]


class AlarmTable:
    def __init__(self, subjects: Subjects) -> None:
        self._named = subjects.named
        self._seen: dict[tuple[int, str], dict[str, None]] = defaultdict(dict)

    def describe(self, table: Table, columns: Columns, rows: Ints, subject: Codes) -> None:
        """Take in what the table says of each subject. `rows` are its activations, oldest first."""
        for role in _ATTRIBUTES:
            if role in columns:
                for number, word in _first_words(table, columns[role], rows, subject, bool):
                    self._seen[number, role][word] = None
        for name in filter(None, (columns.get("description"), *unused_texts(table, columns))):
            for number, word in _first_words(table, name, rows, subject, speaks_of_safety):
                self._seen[number, "safety"][word] = None
        if "value" in columns:  # that of a switch may be "TRIP"
            words = Words.at(table.stored[columns["value"]], rows, without=r"^[\d+.,-].*")
            unsafe = np.flatnonzero(words.where(speaks_of_safety))
            for at in unsafe[first_of_each(subject[unsafe], words.codes[unsafe])].tolist():
                self._seen[int(subject[at]), "safety"][words.values[words.codes[at]]] = None

    def finish(
        self, came: Codes, ranked: Mapping[str, Priority]
    ) -> tuple[tuple[Alarm, ...], Codes, list[str]]:
        """The subjects that `came` as alarms, by name; each subject's place among them; notes."""
        kept = sorted(np.flatnonzero(np.bincount(came)).tolist(), key=lambda n: self._named[n].name)
        places = np.full(len(self._named), -1, dtype=np.int32)
        places[kept] = np.arange(len(kept))
        alarms = []
        for number in kept:
            seen = {role: list(self._seen[number, role]) or [""] for role in _ATTRIBUTES}
            priority = max((ranked[word] for word in seen["priority"]), key=lambda p: p.urgency)
            alarms.append(
                replace(
                    self._named[number],
                    area=seen["area"][0],
                    description=seen["description"][0],
                    priority=priority.name,
                    level=priority.level,
                    may_be_top_priority=priority.may_be_top,
                    alarm_class=", ".join(seen["class"]),
                    safety_text=next(iter(self._seen[number, "safety"]), ""),
                )
            )
        return tuple(alarms), places, list(self._notes(kept, ranked))

    def _notes(self, kept: list[int], ranked: Mapping[str, Priority]) -> Iterable[str]:
        def having_several(role: str, numbers: Iterable[int]) -> list[str]:
            return [
                quoted(self._named[number].name)
                for number in numbers
                if len({ranked[w] if role == "priority" else w for w in self._seen[number, role]})
                > 1
            ]

        for role, rule in (("area", "the first"), ("priority", "the most urgent")):
            if mixed := having_several(role, kept):
                yield (
                    f"{counted(len(mixed), 'alarm')} came with more than one {role}, of which"
                    f" {rule} was kept: {listed(mixed, 3)}."
                )
        unnamed = [number for number in kept if not self._named[number].identifier]
        if 2 * len(unnamed) > len(kept) and (mixed := having_several("description", unnamed)):
            yield (
                f"These tags come with several descriptions: {listed(mixed, 3)}. If those tell"
                " alarms apart, make that column the identifier (--column identifier=NAME)."
            )


def _first_words(
    table: Table, column: str, rows: Ints, subject: Codes, wanted: Callable[[str], bool]
) -> Iterable[tuple[int, str]]:
    """Each subject with each of its wanted words, in the order in which they first come."""
    cells = table.stored[column]
    is_plain = cells.type != CODED and len(table) > _MANY_ROWS
    # Messages often hold the value too; without its digits they are few enough to go through.
    words = Words.at(cells, rows, r"[\d.,]{2,}") if is_plain else table.words(column)[rows]
    codes = words.codes
    firsts = first_of_each(subject, codes)
    fits = {code: wanted(words.values[code]) for code in np.unique(codes[firsts]).tolist()}
    firsts = firsts[np.array([fits[code] for code in codes[firsts].tolist()], np.bool_)]
    spelled = Words.at(cells, rows[firsts]) if is_plain else words[firsts]
    texts = [spelled.values[code] for code in spelled.codes.tolist()]
    return zip(subject[firsts].tolist(), texts, strict=True)
