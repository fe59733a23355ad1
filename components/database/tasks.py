"""The work behind the Alarm database page. It runs in worker processes, so it imports no Dash."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from analytics.alarms.density import Marks, firing_marks
from analytics.alarms.profiles import AlarmProfile
from analytics.floods import DetectionSettings
from analytics.plan import Policy
from analytics.rationalization import AlarmRecord
from analytics.rationalization.lists import Sheet, read_sheet
from analytics.rationalization.matrix import PriorityMatrix
from analytics.rationalization.records import key_of
from components.alarms import tasks
from components.floods import tasks as flood_tasks
from reports.database_workbook import database_workbook
from workspace.datasets import Scope
from workspace.jobs import Context

_FLOODS_LISTED = 6


@dataclass(frozen=True)
class AlarmEvidence:
    profile: AlarmProfile
    rank: int
    share: float
    marks: Marks
    floods: int
    in_floods: int
    first_in_floods: int
    latest_floods: list[tuple[str, int]]
    """Each with its start."""


def evidence(
    context: Context, scope: Scope, policy: Policy, detection: DetectionSettings, name: str
) -> AlarmEvidence | None:
    """None for an alarm that neither came nor stood."""
    profiles, key = context.result_of(tasks.profiles, scope, policy), key_of(name)
    rank = next((n for n, own in enumerate(profiles) if key_of(own.alarm.name) == key), None)
    if rank is None:
        return None
    log, profile = context.workspace.datasets.log(scope), profiles[rank]
    number = log.number_of(profile.alarm.name)
    floods = context.result_of(flood_tasks.found_floods, scope, detection).floods
    own = [flood for flood in floods if number in flood.sequence.alarm]
    return AlarmEvidence(
        profile,
        rank + 1,
        profile.activations / max(len(log.activations), 1),
        firing_marks(log, profile.alarm.name),
        len(floods),
        len(own),
        sum(int(flood.sequence.alarm[0]) == number for flood in own),
        [(flood.id, flood.start_ms) for flood in own[-_FLOODS_LISTED:]],
    )


def uploaded_sheet(context: Context, upload_id: str) -> Sheet:
    context.progress(0.2, "Reading the list")
    return read_sheet(*context.workspace.uploads.finished(upload_id))


@dataclass(frozen=True)
class Export:
    edition: str
    """Differs after every change, and so stands for the content in the cache's key."""
    area: str
    matrix: PriorityMatrix = field(default=PriorityMatrix(), repr=False)
    records: Sequence[AlarmRecord] = field(default=(), repr=False)


def workbook(context: Context, export: Export) -> tuple[Export, bytes]:
    content = database_workbook(export.records, export.matrix, context.progress)
    return Export(export.edition, export.area), content
