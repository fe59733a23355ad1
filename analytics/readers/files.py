"""A file of any kind to tables, by its content and never by its name."""

import hashlib
from collections.abc import Sequence
from pathlib import Path

from analytics.errors import InputError
from analytics.progress import Progress
from analytics.readers.archives import unpacked
from analytics.readers.options import ReadOptions
from analytics.readers.reading import Source
from analytics.readers.table import Table
from analytics.readers.text_files import read_text_file
from analytics.readers.workbooks import read_workbook

LARGEST_FILE_BYTES = 2 * 1024**3
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_OTHER_KINDS = {
    b"\x89PNG": "a PNG picture",
    b"\xff\xd8\xff": "a JPEG picture",
    b"GIF8": "a GIF picture",
    b"%PDF": "a PDF document",
    b"\x1f\x8b": "an archive within an archive",
    b"PAR1": "a Parquet file",
    b"SQLite format": "a database",
}


def check_size(file_name: str, size_bytes: int) -> None:
    if size_bytes > LARGEST_FILE_BYTES:
        raise InputError(
            f"{file_name} is over the limit of {LARGEST_FILE_BYTES / 1024**3:g} GB a file."
            " Export it in several periods."
        )


def _read_bytes(path: Path, file_name: str) -> bytes:
    try:
        check_size(file_name, path.stat().st_size)
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{file_name} cannot be opened: {error.strerror}.") from None


def _tables_in(raw: bytes, file_name: str, options: ReadOptions) -> list[Table]:
    if raw.startswith(_WORKBOOK_MARKS):
        return read_workbook(raw, file_name)
    for mark, kind in _OTHER_KINDS.items():
        if raw.startswith(mark):
            raise InputError(f"{file_name} is {kind}, not a table. Export the log as CSV or XLSX.")
    return [read_text_file(raw, file_name, options)]


def open_paths(
    paths: Sequence[Path | str], options: ReadOptions, progress: Progress
) -> tuple[list[Table], tuple[Source, ...]]:
    return open_files([(Path(path), Path(path).name) for path in paths], options, progress)


def open_files(
    files: Sequence[tuple[Path, str]], options: ReadOptions, progress: Progress
) -> tuple[list[Table], tuple[Source, ...]]:
    """Each file comes with the name that its user knows it by."""
    if not files:
        raise InputError("No file was given.")
    tables, sources = [], []
    for number, (path, name) in enumerate(files):
        progress(0.5 * number / len(files), f"Reading {name}")
        raw = _read_bytes(path, name)
        for member, content in (unpacked(raw, name, LARGEST_FILE_BYTES) or {name: raw}).items():
            tables += _tables_in(content, member, options)
        sources.append(Source(name, len(raw), hashlib.sha256(raw).hexdigest()))
    return tables, tuple(sources)
