"""Files inside gzip and zip. They are unpacked as they are read, and never to disk."""

import gzip
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath
from typing import IO, cast

from analytics.errors import InputError
from analytics.readers import limits

_CHUNK_BYTES = 1 << 22
_WORKBOOK_MEMBERS = {"[Content_Types].xml", "META-INF/manifest.xml"}
_NO_TABLE = re.compile(r"^(readme|licen[cs]e)|\.(pdf|png|jpe?g|gif|docx?|md|html?|xml|json)$", re.I)


@contextmanager
def naming_damage(file_name: str) -> Iterator[None]:
    """Damage shows only when its place is reached, so this goes around the reading too."""
    try:
        yield
    except (gzip.BadGzipFile, EOFError, NotImplementedError, zipfile.BadZipFile, zlib.error):
        raise InputError(f"{file_name} is an archive that is damaged. Unpack it first.") from None


def members(file: IO[bytes], file_name: str, skipped: list[str]) -> Iterator[tuple[str, IO[bytes]]]:
    """Each with its name. What is no archive, as a workbook is not, is its own only member."""
    start = file.read(4)
    file.seek(0)
    if start.startswith(b"\x1f\x8b"):
        with gzip.GzipFile(fileobj=file) as stream:
            # Measured first, so that the refusal comes before any memory is spent.
            while stream.read(_CHUNK_BYTES):
                limits.UNPACKED_SIZE.check(stream.tell(), file_name)
            stream.seek(0)
            yield file_name, cast(IO[bytes], stream)
    elif start.startswith(b"PK") and zipfile.is_zipfile(file):
        with zipfile.ZipFile(file) as archive:
            if _WORKBOOK_MEMBERS & set(archive.namelist()):
                file.seek(0)
                yield file_name, file
            else:
                yield from _zipped(archive, file_name, skipped)
    else:
        file.seek(0)
        yield file_name, file


def check_unpacked(archive: zipfile.ZipFile, file_name: str) -> None:
    """A member never gives more than the size that it declares."""
    limits.UNPACKED_SIZE.check(sum(member.file_size for member in archive.infolist()), file_name)


def _zipped(
    archive: zipfile.ZipFile, file_name: str, skipped: list[str]
) -> Iterator[tuple[str, IO[bytes]]]:
    check_unpacked(archive, file_name)
    tables = []
    for member in archive.infolist():
        name = PurePosixPath(member.filename).name
        if member.flag_bits & 1:
            raise InputError(f"{file_name} is locked by a password. Unpack it first.")
        if _NO_TABLE.search(name):
            skipped.append(member.filename)
        elif not member.filename.endswith("/") and not name.startswith("."):
            tables.append(member)
    if not tables:
        raise InputError(f"{file_name} is an archive with no table in it.")
    for member in tables:
        with archive.open(member) as stream:
            yield f"{file_name}, {member.filename}", stream
