"""Columns of text cells. One that repeats itself is kept as a dictionary, in a fraction of the
memory."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from analytics.arrays import Bools, Ints

Codes = NDArray[np.int32]
CODED = pa.dictionary(pa.int32(), pa.string())
_VALUE = re.compile(r"[+-]?[.,]?\d[\d.,/ -]*([eE][+-]?\d+)?$|.*\b\d\d?:\d\d|.*T\d\d:\d\d")
_PADDING = " \t\r\n\0\xa0\u2007\u202f\u3000\u200b\ufeff"
_FULL_WIDTH_VALUE = r"^[\x{ff0b}-\x{ff1a}\x{3000}+,./0-9: -]+$"


@dataclass(frozen=True, eq=False)
class Words:
    """A column of few distinct texts: row `i` holds `values[codes[i]]`."""

    codes: Codes
    values: list[str]

    @classmethod
    def of(cls, cells: pa.ChunkedArray) -> "Words":
        chunks = [chunk for chunk in pc.dictionary_encode(cells).chunks if len(chunk)]
        if not chunks:
            return cls(np.empty(0, np.int32), [])
        if cells.type != CODED:
            codes = np.concatenate([chunk.indices.to_numpy() for chunk in chunks])
            return cls(codes, chunks[-1].dictionary.to_pylist())
        # Each chunk has a dictionary of its own, and all of those are coded in one go.
        known = pc.dictionary_encode(pa.concat_arrays([chunk.dictionary for chunk in chunks]))
        values, numbers = known.dictionary, known.indices.to_numpy()
        codes, row, first = np.empty(len(cells), np.int32), 0, 0
        for chunk in chunks:
            own = numbers[first : first + len(chunk.dictionary)]
            own.take(chunk.indices.to_numpy(), out=codes[row : row + len(chunk)], mode="clip")
            row, first = row + len(chunk), first + len(chunk.dictionary)
        used = np.zeros(len(values), np.bool_)
        used[codes] = True
        if not used.all():
            codes, values = (np.cumsum(used, dtype=np.int32) - 1)[codes], values.filter(used)
        return cls(codes, values.to_pylist())

    @classmethod
    def same(cls, word: str, rows: int) -> "Words":
        return cls(np.broadcast_to(np.int32(0), rows), [word])

    @classmethod
    def at(cls, cells: pa.ChunkedArray, rows: Ints, without: str = "") -> "Words":
        """The words of some distinct rows, with no pass over the others' text.

        What fits the pattern `without` is taken out of them first.
        """
        chosen = np.zeros(len(cells), np.bool_)
        chosen[rows] = True
        texts = as_text(cells.filter(chosen))
        words = cls.of(pc.replace_substring_regex(texts, without, "") if without else texts)
        codes = np.empty(len(rows), np.int32)
        codes[np.argsort(rows, kind="stable")] = words.codes
        return cls(codes, words.values)

    @classmethod
    def join(cls, parts: Sequence["Words"]) -> "Words":
        if len(parts) == 1:
            return parts[0]
        numbers: dict[str, int] = {}
        codes = [
            np.array([numbers.setdefault(w, len(numbers)) for w in own.values], np.int32)[own.codes]
            for own in parts
        ]
        return cls(np.concatenate(codes), list(numbers))

    def __getitem__(self, rows: Ints | Bools) -> "Words":
        return Words(self.codes[rows], self.values)

    def replaced(self, rows: Bools, others: "Words | str") -> "Words":
        """With one word, or a word for each, in some rows. A word may then be listed twice."""
        if not rows.any():
            return self
        others = Words.same(others, 1) if isinstance(others, str) else others
        codes = np.array(self.codes)
        codes[rows] = others.codes + len(self.values)
        return Words(codes, [*self.values, *others.values])

    def where(self, test: Callable[[str], bool]) -> Bools:
        found = np.array([test(value) for value in self.values], dtype=np.bool_)
        return found[self.codes] if found.any() else np.zeros(len(self.codes), np.bool_)

    def counts(self) -> dict[str, int]:
        counts = np.bincount(self.codes, minlength=len(self.values)).tolist()
        found = dict.fromkeys(self.values, 0)
        for word, count in zip(self.values, counts, strict=True):
            found[word] += count
        return found


def is_value(cell: str) -> bool:
    """A number, a date or a time, as opposed to a name such as `10FI101`."""
    return _VALUE.match(cell.strip()) is not None


def is_worth_coding(cells: pa.ChunkedArray) -> bool:
    """Judged on the start of a column."""
    sample = cells.slice(0, 20_000)
    distinct = len(pc.unique(sample))
    has_words = not all(is_value(cell) or not cell for cell in sample.slice(0, 3).to_pylist())
    return bool(distinct < len(sample) * (0.9 if has_words else 0.2))


def as_text(cells: pa.ChunkedArray) -> pa.ChunkedArray:
    return cells.cast(pa.string())


def joined_cells(parts: Sequence[pa.ChunkedArray]) -> pa.ChunkedArray:
    """Columns end to end, as a dictionary if most of their rows are kept as one."""
    coded_rows = sum(len(cells) for cells in parts if cells.type == CODED)
    if 2 * coded_rows > sum(map(len, parts)):
        return pa.chunked_array(
            [chunk for cells in parts for chunk in pc.dictionary_encode(cells).chunks], CODED
        )
    return pa.chunked_array(
        [chunk for cells in parts for chunk in as_text(cells).chunks], pa.string()
    )


def blank_cells(rows: int) -> pa.ChunkedArray:
    return pa.chunked_array([pa.DictionaryArray.from_arrays(np.zeros(rows, np.int32), [""])], CODED)


def mapped(cells: pa.ChunkedArray, change: Callable[[pa.Array], pa.Array]) -> pa.ChunkedArray:
    """A change from text to text, made once for each word of a dictionary."""
    if cells.type != CODED:
        return pa.chunked_array(map(change, cells.chunks), pa.string())
    return pa.chunked_array(
        [
            pa.DictionaryArray.from_arrays(chunk.indices, change(chunk.dictionary), safe=False)
            for chunk in cells.chunks
        ],
        CODED,
    )


def equal_to(cells: pa.ChunkedArray, word: str) -> Bools:
    def in_chunk(chunk: pa.Array) -> Bools:
        found = pc.equal(chunk.dictionary if cells.type == CODED else chunk, word)
        if not found.true_count:
            return np.zeros(len(chunk), np.bool_)
        found = found.take(chunk.indices) if cells.type == CODED else found
        return np.asarray(found.to_numpy(zero_copy_only=False))

    return np.concatenate([np.empty(0, np.bool_), *map(in_chunk, cells.chunks)])


def trimmed(cells: pa.ChunkedArray) -> pa.ChunkedArray:
    """Without surrounding spaces, and with East Asian wide digits as plain ones."""
    return mapped(cells, _trimmed)


def _trimmed(cells: pa.Array) -> pa.Array:
    text = np.frombuffer(cells.buffers()[2] or b"", np.uint8)
    if text.max(initial=0) < 0x80:
        return pc.ascii_trim(cells, " \t\r\n\0")
    cells = pc.utf8_trim(cells, _PADDING)
    if not pc.match_substring_regex(cells, r"[\x{ff10}-\x{ff19}]").true_count:
        return cells
    is_number = pc.match_substring_regex(cells, _FULL_WIDTH_VALUE)
    return pc.if_else(is_number, pc.utf8_normalize(cells, "NFKC"), cells)


def columns_of(rows: Sequence[Sequence[str]], width: int) -> list[pa.ChunkedArray]:
    return [
        pa.chunked_array([[row[i] if i < len(row) else "" for row in rows]], pa.string())
        for i in range(width)
    ]
