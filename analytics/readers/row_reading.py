"""From a table's cells to what each of its rows says."""

import re
from collections.abc import Iterator
from fnmatch import fnmatchcase

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from analytics import journal
from analytics.arrays import Bools, Ints
from analytics.clock import NO_TIME
from analytics.cores import side_by_side
from analytics.readers import limits
from analytics.readers import rows as marks
from analytics.readers.batches import Batch
from analytics.readers.cells import CODED, Words, as_text, blank_cells
from analytics.readers.columns import Columns
from analytics.readers.layouts import layout_of
from analytics.readers.options import MEANINGS
from analytics.readers.reading import Account
from analytics.readers.row_times import RowTimes
from analytics.readers.rows import IGNORED, UNKNOWN, Rows, joined_arrays, same
from analytics.readers.states import are_flags, read_states
from analytics.readers.table import Table
from analytics.readers.vocabulary import (
    FLAG_WORDS,
    OTHER_EVENT_WORDS,
    SYSTEM_TAG,
    plain,
    plain_column,
)
from analytics.wording import counted, quoted

LEFT_OUT = "left out by the rule"
_WORDED = ("tag", "identifier", "area", "priority", "episode", "state")
_ACKNOWLEDGED = re.compile(r"(?<![a-z])ack(?![a-z])", re.IGNORECASE)
_UNACKNOWLEDGED = re.compile(r"unack", re.IGNORECASE)
_FLAG_COLUMNS = {
    marks.WHILE_SHELVED: ("shelved", "shelving", "isshelved"),
    marks.WHILE_SUPPRESSED: ("suppressed", "issuppressed"),
    marks.WHILE_DISABLED: ("disabled", "isdisabled"),
}


def read_rows(batch: Batch, columns: Columns, times: list[RowTimes], account: Account) -> Rows:
    """Give each row its kind and its texts. `times` has an entry for each of the batch's files."""
    table, count = batch.table, len(batch.table)
    _refuse_too_many_tags(table, columns["tag"])
    blank = blank_cells(count)
    side_by_side(table.words, {columns[role] for role in _WORDED if role in columns}, count)

    def words(role: str) -> Words:
        return table.words(columns[role]) if role in columns else Words.same("", count)

    def cells(role: str) -> pa.ChunkedArray:
        return table.stored[columns[role]] if role in columns else blank

    rows = Rows(
        kind=np.full(count, journal.ACTIVATION, np.int8),
        marks=np.zeros(count, np.uint16),
        time_ms=joined_arrays([own.time_ms for own in times]),
        end_ms=_later_times(batch, columns, "end", times, account),
        ack_ms=_later_times(batch, columns, "acknowledged", times, account),
        **{r: words(r) for r in _WORDED},
        **{role: cells(role) for role in ("description", "value", "unit", "user")},
    )
    if "state" in columns:
        _read_states(table, columns, rows, account)
    unused = [name for name in table.stored if name not in columns.values()]
    _read_flags(table, columns, unused, rows)
    _read_event_types(table, unused, rows)
    layout = layout_of(table)
    expected = layout.defaults.columns.get("state", "") if layout else ""
    if layout and layout.interpret and plain(expected) == plain(columns.get("state", "")):
        layout.interpret(table, rows)
    return rows


def unwanted_rows(table: Table, columns: Columns, rows: Rows) -> Iterator[tuple[str, Bools]]:
    """The rows that are set aside for what they hold, by reason."""
    names = {plain(name): name for name in table.stored}
    for column, pattern in table.options.leave_out:
        if name := column if column in table.stored else names.get(plain(column)):
            yield f"{LEFT_OUT} {quoted(f'{name} = {pattern}')}", _fitting(table, name, pattern)
    yield "a state that is to be ignored", rows.kind == IGNORED
    untagged = rows.tag.where(lambda tag: not tag) & (rows.kind <= journal.ACKNOWLEDGEMENT)
    yield f"no tag in column “{columns['tag']}”", untagged


def _fitting(table: Table, column: str, pattern: str) -> Bools:
    bare = pattern.casefold().replace("[", "[[]")  # tags hold brackets, which are no ranges
    return table.words(column).where(lambda word: fnmatchcase(word.casefold(), bare))


