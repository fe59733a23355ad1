"""Finds the problems of a log. Each alarm that came or stood is in exactly one."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from math import inf

import numpy as np

from analytics.alarm_log import AlarmLog
from analytics.alarms.criteria import Criteria
from analytics.causes import evidence
from analytics.causes.conditions import is_fault_condition, is_system_condition, loop_of
from analytics.causes.cycles import batches_among, cycles_among, leader_of
from analytics.causes.duplicates import groups_of_duplicates, lags_of_duplicates
from analytics.causes.grouping import MOST_ALARMS, joined_by_hours
from analytics.causes.journal_facts import JournalFacts
from analytics.causes.problem import Cause, Course, Problem
from analytics.causes.shutdowns import find_shutdowns
from analytics.causes.signs import LONGEST_LOOP_S, Signs, cause_of, signs_of_alarms
from analytics.causes.state_search import find_states
from analytics.clock import DAY_MS

_STOPPED_MS, _LATER = 7 * DAY_MS, 0.3
_LEAST_EXPLAINED = 0.3


def find_problems(
    log: AlarmLog, facts: JournalFacts | None = None, criteria: Criteria | None = None
) -> list[Problem]:
    """Group the log's alarms by their cause, the largest problem first.

    Each step takes the alarms that it explains, and leaves the rest to the next.
    """
    facts = facts or JournalFacts()
    search = _Search(log, facts, signs_of_alarms(log, facts, criteria or Criteria()))
    problems = [
        *search.system_faults(),
        *search.duplicates(of_one_loop=True),
        *search.states(),
        *search.duplicates(of_one_loop=False),
        *search.shutdowns(),
        *search.others(),
    ]
    stood_ms = {log.alarms[number].name: own.stale_ms for number, own in search.signs.items()}
    return sorted(problems, key=lambda p: (-p.activations, -stood_ms[p.alarms[0]], p.alarms))


class _Search:
    def __init__(self, log: AlarmLog, facts: JournalFacts, signs: dict[int, Signs]) -> None:
        self.log, self.facts, self.signs = log, facts, signs
        self.left = dict.fromkeys(signs)
        self._lags_ms = lags_of_duplicates(log, list(signs))

    def system_faults(self) -> Iterator[Problem]:
        alarms = self.log.alarms
        numbers = [number for number in self.left if is_system_condition(alarms[number])]
        units = _grouped((alarms[number].identifier, number) for number in numbers)
        for group in joined_by_hours(self.log, units, inf):
            yield self._take("system_fault", group, evidence.of_system(self.log, group))

    def duplicates(self, of_one_loop: bool) -> Iterator[Problem]:
        """Points of different loops also come together in one state, or in one cycle."""

        def fits(one: int, other: int) -> bool:
            if of_one_loop:
                return loop_of(self.log.alarms[one].tag) == loop_of(self.log.alarms[other].tag)
            return not any(
                0 < self.signs[n].rhythm.period_s <= LONGEST_LOOP_S for n in (one, other)
            )

        pairs = {
            p: lag for p, lag in self._lags_ms.items() if {*p} <= self.left.keys() and fits(*p)
        }
        for group in groups_of_duplicates(self.log, pairs):
            group = group[:MOST_ALARMS]
            found = self._take("duplicate", group, evidence.of_duplicates(self.log, group))
            yield replace(found, leader=self.log.alarms[group[0]].name)

    def states(self) -> Iterator[Problem]:
        fits = find_states(self.log, self.facts.states, list(self.left))
        for group in _grouped((fit.state.name, number) for number, fit in fits.items()):
            words = evidence.of_state(self.log, {number: fits[number] for number in group})
            yield replace(self._take("state", group, words), state=fits[group[0]].state)

    def shutdowns(self) -> Iterator[Problem]:
        """An alarm that is busy at other times too has another problem."""
        found = find_shutdowns(self.log, self.facts.states)
        times_in = Counter(number for shutdown in found for number in shutdown.alarms)
        for shutdown in found:
            group = [
                number
                for number in shutdown.alarms
                if number in self.left and self.log.counts[number] <= 5 * times_in[number]
            ]
            if len(group) >= 3:
                words = evidence.of_shutdown(self.log, shutdown)
                problem = replace(self._take("state", group, words), state=shutdown.state)
                yield problem if problem.course == "stopped" else replace(problem, course="steady")

    def others(self) -> Iterator[Problem]:
        """The alarms of one instrument stay together, apart from those of its own faults."""
        log, alarms = self.log, self.log.alarms
        causes: dict[int, Cause] = {
            n: "instrument_fault" if is_fault_condition(alarms[n]) else cause_of(self.signs[n], log)
            for n in self.left
        }
        units: dict[Cause, list[list[int]]] = defaultdict(list)
        for unit in _grouped(((alarms[n].tag, causes[n] == "instrument_fault"), n) for n in causes):
            for first in range(0, len(unit), MOST_ALARMS):
                part = unit[first : first + MOST_ALARMS]
                units[self._main_cause(part, causes)].append(part)
        cycling = units.pop("cycling", [])
        may_follow = [u for cause, own in units.items() if cause != "instrument_fault" for u in own]
        for group in cycles_among(log, self.signs, cycling, may_follow):
            main = self._busiest(group, causes, "cycling")
            leader = leader_of(log, self.signs, group, main)
            words = evidence.of_cycle(log, self.signs, group, main, leader)
            yield replace(
                self._take("cycling", group, words),
                period_s=self.signs[main].rhythm.period_s,
                leader=alarms[leader].name,
            )
        routine = (*units.get("limit_in_normal_range", ()), *units.get("unexplained", ()))
        for group in batches_among(log, self.signs, [u for u in routine if u[0] in self.left]):
            words = evidence.of_batch(log, self.signs, group)
            found = self._take("limit_in_normal_range", group, words)
            yield replace(found, period_s=self.signs[group[0]].rhythm.period_s)
        for cause, own in units.items():
            own = [unit for unit in own if unit[0] in self.left]
            for group in own if cause == "standing" else joined_by_hours(log, own):
                main = self._busiest(group, causes, cause)
                words = evidence.of_alarm(cause, log, self.facts, self.signs, main, group)
                period_s = self.signs[main].rhythm.period_s * (cause == "limit_in_normal_range")
                yield replace(self._take(cause, group, words), period_s=period_s or None)

    def _main_cause(self, unit: list[int], causes: dict[int, Cause]) -> Cause:
        load: Counter[Cause] = Counter()
        for number in unit:
            load[causes[number]] += max(int(self.log.counts[number]), 1)
        total, _ = load.total(), load.pop("unexplained", 0)
        return (
            load.most_common(1)[0][0] if load.total() >= _LEAST_EXPLAINED * total else "unexplained"
        )

    def _busiest(self, group: list[int], causes: dict[int, Cause], cause: Cause) -> int:
        return max((n for n in group if causes[n] == cause), key=self.log.counts.__getitem__)

    def _take(self, cause: Cause, group: Sequence[int], words: str) -> Problem:
        log = self.log
        for number in group:
            del self.left[number]
        ranked = sorted(group, key=lambda n: (-log.counts[n], log.alarms[n].name))
        names = tuple(log.alarms[number].name for number in ranked)
        return Problem(cause, names, int(log.counts[ranked].sum()), words, *_course(log, ranked))


def _grouped(keyed: Iterable[tuple[object, int]]) -> list[list[int]]:
    groups: dict[object, list[int]] = defaultdict(list)
    for key, number in keyed:
        groups[key].append(number)
    return list(groups.values())


def _course(log: AlarmLog, numbers: Sequence[int]) -> tuple[Course, int]:
    """The last 30 % of the time against the rest, and when it last came or stood."""
    came_ms = log.activations.time_ms[log.activations.rows_of_each(numbers)]
    ends_ms = [own.end_ms[own.rows_of_each(numbers)] for own in (log.occurrences, log.carried_over)]
    last_ms = min(int(np.concatenate([came_ms, *ends_ms]).max()), log.last_ms)
    days = len(np.unique(came_ms // DAY_MS))
    # One that comes every few weeks has not stopped after one.
    usual_ms = (last_ms - int(came_ms.min(initial=last_ms))) / max(days - 1, 1)
    if log.covered_ms(last_ms) >= max(_STOPPED_MS, 2 * usual_ms * (days > 1)):
        return "stopped", last_ms
    if len(came_ms) >= 100:  # a trickle may outlast the problem
        first_ms, most_ms = np.percentile(came_ms, [5, 93]).astype(np.int64).tolist()
        since_ms = log.covered_ms(most_ms)
        if since_ms >= max(_STOPPED_MS, 0.8 * log.covered_ms(first_ms, most_ms)):
            return "stopped", most_ms
    split_ms = log.last_ms - int(_LATER * (log.last_ms - log.first_ms))
    later = int(np.count_nonzero(came_ms >= split_ms))
    share = log.covered_ms(split_ms) / max(log.covered_ms(), 1)
    if len(came_ms) < 20 or not 0 < share < 1:
        return "steady", last_ms
    if later == len(came_ms):
        return "new", last_ms
    ratio = later / share / ((len(came_ms) - later) / (1 - share))
    return "growing" if ratio >= 2 else "fading" if ratio <= 0.5 else "steady", last_ms
