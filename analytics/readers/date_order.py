"""Whether the day or the month comes first, decided once for all the files of an import."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analytics.arrays import Ints
from analytics.clock import DAY_MS, NO_TIME, Clock
from analytics.errors import InputError
from analytics.readers.cells import Words
from analytics.readers.dates import ORDERS, DatePart, Order
from analytics.readers.named_dates import NamedDate
from analytics.readers.questions import AmbiguityError, Question
from analytics.wording import quoted

_ASK = "Say whether the day or the month comes first (--day-first or --month-first)."
_IF_WRONG = "If that is wrong, say so (--day-first or --month-first)."
_YEAR_MS = 366 * DAY_MS
_NEAR_MS = 3 * DAY_MS  # a file may be named for the day on which it was exported
_CLEARLY = 5

Decision = tuple[Order, tuple[str, ...]]
"""With the notes that it needs."""


@dataclass(frozen=True, eq=False)
class Dates:
    """What a column's stamps hold beside their times of day."""

    rests: Words
    parts: list[DatePart | None]
    """For each of the distinct rests."""
    column: str
    file_name: str = ""
    named: Sequence[NamedDate] = ()

    @cached_property
    def example(self) -> tuple[str, DatePart] | None:
        """A date that needs an order, if there is one."""
        pairs = zip(self.rests.values, self.parts, strict=True)
        return next(((text, part) for text, part in pairs if part and part.needs_order), None)

    @cached_property
    def midnight_ms(self) -> dict[Order, Ints]:
        """Of the distinct rests, in each order."""

        def read(order: Order) -> Ints:
            found = (part.midnight_ms(order) if part else None for part in self.parts)
            return np.array([NO_TIME if ms is None else ms for ms in found], dtype=np.int64)

        first = read("day")
        return {o: read(o) if self.example and o != "day" else first for o in ORDERS}

    @cached_property
    def possible(self) -> list[Order]:
        """The orders in which the most rows have a date."""
        known = {order: own != NO_TIME for order, own in self.midnight_ms.items()}
        any_known = np.any(list(known.values()), axis=0)
        if whole := [order for order in ORDERS if np.array_equal(known[order], any_known)]:
            return whole
        rows = np.bincount(self.rests.codes, minlength=len(self.parts))
        counts = {order: rows[own].sum() for order, own in known.items()}
        best = [order for order in ORDERS if counts[order] == max(counts.values())]
        only = known["day"] & ~known["month"], known["month"] & ~known["day"]
        if only[0].any() and only[1].any() and "year" not in best:
            day, month = (quoted(self.rests.values[np.argmax(own)]) for own in only)
            raise InputError(
                f"{self.lead}Column “{self.column}” has dates such as both {day} and {month}."
                f" {_ASK}"
            )
        return best

    @property
    def lead(self) -> str:
        return f"{self.file_name}: " if self.file_name else ""

    def days(self, orders: Sequence[Order]) -> Ints:
        """A line for each order: the date at each change of date, in the order of the rows."""
        codes = self.rests.codes
        codes = codes[np.concatenate([[True], codes[1:] != codes[:-1]])]
        days: Ints = np.array([self.midnight_ms[order][codes] for order in orders])
        return days[:, np.all(days != NO_TIME, axis=0)]


def decide_orders(files: Sequence[Dates], given: Sequence[Order | None]) -> list[Decision]:
    """Files follow each other, unless their own dates leave them no order in common."""
    decided: list[Decision] = [(order or "day", ()) for order in given]
    unsettled = [at for at, dates in enumerate(files) if dates.example and not given[at]]
    while unsettled:
        together = [at for at in unsettled if _mark(files[at]) == _mark(files[unsettled[0]])]
        orders = _in_common([files[at] for at in together])
        if not orders:
            together = [min(together, key=lambda at: len(files[at].possible))]
            orders = files[together[0]].possible
        unsettled = [at for at in unsettled if at not in together]
        others = [
            (files[at], decided[at][0])
            for at in range(len(files))
            if at not in together and at not in unsettled
        ]
        others += [(files[at], files[at].possible[0]) for at in unsettled if _is_plain(files[at])]
        decision = _decide([files[at] for at in together], orders, others)
        for at in together:
            decided[at] = decision
    return decided


def _mark(dates: Dates) -> str:
    return dates.example[1].mark if dates.example else ""


def _is_plain(dates: Dates) -> bool:
    return len(dates.possible) == 1


def _in_common(files: Sequence[Dates]) -> list[Order]:
    return [order for order in ORDERS if all(order in dates.possible for dates in files)]


