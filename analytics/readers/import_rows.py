"""All rows of an import's files, with those that can be used in the order of their writing."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analytics import journal
from analytics.arrays import Bools, Ints
from analytics.errors import InputError
from analytics.readers import doubts
from analytics.readers.alarm_table import unused_texts
from analytics.readers.batches import Batch
from analytics.readers.cells import Codes, Words, joined_cells
from analytics.readers.columns import Columns, notes_on_columns
from analytics.readers.layouts import layout_of
from analytics.readers.matrices import matrix_rows
from analytics.readers.reading import Account
from analytics.readers.row_reading import read_rows, unwanted_rows
from analytics.readers.row_times import RowTimes
from analytics.readers.rows import UNKNOWN, Rows
from analytics.readers.vocabulary import plain
from analytics.wording import counted, listed, quoted


@dataclass(frozen=True, eq=False)
class ImportRows:
    batches: list[Batch]
    columns: list[Columns]
    """Of each batch."""
    rows: Rows
    firsts: Ints
    """Where each batch begins in `rows`, and where the last ends."""
    used: Ints
    """Places in `rows`: file after file, the earliest first, and each oldest first."""
    file_firsts: Ints
    """Where each file begins in `used`, and where the last ends."""

    @cached_property
    def ids(self) -> Codes | None:
        """For each row, its occurrence's id. None unless every row of an alarm has one."""
        if not all("event" in found for found in self.columns):
            return None
        each = zip(self.batches, self.columns, strict=True)
        ids = Words.of(joined_cells([batch.table.stored[found["event"]] for batch, found in each]))
        lacking = ids.where(lambda own: not own) & (self.rows.kind <= journal.ACKNOWLEDGEMENT)
        return None if lacking[self.used].any() else ids.codes

    def put_aside(self, places: Ints, reason: str, account: Account) -> None:
        chosen = np.zeros(len(self.rows), np.bool_)
        chosen[places] = True
        parts = np.split(chosen, self.firsts[1:-1])
        for batch, columns, own in zip(self.batches, self.columns, parts, strict=True):
            if "tag" in columns:  # a row of a matrix holds many events
                _put_aside(batch, reason, own, account)


def gather_rows(
    batches: list[Batch], columns: list[Columns], times: list[list[RowTimes]], account: Account
) -> ImportRows:
    """Read each batch's rows. Those that cannot be used go to the account."""
    _check_rules(batches)
    parts, files, first = [], [], 0
    for batch, found, own_times in zip(batches, columns, times, strict=True):
        account.note(*notes_on_columns(batch.table, found))
        for file, own in zip(batch.files, own_times, strict=True):
            account.open(file)
            account.note(*own.stamps.notes)
            for reason, unusable in own.unusable(found):
                account.put_aside(file, reason, unusable)
        if "tag" in found:
            rows, orders = _usable_rows(batch, found, own_times, account)
        else:
            rows = matrix_rows(batch.table, found, own_times[0], account)
            orders = [np.arange(len(rows))]
        files += [order + first if first else order for order in orders if len(order)]
        parts.append(rows)
        first += len(rows)
    rows = Rows.join(parts)
    files.sort(key=lambda order: (rows.time_ms[order[0]], rows.time_ms[order[-1]]))
    return ImportRows(
        batches,
        columns,
        rows,
        np.cumsum([0, *map(len, parts)]),
        files[0] if len(files) == 1 else np.concatenate([np.empty(0, np.int64), *files]),
        np.cumsum([0, *map(len, files)]),
    )


def _usable_rows(
    batch: Batch, columns: Columns, times: list[RowTimes], account: Account
) -> tuple[Rows, list[Ints]]:
    """With each file's usable rows, oldest first."""
    rows = read_rows(batch, columns, times, account)
    usable = np.ones(len(rows), np.bool_)
    for (_, part), own in zip(batch.by_file(usable), times, strict=True):
        for _, unusable in own.unusable(columns):
            part &= ~unusable
    timed = np.count_nonzero(usable)
    for reason, unwanted in unwanted_rows(batch.table, columns, rows):
        _put_aside(batch, reason, usable & unwanted, account)
        usable &= ~unwanted
    doubts.check_reading(batch, columns, rows, usable)
    if np.any(rows.kind == UNKNOWN):
        if unknown := doubts.unknown_states(rows, usable):
            account.note(
                f"{counted(sum(unknown.values()), 'row')} with these states were kept, but count as"
                f" no alarm: {listed([quoted(word) for word in unknown])}."
                f" {doubts.SAY_WHAT_STATES_MEAN}."
            )
        rows.kind[rows.kind == UNKNOWN] = journal.OTHER
    layout = layout_of(batch.table)
    read = {plain(name) for name in layout.interpreted} if layout else set()
    if unused := [quoted(n) for n in unused_texts(batch.table, columns) if plain(n) not in read]:
        account.note(f"Columns that were not used: {listed(unused)}.")
    orders = [
        own.oldest_first + first if first else own.oldest_first
        for own, first in zip(times, batch.firsts.tolist(), strict=False)
    ]
    return rows, orders if np.count_nonzero(usable) == timed else [o[usable[o]] for o in orders]


def _put_aside(batch: Batch, reason: str, rows: Bools, account: Account) -> None:
    for file, own in batch.by_file(rows):
        if own.any():
            account.put_aside(file, reason, own)


def _check_rules(batches: list[Batch]) -> None:
    names = {plain(name) for batch in batches for name in batch.table.stored}
    for table in (batch.table for batch in batches):
        for column, _ in table.options.leave_out:
            if plain(column) not in names:
                raise InputError(
                    f"A rule leaves out rows by column {quoted(column)}, which {table.file_name}"
                    f" lacks. Its columns are {listed([quoted(n) for n in table.stored], 12)}."
                )
