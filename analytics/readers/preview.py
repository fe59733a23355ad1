"""A trial reading of either kind, which shows the mapping even when the reading fails."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from analytics.alarm_log import AlarmLog
from analytics.errors import InputError
from analytics.progress import Progress
from analytics.readers.alarm_logs import log_from_tables
from analytics.readers.columns import Columns, find_columns, find_trend_columns
from analytics.readers.files import open_files
from analytics.readers.kinds import kind_of
from analytics.readers.layouts import with_layout
from analytics.readers.options import Kind, Meaning, ReadOptions
from analytics.readers.priorities import Priority, rank_priorities
from analytics.readers.reading import Reading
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
    texts: list[str] = field(default_factory=list)
    content: AlarmLog | Trends | None = None
    reading: Reading | None = None
    problem: str | None = None

    def result(self) -> tuple[AlarmLog | Trends, Reading]:
        if self.content is None or self.reading is None:
            raise InputError(self.problem)
        return self.content, self.reading


def try_reading(
    files: Sequence[tuple[Path, str]], options: ReadOptions, progress: Progress
) -> Preview:
    preview = Preview([name for _, name in files])
    try:
        _read(preview, files, options, progress)
    except InputError as error:
        preview.problem = str(error)
        names_a_flag = "(--" in preview.problem
        preview.can_be_corrected = bool(preview.names) or names_a_flag or options != ReadOptions()
    return preview


def _read(
    preview: Preview, files: Sequence[tuple[Path, str]], options: ReadOptions, progress: Progress
) -> None:
    tables, sources = open_files(files, options, progress)
    tables, options = with_layout(tables, options)
    preview.names, preview.head = list(tables[0].cells), tables[0].head(_HEAD_ROWS)
    columns = [find_columns(table, options) for table in tables]
    kinds = [kind_of(table, found, options) for table, found in zip(tables, columns, strict=True)]
    preview.kind, preview.columns = kinds[0], columns[0]
    if len(set(kinds)) > 1:
        log, trends = (tables[kinds.index(kind)].file_name for kind in ("alarms", "trends"))
        raise InputError(
            f"{log} looks like an alarm log and {trends} like trends. Bring in one kind first,"
            " and then add the other to its dataset."
        )
    if preview.kind == "alarms":
        _list_words(preview, tables, options)
        log_read = log_from_tables(tables, sources, options, progress)
        preview.content, preview.reading = log_read.log, log_read.reading
    else:
        preview.columns = find_trend_columns(tables[0], options)
        read = trends_from_tables(tables, sources, options, progress)
        preview.content, preview.reading = read.trends, read.reading
        preview.signals = [signal.name for signal in read.trends.signals]
        preview.texts = [text.name for text in read.trends.texts]


def _list_words(preview: Preview, tables: list[Table], options: ReadOptions) -> None:
    def counts(role: str) -> Counter[str]:
        column = preview.columns.get(role)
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
