"""Files inside gzip and zip, unpacked in memory and only up to a limit."""

import gzip
import io
import zipfile
import zlib
from pathlib import PurePosixPath

from analytics.errors import InputError

_CHUNK_BYTES = 1 << 24
_WORKBOOK_MEMBERS = {"[Content_Types].xml", "META-INF/manifest.xml"}


def unpacked(raw: bytes, file_name: str, limit_bytes: int) -> dict[str, bytes] | None:
    """Each member by name. None for what is no archive, as a workbook is not."""
    try:
        if raw.startswith(b"\x1f\x8b"):
            with gzip.GzipFile(fileobj=io.BytesIO(raw)) as stream:
                return {file_name: _read_up_to(stream, file_name, limit_bytes)}
        if not zipfile.is_zipfile(io.BytesIO(raw)) or not raw.startswith(b"PK"):
            return None
        with zipfile.ZipFile(io.BytesIO(raw)) as archive:
            # A member never gives more than the size that it declares.
            _check(sum(member.file_size for member in archive.infolist()), file_name, limit_bytes)
            if _WORKBOOK_MEMBERS & set(archive.namelist()):
                return None
            members = {
                f"{file_name}, {name}": archive.read(name)
                for name in archive.namelist()
                if not name.endswith("/") and not PurePosixPath(name).name.startswith(".")
            }
    except (OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error):
        raise InputError(
            f"{file_name} is an archive that is damaged or locked by a password. Unpack it first."
        ) from None
    if not members:
        raise InputError(f"{file_name} is an archive with no file in it.")
    return members


def _read_up_to(stream: gzip.GzipFile, file_name: str, limit_bytes: int) -> bytes:
    content = io.BytesIO()
    while chunk := stream.read(_CHUNK_BYTES):
        content.write(chunk)
        _check(content.tell(), file_name, limit_bytes)
    return content.getvalue()


def _check(size_bytes: int, file_name: str, limit_bytes: int) -> None:
    if size_bytes > limit_bytes:
        raise InputError(
            f"Unpacked, {file_name} is over the limit of {limit_bytes / 1024**3:g} GB."
            " Export it in several periods."
        )
