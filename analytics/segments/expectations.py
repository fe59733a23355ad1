"""The directions in which pairs of signals should move, and the segments that break them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from analytics.arrays import Bools, Ints
from analytics.errors import InputError
from analytics.segments.correlations import Correlations
from analytics.wording import listed, quoted

Rule = Literal["moving", "strict", "opposite"]
"""What breaks an expected + or −.

`moving`: any other direction, unless both signals are steady. `strict`: any other direction, as
in Example 1 of Yu et al. `opposite`: only the opposite direction, as in their Example 3.
"""

_DIRECTIONS = {"+": 1, "-": -1, "−": -1, "0": 0, "none": 0}
_CLEAR_CORRELATION = 0.3


@dataclass(frozen=True)
class Expectation:
    """In normal operation two signals move together (1), oppositely (-1) or unrelatedly (0).

    A pair whose direction is unknown has no expectation.
    """

    first: str
    second: str
    direction: int

    def __post_init__(self) -> None:
        if self.direction not in (-1, 0, 1):
            raise InputError("An expected direction is 1, -1 or 0.")
        if self.first == self.second:
            raise InputError(f"An expectation needs two signals, not {quoted(self.first)} twice.")

    @classmethod
    def parse(cls, text: str, names: Sequence[str]) -> "Expectation":
        """From `A:B=+`, `A:B=-` or `A:B=0`. The names may hold colons themselves."""
        pair, _, sign = text.rpartition("=")
        splits = [(pair[:i].strip(), pair[i + 1 :].strip()) for i, c in enumerate(pair) if c == ":"]
        known = [(a, b) for a, b in splits if a in names and b in names]
        if len(known) != 1 or sign.strip() not in _DIRECTIONS:
            raise InputError(
                f"{quoted(text)} is no expectation. Write A:B=+, A:B=- or A:B=0, with two of:"
                f" {listed(list(names))}."
            )
        return cls(*known[0], _DIRECTIONS[sign.strip()])


def by_pair(
    expected: Sequence[Expectation], names: tuple[str, ...], pairs: Sequence[tuple[int, int]]
) -> dict[int, int]:
    """Expected directions by column of `Correlations`."""
    directions: dict[int, int] = {}
    for one in expected:
        if missing := [name for name in (one.first, one.second) if name not in names]:
            raise InputError(
                f"A direction is expected of {quoted(missing[0])}, which is not among the signals"
                f" that can be used: {listed(list(names))}."
            )
        a, b = sorted((names.index(one.first), names.index(one.second)))
        if directions.setdefault(pairs.index((a, b)), one.direction) != one.direction:
            raise InputError(f"{one.first} and {one.second} have two different expectations.")
    return directions


def breaks(found: Correlations, pair: int, direction: int, rule: Rule) -> Bools:
    """The segments in which one pair breaks an expected direction."""
    seen = found.direction[:, pair]
    a, b = found.moves[:, found.pairs[pair]].T
    broken: Bools = seen != direction
    if rule == "opposite" and direction:
        broken = seen == -direction
    elif rule == "moving" and direction:
        # Two clear moves the right way settle it, also in a segment too short for the test.
        # A faint correlation can be significant, but does not excuse a signal that stays behind.
        broken |= np.abs(found.spearman[:, pair]) < _CLEAR_CORRELATION
        broken &= ((a != 0) | (b != 0)) & (a * b != direction)
    elif rule == "moving":
        broken &= a * b != 0
    return broken


def suggest(found: Correlations, names: tuple[str, ...], lengths: Ints) -> tuple[Expectation, ...]:
    """The directions that hold for most of the time in which either signal moves."""
    # Every pair is one more chance to call a segment abnormal, so more signals raise the bar.
    needed = min(1 - 0.5 / max(len(names) - 1, 1), 0.9)
    suggested = []
    for pair, (a, b) in enumerate(found.pairs):
        moving = found.moves[:, [a, b]].any(axis=1)
        for sign in (1, -1):
            holds = moving & ~breaks(found, pair, sign, "moving")
            agree = lengths[holds].sum()
            against = lengths[found.moves[:, a] * found.moves[:, b] == -sign].sum()
            if holds.sum() >= 2 and agree > max(needed * lengths[moving].sum(), 2 * against):
                suggested.append(Expectation(names[a], names[b], sign))
    return tuple(suggested)


def broken_pairs(found: Correlations, directions: dict[int, int], rule: Rule) -> Bools:
    broken = np.zeros(found.direction.shape, dtype=np.bool_)
    for pair, direction in directions.items():
        broken[:, pair] = breaks(found, pair, direction, rule)
    return broken
