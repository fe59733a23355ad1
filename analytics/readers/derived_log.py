"""From an import's rows to its journal, and from that to the log of what was annunciated."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from analytics import journal
from analytics.alarm_log import (
    AlarmLog,
    resolution_of,
)
from analytics.arrays import Ints
from analytics.clock import NO_TIME
from analytics.errors import InputError
from analytics.journal import Kinds
from analytics.readers import oddities, pairing
from analytics.readers.annunciation import why_not_annunciated
from analytics.readers.cells import Words
from analytics.readers.copies import COPY, find_copies
from analytics.readers.events import Events, events_of
from analytics.readers.identity import Subjects, identify
from analytics.readers.import_rows import ImportRows
from analytics.readers.layouts import layout_of
from analytics.readers.log_parts import alarms_of, level_changes_of, occurrences_of, repeats_of
from analytics.readers.occurrence_rows import pair_by_id, pair_rows
from analytics.readers.precision import align_stamps
from analytics.readers.priorities import Priority, rank_priorities
from analytics.readers.read_journal import ReadJournal
from analytics.readers.reading import Account, NotAnnunciated
from analytics.readers.repeated_hours import RunningClock, on_running_clock
from analytics.readers.row_times import RowTimes, clock_of
from analytics.readers.rows import ONLY_LOGGED, SNAPSHOT, is_same, picked, same
from analytics.readers.silences import find_gaps
from analytics.readers.status_logs import end_at_next_rows
from analytics.wording import counted

Gaps = tuple[tuple[int, int], ...]
_NO_CHANGE = RunningClock(np.empty(0, np.int64))
_MOST_LOGGED_ALARMS = 200


@dataclass(frozen=True)
class DerivedLog:
    log: AlarmLog
    journal: ReadJournal
    counts: dict[str, int]
    not_annunciated: NotAnnunciated


def derive_log(
    gathered: ImportRows, times: list[RowTimes], account: Account, file_name: str
) -> DerivedLog:
    """Settle identities, copies, what was annunciated, and which return ends what."""
    rows, used = gathered.rows, gathered.used
    if not np.any(rows.kind[used] == journal.ACTIVATION):
        raise _no_alarms(file_name, account, 0)
    if is_same(rows.end_ms) and (note := end_at_next_rows(rows, used)):
        account.note(note)
    has_ends = not is_same(rows.end_ms) or "end" in gathered.columns[0]
    ranked = _rank(gathered, account)
    events, subjects, episodes = _written_events(gathered, account, file_name)
    first_ms, last_ms, gaps = _span(gathered, times, events)
    events, clock = _on_one_clock(events, gathered, times[0], has_ends)
    events = _without_copies(events.by_time(), gathered, has_ends, account)

    gap_ms = clock.ahead(np.array(gaps, np.int64).reshape(-1, 2))
    hidden = why_not_annunciated(events, subjects, gap_ms[:, 0].copy())
    has_returns = bool(np.any(events.kind == journal.RETURN))
    end_ms = events.end_ms
    if has_ends:
        paired, end_ms = pair_rows(events, hidden)
    elif gathered.ids is not None:
        paired = pair_by_id(events, hidden, gathered.ids[events.row])
    else:
        paired = pairing.pair_events(events, hidden, subjects, gap_ms[:, 1].copy())
    gathered.put_aside(events.row[paired.fate == pairing.COPY], COPY, account)
    kept = _journal(events, paired.fate, hidden, end_ms, clock, subjects, gathered, ranked)
    not_annunciated = _not_annunciated(kept)
    if not len(paired.starts):
        raise _no_alarms(file_name, account, not_annunciated.total)

    shown = np.flatnonzero((paired.fate == pairing.STARTS) | (paired.fate == pairing.REPEATS))
    alarms, places = alarms_of(gathered, subjects, events, shown, ranked, account)
    until_ms = int(max(clock.ahead(np.array(last_ms)), events.time_ms[-1]))
    runs, repeats = (
        occurrences_of(events, paired, places, gap_ms, until_ms),
        repeats_of(events, paired, places),
    )
    if clock is not _NO_CHANGE:
        runs, repeats = clock.occurrences(runs), clock.activations(repeats)
    log = AlarmLog(
        alarms,
        runs,
        first_ms=first_ms,
        last_ms=max(last_ms, int(runs.end_ms.max())),
        repeats=repeats,
        has_returns=has_returns or bool(runs.returned.any()),
        resolution_ms=resolution_of(np.concatenate([runs.start_ms, runs.end_ms[runs.returned]])),
        clock=clock_of(times),
        file_episodes=episodes,
        gaps=gaps,
        level_changes=level_changes_of(gathered, events, shown, places, ranked, clock),
    )
    account.note(*oddities.notes_on_log(log, events, paired.fate))
    returns = np.count_nonzero(paired.fate == pairing.ENDS)
    returns += np.count_nonzero(picked(end_ms, shown) != NO_TIME)
    counts = {"activations": len(shown), "returns": int(returns), "alarms": len(alarms)}
    return DerivedLog(log, kept, counts, not_annunciated)


def _no_alarms(file_name: str, account: Account, only_logged: int) -> InputError:
    causes = "".join(f" {group}" for group in account.set_aside[:3])
    if only_logged:
        causes = (
            f" {counted(only_logged, 'activation')} had a priority that is only logged, or came"
            f" while shelved or suppressed.{causes}"
        )
    return InputError(f"{file_name} has no row in which an alarm comes.{causes}")


def _rank(gathered: ImportRows, account: Account) -> dict[str, Priority]:
    """Rank the priorities of the alarms' rows, and mark the rows of those that are only logged."""
    rows, table = gathered.rows, gathered.batches[0].table
    words, layout = rows.priority, layout_of(table)
    scale = layout.scale if layout else None
    if is_same(words.codes) and not words.values[0]:
        return {"": Priority()}
    used = gathered.used
    counts = words[used[rows.kind[used] == journal.ACTIVATION]].counts()
    ranked, notes = rank_priorities([w for w in counts if counts[w]], table.options, scale)
    account.note(*notes)
    ranked = rank_priorities(words.values, table.options, scale)[0] | ranked
    rows.mark(ONLY_LOGGED, words.where(lambda word: not ranked[word].is_annunciated))
    return ranked


