"""Takes the time of day out of time stamps.

What is left (the date, AM or PM, an offset) has few distinct values however long the file is, so
plain Python can afford to read it in any spelling.
"""

from concurrent.futures import ThreadPoolExecutor

import numba
import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from analytics.arrays import Ints
from analytics.clock import NO_TIME
from analytics.cores import core_count
from analytics.readers.cells import Words

ABSENT = -1
INVALID = -2
_ZERO, _NINE, _COLON, _DOT, _COMMA, _SPACE = b"09:., "

Bytes = NDArray[np.uint8]
Int32s = NDArray[np.int32]


def split_stamps(stamps: pa.ChunkedArray) -> tuple[Ints, Words]:
    """Milliseconds since midnight (or `ABSENT`, `INVALID`), and the rest of each stamp."""
    chunks = [chunk for chunk in stamps.chunks if len(chunk)]
    time_ms, codes = np.empty(len(stamps), np.int64), np.empty(len(stamps), np.int32)
    if not chunks:
        return time_ms, Words(codes, [])
    starts = np.cumsum([len(chunk) for chunk in chunks[:-1]], dtype=np.int64)
    own_codes = np.split(codes, starts)
    with ThreadPoolExecutor(min(core_count(), 4)) as pool:
        each = pool.map if chunks[1:] else map
        rests = list(each(_split_chunk, chunks, np.split(time_ms, starts), own_codes))
    distinct = Words.of(pa.chunked_array(rests))
    shared_codes = np.split(distinct.codes, np.cumsum([len(own) for own in rests[:-1]], dtype=int))
    for own, shared in zip(own_codes, shared_codes, strict=True):
        shared.take(own, out=own, mode="clip")
    return time_ms, Words(codes, distinct.values)


def _split_chunk(chunk: pa.Array, time_ms: Ints, codes: Int32s) -> pa.Array:
    """Fills `time_ms` and `codes`, which are places among the rests that it returns."""
    if pa.types.is_dictionary(chunk.type):
        chunk = chunk.dictionary_decode()
    _, offsets, data = chunk.buffers()
    bounds = np.frombuffer(offsets, np.int32)[chunk.offset : chunk.offset + len(chunk) + 1]
    text = np.frombuffer(data or b"", np.uint8)
    bounds.flags.writeable = text.flags.writeable = False  # one compiled kind serves all buffers
    rest_bounds, rest = _split(text, bounds, time_ms, codes)
    buffers = pa.py_buffer(rest_bounds.copy()), pa.py_buffer(rest.copy())
    return pa.StringArray.from_buffers(len(rest_bounds) - 1, *buffers)


@numba.njit(cache=True, nogil=True)
def add_midnights(time_ms: Ints, codes: Int32s, midnight_ms: Ints) -> None:
    """Turns times of day into times, in place. A date alone is midnight, as spreadsheets mean."""
    for row in range(len(time_ms)):
        midnight = midnight_ms[codes[row]]
        if midnight == NO_TIME or time_ms[row] == INVALID:
            time_ms[row] = NO_TIME
        else:
            time_ms[row] = midnight + max(time_ms[row], 0)


@numba.njit(cache=True, nogil=True)
def _digits(text: Bytes, at: int, stop: int, most: int) -> tuple[int, int]:
    """The number that starts at `at`, and how many digits it has."""
    value = count = 0
    while count < most and at + count < stop and _ZERO <= text[at + count] <= _NINE:
        value = 10 * value + np.int64(text[at + count]) - _ZERO  # type: ignore[assignment]
        count += 1
    return value, count


@numba.njit(cache=True, nogil=True)
def _read_clock(text: Bytes, begin: int, stop: int) -> tuple[int, int]:
    """`H:MM[:SS[.fff]]` from `begin`, in rounded milliseconds, and where it ends."""
    hour, count = _digits(text, begin, stop, 2)
    at = begin + count + 1
    minute, count = _digits(text, at, stop, 2)
    at += count
    valid = count > 0
    second = nanosecond = 0
    if at < stop and text[at] == _COLON:
        second, count = _digits(text, at + 1, stop, 2)
        at += count + 1
        valid &= count > 0
        if at < stop and (text[at] == _DOT or text[at] == _COMMA or text[at] == _COLON):
            fraction, count = _digits(text, at + 1, stop, 9)
            # After a colon the digits count milliseconds: :5 is 5 ms, and .5 is 500.
            places = max(count, 3) if text[at] == _COLON else count
            nanosecond = fraction * 10 ** (9 - places)
            at += count + 1
    elif at + 1 < stop and text[at] == _DOT and _ZERO <= text[at + 1] <= _NINE:
        valid = False  # Excel's mm:ss.0, which has lost its hour
    time_ms = ((hour * 60 + minute) * 60 + second) * 1000 + (nanosecond + 500_000) // 1_000_000
    valid &= minute < 60 and second <= 60 and (hour < 24 or time_ms == 86_400_000)
    return (time_ms if valid else INVALID), at


