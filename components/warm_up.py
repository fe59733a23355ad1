"""What the server and each job process do before they are first asked."""

import numpy as np

from analytics.alarm_log import Alarm, AlarmLog, Occurrences
from analytics.plan import Policy, make_plan


def warm_up() -> None:
    """Load the timer kernels, so that the first slider to move does not wait for them."""
    one = np.ones(1, dtype=np.int64)
    make_plan(
        AlarmLog((Alarm("A"),), Occurrences.between(0 * one, one, one), 0, 1), Policy(least_gain=1)
    )
