"""Separators that a system writes into a text cell with no quotes around it."""

import numba
import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from analytics.arrays import Ints
from analytics.readers.cells import mapped

Bytes = NDArray[np.uint8]
_STAND_IN = 0x1F  # ASCII's unit separator, which no export holds
_QUOTE, _LINE_END = ord('"'), ord("\n")


def hide_separators(
    text: bytes, end: int, separator: str, width: int, column: int
) -> bytearray | None:
    """A copy in which each row up to `end` has `width` cells. None if none had more."""
    places = _surplus(np.frombuffer(text, np.uint8, end), ord(separator), width, column)
    if not len(places):
        return None
    copy = bytearray(text)
    np.frombuffer(copy, np.uint8)[places] = _STAND_IN
    return copy


def with_separators(cells: pa.ChunkedArray, separator: str) -> pa.ChunkedArray:
    return mapped(cells, lambda texts: pc.replace_substring(texts, chr(_STAND_IN), separator))


@numba.njit(cache=True, nogil=True)
def _surplus(text: Bytes, separator: int, width: int, column: int) -> Ints:
    places, start, count = [0][:0], 0, 0
    for at, byte in enumerate(text):
        count += byte == separator
        if byte == _LINE_END:
            if count >= width:
                places.extend(_surplus_in_line(text, start, at, separator, width, column))
            start, count = at + 1, 0
    places.extend(_surplus_in_line(text, start, len(text), separator, width, column))
    return np.array(places, np.int64)


@numba.njit(cache=True, nogil=True)
def _surplus_in_line(
    text: Bytes, start: int, stop: int, separator: int, width: int, column: int
) -> list[int]:
    found, is_quoted, opens_cell = [0][:0], False, True
    for place in range(start, stop):
        if text[place] == _QUOTE and (is_quoted or opens_cell):
            is_quoted, opens_cell = not is_quoted, True
            continue
        opens_cell = text[place] == separator and not is_quoted
        if opens_cell:
            found.append(place)
    return found[column : column + max(len(found) - width + 1, 0)]
