"""A text file's bytes as UTF-8."""

import codecs
import re

from analytics.errors import InputError
from analytics.wording import counted, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CONTROL_BYTES = bytes(set(range(32)) - set(b"\t\n\v\f\r\x1a"))
_FALLBACK = "windows-1252"
_STRAY_BYTES = re.compile("[\udc80-\udcff]")
_BEYOND_ASCII = re.compile("[^\x00-\x7f]")


def as_utf8(raw: bytes, file_name: str, encoding: str | None) -> tuple[bytes, str, list[str]]:
    """The text, the encoding that it came in, and notes."""
    marked = next((name for mark, name in _MARKS if raw.startswith(mark)), None)
    chosen = marked or encoding or _unmarked_utf16(raw[:4096])
    notes = []
    if chosen is None:
        _refuse_binary(raw[:4096], file_name)
        chosen = "utf-8"
        if not raw.isascii():
            text = raw.decode("utf-8", "surrogateescape")
            stray = _STRAY_BYTES.findall(text)
            if stray and len(stray) < len(_BEYOND_ASCII.findall(text)) / 2:
                raw = _STRAY_BYTES.sub(_as_fallback, text).encode("utf-8")
                notes.append(f"Not UTF-8, and read as Windows-1252: {counted(len(stray), 'byte')}.")
            elif stray:
                chosen = _FALLBACK
        if chosen == _FALLBACK:
            notes.append(
                "The file is not UTF-8, so it was read as Windows-1252 (Western Europe)."
                " If letters look wrong, name its encoding (--encoding)."
            )
    if chosen != "utf-8" or not raw.isascii():
        raw = _recode(raw, file_name, chosen)
        _refuse_binary(raw[:4096], file_name)
    # DOS ends a file with 0x1a, and a logger that lost power pads it with zeros.
    return raw.removeprefix(codecs.BOM_UTF8).rstrip(b"\x00\x1a"), chosen.upper(), notes


def _recode(raw: bytes, file_name: str, encoding: str) -> bytes:
    try:
        return raw.decode(encoding).encode("utf-8")
    except UnicodeDecodeError as error:
        row = raw.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{file_name}, row {row}: this is not {encoding.upper()} text."
            " Name the file's encoding (--encoding)."
        ) from None
    except (LookupError, ValueError):
        raise InputError(f"{quoted(encoding)} is no encoding. Try cp1250 or utf-8.") from None


def _as_fallback(stray: re.Match[str]) -> str:
    return stray[0].encode("utf-8", "surrogateescape").decode(_FALLBACK, "replace")


def _unmarked_utf16(start: bytes) -> str | None:
    for name, zeros, letters in (("utf-16-le", 1, 0), ("utf-16-be", 0, 1)):
        if start[zeros::2].count(0) > len(start) / 4 > 10 * start[letters::2].count(0):
            return name
    return None


def _refuse_binary(start: bytes, file_name: str) -> None:
    start = start.rstrip(b"\x00")
    if len(start) - len(start.translate(None, _CONTROL_BYTES)) > 2 + len(start) / 100:
        raise InputError(f"{file_name} holds binary data, not text. Export the log as CSV or XLSX.")
