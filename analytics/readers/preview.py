"""A trial reading that shows the mapping even when it is not yet good enough to read the log."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from analytics.alarm_log import AlarmLog
from analytics.errors import InputError
from analytics.progress import Progress
from analytics.readers.alarm_logs import Reading, log_from_tables, open_files
from analytics.readers.columns import Columns, find_columns
from analytics.readers.options import Meaning, ReadOptions
from analytics.readers.priorities import Priority, rank_priorities
from analytics.readers.states import read_states
from analytics.readers.table import Table

_HEAD_ROWS = 6
MOST_WORDS = 40


@dataclass
class Preview:
    """Filled as far as the reading got. Either `reading` or `problem` is set."""

    files: list[str]
    can_be_corrected: bool = True
    """False where no setting could make the file readable."""
    names: list[str] = field(default_factory=list)
    head: list[list[str]] = field(default_factory=list)
    columns: Columns = field(default_factory=dict)
    states: dict[str, tuple[int, Meaning | None]] = field(default_factory=dict)
    """The most frequent words, each with its number of rows."""
    priorities: dict[str, Priority] = field(default_factory=dict)
    log: AlarmLog | None = None
    reading: Reading | None = None
    problem: str | None = None


def try_reading(
    files: Sequence[tuple[Path, str]], options: ReadOptions, progress: Progress
) -> Preview:
    preview = Preview([name for _, name in files])
    try:
        tables, sources = open_files(files, options, progress)
        preview.names = list(tables[0].cells)
        preview.head = tables[0].head(_HEAD_ROWS)
        preview.columns = find_columns(tables[0], options)
        _list_words(preview, tables, options)
        result = log_from_tables(tables, sources, options, progress)
        preview.log, preview.reading = result.log, result.reading
    except InputError as error:
        preview.problem = str(error)
        preview.can_be_corrected = (
            bool(preview.names) or "(--" in preview.problem or options != ReadOptions()
        )
    return preview


def _list_words(preview: Preview, tables: list[Table], options: ReadOptions) -> None:
    def counts(role: str) -> Counter[str]:
        column = preview.columns.get(role)
        found = (table.words(column).counts() for table in tables if column in table.cells)
        return sum(map(Counter, found), Counter())

    if column := preview.columns.get("state"):
        rows = dict(counts("state").most_common())
        shared = preview.columns.get("identifier") == column
        states = read_states(list(rows), column, shared, options.states)
        for word, state in list(zip(rows, states, strict=True))[:MOST_WORDS]:
            preview.states[word] = rows[word], state.meaning
    ranked, _ = rank_priorities(counts("priority"), options)
    preview.priorities = {word: ranked[word] for word in list(ranked)[1 : MOST_WORDS + 1]}