def _decide(
    files: Sequence[Dates], orders: list[Order], others: Sequence[tuple[Dates, Order]]
) -> Decision:
    """By the dates themselves, then by a name or a title, and then by their spacing."""
    if len(orders) == 1 and orders != ["year"]:
        return orders[0], ()
    days = [own for dates in files if (own := dates.days(orders)).size]
    all_days = dict(zip(orders, np.concatenate(days, axis=1), strict=True)) if days else {}
    if not days or ("year" not in orders and np.array_equal(all_days["day"], all_days["month"])):
        return orders[0], ()
    example = quoted(next(dates.example[0] for dates in files if dates.example))

    def noted(order: Order, by: str) -> Decision:
        return order, (
            f"Dates such as {example} were read with the {order} first, {by}. {_IF_WRONG}",
        )

    named = [found for dates in files if (found := _by_named_dates(dates, orders))]
    if len({order for order, _ in named}) == 1:
        return noted(
            named[0][0], f"judging by {quoted(named[0][1].text)} in a file's name or title"
        )
    told = {order for dates, order in others if dates.example and _mark(dates) == _mark(files[0])}
    if len(told) == 1 and told <= set(orders):
        return noted(told.pop(), "as in the other files")
    for dates, order in others:
        if (own := dates.days([order])).size:
            days.append(np.repeat([[own.min(), own.max()]], len(orders), axis=0))
    travel = dict(zip(orders, _travel(days), strict=True))
    if _mark(files[0]) == "." and "day" in travel:
        travel = {o: t for o, t in travel.items() if o == "day" or _CLEARLY * t < travel["day"]}
    best, *rest = sorted(travel, key=travel.__getitem__)
    rivals = [o for o in rest if o != "year" and not np.array_equal(all_days[o], all_days[best])]
    if any(_CLEARLY * travel[best] >= travel[order] for order in rivals):
        unclear = (d for d in files if not np.array_equal(*d.days(["day", "month"])))
        raise _ambiguity(next(unclear, files[0]))
    return noted(best, "judging by their spelling, order and spacing")


def _by_named_dates(dates: Dates, orders: list[Order]) -> tuple[Order, NamedDate] | None:
    """One that is a day of the rows in one order alone, or a title's that is spelled like them."""
    for named in dates.named:
        read = {o: ms for o in ORDERS[:2] if (ms := named.part.midnight_ms(o)) is not None}
        if len(set(read.values())) != 1:
            continue
        named_ms = next(iter(read.values()))
        known = {o: dates.midnight_ms[o][dates.midnight_ms[o] != NO_TIME] for o in orders}
        fitting = [o for o, own in known.items() if np.any(np.abs(own - named_ms) <= _NEAR_MS)]
        if len(fitting) != 1 and len(read) == 1 and named.part.mark == _mark(dates):
            fitting = [order for order in orders if order in read]
        if len(fitting) == 1:
            return fitting[0], named
    return None


def _travel(days: list[Ints]) -> list[int]:
    """For each order, how far the dates move from row to row and from file to file. Read in the
    wrong one, they leap a month or a year each midnight. A stray date tells nothing."""
    middles = [np.quantile(own, 0.5, axis=1, method="higher", keepdims=True) for own in days]
    near = [np.abs(own - ms).min(axis=0) < _YEAR_MS for own, ms in zip(days, middles, strict=True)]
    days = [own[:, kept] for own, kept in zip(days, near, strict=True)]
    within = np.concatenate([np.abs(np.diff(own)) for own in days], axis=1)
    between = np.diff(np.sort(np.array([own[:, 0] for own in days]).T))
    steps = np.concatenate([within, between], axis=1)
    return list(steps[:, steps.min(axis=0) < _YEAR_MS].sum(axis=1).tolist())


def _ambiguity(dates: Dates) -> AmbiguityError:
    day, month = dates.midnight_ms["day"], dates.midnight_ms["month"]
    at = int(np.argmax((day != month) & (day != NO_TIME) & (month != NO_TIME)))
    example = quoted(dates.rests.values[at].strip())
    error = AmbiguityError(
        f"{dates.lead}Dates such as {example} in column “{dates.column}” can be read in two ways."
        f" {_ASK}"
    )
    if NO_TIME not in (day[at], month[at]):
        error.question = which_date(example, int(day[at]), int(month[at]))
    return error


def which_date(example: str, day_first_ms: int, month_first_ms: int) -> Question:
    dates = (Clock().wall(own) for own in (day_first_ms, month_first_ms))
    with_day, with_month = (f"{date.day} {date:%B %Y}" for date in dates)
    return Question(f"Which date is {example}?", "day_first", {with_day: True, with_month: False})
