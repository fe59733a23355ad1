"""Readings that may well be wrong. Each is put to the user as one question."""

import re

import numpy as np

from analytics import journal
from analytics.arrays import Bools
from analytics.readers.batches import Batch
from analytics.readers.cells import Words, is_value
from analytics.readers.columns import Columns
from analytics.readers.contents import Contents
from analytics.readers.layouts import layout_of
from analytics.readers.questions import AmbiguityError, Question
from analytics.readers.rows import UNKNOWN, Rows
from analytics.readers.table import Table
from analytics.readers.vocabulary import (
    IDENTIFIER_WORDS,
    MACHINE_COLUMNS,
    NOT_STATE_COLUMNS,
    PRIORITY_WORDS,
    STATE_WORDS,
    plain,
    plain_column,
)
from analytics.wording import counted, listed, quoted

SAY_WHAT_STATES_MEAN = (
    "Say what each means (--state WORD=activation, return, acknowledgement, other or ignore)"
)
_MEANINGS: dict[str, bool | str] = {
    "An alarm comes": "activation",
    "An alarm returns to normal": "return",
    "An acknowledgement": "acknowledgement",
    "Something else": "other",
}
_CODE_COLUMN = re.compile(r"status|code|fault|alarm|error|event|fehler|storung")
_MOST_STATE_WORDS, _JUDGED_ROWS = 8, 20_000


def _doubt(message: str, question: Question) -> AmbiguityError:
    error = AmbiguityError(message)
    error.question = question
    return error


def check_reading(batch: Batch, columns: Columns, rows: Rows, usable: Bools) -> None:
    """Raise `AmbiguityError` if the counts could depend on something that only the user knows."""
    counts = np.bincount(rows.kind if usable.all() else rows.kind[usable], minlength=UNKNOWN + 1)
    if counts[UNKNOWN] and _may_be_alarms(counts.tolist(), "end" in columns):
        raise _about_state_words(batch, columns["state"], rows, usable)
    _check_tags(batch.table, columns, rows)
    if layout_of(batch.table) is None:
        if not counts[journal.RETURN] and "end" not in columns:
            _check_for_states(batch.table, columns, rows)
        _check_for_machines(batch.table, columns, rows)


def unknown_states(rows: Rows, usable: Bools) -> dict[str, int]:
    """The rows of each word that has no meaning, the most frequent first."""
    counts = rows.state[usable & (rows.kind == UNKNOWN)].counts()
    return {word: counts[word] for word in sorted(counts, key=lambda w: -counts[w]) if counts[word]}


def _may_be_alarms(counts: list[int], has_ends: bool) -> bool:
    """Whether the unknown rows are most of the table, or could be what the alarms lack."""
    came, went, unknown = counts[journal.ACTIVATION], counts[journal.RETURN], counts[UNKNOWN]
    lacking = abs(came - went)
    could_fill = not went or (lacking >= max(5, 0.2 * max(came, went)) and 2 * unknown >= lacking)
    return not came or 2 * unknown > sum(counts) or (could_fill and not has_ends)


def _about_state_words(batch: Batch, column: str, rows: Rows, usable: Bools) -> AmbiguityError:
    unknown = unknown_states(rows, usable)
    word, count = next(iter(unknown.items()))
    place = batch.place(int(np.argmax(usable & (rows.kind == UNKNOWN))), column)
    return _doubt(
        f"{place}: these states are not known: {listed([quoted(own) for own in unknown])}."
        f" {SAY_WHAT_STATES_MEAN}, or choose another column (--column state=NAME).",
        Question(
            f"What does {quoted(word) if word else 'an empty cell'} in column {quoted(column)}"
            f" mean? It is in {counted(count, 'row')}.",
            f"states.{word}",
            _MEANINGS,
        ),
    )


def _check_tags(table: Table, columns: Columns, rows: Rows) -> None:
    if "tag" in table.options.columns or "" not in rows.tag.values:
        return
    of_alarms = rows.kind <= journal.ACKNOWLEDGEMENT
    untagged = int(np.count_nonzero(rows.tag.where(lambda tag: not tag) & of_alarms))
    if 2 * untagged > np.count_nonzero(of_alarms):
        column, holds = columns["tag"], Contents(table)
        others = [n for n in table.stored if n != column and holds.names(n) and holds.repeats(n)]
        found = (
            f"{counted(untagged, 'row')} of {len(rows):,} have no tag in column {quoted(column)}"
        )
        answers: dict[str, bool | str] = {name: name for name in others[:5]}
        raise _doubt(
            f"{table.file_name}: {found}. Say which column holds the tag, be it that one or another"
            " (--column tag=NAME).",
            Question(
                f"{found}. Which column holds the tag?",
                "columns.tag",
                answers | {f"{column}, and leave those rows out": column},
            ),
        )