def _refuse_too_many_tags(table: Table, column: str) -> None:
    """Before they are spelled out, which would take the memory."""
    if table.stored[column].type != CODED:
        start = table.stored[column].slice(0, 2 * limits.ALARMS.most)
        limits.ALARMS.check(len(pc.unique(start)), table.file_name)


def _read_states(table: Table, columns: Columns, rows: Rows, account: Account) -> None:
    column, words = columns["state"], rows.state
    shared = columns.get("identifier") == column
    states = read_states(words.values, column, shared, table.options.states)
    kinds = [MEANINGS.index(state.meaning) if state.meaning else UNKNOWN for state in states]
    rows.kind = np.array(kinds, dtype=np.int8)[words.codes]
    if are_flags(words.values, column) and not table.options.states:
        account.note(f"In column “{column}”, 1 or true was read as in alarm.")
    if shared:
        rows.identifier = Words(words.codes, [state.identifier for state in states])


def _flags(table: Table, unused: list[str], names: tuple[str, ...]) -> Bools | None:
    for name in unused:
        if plain_column(name) in names and are_flags(table.words(name).values, name):
            return table.words(name).where(lambda w: FLAG_WORDS.get(plain(w)) == "activation")
    return None


def _read_flags(table: Table, columns: Columns, unused: list[str], rows: Rows) -> None:
    """A table of snapshots has a row at each change of "active", "acknowledged" or another flag."""
    for mark, names in _FLAG_COLUMNS.items():
        if (flags := _flags(table, unused, names)) is not None:
            rows.mark(mark, flags)
    if "state" not in columns:
        return
    acknowledged = _flags(table, unused, ("acked", "acknowledged"))
    if acknowledged is None and any(map(_UNACKNOWLEDGED.search, rows.state.values)):
        acknowledged = rows.state.where(lambda word: _ACKNOWLEDGED.search(word) is not None)
    if acknowledged is not None or plain_column(columns["state"]) == "active":
        rows.mark(marks.SNAPSHOT)
    if acknowledged is not None and "acknowledged" not in columns:
        rows.ack_ms = np.where(acknowledged, rows.time_ms, NO_TIME)


def _read_event_types(table: Table, unused: list[str], rows: Rows) -> None:
    """A column that calls some rows alarms says of the others what they are instead."""
    rows.kind[rows.tag.where(lambda tag: SYSTEM_TAG.fullmatch(tag) is not None)] = journal.OTHER
    for name in unused:
        if plain_column(name) not in ("eventtype", "type", "event"):
            continue
        types = table.words(name)
        meanings = [OTHER_EVENT_WORDS.get(plain(word)) for word in types.values]
        is_layout = layout_of(table) is not None
        if any(meanings) and (is_layout or any("alarm" in w.casefold() for w in types.values)):
            kinds = np.array([MEANINGS.index(own) if own else -1 for own in meanings], np.int8)
            kinds = kinds[types.codes]
            np.copyto(rows.kind, kinds, where=(kinds >= 0) & (rows.kind != IGNORED))


def _later_times(
    batch: Batch, columns: Columns, role: str, times: list[RowTimes], account: Account
) -> Ints:
    """Ends or acknowledgements, with a note on those that hold digits and yet are no time."""
    column, date = columns.get(role), columns.get("end_date") if role == "end" else None
    if column is None:
        unknown_ms: Ints = same(NO_TIME, len(batch.table))
        return unknown_ms
    each = zip(batch.files, times, strict=True)
    later_ms = np.concatenate([own.later_times(f, column, date, role == "end") for f, own in each])
    unknown = later_ms == NO_TIME
    cells = batch.table.stored[column]
    has_digits = pc.match_substring_regex(as_text(cells.filter(unknown)), "[1-9]")
    if (unreadable := np.flatnonzero(unknown)[has_digits.to_numpy().astype(np.bool_)]).size:
        first = int(unreadable[0])
        account.note(
            f"{batch.place(first, column)}: {quoted(cells[first].as_py())} is no usable time."
            f" It counts as unknown in {counted(unreadable.size, 'row')}."
        )
    return later_ms
