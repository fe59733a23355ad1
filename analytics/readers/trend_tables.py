"""One table of trends, wide or long, as signals in the order of its rows."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.errors import InputError
from analytics.readers.cells import is_value
from analytics.readers.columns import Columns
from analytics.readers.headers import is_unnamed
from analytics.readers.measurements import good_quality, read_measurements
from analytics.readers.reading import Account
from analytics.readers.table import Table
from analytics.readers.times import share_of_times
from analytics.readers.vocabulary import COUNTER_COLUMNS, SYSTEM_TAG, UNIT, plain_column
from analytics.trends import Signal, TextColumn
from analytics.wording import counted, listed, quoted

_MOST_WORDS = 200
_BAD_WORDS = re.compile(
    r"^$|^#|^-+$|^bad|no (good )?data|calc failed|timeout|^n/?an?$|^null$", re.I
)


def _units(table: Table) -> dict[str, str]:
    """From brackets in the names, or from the row of the header that is most like units."""
    names = list(table.stored)
    units = {n: found[1] for n in names if (found := re.search(r"[(\[]([^()\[\]]+)[)\]]$", n))}

    def count(row: tuple[str, ...]) -> int:
        pairs = zip(names, row, strict=False)
        return sum(cell != name and UNIT.fullmatch(cell) is not None for name, cell in pairs)

    row = max(table.headings, key=count, default=())
    given = zip(names, row if count(row) else (), strict=False)
    return units | {name: cell.strip("[]()") for name, cell in given if cell}


def wide_signals(
    table: Table,
    columns: Columns,
    rows: Ints,
    time_ms: Ints,
    account: Account,
) -> Iterator[Signal]:
    """`rows` are the table's rows to use, and `time_ms` their times."""
    unused, has_signal, units = [], False, _units(table)
    for name in (name for name in table.cells if name not in columns.values()):
        if has_signal and "time" in columns and _is_another_clock(table, name, columns["time"]):
            raise InputError(
                f"{table.file_name}: column “{name}” holds times of its own, so the columns after"
                " it cannot share the first time. Leave the choice of columns to detection."
            )
        values = _good_values(table, name, columns, account)[rows]
        if _counts_rows(name, values):
            unused.append(f"{quoted(name)} (it counts the rows)")
        elif np.isfinite(values).any() and not _mixes_labels(table, name, values):
            has_signal = True
            yield Signal(name, time_ms, values, units.get(name, ""))
        elif isinstance(column := _without_numbers(table, name, rows, time_ms), str):
            unused += [f"{quoted(name)} ({column})"] if column else []
        else:
            yield column
    if unused:
        account.note(f"Columns that are not signals: {listed(unused)}.")


def _is_another_clock(table: Table, name: str, time: str) -> bool:
    sample = table.sample(name, 200)
    has_dates = any(len(cell) > 12 and ":" in cell for cell in sample.to_pylist())
    is_last = name == list(table.cells)[-1]
    return (
        has_dates
        and not is_last
        and share_of_times(sample) > 0.5
        and sample != table.sample(time, 200)
    )


def _mixes_labels(table: Table, name: str, values: Floats) -> bool:
    """Such as 0 for normal and a word for each fault."""
    if not np.isnan(values).any() or np.ptp(values[np.isfinite(values)]):
        return False
    words = table.words(name).values
    return len(words) <= _MOST_WORDS and not all(is_value(w) or _BAD_WORDS.search(w) for w in words)


def _good_values(table: Table, name: str, columns: Columns, account: Account) -> Floats:
    values = read_measurements(table, name, account)
    if column := columns.get("quality"):
        good, rule = good_quality(table, column)
        values = np.where(good, values, np.nan)
        account.note(
            f"A value counts as good where column “{column}” holds {rule}, which makes"
            f" {counted(int(np.count_nonzero(~good)), 'value')} bad"
            " (--good-quality CODE, or --column quality=)."
        )
    return values


def _without_numbers(table: Table, name: str, rows: Ints, time_ms: Ints) -> Signal | str:
    """Labels, a signal that is bad throughout, or why it is neither."""
    words = table.words(name)
    if len(words.values) > _MOST_WORDS:
        return "free text"
    if not any(words.values) and is_unnamed(name):
        return ""
    if all(map(_BAD_WORDS.search, words.values)):
        return Signal(name, time_ms, np.full(len(rows), np.nan))
    codes = np.where(words.where(bool), words.codes, np.nan)
    return TextColumn(name, time_ms, codes[rows], words=tuple(words.values))


def _counts_rows(name: str, values: Floats) -> bool:
    named_so = plain_column(name) in COUNTER_COLUMNS or is_unnamed(name)
    steps = np.diff(values)
    return bool(named_so and steps.size and np.mean(np.abs(steps) == 1) > 0.9)


def long_signals(
    table: Table, columns: Columns, rows: Ints, time_ms: Ints, account: Account
) -> Iterator[Signal]:
    tags, values = (
        table.words(columns["tag"]),
        _good_values(table, columns["value"], columns, account),
    )
    if unused := [quoted(name) for name in table.cells if name not in columns.values()]:
        account.note(f"Columns that were not used: {listed(unused)}.")
    order = np.argsort(tags.codes[rows], kind="stable")
    for own in np.split(order, np.flatnonzero(np.diff(tags.codes[rows][order])) + 1):
        signal = Signal(tags.values[tags.codes[rows[own[0]]]], time_ms[own], values[rows[own]])
        if not signal.name:
            account.put_aside(table, f"no tag in column “{columns['tag']}”", rows[own])
        elif SYSTEM_TAG.fullmatch(signal.name):
            account.put_aside(table, "a system message", rows[own])
        elif "unit" in columns:
            yield replace(signal, unit=table.stored[columns["unit"]][int(rows[own[0]])].as_py())
        else:
            yield signal
