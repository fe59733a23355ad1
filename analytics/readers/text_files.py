"""CSV and its relatives."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import IO

from analytics.errors import InputError
from analytics.readers import limits
from analytics.readers.cells import is_value
from analytics.readers.encodings import Utf8Blocks
from analytics.readers.headers import HEADER_SEARCH_ROWS, Header, find_header, known_names
from analytics.readers.layouts import layout_named
from analytics.readers.options import ReadOptions
from analytics.readers.table import Table, table_under
from analytics.readers.text_blocks import Body, check_lines, each_line
from analytics.readers.vocabulary import plain

SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas"}
_HEAD_BYTES = 1 << 22


def read_text_file(stream: IO[bytes], file_name: str, options: ReadOptions) -> Table:
    text = Utf8Blocks(stream, file_name, options.encoding)
    blocks = iter(text)
    start, lines = _first_lines(blocks, file_name)
    head = [line.decode().rstrip("\0\x1a") for line in lines]
    separator = options.separator or _find_separator(head)
    limits.COLUMNS.check(max(line.count(separator) for line in head) + 1, file_name)
    header = find_header(each_line(head, separator))
    below = [line for line in head[header.first_row :] if line.strip()]
    is_listing = bool(header.names) and sum(map(is_value, below)) >= 0.8 * len(below)
    if len(header.names) < 2 and not is_listing:
        raise InputError(
            f"{file_name} has only one column: no comma, semicolon, tab or bar divides its rows."
            " If another character does, name it (--separator)."
        )
    if header.rows and head[header.first_row - 1].count('"') % 2:
        raise InputError(
            f"{file_name}, row {header.first_row}: the header has a quote that never closes."
        )
    header, unquoted = _with_unquoted_text(header)
    body = Body(file_name, separator, len(header.names), header.first_row, unquoted)
    columns = body.read(chain([start[sum(map(len, lines[: header.first_row])) :]], blocks))
    saved_as = f"{text.encoding} text separated by {SEPARATORS.get(separator, f'“{separator}”')}"
    table = table_under(header, columns, file_name, saved_as)
    return replace(table, notes=(*text.notes, *body.notes), taken_out=body.broken)


def _with_unquoted_text(header: Header) -> tuple[Header, int | None]:
    """The column in which a vendor writes separators with no quotes, and so makes rows too long."""
    layout = layout_named(header.names)
    if not layout or not layout.unquoted_text:
        return header, None
    header = replace(header, names=header.names[: len(header.rows[-1])])
    return header, [plain(name) for name in header.names].index(plain(layout.unquoted_text))


def _first_lines(blocks: Iterator[bytes], file_name: str) -> tuple[bytes, list[bytes]]:
    """The text as far as it was read, and whole lines from its start."""
    start, head_bytes = b"", max(_HEAD_BYTES, 3 * limits.LINE_LENGTH.most)
    while len(start) <= head_bytes and (block := next(blocks, None)) is not None:
        start += block
        check_lines(start, file_name)
    lines = start[:head_bytes].splitlines(keepends=True)
    if not start[:head_bytes].strip(b" \t\r\n\0\x1a"):
        raise InputError(f"{file_name} is empty. Export the log again.")
    return start, _with_quoted_breaks(lines[: -1 if len(start) > head_bytes else None])


def _with_quoted_breaks(lines: list[bytes]) -> list[bytes]:
    """A header's cell can hold a line break too, as Excel saves a wrapped name."""
    joined: list[bytes] = []
    at = 0
    while at < len(lines) and len(joined) < HEADER_SEARCH_ROWS:
        stop = at + 1
        if lines[at].count(b'"') % 2:
            row = b"".join(lines[at : at + 50])
            if whole := re.match(rb'(?:[^"\r\n]|"[^"]{0,300}"(?=[",;|\t\r\n]))*+(?:\r\n?|\n)', row):
                stop = at + len(whole[0].splitlines())
        joined.append(b"".join(lines[at:stop]))
        at = stop
    return joined or [b""]


def _find_separator(head: list[str]) -> str:
    if declared := re.fullmatch(r'"?sep=(.)"?\s*', head[0], re.IGNORECASE):
        return declared[1] if declared[1] in SEPARATORS else ","

    def merit(separator: str) -> tuple[int, int]:
        # Enough of each line to tell, however many columns it has.
        rows = [row for row in each_line((line[:5000] for line in head), separator) if len(row) > 1]
        widths = Counter(len(row) if len(row) < 200 else 200 for row in rows)
        return max(map(known_names, rows), default=0), max(widths.values(), default=0)

    return max(SEPARATORS, key=merit)
