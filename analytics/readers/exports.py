"""Files to tables that are ready to be read as a log or as trends."""

from collections.abc import Sequence
from pathlib import Path

from analytics.progress import Progress
from analytics.readers.files import open_files
from analytics.readers.layouts import with_layout
from analytics.readers.options import ReadOptions
from analytics.readers.pairs import split_pairs
from analytics.readers.reading import Source
from analytics.readers.stacked_tables import split_stacked
from analytics.readers.table import Table
from analytics.readers.tidying import tidied

Paths = Path | str | Sequence[Path | str]


def named(paths: Paths) -> list[tuple[Path, str]]:
    each = [paths] if isinstance(paths, Path | str) else paths
    return [(Path(path), Path(path).name) for path in each]


def open_exports(
    files: Sequence[tuple[Path, str]],
    options: ReadOptions | Sequence[ReadOptions],
    progress: Progress,
) -> tuple[list[Table], tuple[Source, ...]]:
    tables, sources = open_files(files, options, progress)
    tables = [part for own in tables for part in split_stacked(own)]
    return [part for own in tables for part in split_pairs(with_layout(tidied(own)))], sources
