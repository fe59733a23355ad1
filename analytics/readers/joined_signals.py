"""One signal from its parts in several files, which may overlap or disagree."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from analytics.arrays import Bools, Floats
from analytics.clock import Clock
from analytics.errors import InputError
from analytics.readers.headers import distinct
from analytics.readers.questions import AmbiguityError, Question
from analytics.readers.reading import Account
from analytics.readers.table import Table
from analytics.readers.vocabulary import plain
from analytics.trends import Signal, TextColumn
from analytics.wording import counted, listed, quoted, shortened

_FEWEST_BETWEEN = 10
_TIMES_THE_NOISE = 3


@dataclass(frozen=True, eq=False)
class Part:
    signal: Signal
    table: Table


@dataclass(frozen=True)
class _Conflict:
    parts: tuple[Part, Part]
    rows: tuple[int, int]
    """An example: a place in each part."""
    count: int


def join_signals(parts: Sequence[Part], clock: Clock, account: Account) -> list[Signal]:
    """Given in the order of the files. What they share counts once."""
    choice = next(filter(None, (part.table.options.conflicts for part in reversed(parts))), None)
    parts = _spelled_alike(parts, account)
    by_name: dict[str, list[Part]] = {}
    for part in parts:
        by_name.setdefault(part.signal.name, []).append(part)
    if choice == "both":
        return _by_file(parts, by_name, account)
    conflicts: list[_Conflict] = []
    joined = [
        _joined(own[::-1] if choice == "last" else own, conflicts) for own in by_name.values()
    ]
    if conflicts and not choice:
        raise _question(conflicts[0], clock)
    overruled = sum(conflict.count for conflict in conflicts)
    if conflicts:
        names = list(dict.fromkeys(quoted(own.parts[0].signal.name) for own in conflicts))
        account.note(
            f"The files disagree on {listed(names, 5)}. The {choice} file holds, and"
            f" {counted(overruled, 'value')} of the others went unused."
        )
    twice = (
        sum(len(p.signal.values) for p in parts) - sum(len(s.values) for s in joined) - overruled
    )
    if twice > 0:
        account.note(f"The files overlap: {counted(twice, 'value')} that another has count once.")
    return joined


def _spelled_alike(parts: Sequence[Part], account: Account) -> list[Part]:
    """Names that differ only in case are one signal's, unless they have values at the same time,
    as a pressure `p` and a power `P` have. The spelling with the most values holds."""

    def folded(part: Part) -> str:
        return unicodedata.normalize("NFKC", part.signal.name).casefold()

    alike: dict[str, list[Part]] = {}
    for part in parts:
        alike.setdefault(folded(part), []).append(part)
    usual = {}
    for key, own in alike.items():
        if len({part.signal.name for part in own}) > 1 and not _side_by_side(own):
            usual[key] = max(own, key=lambda part: len(part.signal.values)).signal.name
    if usual:
        names = listed([quoted(name) for name in usual.values()], 5)
        account.note(f"Names that differ only in letter case count as one signal: {names}.")
    return [
        replace(part, signal=replace(part.signal, name=usual[key]))
        if (key := folded(part)) in usual
        else part
        for part in parts
    ]


def _side_by_side(parts: list[Part]) -> bool:
    return any(
        one.table is other.table and np.isin(one.signal.time_ms, other.signal.time_ms).any()
        for one, other in combinations(parts, 2)
    )


def _by_file(
    parts: Sequence[Part], by_name: dict[str, list[Part]], account: Account
) -> list[Signal]:
    def stem(table: Table) -> str:
        return re.sub(r"\.\w{1,7}(?=$|, )|[“”]", "", table.file_name)

    signals = [part.signal for part in parts]
    names = [
        f"{stem(part.table)}/{own.name}" if by_name[own.name][1:] else own.name
        for part, own in zip(parts, signals, strict=True)
    ]
    if len(by_name) < len(parts):
        account.note("Signals that several files have are kept apart, under their files' names.")
    return [replace(own, name=name) for own, name in zip(signals, distinct(names), strict=True)]


def _joined(parts: list[Part], conflicts: list[_Conflict]) -> Signal:
    """An earlier part holds against a later one."""
    if len(parts) == 1:
        return parts[0].signal
    parts = _in_common_terms(parts)
    signals = [part.signal for part in parts]
    kept = [np.ones(len(signal.values), np.bool_) for signal in signals]
    firsts, lasts = (np.array([s.time_ms[end] for s in signals]) for end in (0, -1))
    for at, part in enumerate(parts):
        for other in np.flatnonzero((firsts[:at] <= lasts[at]) & (lasts[:at] >= firsts[at])):
            if conflict := _compare((parts[other], part), kept[other], kept[at]):
                conflicts.append(conflict)
    time_ms = np.concatenate([s.time_ms[own] for s, own in zip(signals, kept, strict=True)])
    values = np.concatenate([s.values[own] for s, own in zip(signals, kept, strict=True)])
    # Rows of one stamp follow the order in which their files begin.
    order = np.lexsort((np.repeat(firsts, [own.sum() for own in kept]), time_ms))
    unit = next(filter(None, (signal.unit for signal in signals)), "")
    return replace(signals[0], time_ms=time_ms[order], values=values[order], unit=unit)


def _in_common_terms(parts: list[Part]) -> list[Part]:
    """Words get one numbering. A file in which they are all empty does not make them numbers."""
    name = quoted(parts[0].signal.name)
    texts = [part.signal for part in parts if isinstance(part.signal, TextColumn)]
    numbers = [p for p in parts if type(p.signal) is Signal and np.isfinite(p.signal.values).any()]
    if texts and numbers:
        raise InputError(f"Column {name} has numbers in one file and words in another.")
    units = {plain(p.signal.unit).removeprefix("deg"): p for p in numbers if p.signal.unit}
    if len(units) > 1:
        one, other = list(units.values())[:2]
        raise InputError(
            f"{name} is in {quoted(one.signal.unit)} in {one.table.file_name} and in"
            f" {quoted(other.signal.unit)} in {other.table.file_name}. Export it in one unit, or"
            " keep the files' signals apart (--conflicts both)."
        )
    if not texts:
        return parts
    words = {word: at for at, word in enumerate(dict.fromkeys(w for t in texts for w in t.words))}

    def renumbered(signal: Signal) -> TextColumn:
        own = signal.words if isinstance(signal, TextColumn) else ()
        numbers = np.array([*(words[word] for word in own), np.nan])
        values = numbers[np.nan_to_num(signal.values, nan=-1).astype(np.int64)]
        return TextColumn(signal.name, signal.time_ms, values, words=tuple(words))

    return [replace(part, signal=renumbered(part.signal)) for part in parts]


def _compare(parts: tuple[Part, Part], held: Bools, kept: Bools) -> _Conflict | None:
    """Clears in `kept` what the first part also has, and in `held` the bad values that it loses."""
    first, second = (part.signal for part in parts)
    starts = np.searchsorted(first.time_ms, second.time_ms)
    counts = np.searchsorted(first.time_ms, second.time_ms, "right") - starts
    rows = np.flatnonzero((counts > 0) & kept)
    margin = _rounding(first.values, second.values)
    starts, counts, values = starts[rows], counts[rows], second.values[rows]
    is_copy, open_rows, step = np.isnan(values), np.arange(len(rows)), 0
    while (open_rows := open_rows[~is_copy[open_rows] & (counts[open_rows] > step)]).size:
        theirs = first.values[starts[open_rows] + step]
        is_copy[open_rows] = np.isclose(values[open_rows], theirs, rtol=1e-6, atol=margin)
        step += 1
    fills = ~is_copy & (counts == 1) & np.isnan(first.values[starts])
    held[starts[fills]] = False
    # Where stamps are cut to the minute, a file can end within a minute that the next goes on with.
    time_ms = second.time_ms[rows]
    own_counts = np.searchsorted(second.time_ms, time_ms, "right")
    own_counts -= np.searchsorted(second.time_ms, time_ms)
    ends_ms = np.concatenate([first.time_ms[[0, -1]], second.time_ms[[0, -1]]])
    goes_on = ~is_copy & (counts + own_counts > 2) & np.isin(time_ms, ends_ms)
    kept[rows[~fills & ~goes_on]] = False
    differ = np.flatnonzero(~is_copy & ~fills & ~goes_on)
    if differ.size:
        return _Conflict(parts, (int(starts[differ[0]]), int(rows[differ[0]])), differ.size)
    return None if rows.size >= _FEWEST_BETWEEN else _between(parts, kept, margin)


def _between(parts: tuple[Part, Part], kept: Bools, margin: float) -> _Conflict | None:
    """Two machines' files need share no stamp. Joined, they would leap at every row."""
    first, second = (part.signal for part in parts)
    if len(first.time_ms) < 2 or isinstance(first, TextColumn):
        return None
    steps_ms = np.diff(first.time_ms)
    before = np.searchsorted(first.time_ms, second.time_ms) - 1
    rows = np.flatnonzero(kept & (before >= 0) & (before < len(steps_ms)))
    rows = rows[steps_ms[before[rows]] <= 3 * np.median(steps_ms)]
    off = np.abs(second.values[rows] - np.interp(second.time_ms[rows], first.time_ms, first.values))
    if np.isfinite(off).sum() < _FEWEST_BETWEEN:
        return None
    steps = np.nan_to_num([_usual_step(first.values), _usual_step(second.values)])
    if np.nanmedian(off) <= _TIMES_THE_NOISE * steps.max() + margin:
        return None
    kept[rows] = False
    row = int(rows[np.nanargmax(off)])
    return _Conflict(parts, (int(before[row]), row), rows.size)