def _written_events(
    gathered: ImportRows, account: Account, file_name: str
) -> tuple[Events, Subjects, tuple[str, ...]]:
    layouts = [layout_of(batch.table) for batch in gathered.batches]
    unique_tags = all(layout and layout.unique_tags for layout in layouts)
    subject, subjects, notes = identify(gathered.rows, gathered.used, unique_tags, file_name)
    account.note(*notes)
    events, episodes = events_of(gathered.rows, gathered.used, subject, gathered.file_firsts)
    if aligned := align_stamps(events, gathered.file_firsts):
        account.note(
            f"{counted(aligned, 'row')} also came in a file with finer times, and those were used."
        )
    return events, subjects, episodes


def _span(gathered: ImportRows, times: list[RowTimes], events: Events) -> tuple[int, int, Gaps]:
    """The log's first and last moment and its gaps. Any row shows that it was running."""
    logged = [own.time_ms[own.oldest_first] for own in times if len(own.oldest_first)]
    ends = [events.end_ms] if events.end_ms.max() != NO_TIME else []
    first_ms = int(min(events.time_ms.min(), *(own.min() for own in logged)))
    last_ms = int(max(events.time_ms.max(), *(own.max() for own in (*logged, *ends))))
    if gathered.batches[0].table.options.silences == "quiet":
        return first_ms, last_ms, ()
    gaps = find_gaps(logged, ends)
    return first_ms, last_ms, tuple(gap for gap in gaps if first_ms < gap[0] and gap[1] <= last_ms)


