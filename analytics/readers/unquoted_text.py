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
_ONES, _LOW_BITS = np.uint64(0x0101010101010101), np.uint64(0x7F7F7F7F7F7F7F7F)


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
    places = [0][:0]
    for start, stop in _long_lines(text, separator, width):
        places.extend(_surplus_in_line(text, start, stop, separator, width, column))
    last = len(text)
    while last and text[last - 1] != _LINE_END:
        last -= 1
    places.extend(_surplus_in_line(text, last, len(text), separator, width, column))
    return np.array(places, np.int64)


@numba.njit(cache=True, nogil=True)
def _long_lines(text: Bytes, separator: int, width: int) -> Ints:
    """The start and end of each ended line with `width` separators or more.

    Eight bytes are looked at together, since few hold a line's end.
    """
    words = text[: len(text) // 8 * 8].view(np.uint64)
    lines = np.empty((len(text) // width + 1, 2), np.int64)
    found = start = count = 0
    for word in range(len(words) + 1):
        if word < len(words) and not _count_in(words[word], _LINE_END):
            count += _count_in(words[word], separator)
            continue
        for at in range(8 * word, min(8 * word + 8, len(text))):
            count += text[at] == separator
            if text[at] == _LINE_END:
                lines[found, 0], lines[found, 1] = start, at
                found += count >= width
                start, count = at + 1, 0
    return lines[:found]


@numba.njit(cache=True, nogil=True, inline="always")
def _count_in(word: np.uint64, byte: int) -> int:
    """How many of the word's eight bytes are this one."""
    differing = word ^ (_ONES * np.uint64(byte))
    zeros = ~(((differing & _LOW_BITS) + _LOW_BITS) | differing | _LOW_BITS)
    return int(np.int64(((zeros >> np.uint64(7)) * _ONES) >> np.uint64(56)))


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
