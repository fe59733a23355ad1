"""A simulated noisy flow with four upsets, and the alarm log that a limit of 12 gives."""

from datetime import datetime, timedelta

import numpy as np


def flow_and_log():
    values = 10 + np.random.default_rng(0).normal(size=12_000)
    upset = np.arange(len(values)) % 3000 // 200 == 10
    values += 6 * upset
    times = [datetime(2024, 3, 20) + timedelta(seconds=row) for row in range(len(values))]
    rows = (
        f"{t},{v:.4f},{'Upset' if u else 'Normal'}"
        for t, v, u in zip(times, values, upset, strict=True)
    )
    high = values.round(4) > 12
    changes = np.flatnonzero(np.diff(high, prepend=False))
    events = (f"{times[row]},FI1,HI,{'ALM' if high[row] else 'RTN'}" for row in changes)
    return "\n".join(["time,FI1,Fault", *rows]), "\n".join(["time,tag,identifier,state", *events])
