"""A file of any kind to tables, by its content and never by its name."""

import hashlib
import io
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

from analytics.errors import InputError
from analytics.progress import Progress, part_of
from analytics.readers import archives, limits
from analytics.readers.options import ReadOptions
from analytics.readers.parquet_files import read_parquet
from analytics.readers.reading import Source
from analytics.readers.table import Table
from analytics.readers.text_files import read_text_file
from analytics.readers.workbooks import read_workbook
from analytics.wording import listed, quoted

_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_OTHER_KINDS = {
    b"\x89PNG": "a PNG picture",
    b"\xff\xd8\xff": "a JPEG picture",
    b"GIF8": "a GIF picture",
    b"%PDF": "a PDF document",
    b"\x1f\x8b": "an archive within an archive",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"Rar!\x1a": "a RAR archive",
    b"SQLite format": "a database",
    b"<?xml": "an XML document",
    b"<html": "a web page",
    b"<!DOCTYPE": "a web page",
}


class _Watched(io.BufferedReader):
    """Tells how far the file has been read."""

    def __init__(self, path: Path, name: str, progress: Progress) -> None:
        super().__init__(io.FileIO(path))
        self.size_bytes = path.stat().st_size
        self._step, self._progress, self._told = f"Reading {name}", progress, -1.0

    def read(self, size: Any = -1, /) -> bytes:
        share = self.tell() / max(self.size_bytes, 1)
        if share > self._told + 0.02:
            self._told = share
            self._progress(share, self._step)
        return super().read(size)


def open_files(
    files: Sequence[tuple[Path, str]],
    options: ReadOptions | Sequence[ReadOptions],
    progress: Progress,
) -> tuple[list[Table], tuple[Source, ...]]:
    """Each file comes with the name that its user knows it by, and may have options of its own."""
    if not files:
        raise InputError("No file was given.")
    each = [options] * len(files) if isinstance(options, ReadOptions) else options
    tables, sources = [], []
    for number, ((path, name), own) in enumerate(zip(files, each, strict=True)):
        part = part_of(progress, 0.5 * number / len(files), 0.5 * (number + 1) / len(files))
        try:
            with _Watched(path, name, part) as file, ThreadPoolExecutor(1) as beside:
                limits.FILE_SIZE.check(file.size_bytes, name)
                digest = beside.submit(_sha256, path)
                found, members = _unpack(file, name, own)
                tables += [replace(table, options=own, source=number) for table in found]
                sources.append(Source(name, file.size_bytes, digest.result(), members))
        except OSError as error:
            raise InputError(f"{name} cannot be opened: {error.strerror or error}.") from None
    return tables, tuple(sources)


def _sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _unpack(
    file: IO[bytes], file_name: str, options: ReadOptions
) -> tuple[list[Table], tuple[str, ...]]:
    """The file's tables, and the names of its members if it has several."""
    tables, names, skipped = [], [], list[str]()
    with archives.naming_damage(file_name):
        for name, stream in archives.members(file, file_name, skipped):
            if name not in options.skipped_members:
                names.append(name)
                found = _tables_in(stream, name, options, is_packed=stream is not file)
                tables += [replace(table, member=name) for table in found]
    if not tables:
        raise InputError(f"Every file in {file_name} is left out.")
    if skipped:
        note = f"Not read from {file_name}: {listed([quoted(name) for name in skipped])}."
        tables[0] = replace(tables[0], notes=(*tables[0].notes, note))
    return tables, tuple(names) if names[1:] else ()


def _tables_in(stream: IO[bytes], name: str, options: ReadOptions, is_packed: bool) -> list[Table]:
    start = stream.read(16)
    stream.seek(0)
    for mark, kind in _OTHER_KINDS.items():
        if start.startswith(mark):
            raise InputError(f"{name} is {kind}, not a table. Export the log as CSV or XLSX.")
    if not start.startswith((*_WORKBOOK_MARKS, b"PAR1\x15")):
        return [read_text_file(stream, name, options)]
    whole = io.BytesIO(stream.read()) if is_packed else stream  # these are read out of order
    return [read_parquet(whole, name)] if start.startswith(b"PAR1") else read_workbook(whole, name)
