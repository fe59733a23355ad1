"""The table of alarms, gathered from the rows of every file."""

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from analytics.alarm_log import Alarm
from analytics.arrays import Ints
from analytics.readers import limits
from analytics.readers.cells import CODED, Codes, Words
from analytics.readers.options import ReadOptions
from analytics.readers.priorities import rank_priorities
from analytics.readers.reading import Account
from analytics.readers.table import Table
from analytics.safety_words import speaks_of_safety
from analytics.wording import counted, listed, quoted

ATTRIBUTES = ("area", "description", "priority", "class")
Rows = Ints | slice
_MANY_ROWS = 100_000


class AlarmTable:
    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}
        self._names: list[Alarm] = []
        self._respelled: dict[str, str] = {}
        self._seen: dict[tuple[int, str], dict[str, None]] = defaultdict(dict)

    def number(self, tags: Words, identifiers: Words, rows: Rows, file_name: str) -> Codes:
        """The alarm of each of the rows, in a numbering that `finish` replaces."""
        width = len(identifiers.values)
        codes, pairs = pd.factorize(tags.codes[rows] * np.int64(width) + identifiers.codes[rows])
        limits.ALARMS.check(len(pairs), file_name)
        numbers = []
        for pair in pairs.tolist():
            alarm = Alarm(tags.values[pair // width], identifiers.values[pair % width])
            # Control systems ignore case, and a return must find its activation.
            key = unicodedata.normalize("NFKC", alarm.name).casefold()
            numbers.append(self._numbers.setdefault(key, len(self._names)))
            if len(self._numbers) > len(self._names):
                self._names.append(alarm)
            elif alarm.name != self._names[numbers[-1]].name:
                self._respelled[alarm.name] = self._names[numbers[-1]].name
        limits.ALARMS.check(len(self._names), f"With the files before it, {file_name}")
        return np.array(numbers, dtype=np.int32)[codes]

    def describe(self, role: str, table: Table, column: str, rows: Ints, alarm: Codes) -> None:
        """`rows` are those in which `alarm` came."""
        for number, word in _first_words(table, column, rows, alarm, bool):
            self._seen[number, role][word] = None

    def note_safety_words(self, table: Table, column: str, rows: Ints, alarm: Codes) -> None:
        for number, word in _first_words(table, column, rows, alarm, speaks_of_safety):
            self._seen[number, "safety"][word] = None

    def finish(
        self, active: Codes, options: ReadOptions, account: Account
    ) -> tuple[tuple[Alarm, ...], Codes]:
        """The alarms that were ever `active`, by name, and the new number for each old one."""
        kept = sorted(
            np.flatnonzero(np.bincount(active)).tolist(),
            key=lambda number: self._names[number].name,
        )
        renumbered = np.full(len(self._names), -1, dtype=np.int32)
        renumbered[kept] = np.arange(len(kept))
        words = (word for number in kept for word in self._seen[number, "priority"])
        ranked, notes = rank_priorities(words, options)
        account.note(*notes)
        if spellings := [f"{quoted(a)} as {quoted(b)}" for a, b in self._respelled.items()]:
            account.note(
                f"Names that differ only in case or spelling count as one: {listed(spellings, 3)}."
            )
        for role, rule in (("area", "the first"), ("priority", "the most urgent")):
            if mixed := [quoted(self._names[n].name) for n in kept if len(self._seen[n, role]) > 1]:
                account.note(
                    f"{counted(len(mixed), 'alarm')} came with more than one {role}, of which"
                    f" {rule} was kept: {listed(mixed, 3)}."
                )
        unnamed = (n for n in kept if not self._names[n].identifier)
        if mixed := [
            quoted(self._names[n].name) for n in unnamed if len(self._seen[n, "description"]) > 1
        ]:
            account.note(
                f"These tags come with several descriptions: {listed(mixed, 3)}. If those tell"
                " alarms apart, make that column the identifier (--column identifier=NAME)."
            )
        alarms = []
        for number in kept:
            seen = {role: list(self._seen[number, role]) or [""] for role in ATTRIBUTES}
            priority = max(seen["priority"], key=lambda word: ranked[word].urgency)
            alarms.append(
                Alarm(
                    tag=self._names[number].tag,
                    identifier=self._names[number].identifier,
                    area=seen["area"][0],
                    description=seen["description"][0],
                    priority=priority,
                    level=ranked[priority].level,
                    may_be_top_priority=ranked[priority].may_be_top,
                    alarm_class=", ".join(seen["class"]),
                    safety_text=next(iter(self._seen[number, "safety"]), ""),
                )
            )
        return tuple(alarms), renumbered


def _first_words(
    table: Table, column: str, rows: Ints, alarm: Codes, wanted: Callable[[str], bool]
) -> Iterable[tuple[int, str]]:
    """Each alarm with each of its wanted words, in the order in which they first come."""
    cells = table.stored[column]
    is_plain = cells.type != CODED and len(table) > _MANY_ROWS
    # Messages often hold the value too; without its digits they are few enough to go through.
    shapes = pc.replace_substring_regex(cells, r"[\d.,]{2,}", "0") if is_plain else None
    words = table.words(column) if shapes is None else Words.of(shapes)
    if not (found := words.where(wanted)[rows]).all():
        rows, alarm = rows[found], alarm[found]
    pairs = pd.Series(alarm * np.int64(len(words.values)) + words.codes[rows])
    first = np.flatnonzero(~pairs.duplicated().to_numpy())
    texts = cells.take(rows[first]).to_pylist() if is_plain else None
    texts = texts or [words.values[code] for code in words.codes[rows[first]].tolist()]
    return zip(alarm[first].tolist(), texts, strict=True)