def _check_for_states(table: Table, columns: Columns, rows: Rows) -> None:
    """For a log with no returns: whether another column may hold them."""
    if "state" in table.options.columns:
        return
    holds = Contents(table)
    taken = {name for role, name in columns.items() if role not in ("identifier", "description")}
    taken |= set(table.options.columns.values())
    for name in table.stored:
        if name in taken or plain_column(name) in NOT_STATE_COLUMNS or holds.fractions(name):
            continue
        if 2 <= holds.distinct(name) <= _MOST_STATE_WORDS and _are_states(table.words(name), rows):
            words = listed([quoted(word) for word in table.words(name).values])
            found = f"no alarm returns to normal, but column {quoted(name)} holds {words}"
            raise _doubt(
                f"{table.file_name}: {found}. If those say that an alarm comes and goes, choose"
                " that column (--column state=NAME); if not, say so (--column state=).",
                Question(
                    f"As it is read now, {found}. Do those say that an alarm comes and goes?",
                    "columns.state",
                    {"Yes": name, "No, every row is an alarm": ""},
                ),
            )


def _are_states(words: Words, rows: Rows) -> bool:
    """A word for a return, or words that take turns on each tag as states do."""
    bare = {plain(word) for word in words.values} - {""}
    if any(STATE_WORDS.get(word) == "return" for word in bare):
        return True
    if all(map(is_value, bare)) or bare <= IDENTIFIER_WORDS | PRIORITY_WORDS.keys():
        return False
    tags = rows.tag.codes[:_JUDGED_ROWS]
    order = np.argsort(tags, kind="stable")
    changes = np.diff(words.codes[order])[np.diff(tags[order]) == 0] != 0
    return len(changes) >= 4 and bool(changes.mean() >= 0.9)


def _check_for_machines(table: Table, columns: Columns, rows: Rows) -> None:
    """Whether an unused column tells machines apart that have the same alarms."""
    if "area" in columns or "area" in table.options.columns:
        return
    for name in table.stored:
        if name in columns.values() or plain_column(name) not in MACHINE_COLUMNS:
            continue
        machines = table.words(name)
        pairs = np.unique(rows.tag.codes * np.int64(len(machines.values)) + machines.codes)
        is_shared = len(pairs) > len(rows.tag.values)
        if is_shared and len(machines.values) <= max(len(rows) // 2, 2):
            found = (
                f"the same {quoted(columns['tag'])} comes with several values of {quoted(name)}:"
                f" {listed([quoted(word) for word in machines.values], 4)}"
            )
            raise _doubt(
                f"{table.file_name}: {found}. If each is a machine with alarms of its own, make it"
                " the area (--column area=NAME); if not, say so (--column area=).",
                Question(
                    f"In this file {found}. Is each a machine with alarms of its own?",
                    "columns.area",
                    {"Yes, count them apart": name, "No, count them together": ""},
                ),
            )


def check_trends(table: Table, columns: Columns) -> None:
    """Raise `AmbiguityError` for codes that change on nearly every row, as events do."""
    if table.options.kind or "tag" in columns or len(table) < 4:
        return
    holds = Contents(table)
    for name in table.stored:
        if name in columns.values() or not _CODE_COLUMN.search(plain_column(name)):
            continue
        words = Words.of(table.sample(name))
        are_codes = not any(re.search(r"\d[.,]\d*[1-9]", word) for word in words.values)
        changes = np.mean(np.diff(words.codes) != 0)
        if are_codes and holds.repeats(name) and changes >= 0.8 and not holds.is_even(columns):
            found = f"column {quoted(name)} holds codes that change on nearly every row"
            raise _doubt(
                f"{table.file_name}: {found}, as in a log of faults, but the table also reads as"
                " trends. Say which it is (--kind alarms or --kind trends).",
                Question(
                    f"In this file {found}. Is it a log of alarms and faults, or trends?",
                    "kind",
                    {"An alarm log": "alarms", "Trends": "trends"},
                ),
            )
