"""A log as a matrix: a row a moment, a column an alarm, and 1 while it stands."""

import numpy as np

from analytics.clock import NO_TIME
from analytics.journal import ACTIVATION, RETURN
from analytics.readers.cells import Words, blank_cells
from analytics.readers.columns import Columns, find_trend_columns
from analytics.readers.headers import is_unnamed
from analytics.readers.reading import Account
from analytics.readers.row_times import RowTimes
from analytics.readers.rows import SNAPSHOT, Rows, same
from analytics.readers.table import Table, once_a_table
from analytics.readers.times import share_of_numbers
from analytics.readers.vocabulary import (
    COLUMN_NAMES,
    COUNTER_COLUMNS,
    FLAG_WORDS,
    plain,
    plain_column,
)
from analytics.wording import counted, listed, quoted

_BAD = -1


def _flag(word: str) -> int:
    word = word.removesuffix(".0").removesuffix(",0")
    meaning = FLAG_WORDS.get(plain(word)) if word.isalnum() else None
    return {"activation": ACTIVATION, "return": RETURN, None: _BAD}[meaning]


def _holds_flags(words: Words) -> bool:
    """Among which a historian may have put a word for a bad value."""
    others = [word for word in words.values if _flag(word) == _BAD]
    if len(others) == len(words.values) or any(word.lstrip("+-.")[:1].isdigit() for word in others):
        return False
    counts = words.counts()
    return sum(counts[word] for word in others if word) <= 0.1 * len(words.codes)


@once_a_table
def matrix_columns(table: Table) -> list[str]:
    """The alarms' columns, or none where the table is no matrix. Beside measurements, it is one
    only if the user says that it holds alarms."""
    options, roles = table.options, {"tag", "state", "end"}
    names = {plain_column(name) for name in table.stored}
    is_journal = all(names & set(COLUMN_NAMES[role]) for role in ("tag", "state"))
    if options.kind == "trends" or is_journal or any(map(options.columns.get, roles)):
        return []
    times = find_trend_columns(table)
    flags, measured, worded = [], 0, 0
    for name in (name for name in table.stored if name not in times.values()):
        sample = Words.of(table.sample(name, 200))
        if _holds_flags(sample) and _holds_flags(table.words(name)):
            flags.append(name)
        elif any(sample.values) and not is_unnamed(name) and plain(name) not in COUNTER_COLUMNS:
            measured += share_of_numbers(table.sample(name, 200)) > 0.5
            worded += 1
        if measured and options.kind != "alarms":
            return []
    if options.kind == "alarms" and "tag" not in times:
        is_tagged = worded > measured and len(flags) < 3 * (worded - measured)
        return [] if is_tagged or names & set(COLUMN_NAMES["tag"][:3]) else flags
    return flags if len(flags) >= 2 + 3 * worded and not measured and "tag" not in times else []


def matrix_rows(table: Table, columns: Columns, times: RowTimes, account: Account) -> Rows:
    """Each alarm's first state and then its changes. A bad value leaves the state as it was."""
    names = matrix_columns(table)
    rows = times.oldest_first[np.argsort(times.time_ms[times.oldest_first], kind="stable")]
    places, kinds, bad = [], [], 0
    for name in names:
        words = table.words(name)
        state = np.array([_flag(word) for word in words.values], np.int8)[words.codes[rows]]
        known = np.flatnonzero(state != _BAD)
        changes = known[np.diff(state[known], prepend=_BAD) != 0]
        places.append(changes)
        kinds.append(state[changes])
        bad += len(rows) - len(known)
    account.note(
        "Each column of 0 and 1 was read as an alarm, and one that stands in the first row as"
        " coming then. If they are signals, say so (--kind trends)."
    )
    if bad:
        account.note(f"{counted(bad, 'cell')} held neither 0 nor 1, and changed no alarm's state.")
    if unused := [quoted(n) for n in table.stored if n not in (*names, *columns.values())]:
        account.note(f"Columns that were not used: {listed(unused)}.")
    place = np.concatenate(places)
    order, count = np.argsort(place, kind="stable"), len(place)
    tags = np.repeat(np.arange(len(names), dtype=np.int32), list(map(len, places)))
    return Rows(
        np.concatenate(kinds)[order],
        np.full(count, SNAPSHOT, np.uint16),
        times.time_ms[rows[place[order]]],
        same(NO_TIME, count),
        same(NO_TIME, count),
        Words(tags[order], names),
        **dict.fromkeys(
            ("identifier", "area", "priority", "episode", "state"), Words.same("", count)
        ),
        **dict.fromkeys(("description", "value", "unit", "user"), blank_cells(count)),
    )
