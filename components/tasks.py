"""The work behind the alarm pages. It runs in worker processes, so it imports no Dash."""

from dataclasses import dataclass, replace

import numpy as np

from analytics.alarm_log import Alarm, AlarmLog, Occurrences
from analytics.alarms.density import Marks, firing_marks
from analytics.alarms.overview import Overview, survey
from analytics.alarms.profiles import AlarmProfile, profile_alarms
from analytics.alarms.selections import select
from analytics.plan import Policy, make_plan
from analytics.plan.timer_study import AlarmStudy, study_alarm
from analytics.readers import ReadOptions
from analytics.readers.preview import Preview, try_reading
from workspace import demo
from workspace.datasets import Scope
from workspace.jobs import Context

MOST_GRID_ROWS = 3000
CHARTED_ALARMS = 15


def warm_up() -> None:
    """Load the timer kernels, so that the first slider to move does not wait for them."""
    one = np.ones(1, dtype=np.int64)
    make_plan(
        AlarmLog((Alarm("A"),), Occurrences.between(0 * one, one, one), 0, 1), Policy(least_gain=1)
    )


def _log(context: Context, scope: Scope) -> AlarmLog:
    context.progress(0, "Loading the log")
    return context.workspace.datasets.log(scope)


def overview(context: Context, scope: Scope, policy: Policy) -> Overview:
    log = _log(context, scope)
    context.progress(0.3, "Measuring the KPIs")
    return survey(log, policy)


def profiles(context: Context, scope: Scope, policy: Policy) -> list[AlarmProfile]:
    log = _log(context, scope)
    context.progress(0.3, "Diagnosing the alarms")
    return profile_alarms(log, policy)


@dataclass(frozen=True)
class Ranking:
    rows: list[tuple[AlarmProfile, float]]
    """Each with the figure that it is ranked by."""
    total: float | None
    selected: int
    alarms: int
    activations: int
    selected_activations: int
    marks: dict[str, Marks]


def ranking(context: Context, scope: Scope, policy: Policy, selection: str) -> Ranking:
    everything, log = context.result_of(profiles, scope, policy), _log(context, scope)
    rows, total = select(everything, selection)
    names = [profile.alarm.name for profile, _ in rows[:CHARTED_ALARMS]]
    return Ranking(
        rows[:MOST_GRID_ROWS],
        total,
        len(rows),
        len(everything),
        len(log.activations),
        sum(profile.activations for profile, _ in rows),
        {name: firing_marks(log, name) for name in names},
    )


def alarm_study(context: Context, scope: Scope, policy: Policy, name: str) -> AlarmStudy:
    log = _log(context, scope)
    context.progress(0.3, "Replaying timers")
    return study_alarm(log, name, policy)


def _read_uploads(context: Context, uploads: tuple[str, ...], options: ReadOptions) -> Preview:
    arrived = [context.workspace.uploads.finished(upload) for upload in uploads]
    return try_reading(arrived, options, context.progress)


def preview(context: Context, uploads: tuple[str, ...], options: ReadOptions) -> Preview:
    """Without the log or the trends, which the server has no use for."""
    return replace(context.result_of(_read_uploads, uploads, options), content=None)


def import_uploads(
    context: Context, uploads: tuple[str, ...], options: ReadOptions, name: str, into: str | None
) -> tuple[str, bool]:
    """Into a new dataset, or to complete one. Returns its id, and whether a log came in."""
    for upload in uploads:
        context.workspace.uploads.finished(upload)  # refuses what an earlier click has imported
    content, reading = context.during(0, 0.7).result_of(_read_uploads, uploads, options).result()
    context.progress(0.7, "Storing the dataset")
    datasets = context.workspace.datasets
    dataset = (
        datasets.complete(into, content, reading) if into else datasets.add(name, content, reading)
    )
    for upload in uploads:
        context.workspace.uploads.discard(upload)
    return dataset.id, isinstance(content, AlarmLog)


def add_demo(context: Context) -> tuple[str, bool]:
    context.progress(0.1, "Simulating the demo plant")
    return demo.add_demo(context.workspace).id, True
