"""A machine's status log: a row at each change of status, so the next row ends a fault."""

import numpy as np

from analytics import journal
from analytics.arrays import Bools, Ints
from analytics.clock import NO_TIME
from analytics.readers.cells import Words
from analytics.readers.rows import Rows
from analytics.readers.vocabulary import RESTING_WORDS, plain
from analytics.wording import listed, quoted


def comes_to_rest(statuses: Words) -> bool:
    """Whether a word such as "Running" comes between the others, and hardly ever twice in a row."""
    resting = statuses.where(lambda word: plain(word) in RESTING_WORDS)
    twice = np.count_nonzero(resting[1:] & resting[:-1])
    return bool(len(resting) >= 4 and resting.mean() >= 0.25 and twice <= 0.1 * resting.sum())


def end_at_next_rows(rows: Rows, used: Ints) -> str | None:
    """Give each fault its end, if the rows are those of a status log. Returns a note if so."""
    resting = _resting_rows(rows, used)
    if resting is None:
        return None
    end_ms = np.full(len(rows), NO_TIME)
    for machine in np.unique(rows.area.codes[used]).tolist():
        own = used[rows.area.codes[used] == machine]
        times_ms = np.append(np.unique(rows.time_ms[own]), NO_TIME)
        end_ms[own] = times_ms[np.searchsorted(times_ms[:-1], rows.time_ms[own], "right")]
    end_ms[resting] = NO_TIME
    rows.end_ms, rows.kind[resting] = end_ms, journal.STATE_CHANGE
    words = [quoted(word) for word, count in rows.tag[resting].counts().items() if count]
    return (
        f"This is a status log: {listed(words, 3)} counts as no fault, and every other status as"
        " an alarm that the next row ends."
    )


def _resting_rows(rows: Rows, used: Ints) -> Bools | None:
    resting_words = [plain(word) in RESTING_WORDS for word in rows.tag.values]
    if not any(resting_words):
        return None
    resting = np.array(resting_words)[rows.tag.codes]
    if np.any((rows.kind == journal.RETURN) & ~resting):
        return None
    by_machine = used[np.argsort(rows.area.codes[used], kind="stable")]
    return resting if comes_to_rest(rows.tag[by_machine]) else None
