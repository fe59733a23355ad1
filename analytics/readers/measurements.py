"""A column of measured values, in which words and absurd numbers mark bad values."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from analytics.arrays import Bools, Floats
from analytics.readers.numbers import numbers_in, without_grouping
from analytics.readers.reading import Account
from analytics.readers.table import Table
from analytics.readers.vocabulary import GOOD_QUALITY_WORDS, plain, plain_column
from analytics.wording import quoted

# Historians write values near 10^30 where they have no measurement.
_ABSURD = 1e29
_OPC_GOOD = 192


def measurements_in(cells: pa.ChunkedArray) -> Floats:
    """NaN for a bad value. The decimal mark is decided for the column as a whole."""
    try:
        values: Floats = pc.cast(cells, pa.float64()).to_numpy()
    except pa.ArrowInvalid:
        values = numbers_in(without_grouping(cells))
    return np.where(np.abs(values) < _ABSURD, values, np.nan)


def read_measurements(table: Table, column: str, account: Account) -> Floats:
    """As `measurements_in`, but 998, 999, 1,001 is seen to go past a thousand."""
    cells = table.cells[column]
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


def good_quality(table: Table, column: str) -> tuple[Bools, str]:
    """Which rows a quality column calls good, and the rule in words."""
    words = table.words(column)
    if given := table.options.good_quality:
        return words.where(lambda word: word.casefold() == given.casefold()), quoted(given)
    codes = {
        w: int(found[1]) for w in words.values if (found := re.fullmatch(r"([0-9]+)([.,]0*)?", w))
    }
    if not codes:
        good = words.where(lambda word: not word or plain(word).startswith(GOOD_QUALITY_WORDS))
        return good, "“Good”, “OK” or nothing"
    if max(codes.values()) >= _OPC_GOOD:
        return words.where(
            lambda word: codes.get(word, 0) & _OPC_GOOD == _OPC_GOOD
        ), "192 (OPC's good)"
    # Systems disagree on whether 0 or 1 is good, but most values are.
    counts = words.counts()
    usual = codes[max(codes, key=counts.__getitem__)]
    wanted = (
        1 if plain_column(column) in ("validity", "valid") else usual if usual in (1, 100) else 0
    )
    return words.where(lambda word: codes.get(word) == wanted), str(wanted)