def _usual_step(values: Floats) -> float:
    return float(np.mean(np.abs(np.diff(values[np.isfinite(values)]))))


def _rounding(*each: Floats) -> float:
    """By how much the same value can differ, if one file has fewer decimals than the other."""

    def decimals(values: Floats) -> int | None:
        seen = np.unique(values[np.isfinite(values)][:2000])
        fitting = (n for n in range(10) if np.allclose(seen, seen.round(n), rtol=1e-12, atol=0))
        return next(fitting, 10) if len(seen) >= 3 else None  # a steady 50 may be 50.00

    first, second = map(decimals, each)
    if first == second or first is None or second is None:
        return 0.0
    return 0.5001 * 10.0 ** -min(first, second)


def _question(conflict: _Conflict, clock: Clock) -> AmbiguityError:
    def value(part: Part, row: int) -> str:
        signal = part.signal
        if isinstance(signal, TextColumn):
            return quoted(signal.words[int(signal.values[row])])
        return f"{signal.values[row]:.10g}"

    first, second = (shortened(part.table.file_name, 60) for part in conflict.parts)
    one, other = map(value, conflict.parts, conflict.rows)
    signal = conflict.parts[1].signal
    found = (
        f"{first} and {second} give different values for {quoted(signal.name)}: {one} and {other}"
        f" at {clock.text(signal.time_ms[conflict.rows[1]])}."
    )
    error = AmbiguityError(
        f"{found} Say which file holds (--conflicts first or last), or keep both as signals of"
        " their own, as for two machines (--conflicts both)."
    )
    error.question = Question(
        f"{found} Which is right?",
        "conflicts",
        {"The first file": "first", "The last file": "last", "Both: keep them apart": "both"},
    )
    return error
