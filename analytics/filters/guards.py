"""What a design may never do, however good its rates."""

import numpy as np

from analytics.filters.comparator import AlarmRows, Comparator
from analytics.filters.design import Design
from analytics.filters.figures import delays_s, share_in_alarm
from analytics.filters.spans import LabelledRows, stretches_in_words
from analytics.wording import duration

# An alarm that never returns has few activations and misses nothing. Where the data ends in an
# upset no figure shows the harm, so it must be free to return in this share of normal operation.
_LEAST_CLEAR_SHARE = 1 / 3


class Guards:
    """Holds designs against the raw limit, on every labelled stretch, held out or not."""

    def __init__(self, raw: AlarmRows, rows: LabelledRows, delay_limit_s: float) -> None:
        self._rows, self._limit_s = rows, delay_limit_s
        raw_s = delays_s(raw, rows)
        self._caught = np.isfinite(raw_s)
        raw_s = raw_s[self._caught]
        # Labels often start well before the signal moves. No filter can mend that, so where
        # the raw limit is itself late, the time allowed counts from its alarm.
        self._from_s = np.where(raw_s > delay_limit_s, raw_s, 0.0)
        self.late_for_raw = int(np.count_nonzero(self._from_s))

    def longest_wait_s(self, alarms: AlarmRows) -> float:
        """The figure that the delay limit applies to. Infinite if a stretch is lost."""
        waits_s = delays_s(alarms, self._rows)[self._caught] - self._from_s
        return round(float(waits_s.max(initial=0)), 6)

    def latches(self, design: Design, comparator: Comparator) -> bool:
        if not (design.deadband or design.off_delay_s) or not len(self._rows.normal):
            return False
        clear = share_in_alarm(comparator.clear_spells(design), self._rows.normal)
        return clear < _LEAST_CLEAR_SHARE

    def objections(
        self, design: Design, alarms: AlarmRows, comparator: Comparator
    ) -> tuple[str, ...]:
        """A sentence for each guard that the design fails."""
        waits_s = (delays_s(alarms, self._rows)[self._caught] - self._from_s).round(6)
        lost = np.isinf(waits_s)
        late = np.count_nonzero(waits_s[~lost] > self._limit_s)
        limit, found = duration(self._limit_s), []
        if lost.any():
            found.append(f"It misses {stretches_in_words(lost.sum())} that the raw limit catches.")
        if late:
            found.append(
                f"It shows {stretches_in_words(late)} later than the delay limit of {limit}."
            )
        if design.lag_s > self._limit_s:
            found.append(f"It takes {duration(design.lag_s)} to follow a step; {limit} is allowed.")
        if self.latches(design, comparator):
            found.append("Once raised, it would be slow to return in normal operation.")
        return tuple(found)
