"""One field of all records, to filter and to sort by."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from analytics.alarm_log import LEVELS
from analytics.arrays import Bools, Ints
from analytics.errors import InputError
from analytics.rationalization.records import key_of, level_of


def _containing(cells: pa.Array, text: str) -> pa.Array:
    """Over all cells' bytes at once, which is several times as fast as Arrow's cell by cell."""
    word, found = text.encode(errors="replace"), np.zeros(len(cells), dtype=np.bool_)
    if not word or not len(cells):
        return pa.array(~found)
    _, offsets, content = cells.buffers()
    edges = np.frombuffer(offsets, np.int32)[cells.offset :][: len(cells) + 1]
    data = np.frombuffer(content or b"", np.uint8)[: edges[-1]]
    tail = data[len(word) - 1 :]
    starts = np.flatnonzero((data[: len(tail)] == word[0]) & (tail == word[-1]))
    for step in range(1, len(word) - 1):
        starts = starts[data[starts + step] == word[step]]
    rows = np.searchsorted(edges, starts, side="right") - 1
    found[rows[starts + len(word) <= edges[rows + 1]]] = True
    return pa.array(found)


_Test = Callable[[pa.Array, Any], pa.Array]
_TEXT_TESTS: dict[str, _Test] = {
    "contains": _containing,
    "notContains": lambda cells, text: pc.invert(_containing(cells, text)),
    "equals": pc.equal,
    "notEqual": pc.not_equal,
    "startsWith": pc.starts_with,
    "endsWith": pc.ends_with,
    "blank": lambda cells, _: pc.equal(cells, ""),
    "notBlank": lambda cells, _: pc.not_equal(cells, ""),
}
_NUMBER_TESTS: dict[str, _Test] = {
    "equals": pc.equal,
    "notEqual": pc.not_equal,
    "lessThan": pc.less,
    "lessThanOrEqual": pc.less_equal,
    "greaterThan": pc.greater,
    "greaterThanOrEqual": pc.greater_equal,
    "blank": lambda cells, _: pc.is_null(cells),
    "notBlank": lambda cells, _: pc.is_valid(cells),
}
TEXT_TESTS, NUMBER_TESTS = list(_TEXT_TESTS), list(_NUMBER_TESTS)


class Column:
    """Text is held without case."""

    def __init__(self, cells: pa.Array, ranked: bool = False) -> None:
        self.cells, self.ranked = cells, ranked
        self._orders: dict[bool, Ints] = {}

    def where(self, test: str, value: str | float | None = None) -> Bools:
        is_text = pa.types.is_string(self.cells.type)
        tests = _TEXT_TESTS if is_text else _NUMBER_TESTS
        if test not in tests or (isinstance(value, str) and not is_text):
            raise InputError("This column cannot be filtered in that way.")
        found = tests[test](self.cells, key_of(str(value or "")) if is_text else value)
        return np.asarray(found.fill_null(False), dtype=np.bool_)

    def order(self, descending: bool) -> Ints:
        """Equal cells keep the order of their names."""
        if descending not in self._orders:
            cells = self.cells
            if self.ranked:
                words = cells.dictionary_encode()
                levels = map(level_of, words.dictionary.to_pylist())
                ranks = [LEVELS.index(level) if level else -1 for level in levels]
                cells = pa.array(ranks, pa.int8()).take(words.indices)
            order = pc.array_sort_indices(cells, "descending" if descending else "ascending")
            self._orders[descending] = order.to_numpy().astype(np.int64)
        return self._orders[descending]
