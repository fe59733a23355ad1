"""Which names may mean the same alarm. Exports, lists and people spell one in many ways."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Sequence
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from analytics.alarm_log import Alarm
from analytics.rationalization.records import key_of

# Punctuation counts only between two digits: `P1_11` is not `P11_1`.
_BETWEEN_DIGITS = re.compile(r"(?<=\d)[\W_]+(?=\d)")
_PUNCTUATION = re.compile(r"(?:[^\w\0]|_)+")
_LIMIT = re.compile(
    r"(.+?)(?:[\W_]++|(?<=\d))(?:pv[\W_]*+)?"
    r"((?:(?:high|hi|h)[\W_]*+)+|(?:(?:low|lo|l)[\W_]*+)+)(?:alarm|alm|lim)?"
)
_LIMIT_STEP = re.compile(r"high|hi|h|low|lo|l")
_PREFIX_END = re.compile(r"[/\\:]")


class Fit(IntEnum):
    """How well two names agree. The best is the least."""

    EXACT = 0
    """But for case."""
    SAME = 1
    """But for spelling, or for an area or provider that only one of them has in front."""
    AKIN = 2
    """With another area in front, or with an identifier on one side only."""


class _Forms(NamedTuple):
    whole: str
    bare: frozenset[str]
    """Without what is known to be its area."""
    tails: frozenset[str]
    """Without any leading parts: areas, providers, or the folders of a tag's path."""
    tag: frozenset[str]
    """The whole and the bare forms, without the identifier."""


class Spellings:
    """Names, each with its area, to be found again under other spellings."""

    def __init__(self, named: Iterable[tuple[str, str]]) -> None:
        self._whole: dict[str, list[str]] = defaultdict(list)
        self._bare: dict[str, list[str]] = defaultdict(list)
        self._tails: dict[str, list[str]] = defaultdict(list)
        self._tags: dict[str, list[str]] = defaultdict(list)
        for name, area in named:
            forms = _forms(name, area)
            self._whole[forms.whole].append(name)
            indexes = (self._bare, self._tails, self._tags)
            for index, own in zip(indexes, forms[1:], strict=True):
                for form in own:
                    index[form].append(name)

    def matches(self, name: str, area: str = "") -> dict[str, Fit]:
        """The names that may mean this alarm, the best fit first."""
        forms = _forms(name, area)
        searches = (
            (Fit.SAME, self._whole, {forms.whole, *forms.tails}),
            (Fit.SAME, self._tails, {forms.whole}),
            (Fit.AKIN, self._tails, forms.bare),
            (Fit.AKIN, self._bare, forms.tails),
            (Fit.AKIN, self._tags, {forms.whole, *forms.bare}),
            (Fit.AKIN, self._whole, forms.tag),
            (Fit.AKIN, self._bare, forms.tag),
        )
        found: dict[str, Fit] = {}
        for fit, index, wanted in searches:
            for other in (other for form in wanted for other in index.get(form, ())):
                found.setdefault(other, Fit.EXACT if key_of(other) == key_of(name) else fit)
        return dict(sorted(found.items(), key=lambda match: (match[1], match[0])))


def nearest_alarm(name: str, alarms: Sequence[Alarm]) -> int | None:
    """The place of the first of the alarms that best fit a record's name. A twin does not fit."""
    spellings = Spellings([(name, "")])
    fits = [spellings.matches(alarm.name).get(name, Fit.AKIN) for alarm in alarms]
    best = min(fits, default=Fit.AKIN)
    return None if best == Fit.AKIN else fits.index(best)


@lru_cache(maxsize=2**17)
def _forms(name: str, area: str) -> _Forms:
    name, area = key_of(name), _loose(key_of(area))
    ends = [end.end() for end in _PREFIX_END.finditer(name)]
    known = [end for end in ends if _loose(name[:end]) == area]
    bare = [name[end:] for end in known]
    tags = (own.rpartition(".")[0] for own in (name, *bare))
    return _Forms(
        _spelled(name),
        frozenset(filter(None, map(_spelled, bare))),
        frozenset(filter(None, (_spelled(name[end:]) for end in ends))),
        frozenset(filter(None, map(_spelled, tags))),
    )


def _spelled(name: str) -> str:
    """`PVHI`, `PVHIGH` and `H` are one condition, and `PVHIHI` is another."""
    if limit := _LIMIT.fullmatch(name):
        steps = "".join(step[0] for step in _LIMIT_STEP.findall(limit[2]))
        return f"{_loose(limit[1])}.{steps}"
    return _loose(name) or name


def _loose(text: str) -> str:
    composed = unicodedata.normalize("NFKC", text)
    return _PUNCTUATION.sub("", _BETWEEN_DIGITS.sub("\0", composed))
