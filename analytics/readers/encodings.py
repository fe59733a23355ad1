"""A text file's bytes as UTF-8, a block at a time."""

import codecs
import re
from collections.abc import Iterator
from typing import IO

from analytics.errors import InputError
from analytics.wording import counted, quoted

BLOCK_BYTES = 1 << 24
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CONTROL_BYTES = bytes(set(range(32)) - set(b"\t\n\v\f\r\x1a"))
_WESTERN, _CENTRAL = "windows-1252", "windows-1250"
CODE_PAGES = {
    _WESTERN: "Western Europe",
    _CENTRAL: "Central Europe",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "gb18030": "Chinese, simplified",
    "cp950": "Chinese, traditional",
    "cp932": "Japanese",
    "cp949": "Korean",
}
_OTHER_SCRIPTS = ["cp1251", "cp1253", "gb18030", "cp950", "cp932", "cp949"]
_STRAY_BYTES = re.compile("[\udc80-\udcff]")
_BEYOND_ASCII = re.compile("[^\x00-\x7f]")
_GUESS_FROM_BYTES = 1 << 20


class Utf8Blocks:
    """Iterates once. `encoding` and `notes` are final only at the end, since the first byte that
    tells can come anywhere."""

    def __init__(self, stream: IO[bytes], file_name: str, encoding: str | None) -> None:
        self._stream, self._file_name = stream, file_name
        self._settled = encoding
        self._guessed = self._has_utf8_letters = False
        self._stray_bytes = 0

    @property
    def encoding(self) -> str:
        return (self._settled or "utf-8").upper()

    @property
    def notes(self) -> list[str]:
        if self._guessed and self._settled:
            return [
                f"The file is not UTF-8, so it was read as {self._settled.capitalize()}"
                f" ({CODE_PAGES[self._settled]}). If letters look wrong, name its encoding"
                " (--encoding)."
            ]
        stray = counted(self._stray_bytes, "byte")
        return [f"Not UTF-8, and read as Windows-1252: {stray}."] if self._stray_bytes else []

    def __iter__(self) -> Iterator[bytes]:
        raw = self._stream.read(max(BLOCK_BYTES, 4096))
        marked = next((name for mark, name in _MARKS if raw.startswith(mark)), None)
        self._settled = marked or self._settled or _unmarked_utf16(raw[:4096])
        if self._settled is None:
            _refuse_binary(raw[:4096], self._file_name)
        decoder, is_first = self._decoder(), True
        while raw:
            following = self._stream.read(BLOCK_BYTES)
            if self._settled is None and not raw.isascii() and self._settle(raw):
                decoder = self._decoder()
            text = self._recode(decoder, raw, is_last=not following)
            if is_first:
                _refuse_binary(text[:4096], self._file_name)
            yield text.removeprefix(codecs.BOM_UTF8) if is_first else text
            raw, is_first = following, False

    def _decoder(self) -> codecs.IncrementalDecoder:
        if self._settled is None:
            return codecs.getincrementaldecoder("utf-8")("surrogateescape")
        try:
            "a".encode(self._settled)  # refuses codecs that are not for text
            return codecs.getincrementaldecoder(self._settled)()
        except (LookupError, ValueError):
            raise InputError(
                f"{quoted(self._settled)} is no encoding. Try cp1250 or utf-8."
            ) from None

    def _settle(self, raw: bytes) -> bool:
        """On a code page, unless most of the letters so far are UTF-8."""
        if self._has_utf8_letters:
            return False
        text = codecs.utf_8_decode(raw, "surrogateescape", False)[0]
        first = _BEYOND_ASCII.search(text)
        text = text[first.start() : first.start() + _GUESS_FROM_BYTES] if first else ""
        stray, letters = len(_STRAY_BYTES.findall(text)), len(_BEYOND_ASCII.findall(text))
        if stray < letters / 2 or not letters:
            self._has_utf8_letters = True
            return False
        self._settled = _likeliest_code_page(text.encode("utf-8", "surrogateescape"))
        self._guessed = True
        return True

    def _recode(self, decoder: codecs.IncrementalDecoder, raw: bytes, is_last: bool) -> bytes:
        if self._settled in (None, "utf-8") and not decoder.getstate()[0] and raw.isascii():
            return raw
        try:
            text = decoder.decode(raw, is_last and not self.encoding.startswith("UTF-16"))
        except UnicodeError as error:
            at = getattr(error, "start", 0)
            near = raw[max(at - 20, 0) : at + 20].decode("ascii", "replace").replace("\0", "")
            raise InputError(
                f"{self._file_name} is not {self.encoding} text near {quoted(near)}."
                " Name the file's encoding (--encoding)."
            ) from None
        try:
            return text.encode("utf-8")
        except UnicodeEncodeError:
            text, count = _STRAY_BYTES.subn(_as_western, text)
            self._stray_bytes += count
            return text.encode("utf-8", "replace")


def _likeliest_code_page(raw: bytes) -> str:
    """Latin scripts have an accent here and there; others have whole words beyond ASCII."""
    words = dict.fromkeys(word for word in re.findall(rb"[\x40-\xff]+", raw) if not word.isascii())
    sample = b" ".join(list(words)[:2000])
    beyond = sum(byte >= 0x80 for byte in sample)
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}|(?:[\x81-\x9f][\x40-\xfc]){2,}", sample)))
    if in_runs > beyond / 2 and beyond > len(sample) / 2:
        from charset_normalizer import from_bytes

        best = from_bytes((sample + b" ") * (1 + 60 // len(sample)), cp_isolation=_OTHER_SCRIPTS)
        if (found := best.best()) and found.encoding in CODE_PAGES:
            return found.encoding
    # Polish and Czech letters that the Western page leaves out, or shows as signs within words.
    is_central = re.search(rb"[\x8d\x8f\x9d]|[a-z][\xb9\xbf]|\xb3[a-gi-z\xb9\xea]", sample)
    return _CENTRAL if is_central else _WESTERN


def _as_western(stray: re.Match[str]) -> str:
    return stray[0].encode("utf-8", "surrogateescape").decode(_WESTERN, "replace")


def _unmarked_utf16(start: bytes) -> str | None:
    for name, zeros, letters in (("utf-16-le", 1, 0), ("utf-16-be", 0, 1)):
        if start[zeros::2].count(0) > len(start) / 4 > 10 * start[letters::2].count(0):
            return name
    return None


def _refuse_binary(start: bytes, file_name: str) -> None:
    start = start.rstrip(b"\x00")
    if len(start) - len(start.translate(None, _CONTROL_BYTES)) > 2 + len(start) / 100:
        raise InputError(f"{file_name} holds binary data, not text. Export the log as CSV or XLSX.")
