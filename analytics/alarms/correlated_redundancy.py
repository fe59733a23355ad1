"""Of two alarms that tell the same, which one could go."""

from analytics.alarm_log import LEVELS, Alarm, AlarmLog
from analytics.alarms.correlated_pairs import CorrelatedPair, Redundancy
from analytics.alarms.protection import protection
from analytics.alarms.sides import rung_of
from analytics.safety_words import named_like_safety


def may_give_way(alarm: Alarm, kept: Alarm) -> bool:
    """Whether one alarm could go in favour of another that comes with it.

    An operator watches one area, and goes by priority. An early warning stays, whether its own
    instrument or another point of its loop has the later alarm.
    """
    is_earlier_warning = 0 < abs(rung_of(alarm.identifier)) < abs(rung_of(kept.identifier))
    if is_earlier_warning or (alarm.tag == kept.tag and named_like_safety(kept.identifier)):
        return False
    if alarm.tag == kept.tag and (rung_of(alarm.identifier) or rung_of(kept.identifier)):
        return False
    ranks = [LEVELS.index(own.level) if own.level else -1 for own in (alarm, kept)]
    return protection(alarm) is None and alarm.area == kept.area and ranks[0] <= ranks[1]


def find_redundancies(log: AlarmLog, pairs: tuple[CorrelatedPair, ...]) -> tuple[Redundancy, ...]:
    offered: dict[str, Redundancy] = {}
    relied_on: set[str] = set()
    # The longest lags first, so that of a group it is the earliest alarm that stays.
    for pair in sorted((pair for pair in pairs if pair.redundant), key=lambda pair: -pair.lag_s):
        if pair.leader in offered or pair.follower in offered:
            continue
        for name, kept, events, later_s in (
            (pair.follower, pair.leader, pair.follower_events, 0.0),
            (pair.leader, pair.follower, pair.leader_events, pair.lag_s),
        ):
            number = log.numbers[name]
            if name not in relied_on and may_give_way(
                log.alarms[number], log.alarms[log.numbers[kept]]
            ):
                gain, alone = len(log.occurrences.of(number)), events - pair.together
                offered[name] = Redundancy(name, kept, gain, alone, later_s, pair)
                relied_on.add(kept)
                break
    return tuple(sorted(offered.values(), key=lambda own: -own.occurrences))
