"""Find floods by their alarm rate, or take them from the file's episode column."""

from dataclasses import replace

import numpy as np

from analytics.alarm_log import AlarmLog
from analytics.alarms.chatter import Runs, merge_chatter, rows_by
from analytics.arrays import Bools, Ints
from analytics.clock import DAY_MS, SECOND_MS, to_ms
from analytics.floods.episodes import episodes_as_floods
from analytics.floods.flood import Flood, FloodSet, flood_of
from analytics.floods.settings import DetectionSettings
from analytics.wording import counted, duration, percent

_ROUTINE_SHARE = 0.2
"""An alarm is routine if less than this share of its activations lie in floods."""


def find_floods(log: AlarmLog, settings: DetectionSettings | None = None) -> FloodSet:
    """The log's floods, by the ISA-18.2 rule on a sliding window, after merging chattering.

    A flood runs from the first alarm of the window that went over the limit to the last alarm
    before the count fell under the lower limit.
    """
    settings = settings or DetectionSettings()
    from_file = settings.use_file_episodes and bool(log.file_episodes)
    runs = merge_chatter(log, to_ms(settings.merge_s), by_episode=from_file)
    floods, notes = episodes_as_floods(log, runs) if from_file else _detected(log, runs, settings)
    if merged := len(log.activations) - len(runs.alarm):
        notes.append(
            f"Merged as chattering: {counted(merged, 'activation')} that came within"
            f" {duration(settings.merge_s)} of the same alarm's last."
        )
    return FloodSet(
        tuple(floods),
        log.alarms,
        log.has_returns,
        log.resolution_ms,
        log.clock,
        settings,
        from_file,
        tuple(notes),
    )


def _window_counts(times_ms: Ints, window_ms: int) -> Ints:
    first = np.searchsorted(times_ms, times_ms - window_ms, side="right")
    return np.arange(1, len(times_ms) + 1) - first


def _flood_rows(times_ms: Ints, settings: DetectionSettings) -> list[slice]:
    window_ms = to_ms(settings.window_s)
    counts = _window_counts(times_ms, window_ms)
    over = np.flatnonzero(counts > settings.start_above)
    # The count is at its lowest just before the next alarm comes.
    lowest = np.arange(len(times_ms)) - np.searchsorted(times_ms, times_ms - window_ms)
    stops = np.append(np.flatnonzero(lowest < settings.end_below), len(times_ms))
    ends, first_over = np.unique(stops[np.searchsorted(stops, over, "right")], return_index=True)
    starts = over[first_over] - counts[over[first_over]] + 1
    starts[1:] = np.maximum(starts[1:], ends[:-1])
    return [slice(first, stop) for first, stop in zip(starts, ends, strict=True)]


def _lead_in(times_ms: Ints, routine: Bools, settings: DetectionSettings) -> int:
    """How many routine alarms open the flood and are followed by a pause longer than its pace."""
    spare = min(len(times_ms) - settings.start_above - 1, int(np.argmin(routine)))
    pace_ms = to_ms(settings.window_s) / settings.start_above
    pauses = np.flatnonzero(np.diff(times_ms[: max(spare, 0) + 1]) > pace_ms)
    return int(pauses[-1]) + 1 if len(pauses) else 0


def _detected(
    log: AlarmLog, runs: Runs, settings: DetectionSettings
) -> tuple[list[Flood], list[str]]:
    names, area_of = np.unique(
        np.array([alarm.area if settings.by_area else "" for alarm in log.alarms], dtype=np.str_),
        return_inverse=True,
    )
    window_ms, raw = to_ms(settings.window_s), log.activations
    areas = rows_by(area_of[runs.alarm], len(names), runs.time_ms, runs.file_row)
    found = [rows[own] for rows in areas for own in _flood_rows(runs.time_ms[rows], settings)]
    in_floods = runs.alarm[np.concatenate([np.arange(0), *found])]
    flooded, total = (np.bincount(a, minlength=len(log.alarms)) for a in (in_floods, runs.alarm))
    routine = (flooded < _ROUTINE_SHARE * total) & settings.trim_routine
    raw_area = area_of[raw.alarm]
    raw_ms = [raw.time_ms[own] for own in rows_by(raw_area, len(names), raw.time_ms, raw.file_row)]

    floods = []
    for rows in found:
        rows = rows[_lead_in(runs.time_ms[rows], routine[runs.alarm[rows]], settings) :]
        start_ms, end_ms = runs.time_ms[rows[[0, -1]]].tolist()
        first, stop = np.searchsorted(raw_ms[area_of[runs.alarm[rows[0]]]], [start_ms, end_ms + 1])
        # The last alarms too need a while to show whether they stand.
        floods.append(flood_of(log, runs, rows, end_ms, end_ms + window_ms, int(stop - first)))
    floods.sort(key=lambda flood: (flood.start_ms, flood.area))
    floods = [replace(flood, id=str(place)) for place, flood in enumerate(floods, 1)]
    notes = _advice(floods, [_window_counts(runs.time_ms[r], window_ms) for r in areas], settings)
    if trimmed := len(in_floods) - sum(len(flood.sequence) for flood in floods):
        notes.append(
            f"Not taken as a flood's start: {counted(trimmed, 'activation')} of alarms that mostly"
            " come with no flood, each before a pause."
        )
    return floods, notes


def _advice(floods: list[Flood], counts: list[Ints], settings: DetectionSettings) -> list[str]:
    busiest = max(counts, key=lambda own: own.max(initial=0), default=np.zeros(0, dtype=np.int64))
    window = duration(settings.window_s)
    if not floods:
        by_area = ", or count all areas together" if len(counts) > 1 else ""
        return [
            f"No flood: with chattering merged, the busiest {window} had"
            f" {counted(int(busiest.max(initial=0)), 'alarm')}, and a flood needs more than"
            f" {settings.start_above}. Try a lower limit or a longer period{by_area}."
        ]
    notes = []
    if len(floods) == 1:
        notes.append("There is one flood, so none to compare it with. Try a longer period.")
    if repeating := sum(flood.different_alarms <= settings.start_above for flood in floods):
        notes.append(
            f"Over the limit only because a few alarms repeat: {counted(repeating, 'flood')}."
            " Look for those alarms among the bad actors."
        )
    if endless := [flood for flood in floods if flood.end_ms - flood.start_ms > DAY_MS]:
        share = sum(len(flood.sequence) for flood in endless) / sum(map(len, counts))
        end_below = max(int(np.median(busiest)), 2 * settings.end_below)
        start_above = max(int(np.quantile(busiest, 0.75)), end_below + 1)
        longest_s = max(flood.end_ms - flood.start_ms for flood in endless) / SECOND_MS
        notes.append(
            f"Floods of more than a day (the longest lasts {duration(longest_s)}) hold"
            f" {percent(share)} of the alarms. That is a standing overload and not one upset. To"
            f" find its peaks, start floods above {start_above:,} alarms in {window} and end them"
            f" below {end_below:,}."
        )
    return notes
