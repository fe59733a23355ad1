"""An export's priorities on the scale of low, medium and high."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from analytics.alarm_log import LEVELS, Level
from analytics.readers.options import ReadOptions
from analytics.readers.vocabulary import PRIORITY_WORDS, plain
from analytics.wording import listed, quoted

_NUMBERED = re.compile(r"(?:p|prio|priority)?[ _-]*(\d{1,9})(?:[.,]0+)?", re.IGNORECASE)


@dataclass(frozen=True)
class Priority:
    level: Level | None = None
    may_be_top: bool = False

    @property
    def urgency(self) -> tuple[bool, bool, int]:
        rank = LEVELS.index(self.level) if self.level else -1
        return self.level == "high", self.may_be_top, rank


def rank_priorities(
    words: Iterable[str], options: ReadOptions
) -> tuple[dict[str, Priority], list[str]]:
    """Each word's priority, and notes. What might be the top priority is marked, never guessed."""
    chosen = {word.casefold(): level for word, level in options.priorities.items()}
    words = sorted(set(words) - {""})
    numbers = {word: int(found[1]) for word in words if (found := _NUMBERED.fullmatch(word))}
    scale = sorted(set(numbers.values()), reverse=options.most_urgent == "highest")
    levels, reversed_levels = _spread(scale), _spread(scale[::-1])
    ranked = {"": Priority()}
    assumed, unknown = [], []
    for word in words:
        if level := chosen.get(word.casefold()) or PRIORITY_WORDS.get(
            plain(word).strip("0123456789")
        ):
            ranked[word] = Priority(level)
        elif word in numbers and len(scale) > 1:
            unsure = options.most_urgent is None
            ranked[word] = Priority(
                levels[numbers[word]], unsure and reversed_levels[numbers[word]] == "high"
            )
            assumed.append(f"{word} as {levels[numbers[word]]}")
        else:
            ranked[word] = Priority(may_be_top=True)
            unknown.append(quoted(word))
    notes = []
    if assumed:
        notes.append(f"The priorities are numbers, counted so: {listed(assumed)}.")
    if assumed and options.most_urgent is None:
        notes.append(
            "Control systems differ on whether the lowest or the highest number is the most urgent."
            " Until you say which (--most-urgent), both ends are protected as the top priority."
        )
    if unknown:
        notes.append(
            f"These priorities are not known: {listed(unknown)}. Until you give their levels"
            " (--priority WORD=LEVEL), their alarms are protected as the top priority."
        )
    return ranked, notes


def _spread(most_urgent_first: list[int]) -> dict[int, Level]:
    count = len(most_urgent_first)
    return {
        number: "low" if place == count - 1 else LEVELS[2 - 3 * place // count]
        for place, number in enumerate(most_urgent_first)
    }
