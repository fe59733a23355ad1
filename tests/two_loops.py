"""Two simulated loops, a sample a minute. In each, measurement and valve disagree once."""

import numpy as np

from analytics.alarm_log import Alarm
from analytics.trends import Signal, Trends
from tests.logs import log_of

ROWS, FLOW_UPSET, HEAT_UPSET = 1200, slice(300, 400), slice(800, 900)


def _loop(rng, level, upset, push):
    valve = np.interp(np.arange(ROWS), np.arange(0, ROWS + 1, 100), np.resize([0, 2], 13))
    measured = valve.copy()
    measured[upset] += push * np.sin(np.linspace(0, np.pi, 100)) ** 0.5
    return [own + level + rng.normal(0, 0.03, ROWS) for own in (measured, valve)]


def trends():
    """The flow's upset is a dip, and the temperature's a peak."""
    rng, time_ms = np.random.default_rng(0), 60_000 * np.arange(ROWS)
    columns = (*_loop(rng, 80, FLOW_UPSET, -8), *_loop(rng, 180, HEAT_UPSET, 8))
    names = ("FT1", "FV1", "TT2", "TV2")
    return Trends(tuple(Signal(n, time_ms, own) for n, own in zip(names, columns, strict=True)))


def add_to(workspace, plant):
    """With a log of the flow's low, low-low and high alarms."""
    spans = {"PVLO": (18_100, 23_900), "PVLL": (19_000, 23_000), "PVHI": (50_000, 50_060)}
    log = log_of({Alarm("FT1", name): [span] for name, span in spans.items()}, 60 * ROWS)
    dataset = workspace.datasets.add("Loops", log, None, plant=plant.id)
    return workspace.datasets.complete(dataset.id, trends(), None)
