"""Takes the time of day out of time stamps.

What is left (the date, AM or PM, an offset) has few distinct values however long the file is, so
plain Python can afford to read it in any spelling.
"""

import os
from concurrent.futures import ThreadPoolExecutor

import numba
import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from analytics.arrays import Ints
from analytics.readers.cells import Words

ABSENT = -1
INVALID = -2
_ZERO, _NINE, _COLON, _DOT, _COMMA, _SPACE = b"09:., "

Bytes = NDArray[np.uint8]
Int32s = NDArray[np.int32]


def split_stamps(stamps: pa.ChunkedArray) -> tuple[Ints, Words]:
    """Milliseconds since midnight (or `ABSENT`, `INVALID`), and the rest of each stamp."""
    chunks = [chunk for chunk in stamps.chunks if len(chunk)]
    if not chunks:
        return np.empty(0, dtype=np.int64), Words.of(stamps)
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
        times, rests = zip(*(pool.map if chunks[1:] else map)(_split_chunk, chunks), strict=True)
    return np.concatenate(times), Words.of(pa.chunked_array(rests))


def _split_chunk(chunk: pa.Array) -> tuple[Ints, pa.DictionaryArray]:
    _, offsets, data = chunk.buffers()
    bounds = np.frombuffer(offsets, np.int32)[chunk.offset : chunk.offset + len(chunk) + 1]
    text = np.frombuffer(data or b"", np.uint8)[bounds[0] : bounds[-1]]
    time_ms, codes, rest_bounds, rest = _split(text.copy(), bounds - bounds[0])
    buffers = pa.py_buffer(rest_bounds.copy()), pa.py_buffer(rest.copy())
    rests = pa.StringArray.from_buffers(len(rest_bounds) - 1, *buffers)
    return time_ms, pa.DictionaryArray.from_arrays(codes, rests, safe=False)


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


@numba.njit(cache=True, nogil=True)
def _split(text: Bytes, bounds: Int32s) -> tuple[Ints, Int32s, Int32s, Bytes]:
    """A rest that equals the one before it, as most do, is not written again."""
    count = len(bounds) - 1
    time_ms = np.full(count, ABSENT, dtype=np.int64)
    rest_bounds = np.zeros(count + 1, dtype=np.int32)
    rest = np.empty(bounds[-1] - bounds[0], dtype=np.uint8)
    codes = np.empty(count, dtype=np.int32)
    rests = 0
    for row in range(count):
        first, stop = np.int64(bounds[row]), np.int64(bounds[row + 1])
        colon = first
        while colon < stop and text[colon] != _COLON:
            colon += 1
        begin = colon
        while begin > max(first, colon - 2) and _ZERO <= text[begin - 1] <= _NINE:
            begin -= 1
        if begin == colon or colon == stop:
            begin = end = stop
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
        codes[row] = rests - 1
    return time_ms, codes, rest_bounds[: rests + 1], rest[: rest_bounds[rests]]