@numba.njit(cache=True, nogil=True, inline="always")
def _digit(text: Bytes, at: int) -> int:
    """Far above any part of a time where the letter is no digit. An unsigned place is quicker."""
    value = np.int64(text[np.uint64(at)]) - _ZERO
    return value if 0 <= value <= 9 else 1000  # type: ignore[return-value]


@numba.njit(cache=True, nogil=True)
def _same_day(text: Bytes, bounds: Int32s, time_ms: Ints, row: int, width: int) -> int:
    """Reads on from `row` while a stamp is the first `width` letters of the one before and then
    `H:MM:SS[.fff]`, as nearly all are. Returns the first row that is not."""
    model = np.int64(bounds[row - 1])
    while row < len(time_ms):
        first = np.int64(bounds[row])
        at, stop = first + width, np.int64(bounds[row + 1])
        if stop - at < 7:
            break
        differs = 0
        for place in range(width):
            differs |= text[np.uint64(first + place)] ^ text[np.uint64(model + place)]
        hour = _digit(text, at)
        if text[np.uint64(at + 1)] != _COLON:
            at += 1
            hour = 10 * hour + _digit(text, at)
        if differs or (stop - at != 7 and stop - at != 11):
            break
        minute = 10 * _digit(text, at + 2) + _digit(text, at + 3)
        second = 10 * _digit(text, at + 5) + _digit(text, at + 6)
        fits = text[np.uint64(at + 1)] == _COLON and text[np.uint64(at + 4)] == _COLON
        fraction = 0
        if stop - at == 11:
            mark = text[np.uint64(at + 7)]
            fits &= mark in (_DOT, _COMMA, _COLON)
            fraction = (
                100 * _digit(text, at + 8) + 10 * _digit(text, at + 9) + _digit(text, at + 10)
            )
        if not fits or hour > 23 or minute > 59 or second > 59 or fraction > 999:
            break
        time_ms[row] = ((hour * 60 + minute) * 60 + second) * 1000 + fraction
        row += 1
    return row


@numba.njit(cache=True, nogil=True)
def _split(text: Bytes, bounds: Int32s, time_ms: Ints, codes: Int32s) -> tuple[Int32s, Bytes]:
    """A rest that equals the one before it, as most do, is not written again."""
    count = len(bounds) - 1
    rest_bounds = np.empty(count + 1, dtype=np.int32)
    rest = np.empty(bounds[-1] - bounds[0], dtype=np.uint8)
    rest_bounds[0] = rests = row = 0
    while row < count:
        first, stop = np.int64(bounds[row]), np.int64(bounds[row + 1])
        colon = first
        while colon < stop and text[colon] != _COLON:
            colon += 1
        begin = colon
        while begin > max(first, colon - 2) and _ZERO <= text[begin - 1] <= _NINE:
            begin -= 1
        if begin == colon or colon == stop:
            time_ms[row], begin, end = ABSENT, stop, stop
        else:
            time_ms[row], end = _read_clock(text, begin, stop)
        start = length = np.int64(rest_bounds[rests])
        before = np.int64(rest_bounds[max(rests - 1, 0)])
        is_same = rests > 0
        for at in range(first, stop):
            if at <= begin or at >= end:
                rest[length] = _SPACE if at == begin else text[at]
                is_same &= rest[length] == rest[length - start + before]
                length += 1
        if not is_same or length - start != start - before:
            rests += 1
            rest_bounds[rests] = length
        done = row + 1
        if begin < end == stop and (begin == first or _digit(text, begin - 1) > 9):
            done = _same_day(text, bounds, time_ms, done, begin - first)
        while row < done:
            codes[row] = rests - 1
            row += 1
    return rest_bounds[: rests + 1], rest[: rest_bounds[rests]]
