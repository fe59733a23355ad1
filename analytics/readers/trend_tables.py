"""One table of trends, wide or long, as signals in the order of its rows."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.errors import InputError
from analytics.readers.cell_units import in_one_unit
from analytics.readers.cells import Words, is_value
from analytics.readers.columns import Columns
from analytics.readers.headers import is_unnamed
from analytics.readers.measurements import read_measurements
from analytics.readers.qualities import QualityRule
from analytics.readers.reading import Account
from analytics.readers.table import Table
from analytics.readers.times import share_of_times
from analytics.readers.vocabulary import COUNTER_COLUMNS, SYSTEM_TAG, UNIT, plain_column
from analytics.trends import Signal, TextColumn
from analytics.wording import listed, quoted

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


@dataclass(frozen=True, eq=False)
class TrendRows:
    """The rows of a table that are to be used, by group and then in time order."""

    table: Table
    columns: Columns
    series: Sequence[str]
    """The columns that name a row's machine."""
    quality: QualityRule | None
    rows: Ints
    time_ms: Ints
    names: Words
    """For every row of the table, its group: its machine, and in a long table its tag."""

    @cached_property
    def groups(self) -> list[tuple[str, Ints, Ints]]:
        """Each with its name, its rows and their times."""
        codes = self.names.codes[self.rows]
        starts = np.flatnonzero(np.diff(codes)) + 1
        names = [self.names.values[code] for code in codes[np.append(0, starts)]]
        return list(
            zip(names, np.split(self.rows, starts), np.split(self.time_ms, starts), strict=True)
        )

    @property
    def other_columns(self) -> list[str]:
        taken = {*self.columns.values(), *self.series}
        return [name for name in self.table.stored if name not in taken]


def wide_signals(found: TrendRows, account: Account) -> Iterator[Signal]:
    table, time = found.table, found.columns.get("time")
    unused, has_signal, units = [], False, _units(table)
    for name in found.other_columns:
        if has_signal and time and _is_another_clock(table, name, time):
            raise InputError(
                f"{table.file_name}: column “{name}” holds times of its own, so the columns after"
                " it cannot share the first time. If these are trends, leave the choice of columns"
                " to detection. If each row is an alarm, say so (--kind alarms)."
            )
        values, cell_units = _good_values(found, name, account)
        words: tuple[str, ...] = ()
        if _counts_rows(name, values):
            unused.append(f"{quoted(name)} (it counts the rows)")
            continue
        if np.isfinite(values).any() and not _mixes_labels(table, name, values):
            has_signal = True
        elif isinstance(labels := _without_numbers(table, name), str):
            unused += [f"{quoted(name)} ({labels})"] if labels else []
            continue
        else:
            values, words = labels
        for group, rows, time_ms in found.groups:
            full_name = f"{group}/{name}" if group else name
            if words:
                yield TextColumn(full_name, time_ms, values[rows], words=words)
            else:
                signal = Signal(full_name, time_ms, values[rows], units.get(name, ""))
                yield _with_unit(signal, cell_units, rows, account)
    if unused:
        account.note(f"Columns that are not signals: {listed(unused)}.")


def _with_unit(signal: Signal, units: Words | None, rows: Ints, account: Account) -> Signal:
    if units is None:
        return signal
    own = Words(units.codes[rows], units.values)
    values, unit, foreign = in_one_unit(signal.values, own)
    if foreign:
        account.note(
            f"{quoted(signal.name)} is in {unit}, so its values in {listed(foreign)} count as bad."
        )
    elif not np.array_equal(values, signal.values, equal_nan=True):
        account.note(f"The cells of {quoted(signal.name)} have several units, converted to {unit}.")
    return replace(signal, values=values, unit=unit or signal.unit)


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


def _good_values(found: TrendRows, name: str, account: Account) -> tuple[Floats, Words | None]:
    """Of all the table's rows, with the units in their cells."""
    values, units = read_measurements(found.table, name, account)
    if rule := found.quality:
        column = found.columns["quality"]
        values = np.where(found.table.words(column).where(rule.is_good), values, np.nan)
        account.note(
            f"A value counts as good where column “{column}” holds {rule.words}"
            " (--good-quality CODE, or --column quality=)."
        )
    return values, units


def _without_numbers(table: Table, name: str) -> tuple[Floats, tuple[str, ...]] | str:
    """Labels and their words, a signal that is bad throughout, or why it is neither."""
    words = table.words(name)
    if len(words.values) > _MOST_WORDS:
        return "free text"
    if not any(words.values) and is_unnamed(name):
        return ""
    if all(map(_BAD_WORDS.search, words.values)):
        return np.full(len(table), np.nan), ()
    return np.where(words.where(bool), words.codes, np.nan), tuple(words.values)


def _counts_rows(name: str, values: Floats) -> bool:
    named_so = plain_column(name) in COUNTER_COLUMNS or is_unnamed(name)
    steps = np.diff(values)
    return bool(named_so and steps.size and np.mean(np.abs(steps) == 1) > 0.9)


def long_signals(found: TrendRows, account: Account) -> Iterator[Signal]:
    table, columns = found.table, found.columns
    values, cell_units = _good_values(found, columns["value"], account)
    if unused := [quoted(name) for name in found.other_columns]:
        account.note(f"Columns that were not used: {listed(unused)}.")
    tags = table.words(columns["tag"])
    for name, rows, time_ms in found.groups:
        tag = tags.values[tags.codes[rows[0]]]
        if not tag:
            account.put_aside(table, f"no tag in column “{columns['tag']}”", rows)
        elif SYSTEM_TAG.fullmatch(tag):
            account.put_aside(table, "a system message", rows)
        else:
            unit = table.stored[columns["unit"]][int(rows[0])].as_py() if "unit" in columns else ""
            yield _with_unit(Signal(name, time_ms, values[rows], unit), cell_units, rows, account)
