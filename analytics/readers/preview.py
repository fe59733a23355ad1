"""A trial reading of either kind, which shows the mapping even when the reading fails."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import pyarrow as pa

from analytics.alarm_log import AlarmLog
from analytics.errors import InputError
from analytics.journal import Journal
from analytics.progress import Progress
from analytics.readers.alarm_logs import log_from_batches
from analytics.readers.batches import batched
from analytics.readers.columns import Columns, find_columns, find_trend_columns
from analytics.readers.doubts import check_trends
from analytics.readers.exports import open_exports
from analytics.readers.kinds import kind_of
from analytics.readers.layouts import layout_of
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
    kinds: dict[tuple[int, str], Kind] = field(default_factory=dict)
    """By the place of the file that was given, and its or its member's name."""
    can_be_corrected: bool = True
    """False where no setting could make the file readable."""
    names: list[str] = field(default_factory=list)
    """Of the first file's columns."""
    last_names: list[str] = field(default_factory=list)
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
    journal: Journal | None = None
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
    preview.last_names, batches = list(tables[-1].stored), batched(tables)
    kinds = [kind_of(batch.table, find_columns(batch.table)) for batch in batches]
    for batch, kind in zip(batches, kinds, strict=True):
        preview.kinds |= {(file.source, file.member): kind for file in batch.files}
    at = next(at for at, batch in enumerate(batches) if tables[0] in batch.files)
    table = batches[at].table
    preview.kind, preview.columns = kinds[at], find_columns(table)
    if len(set(kinds)) > 1:
        log, trends = (batches[kinds.index(kind)].table.file_name for kind in ("alarms", "trends"))
        raise InputError(
            f"{log} looks like an alarm log and {trends} like trends. Give one kind at a time."
        )
    if preview.kind == "alarms":
        if not matrix_columns(table):
            _list_words(preview, table)
        log_read = log_from_batches(batches, sources, progress)
        preview.content, preview.reading = log_read.log, log_read.reading
        preview.rows_aside, preview.journal = log_read.rows_aside, log_read.journal
        preview.signals = matrix_columns(table)
        if preview.signals:
            preview.columns = log_read.reading.columns
    else:
        preview.columns = find_trend_columns(tables[0])
        if quality := preview.columns.get("quality"):
            preview.qualities = list(filter(None, tables[0].words(quality).values[:_MOST_WORDS]))
        check_trends(tables[0], preview.columns)
        read = trends_from_tables(tables, sources, progress)
        preview.content, preview.reading = read.trends, read.reading
        preview.rows_aside, preview.columns = read.rows_aside, read.reading.columns
        preview.signals = [signal.name for signal in read.trends.signals]
        preview.texts = [text.name for text in read.trends.texts]


def _list_words(preview: Preview, table: Table) -> None:
    options, layout = table.options, layout_of(table)
    if column := preview.columns.get("state"):
        rows = dict(Counter(table.words(column).counts()).most_common())
        shared = preview.columns.get("identifier") == column
        states = read_states(list(rows), column, shared, options.states)
        for word, state in list(zip(rows, states, strict=True))[:_MOST_WORDS]:
            preview.states[word] = rows[word], state.meaning
    if column := preview.columns.get("priority"):
        words, scale = table.words(column).values, layout.scale if layout else None
        # A vendor's many spellings of one priority are offered once, under its name.
        names = {((scale and scale(word)) or Priority(word)).name for word in words}
        ranked, _ = rank_priorities(names, options, scale)
        by_urgency = sorted(list(ranked)[1:], key=lambda word: ranked[word].urgency, reverse=True)
        preview.priorities = {word: ranked[word] for word in by_urgency[:_MOST_WORDS]}