def _on_one_clock(
    events: Events, gathered: ImportRows, times: RowTimes, has_ends: bool
) -> tuple[Events, RunningClock]:
    """With stamps that run on through a repeated hour, where the files name no time zone."""
    if has_ends or gathered.ids is not None or times.offset_ms is not None or times.stamps.is_utc:
        return events, _NO_CHANGE
    sizes = np.diff(gathered.file_firsts)
    files = np.repeat(np.arange(len(sizes)), sizes) if sizes[1:].size else same(0, len(events))
    running = on_running_clock(events.time_ms, files)
    if running is None:
        return events, _NO_CHANGE
    clock, ahead_ms = running
    known = events.ack_ms != NO_TIME
    ack_ms = np.where(known, events.ack_ms + (ahead_ms - events.time_ms), NO_TIME)
    return replace(events, time_ms=ahead_ms, ack_ms=ack_ms), clock


def _without_copies(
    events: Events, gathered: ImportRows, has_ends: bool, account: Account
) -> Events:
    copies = find_copies(events, gathered.rows, gathered.ids)
    if has_ends:  # rows that begin together may end apart, which their pairing looks at
        copies &= events.kind != journal.ACTIVATION
    if not copies.any():
        return events
    gathered.put_aside(events.row[copies], COPY, account)
    return events[~copies]


def _journal(
    events: Events,
    fate: Kinds,
    hidden: Kinds,
    end_ms: Ints,
    clock: RunningClock,
    subjects: Subjects,
    gathered: ImportRows,
    ranked: dict[str, Priority],
) -> ReadJournal:
    """A snapshot is an activation or a return only where it changes the alarm's state."""
    rows, kind = gathered.rows, events.kind.copy()
    kind[fate == pairing.UNCHANGED] = journal.OTHER
    kind[fate == pairing.ACKNOWLEDGES] = journal.ACKNOWLEDGEMENT
    ack_ms = events.ack_ms
    if not is_same(ack_ms):
        is_apart = (events.marks & SNAPSHOT == 0) & (ack_ms >= events.time_ms)
        ack_ms = np.where(is_apart, clock.wall(ack_ms), NO_TIME)
    time_ms = events.time_ms if clock is _NO_CHANGE else clock.wall(events.time_ms)
    columns: list[Any] = [time_ms, kind, hidden, events.subject, events.row, end_ms, ack_ms]
    is_event = fate < pairing.CLOSES
    if "tag" not in gathered.columns[0]:  # a matrix's first row says of each alarm that it is off
        is_event &= fate != pairing.UNCHANGED
    if not is_event.all():
        columns = [picked(column, np.flatnonzero(is_event)) for column in columns]
    texts = {n: getattr(rows, n) for n in ("area", "value", "unit", "description", "user", "state")}
    names = [ranked[word].name for word in rows.priority.values]
    time_ms, kind, hidden, subject, row, end_ms, ack_ms = columns
    texts["priority"] = Words(rows.priority.codes, names)
    return ReadJournal(time_ms, kind, hidden, subject, row, end_ms, ack_ms, subjects, texts)


def _not_annunciated(kept: ReadJournal) -> NotAnnunciated:
    places = np.flatnonzero((kept.hidden != journal.SHOWN) & (kept.kind == journal.ACTIVATION))
    reasons = journal.NOT_ANNUNCIATED
    counts = np.bincount(
        kept.subject[places] * np.int64(len(reasons)) + kept.hidden[places],
        minlength=len(kept.subjects) * len(reasons),
    ).reshape(-1, len(reasons))
    alarms = [
        (kept.subjects.named[subject].name, reasons[reason], int(counts[subject, reason]))
        for subject, reason in np.argwhere(counts).tolist()
    ]
    alarms.sort(key=lambda own: (-own[2], own[0]))
    by_reason = dict(zip(reasons[1:], counts.sum(axis=0)[1:].tolist(), strict=True))
    return NotAnnunciated(by_reason, tuple(alarms[:_MOST_LOGGED_ALARMS]))
