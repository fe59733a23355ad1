"""Which alarm each row is about. It is settled once for all files, so that none can change it."""

import unicodedata
from dataclasses import dataclass
from functools import cached_property

import numba
import numpy as np
import pandas as pd

from analytics import journal
from analytics.alarm_log import Alarm
from analytics.arrays import Bools, Ints
from analytics.readers import limits
from analytics.readers.cells import Codes
from analytics.readers.rows import Rows, is_same
from analytics.wording import listed, quoted


def folded(name: str) -> str:
    """Control systems ignore case, and a return must find its activation."""
    return unicodedata.normalize("NFKC", name).casefold()


@dataclass(frozen=True, eq=False)
class Subjects:
    """What rows are about: alarms, and also whole tags and the parameters that were changed."""

    named: list[Alarm]
    """Each with its tag and identifier only."""

    def __len__(self) -> int:
        return len(self.named)

    @cached_property
    def tag_numbers(self) -> Codes:
        return _numbered([folded(own.tag) for own in self.named])

    @cached_property
    def is_whole_tag(self) -> Bools:
        return np.array([not own.identifier for own in self.named], np.bool_)

    @cached_property
    def by_tag(self) -> tuple[Ints, Ints]:
        """Where each tag's subjects begin among all, and all subjects in the order of the tags."""
        firsts = np.cumulative_sum(np.bincount(self.tag_numbers), include_initial=True)
        return firsts, np.argsort(self.tag_numbers, kind="stable")


def identify(
    rows: Rows, used: Ints, unique_tags: bool, file_name: str
) -> tuple[Codes, Subjects, list[str]]:
    """The subject of each of the `used` rows, which are oldest first, with notes.

    A name keeps its earliest spelling. A tag that raises alarms in several areas is several tags,
    named `area/tag`, unless the control system allows a tag only once.
    """
    tags, identifiers = rows.tag.values, rows.identifier.values
    width = np.int64(len(identifiers))
    pair = rows.tag.codes * width
    pair += rows.identifier.codes
    # Without the hint, pandas makes a hash table for a million, which no cache holds.
    codes, pairs = pd.factorize(pair.take(used), size_hint=len(tags))
    del pair
    limits.ALARMS.check(len(pairs), file_name)
    found = [Alarm(tags[own // width], identifiers[own % width]) for own in pairs.tolist()]
    numbers, subjects = _merged(found)
    subject, notes = numbers[codes], []
    came = rows.kind[used] == journal.ACTIVATION
    is_alarm = np.bincount(subject[came], minlength=len(subjects)) > 0
    if respelled := [
        f"{quoted(own.name)} as {quoted(subjects.named[number].name)}"
        for own, number in zip(found, numbers.tolist(), strict=True)
        if is_alarm[number] and own.name != subjects.named[number].name
    ]:
        notes.append(
            f"Names that differ only in case or spelling count as one: {listed(respelled, 3)}."
        )
    if unique_tags or is_same(rows.area.codes):
        return subject, subjects, notes
    subject, subjects, split = _split_by_area(rows, used, came, subject, subjects)
    if split:
        notes.append(
            "Tags that come in several areas have the area put before their name:"
            f" {listed([quoted(tag) for tag in split], 3)}."
        )
    return subject, subjects, notes


def _numbered(keys: list[str]) -> Codes:
    numbers: dict[str, int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys], np.int32)


def _merged(found: list[Alarm]) -> tuple[Codes, Subjects]:
    numbers = _numbered([folded(own.name) for own in found])
    firsts = np.unique(numbers, return_index=True)[1]
    return numbers, Subjects([found[first] for first in firsts.tolist()])


def _split_by_area(
    rows: Rows, used: Ints, came: Bools, subject: Codes, subjects: Subjects
) -> tuple[Codes, Subjects, list[str]]:
    names = ["", *rows.area.values]
    numbers = _numbered([folded(name) for name in names])  # no area is 0
    area, tag = numbers[1:][rows.area.codes[used]], subjects.tag_numbers[subject]
    placed = np.flatnonzero(came & (area > 0))
    firsts = placed[first_of_each(tag[placed], area[placed])]
    is_split = np.bincount(tag[firsts], minlength=len(subjects)) > 1
    if not is_split.any():
        return subject, subjects, []
    own = np.flatnonzero(is_split[tag])
    spelled: dict[int, str] = {}
    for code in pd.unique(rows.area.codes[used[own]]).tolist():
        spelled.setdefault(int(numbers[code + 1]), names[code + 1])
    area = _without_blanks(area[own], subject[own], rows.kind[used[own]], rows.time_ms[used[own]])
    codes, pairs = pd.factorize(subject[own] * np.int64(len(names)) + area)
    found, split = list(subjects.named), dict[str, None]()
    for number, in_area in (divmod(pair, len(names)) for pair in pairs.tolist()):
        bare = subjects.named[number]
        found.append(Alarm(f"{spelled[in_area]}/{bare.tag}", bare.identifier) if in_area else bare)
        split[bare.tag] = None
    subject[own] = codes + len(subjects)
    numbers, subjects = _merged(found)
    return numbers[subject], subjects, list(split)


def _without_blanks(area: Codes, subject: Codes, kind: journal.Kinds, time_ms: Ints) -> Codes:
    """A row with no area takes that of its copy, or else of the activation that it follows."""
    if area.all():
        return area
    rows = pd.DataFrame({"area": area, "subject": subject, "kind": kind, "time_ms": time_ms})
    rows = rows.sort_values("time_ms", kind="stable")
    known = rows["area"].where(rows["area"] > 0)
    known = known.fillna(
        known.groupby([rows[c] for c in ("subject", "kind", "time_ms")]).transform("first")
    )
    came = rows["kind"] == journal.ACTIVATION
    latest = known.fillna(0).where(came).groupby(rows["subject"]).ffill()
    return np.asarray(known.fillna(latest).fillna(0).sort_index(), np.int32)


def first_of_each(key: Codes, word: Codes) -> Ints:
    """The places at which each pair of a key and a word first comes."""
    if not len(key):
        return np.empty(0, np.int64)
    # This spares the hash table most rows.
    changes = changes_of(np.ascontiguousarray(key), np.ascontiguousarray(word))
    pairs = pd.Series(key[changes] * np.int64(word.max() + 1) + word[changes])
    firsts: Ints = changes[~pairs.duplicated().to_numpy()]
    return firsts


@numba.njit(cache=True, nogil=True)
def changes_of(key: Codes, word: Codes) -> Ints:
    """The places at which a key first comes, or with another word than last time."""
    last = np.full(key.max() + 1, -1, np.int32)
    differs = np.empty(len(key), np.bool_)
    for i in range(len(key)):
        differs[i], last[key[i]] = last[key[i]] != word[i], word[i]
    return np.flatnonzero(differs)
