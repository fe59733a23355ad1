"""How far the review has come, and what it does to the priorities."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from analytics.arrays import Bools
from analytics.rationalization.catalogue import DIFFERS, NO_ALARM, Catalogue
from analytics.rationalization.fields import PRIORITIES
from analytics.rationalization.matrix import PriorityMatrix
from analytics.rationalization.records import APPROVED, REMOVED, AlarmRecord
from analytics.wording import counted, percent

UNRANKED = "No priority"


def headline(catalogue: Catalogue, inside: Bools) -> str:
    def count(column: str, test: str, value: str) -> int:
        return int((catalogue.column(column).where(test, value) & inside).sum())

    total = int(inside.sum())
    done = count("status", "equals", APPROVED) + count("status", "equals", REMOVED)
    text = f"Reviewed: {done:,} of {counted(total, 'alarm')} ({percent(done / max(total, 1))})."
    if differing := count("flags", "endsWith", DIFFERS):
        text += f" The matrix gives another priority for {differing:,}."
    if idle := count("flags", "startsWith", NO_ALARM):
        text += f" Not an alarm, for want of an operator action: {idle:,}."
    return text


@dataclass(frozen=True)
class AreaProgress:
    area: str
    statuses: Counter[str]

    @property
    def share_done(self) -> float:
        return (self.statuses[APPROVED] + self.statuses[REMOVED]) / self.statuses.total()


def progress_by_area(records: Iterable[AlarmRecord]) -> list[AreaProgress]:
    areas: dict[str, Counter[str]] = defaultdict(Counter)
    for record in records:
        areas[record.area][record.status] += 1
    return [AreaProgress(area, areas[area]) for area in sorted(areas, key=lambda a: (not a, a))]


def distribution(
    records: Iterable[AlarmRecord], matrix: PriorityMatrix
) -> dict[str, tuple[int, int]]:
    """Records of each priority as configured, and as they would be after the review.

    One with no derived priority keeps its own. One that is removed or no alarm has none.
    """
    before: Counter[str] = Counter()
    after: Counter[str] = Counter()
    for record in records:
        configured = (record.level or UNRANKED).capitalize()
        before[configured] += 1
        gone = record.status == REMOVED or record.is_no_alarm
        after[NO_ALARM if gone else matrix.derived(record) or configured] += 1
    return {word: (before[word], after[word]) for word in (*PRIORITIES, UNRANKED, NO_ALARM)}
