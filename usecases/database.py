"""The alarm database's slow work: a record's evidence in a log, lists in, and the workbook out."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from analytics.alarms.density import Marks, firing_marks
from analytics.alarms.profiles import AlarmProfile
from analytics.floods import DetectionSettings
from analytics.plan import Policy
from analytics.rationalization import AlarmRecord
from analytics.rationalization.lists import Sheet, read_sheet
from analytics.rationalization.matrix import PriorityMatrix
from analytics.rationalization.spellings import nearest_alarm
from reports.database_workbook import database_workbook
from usecases import alarms
from usecases.floods import found_floods
from usecases.work import Work
from workspace.jobs import Context, Job
from workspace.plant import Plant
from workspace.scopes import GuardedScope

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
    context: Work, scope: GuardedScope, policy: Policy, detection: DetectionSettings, name: str
) -> AlarmEvidence | None:
    """What the log says of one alarm. None for an alarm that neither came nor stood."""
    profiles = context.result_of(alarms.profiles, scope.for_counting, policy)
    if (rank := nearest_alarm(name, [profile.alarm for profile in profiles])) is None:
        return None
    log, profile = context.log(scope), profiles[rank]
    number = log.number_of(profile.alarm.name)
    floods = context.result_of(found_floods, scope.for_counting, detection).floods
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
class WorkbookRequest:
    edition: str
    """Differs after every change, and so stands for the content in the cache's key."""
    area: str
    matrix: PriorityMatrix = field(repr=False)
    records: Sequence[AlarmRecord] = field(repr=False)


def workbook_job(plant: Plant, area: str, records: Sequence[AlarmRecord]) -> Job:
    """The job that writes an area's records as XLSX. A large plant's is tens of MB."""
    edition = f"{plant.id} {plant.alarms.history.edits(1)}"
    request = WorkbookRequest(edition, area, plant.alarms.catalogue().matrix, records)
    return Job(workbook, (request,), kept_for=plant.id)


def workbook(context: Work, request: WorkbookRequest) -> bytes:
    return database_workbook(request.records, request.matrix, context.progress)
