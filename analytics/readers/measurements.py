"""A column of measured values, in which words and absurd numbers mark bad values."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from analytics.arrays import Floats
from analytics.readers.cell_units import split_units
from analytics.readers.cells import Words
from analytics.readers.numbers import numbers_in, without_grouping
from analytics.readers.reading import Account
from analytics.readers.table import Table
from analytics.wording import quoted

# Historians write values near 10^30 where they have no measurement.
_ABSURD = 1e29


def measurements_in(cells: pa.ChunkedArray) -> Floats:
    """NaN for a bad value. The decimal mark is decided for the column as a whole."""
    try:
        values: Floats = pc.cast(cells, pa.float64()).to_numpy()
    except pa.ArrowInvalid:
        cells = found[0] if (found := split_units(cells)) else cells
        values = numbers_in(without_grouping(cells))
    return np.where(np.abs(values) < _ABSURD, values, np.nan)


def read_measurements(table: Table, column: str, account: Account) -> tuple[Floats, Words | None]:
    """With each cell's unit, where the cells have units."""
    cells, units = split_units(table.cells[column]) or (table.cells[column], None)
    return _with_thousands(table, column, cells, account), units


def _with_thousands(table: Table, column: str, cells: pa.ChunkedArray, account: Account) -> Floats:
    """As `measurements_in`, but 998, 999, 1,001 is seen to go past a thousand."""
    if mark := table.options.decimal_mark:
        return measurements_in(without_grouping(cells, mark))
    values = measurements_in(cells)
    if not 100 <= np.abs(values[np.isfinite(values)]).max(initial=0) < 1000:
        return values
    whole = values[values % 1 == 0]
    if len(np.unique(whole[:1000])) < 2 or not 100 <= np.median(np.abs(whole)) < 1000:
        return values
    grouped = pc.match_substring_regex(cells, r"^[+-]?[1-9]\d?[.,]\d{3}$").to_numpy()
    if (
        not grouped.any()
        or np.any((values % 1 > 0) & ~grouped)
        or np.nanmax(np.abs(values)) >= 1000
    ):
        return values
    example = quoted(cells[int(np.argmax(grouped))].as_py())
    account.note(f"In column “{column}”, numbers such as {example} were read as over a thousand.")
    return np.where(grouped, np.rint(1000 * values), values)
