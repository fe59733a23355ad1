"""Splits the body of a text file into columns, a block of whole rows at a time."""

import csv
import io
import re
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from analytics.readers import limits
from analytics.readers.cells import CODED, as_text, columns_of, is_value, is_worth_coding, trimmed
from analytics.readers.unquoted_text import hide_separators, with_separators

Split = list[pa.ChunkedArray]
_LINES_LOOKED_BACK = 200
_CHUNK_BYTES, _BLOCKS_AT_ONCE = 1 << 22, 2
# DOS ends a file with 0x1a, and a logger that lost power pads it with zeros.
_FILLER = b"\x00\x1a"
csv.field_size_limit(2**31 - 1)  # the limit on a line stands for it


def each_line(lines: Iterable[str], separator: str) -> list[list[str]]:
    """Lines split on their own, so that a stray quote cannot swallow the next."""
    bare = (re.sub(r"[\r\n]+", " ", line.rstrip("\r\n")) for line in lines)
    return [
        next(csv.reader([line], delimiter=separator, skipinitialspace=True), []) for line in bare
    ]


def check_lines(text: bytes, file_name: str) -> None:
    """Hops from one line end to the furthest one within the limit."""
    longest, at = limits.LINE_LENGTH.most, 0
    while len(text) - at > longest:
        stop = at + longest + 1
        end = text.rfind(b"\n", at, stop)
        end = text.rfind(b"\r", at, stop) if end < 0 else end
        if end < 0 and text[at:stop].strip(_FILLER):
            limits.LINE_LENGTH.check(longest + 1, f"A line of {file_name}")
        at = stop if end < 0 else end + 1


