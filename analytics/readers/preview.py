"""A trial reading of either kind, which shows the mapping even when the reading fails."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import pyarrow as pa

from analytics.alarm_log import AlarmLog
from analytics.errors import InputError
from analytics.progress import Progress
from analytics.readers.alarm_logs import log_from_tables
from analytics.readers.columns import Columns, find_columns, find_trend_columns
from analytics.readers.exports import open_exports
from analytics.readers.kinds import kind_of
from analytics.readers.matrices import matrix_columns
from analytics.readers.options import Kind, Meaning, ReadOptions
from analytics.readers.priorities import Priority, rank_priorities
from analytics.readers.questions import AmbiguityError, Question
from analytics.readers.reading import Reading, Source
from analytics.readers.states import read_states
from analytics.readers.table import Table
from analytics.readers.trend_files import trends_from_tables
from analytics.trends import Trends

_HEAD_ROWS = 6
_MOST_WORDS = 40


@dataclass
class Preview:
    """Filled as far as the reading got. Either `reading` or `problem` is set."""

    files: list[str]
    kind: Kind = "alarms"
    can_be_corrected: bool = True
    """False where no setting could make the file readable."""
    names: list[str] = field(default_factory=list)
    head: list[list[str]] = field(default_factory=list)
    columns: Columns = field(default_factory=dict)
    states: dict[str, tuple[int, Meaning | None]] = field(default_factory=dict)
    """The most frequent words, each with its number of rows."""
    priorities: dict[str, Priority] = field(default_factory=dict)
    signals: list[str] = field(default_factory=list)
    """Or, in a matrix, the alarms."""
    texts: list[str] = field(default_factory=list)
    qualities: list[str] = field(default_factory=list)
    content: AlarmLog | Trends | None = None
    rows_aside: Sequence[pa.Table] = ()
    reading: Reading | None = None
    problem: str | None = None
    question: Question | None = None
    """Where one answer settles the problem."""

    def result(self) -> tuple[AlarmLog | Trends, Reading]:
        if self.content is None or self.reading is None:
            raise InputError(self.problem)
        return self.content, self.reading


def try_reading(
    files: Sequence[tuple[Path, str]],
    options: ReadOptions | Sequence[ReadOptions],
    progress: Progress,
) -> Preview:
    """With options for all the files, or for each."""
    preview = Preview([name for _, name in files])
    try:
        _read(preview, *open_exports(files, options, progress), progress)
    except InputError as error:
        preview.problem = str(error)
        each = [options] if isinstance(options, ReadOptions) else options
        names_a_flag = "(--" in preview.problem
        preview.can_be_corrected = (
            bool(preview.names) or names_a_flag or any(own != ReadOptions() for own in each)
        )
        preview.question = error.question if isinstance(error, AmbiguityError) else None
    pa.default_memory_pool().release_unused()  # it would keep what the cells took
    return preview


def _read(
    preview: Preview, tables: list[Table], sources: tuple[Source, ...], progress: Progress
) -> None:
    preview.names, preview.head = list(tables[0].stored), tables[0].head(_HEAD_ROWS)
    columns = [find_columns(table) for table in tables]
    kinds = [kind_of(table, found) for table, found in zip(tables, columns, strict=True)]
    preview.kind, preview.columns = kinds[0], columns[0]
    if len(set(kinds)) > 1:
        log, trends = (tables[kinds.index(kind)].file_name for kind in ("alarms", "trends"))
        raise InputError(
            f"{log} looks like an alarm log and {trends} like trends. Bring in one kind first,"
            " and then add the other to its dataset."
        )
    if preview.kind == "alarms":
        if not matrix_columns(tables[0]):
            _list_words(preview, tables, tables[0].options)
        log_read = log_from_tables(tables, sources, progress)
        preview.content, preview.reading = log_read.log, log_read.reading
        preview.rows_aside, preview.columns = log_read.rows_aside, log_read.reading.columns
        preview.signals = matrix_columns(tables[0])
    else:
        preview.columns = find_trend_columns(tables[0])
        if quality := preview.columns.get("quality"):
            preview.qualities = list(filter(None, tables[0].words(quality).values[:_MOST_WORDS]))
        read = trends_from_tables(tables, sources, progress)
        preview.content, preview.reading = read.trends, read.reading
        preview.rows_aside = read.rows_aside
        preview.signals = [signal.name for signal in read.trends.signals]
        preview.texts = [text.name for text in read.trends.texts]


def _list_words(preview: Preview, tables: list[Table], options: ReadOptions) -> None:
    def counts(role: str) -> Counter[str]:
        column = preview.columns.get(role, "")
        found = (table.words(column).counts() for table in tables if column in table.cells)
        return sum(map(Counter, found), Counter())

    if column := preview.columns.get("state"):
        rows = dict(counts("state").most_common())
        shared = preview.columns.get("identifier") == column
        states = read_states(list(rows), column, shared, options.states)
        for word, state in list(zip(rows, states, strict=True))[:_MOST_WORDS]:
            preview.states[word] = rows[word], state.meaning
    ranked, _ = rank_priorities(counts("priority"), options)
    preview.priorities = {word: ranked[word] for word in list(ranked)[1 : _MOST_WORDS + 1]}
