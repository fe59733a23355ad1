"""An export's priorities as the site's own, each with its level on the ISA-18.2 scale."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from analytics.alarm_log import LEVELS, Level
from analytics.readers.options import ONLY_LOGGED, ReadOptions
from analytics.readers.vocabulary import ABOVE_HIGH_WORDS, ONLY_LOGGED_WORDS, PRIORITY_WORDS, plain
from analytics.wording import listed, quoted

_NUMBERED = re.compile(r"(?:p|prio|priority)?[ _-]*(\d{1,9})(?:[.,]0+)?", re.IGNORECASE)
# The standard's mix of 5, 15 and 80 % counts a fourth and a fifth priority with their neighbours.
_LEVELS_OF_SCALE: dict[int, tuple[Level, ...]] = {
    3: ("high", "medium", "low"),
    4: ("high", "high", "medium", "low"),
    5: ("high", "high", "medium", "low", "low"),
}
_WIDE_SCALE, _MIDDLE_OF_WIDE_SCALE = 100, 500


@dataclass(frozen=True)
class Priority:
    name: str = ""
    """As the site calls it."""
    level: Level | None = None
    may_be_top: bool = False
    is_annunciated: bool = True

    @property
    def urgency(self) -> tuple[bool, bool, int]:
        rank = LEVELS.index(self.level) if self.level else -1
        return self.level == "high", self.may_be_top, rank


VendorScale = Callable[[str], Priority | None]
"""A vendor's documented rank of a word, or None where its documents have no such word."""


@dataclass(frozen=True)
class Bands:
    """A vendor's ranges of numbers, each as its lowest, its highest and its level."""

    ranges: tuple[tuple[int, int, Level | None], ...]
    """No level means that the range is only logged."""

    def __call__(self, word: str) -> Priority | None:
        found = re.fullmatch(r"(\d{1,9})(?:[.,]0+|-.*)?", word)
        for lowest, highest, level in self.ranges:
            if found and lowest <= int(found[1]) <= highest:
                return Priority(word, level, is_annunciated=level is not None)
        return None


def rank_priorities(
    words: Iterable[str], options: ReadOptions, vendor: VendorScale | None = None
) -> tuple[dict[str, Priority], list[str]]:
    """Rank each word, and say what was assumed.

    The user's word comes first, then the vendor's documents, then the usual meaning. What none
    of them ranks is marked as perhaps the top priority, and never guessed.
    """
    words = sorted(set(words) - {""})
    usual, notes = _by_usual_meaning(words)
    ranked, unknown, assumed = {"": Priority()}, [], []
    numbered = {} if vendor else _by_direction(words, options)
    for word in words:
        known = (vendor(word) if vendor else None) or usual.get(word)
        if given := _as_given(word, known.name if known else word, options):
            ranked[word] = given
            notes.pop(word, None)
        elif known:
            ranked[word] = known
        elif word in numbered:
            ranked[word] = numbered[word]
            assumed.append(f"{word} as {numbered[word].level}")
        else:
            ranked[word] = Priority(word, may_be_top=True)
            unknown.append(word)
    told = [] if vendor else list(notes.values())
    if assumed:
        told.append(f"The priorities are numbers, counted so: {listed(assumed)}.")
    if unknown:
        are_numbers = all(map(_NUMBERED.fullmatch, unknown)) and len(unknown) > 1 and not vendor
        told.append(
            f"These priorities are not known: {listed([quoted(word) for word in unknown])}. Until"
            " you give their levels (--priority WORD=LEVEL)"
            + (" or say which end is the most urgent (--most-urgent)" if are_numbers else "")
            + ", their alarms are protected as the top priority."
        )
    return ranked, told


def _as_given(word: str, name: str, options: ReadOptions) -> Priority | None:
    chosen = {own.casefold(): meaning for own, meaning in options.priorities.items()}
    meaning = chosen.get(word.casefold()) or chosen.get(name.casefold())
    order = options.priority_order
    for own, level in zip(order, _LEVELS_OF_SCALE.get(len(order), ()), strict=True):
        if meaning == own or (not meaning and own.casefold() in (word.casefold(), name.casefold())):
            return Priority(own, level)
    if meaning == ONLY_LOGGED:
        return Priority(name, is_annunciated=False)
    return next((Priority(name, level) for level in LEVELS if level == meaning), None)


def _by_usual_meaning(words: list[str]) -> tuple[dict[str, Priority], dict[str, str]]:
    """With a note for each word whose level follows from the others."""
    bare = {word: plain(word).strip("0123456789") for word in words}
    ranked = {w: Priority(w, PRIORITY_WORDS[bare[w]]) for w in words if bare[w] in PRIORITY_WORDS}
    ranked |= {w: Priority(w, is_annunciated=False) for w in words if bare[w] in ONLY_LOGGED_WORDS}
    above = [word for word in words if bare[word] in ABOVE_HIGH_WORDS]
    levels = {priority.level for priority in ranked.values()}
    notes = {}
    # Only where every word is known can "high" be seen to be the middle one of three.
    if above and "medium" not in levels and "low" in levels and len(ranked) == len(words):
        for word in words:
            if bare[word] in ("high", "hi", "h", "hoch", "haute", "alta"):
                ranked[word] = replace(ranked[word], level="medium")
                notes[word] = (
                    f"{quoted(above[0])} is the top priority, and {quoted(word)} the middle one of"
                    " three. If your site has more, name them in order (--priority-order)."
                )
    return ranked, notes


def _by_direction(words: list[str], options: ReadOptions) -> dict[str, Priority]:
    """Numbers of no known vendor, spread over the levels once the user has said which end is up.

    A file may show only the urgent end of a scale to 1,000, so that half stays protected.
    """
    numbers = {word: int(found[1]) for word in words if (found := _NUMBERED.fullmatch(word))}
    is_rising = options.most_urgent == "highest"
    scale = sorted(set(numbers.values()), reverse=is_rising)
    if options.most_urgent is None or len(scale) < 2:
        return {}
    ranked = {}
    for word, number in numbers.items():
        place = scale.index(number)
        level = "low" if place == len(scale) - 1 else LEVELS[2 - 3 * place // len(scale)]
        is_urgent = number > _MIDDLE_OF_WIDE_SCALE if is_rising else number < _MIDDLE_OF_WIDE_SCALE
        ranked[word] = Priority(
            word, level, level != "high" and max(scale) > _WIDE_SCALE and is_urgent
        )
    return ranked
