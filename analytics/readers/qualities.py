"""Which values a column of qualities calls good."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from analytics.readers.columns import Columns
from analytics.readers.table import Table
from analytics.readers.vocabulary import GOOD_QUALITY_WORDS, plain, plain_column
from analytics.wording import quoted

_OPC_GOOD, _SIEMENS_GOOD = 192, 128
_UA_NOT_GOOD = 0xC000_0000  # the bits for bad and for uncertain
_LARGEST_CLASSIC = 0xFFFF


@dataclass(frozen=True)
class QualityRule:
    is_good: Callable[[str], bool]
    words: str
    """What a good cell holds."""


def quality_rules(tables: Sequence[Table], columns: Sequence[Columns]) -> list[QualityRule | None]:
    """Files follow one rule, since a day of nothing but 0 does not tell whether that is good."""
    names = [found.get("quality") for found in columns]
    counts: dict[object, Counter[str]] = {}
    keys = [(name, tuple(found)) for name, found in zip(names, columns, strict=True)]
    for table, name, key in zip(tables, names, keys, strict=True):
        if name:
            counts.setdefault(key, Counter()).update(table.words(name).counts())
    return [
        _rule(name, counts[key], table.options.good_quality) if name else None
        for table, name, key in zip(tables, names, keys, strict=True)
    ]


def _code(word: str) -> int | None:
    if re.fullmatch(r"(0x|16#)[0-9a-f]{1,8}", word, re.IGNORECASE):
        return int(word[3:] if "#" in word else word, 16)
    found = re.fullmatch(r"(-?[0-9]{1,10})([.,]0*)?", word)
    return int(found[1]) if found else None


def _rule(column: str, counts: Mapping[str, int], given: str | None) -> QualityRule:
    if given:
        return QualityRule(lambda word: word.casefold() == given.casefold(), quoted(given))
    codes = {word: code for word in counts if (code := _code(word)) is not None}

    def is_called_good(word: str) -> bool:
        return plain(word).startswith(GOOD_QUALITY_WORDS)

    def by_code(is_good: Callable[[int], bool], words: str) -> QualityRule:
        return QualityRule(lambda w: is_good(codes[w]) if w in codes else is_called_good(w), words)

    if not codes:
        return QualityRule(lambda word: not word or is_called_good(word), "“Good”, “OK” or nothing")
    # Systems disagree on which code is good, but most values are.
    usual = codes[max(codes, key=counts.__getitem__)]
    found = set(codes.values())
    if max(map(abs, found)) > _LARGEST_CLASSIC and usual & 0xFF != _OPC_GOOD:
        return by_code(lambda code: not code & _UA_NOT_GOOD, "0 or another good code of OPC UA")
    if _SIEMENS_GOOD in found:
        return by_code(lambda code: bool(code & _SIEMENS_GOOD), "128 or more, as Siemens writes")
    if max(found) >= _OPC_GOOD:
        return by_code(lambda code: code & _OPC_GOOD == _OPC_GOOD, "192 (OPC's good)")
    is_validity = plain_column(column) in ("validity", "valid")
    wanted = 1 if is_validity else usual if usual in (1, 100) else 0
    return by_code(lambda code: code == wanted, str(wanted))
