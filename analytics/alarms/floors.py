"""What a log betrays of the timers that it was written behind.

No occurrence is shorter than the off-delay, and no gap between two is shorter than the on-delay.
So a timer shows as a floor under those lengths, against which they crowd.
"""

import numpy as np

from analytics.arrays import Ints
from analytics.clock import SECOND_MS

SCAN_MS = 5000
"""A control system's scan explains a floor up to here."""
# With no timer, this many lie just above a length and none just below it once in 2⁸ times.
_CROWD = 8
_LATEST = 100
_USUAL_STEP_MS = 5000
_LONG_SETTINGS_MS = (60_000, 90_000, 120_000, 180_000, 240_000, 300_000, 600_000)


def betrayed_delay_s(lengths_ms: Ints, resolution_ms: int, most_crowded: float = 1.0) -> float:
    """The round delay that lengths in time order betray, or 0.

    The latest are also tried alone, since a timer may have been set on the way. Where over
    `most_crowded` of them lie on the floor, they are taken for an even beat.
    """
    latest_ms = lengths_ms[-_LATEST:]
    is_new = bool(len(lengths_ms)) and 2 * lengths_ms.min() < latest_ms.min()
    floors = (
        own for own in (lengths_ms, latest_ms) if _has_floor(own, resolution_ms, most_crowded)
    )
    if (floored_ms := next(floors, None)) is None:
        return 0.0
    floor_ms = int((floored_ms if is_new else lengths_ms).min())
    return _round_setting_ms(floor_ms, resolution_ms) / SECOND_MS


def latest_floor_ms(lengths_ms: Ints) -> int | None:
    """The shortest of the latest lengths. No present timer is longer."""
    return int(lengths_ms[-_LATEST:].min()) if len(lengths_ms) else None


def _has_floor(lengths_ms: Ints, resolution_ms: int, most_crowded: float) -> bool:
    floor_ms = int(lengths_ms.min()) if len(lengths_ms) else 0
    if floor_ms < SCAN_MS or floor_ms <= resolution_ms:
        return False
    width_ms = max(floor_ms // 3, 2 * SECOND_MS, resolution_ms)
    windows = (lengths_ms - floor_ms) // width_ms
    crowd = lengths_ms[windows == 0]
    if not _CROWD <= len(crowd) <= most_crowded * len(lengths_ms):
        return False
    # A cycle's lengths thin out toward their shortest, and a timer's do not.
    edge_ms = max(width_ms // 3, 2 * SECOND_MS, resolution_ms)
    at_edge = np.count_nonzero(crowd < floor_ms + edge_ms) / edge_ms
    if at_edge < max(len(crowd), int(np.count_nonzero(windows == 1))) / width_ms / 2:
        return False
    is_sampled = not (lengths_ms % floor_ms).any() and (lengths_ms == 2 * floor_ms).any()
    return not (is_sampled or crowd.max() == floor_ms == SCAN_MS)


def _round_setting_ms(floor_ms: int, resolution_ms: int) -> int:
    """People set round delays, so a long floor that lies on none has another cause."""
    if floor_ms < _LONG_SETTINGS_MS[0]:
        return floor_ms - floor_ms % _USUAL_STEP_MS
    slack_ms = max(SCAN_MS, resolution_ms)
    return next((own for own in _LONG_SETTINGS_MS if 0 <= floor_ms - own <= slack_ms), 0)