class Body:
    """The rows under a header. Blank and broken rows stay in, empty, so that rows keep count."""

    def __init__(
        self,
        file_name: str,
        separator: str,
        width: int,
        first_row: int,
        unquoted: int | None = None,
    ) -> None:
        """Separators beyond the header's belong to the text of the column `unquoted`, if any."""
        self._unquoted = unquoted
        self._file_name, self._separator, self._width = file_name, separator, width
        self._next_number = first_row + 1
        self._types = [pa.string()] * width
        self._chunks: list[list[pa.Array]] = [[] for _ in range(width)]
        self.notes: list[str] = []
        self.broken: dict[str, dict[int, list[str]]] = {}

    def read(self, blocks: Iterator[bytes]) -> list[pa.ChunkedArray]:
        rest = b""
        splitting: deque[tuple[bytes, int, Future[Split | None]]] = deque()
        with ThreadPoolExecutor(_BLOCKS_AT_ONCE) as pool:
            for block in blocks:
                text = rest + block
                check_lines(text, self._file_name)
                end = self._last_row_start(text)
                rest = text[end:] if text[end:].strip(_FILLER) else b""
                splitting.append((text, end, pool.submit(self._split_whole_rows, text, end)))
                # The first block decides how each column is kept, so the others wait for it.
                while len(splitting) > (_BLOCKS_AT_ONCE if self._chunks[0] else 0):
                    text, end, split = splitting.popleft()
                    self._add(text, end, split.result())
            for text, end, split in splitting:
                self._add(text, end, split.result())
        rest = rest.rstrip(_FILLER)
        self._add(rest, len(rest), self._split_whole_rows(rest, len(rest)))
        columns = [pa.chunked_array(*own) for own in zip(self._chunks, self._types, strict=True)]
        if rest and not rest.endswith((b"\n", b"\r")):
            return self._without_cut_row(columns, rest.splitlines()[-1])
        return columns

    def _last_row_start(self, text: bytes) -> int:
        """Of a line that is a whole row, so that no quoted line break is cut."""
        mark = b"\n" if b"\n" in text else b"\r"
        last = end = text.rfind(mark) + 1
        for _ in range(_LINES_LOOKED_BACK):
            start = text.rfind(mark, 0, max(end - 1, 0)) + 1
            line, end = text[start:end], start
            is_wide = line.count(self._separator.encode()) >= self._width - 1
            if not start or (is_wide and line.count(b'"') % 2 == 0):
                return start
        end = last
        for _ in range(_LINES_LOOKED_BACK):  # every row may hold a line break
            if text.count(b'"', 0, end) % 2 == 0:
                return end
            end = text.rfind(mark, 0, max(end - 1, 0)) + 1
        return last

    def _add(self, text: bytes, end: int, columns: Split | None) -> None:
        if not end:
            return
        columns = columns or [trimmed(own) for own in self._split_carefully(text[:end].decode())]
        if not self._chunks[0]:
            self._types = [CODED if is_worth_coding(own) else pa.string() for own in columns]
        for cells, kind, chunks in zip(columns, self._types, self._chunks, strict=True):
            chunks += (cells if cells.type == kind else pc.dictionary_encode(cells)).chunks
        self._next_number += len(columns[0])

    def _split_whole_rows(self, text: bytes, end: int) -> Split | None:
        """The trimmed columns, or None for a block that needs care. It changes nothing here."""
        unquoted, spilled = self._unquoted, None
        if unquoted is not None and b"\n" in text:
            spilled = hide_separators(text, end, self._separator, self._width, unquoted)
        columns = self._split_quickly(spilled or text, end) if end else None
        if columns and spilled and unquoted is not None:
            columns[unquoted] = with_separators(columns[unquoted], self._separator)
        return columns and [trimmed(own) for own in columns]

    def _split_quickly(self, text: bytes | bytearray, end: int) -> list[pa.ChunkedArray] | None:
        """The columns of a block in which each line is one whole row, else None."""
        has_quotes = b'"' in text
        if has_quotes and f'{self._separator} "'.encode() in text:
            return None
        names = [str(number) for number in range(self._width)]
        buffer = pa.py_buffer(text).slice(0, end)
        try:
            table = pyarrow.csv.read_csv(
                pa.BufferReader(buffer),
                pyarrow.csv.ReadOptions(column_names=names, block_size=_CHUNK_BYTES),
                pyarrow.csv.ParseOptions(delimiter=self._separator, ignore_empty_lines=False),
                pyarrow.csv.ConvertOptions(
                    column_types=dict(zip(names, self._types, strict=True)), check_utf8=False
                ),
            )
        except pa.ArrowInvalid:
            return None
        if has_quotes and table.num_rows != text.count(b"\n", 0, end) + (text[end - 1] != 10):
            return None
        return list(table.columns)

    def _split_carefully(self, text: str) -> list[pa.ChunkedArray]:
        """Rows of any length, whose quoted cells may hold line breaks."""
        separator, width = self._separator, self._width

        def swallowed_a_row(cell: str) -> bool:
            return any(line.count(separator) >= width - 1 for line in cell.splitlines()[1:])

        lines = io.StringIO(text, newline="")
        rows = list(csv.reader(lines, delimiter=separator, skipinitialspace=True))
        if any(swallowed_a_row(c) for row in rows for c in row if "\n" in c or "\r" in c):
            self.notes = ["A quote is opened and never closed, so each line was read as one row."]
            rows = each_line(io.StringIO(text, newline=""), separator)
        for index, row in enumerate(rows):
            if self._unquoted is not None and len(row) > width:
                text_cells = slice(self._unquoted, self._unquoted + len(row) - width + 1)
                row[text_cells] = [separator.join(row[text_cells])]
            elif any(cell.strip() for cell in row[width:]):
                self._take_out("more cells than the header has", self._next_number + index, row)
                rows[index] = []
        return columns_of(rows, width)

    def _take_out(self, reason: str, number: int, row: list[str]) -> None:
        self.broken.setdefault(reason, {})[number] = row

    def _without_cut_row(
        self, columns: list[pa.ChunkedArray], last_line: bytes
    ) -> list[pa.ChunkedArray]:
        """For a file whose last line has no end, which alone is no fault."""
        [row] = each_line([last_line.decode()], self._separator)
        rows = len(columns[0])
        if rows < 2 or not any(as_text(own.slice(rows - 1))[0].as_py() for own in columns):
            return columns
        if last_line.count(b'"') % 2 and not self.notes and last_line.endswith(b'"'):
            return columns  # the end of a cell of several lines
        earlier = [own.slice(max(rows - 5000, 0), min(rows, 5000) - 1) for own in columns]
        is_short = any(
            np.mean(pc.not_equal(as_text(own), "").to_numpy()) > 0.9 for own in earlier[len(row) :]
        )
        last = min(len(row), self._width) - 1
        if not is_short and not _looks_cut(row[last].strip(), as_text(earlier[last]).to_pylist()):
            return columns
        self._take_out("the last line is cut off", self._next_number - 1, row)
        return [own.slice(0, rows - 1) for own in columns]


def _looks_cut(cell: str, earlier: list[str]) -> bool:
    """A stamp or a number that is shorter than all others, or the start of a usual word."""
    others = set(earlier) - {""}
    if not cell or cell in others or len(earlier) < 5 or not others:
        return False
    if not all(map(is_value, others)):
        return any(other.startswith(cell) for other in others) and len(others) < len(earlier) / 2

    def length(value: str) -> int:
        return len(value) if ":" in next(iter(others)) else len(re.sub(r"^[^.,]*", "", value))

    lengths = set(map(length, others))
    return len(lengths) == 1 and length(cell) < lengths.pop()
