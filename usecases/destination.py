"""Which plant an import is for. In doubt it is asked, since a wrong one brings wrong records."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from analytics.errors import InputError
from analytics.rationalization.records import key_of
from usecases.importing import Selection, Trial, preview
from workspace.jobs import Context
from workspace.plant import Plant

NEW = "new"
"""In place of a plant's id."""
_LEAST_SHARE = 0.25
"""Of the files' alarms or the plant's, whichever are fewer."""


@dataclass(frozen=True)
class Candidate:
    id: str
    recorded: Collection[str] = field(repr=False)
    """The keys of its alarm database."""

    @classmethod
    def of(cls, plant: Plant) -> "Candidate":
        return cls(plant.id, plant.alarms.catalogue().places)


@dataclass(frozen=True)
class Destination:
    plant: str | None
    """An id or `NEW`. None where a person must say."""
    alarms: int
    """In the files."""
    shared: dict[str, int]
    """How many of those each plant knows."""


def preview_for_plant(
    context: Context,
    selections: Sequence[Selection],
    candidates: Sequence[Candidate],
    present: str | None,
    chosen: str | None = None,
) -> tuple[list[Trial], Destination]:
    """Try reading uploads as their plant's exports are read, and say which plant that is.

    It is the `chosen` one, or else the `present` one if the alarms fit it and no other better.
    With no present plant it is the only one that they fit.
    """
    ids = [candidate.id for candidate in candidates]
    present = present or (ids[0] if len(ids) == 1 else None)
    likely = chosen or present
    trials = preview(context, selections, [likely] if likely else ids)
    names = {key_of(name) for trial in trials for name in trial.alarms}
    known = {candidate.id: _alarms_of(context, candidate) for candidate in candidates}
    shared = {own: len(names & alarms) for own, alarms in known.items()}
    fitting = [own for own in ids if shared[own] >= _LEAST_SHARE * min(len(names), len(known[own]))]
    plant: str | None
    if chosen or not ids:
        plant = chosen or NEW
    elif present:
        plant = present if present in fitting and shared[present] == max(shared.values()) else None
    else:
        fitting = [own for own in fitting if shared[own]]
        plant = fitting[0] if len(fitting) == 1 else None
    if plant and any(trial.like and trial.like.plant != plant for trial in trials):
        trials = preview(context, selections, [plant])
    return trials, Destination(plant, len(names), shared)


def _alarms_of(context: Context, candidate: Candidate) -> set[str]:
    """Those of its records and its logs, which need not be loaded for that."""
    datasets, keys = context.workspace.datasets, set(candidate.recorded)
    for dataset in datasets.all():
        if dataset.plant == candidate.id and dataset.log:
            with suppress(InputError, OSError):  # its own page says so
                keys |= {key_of(alarm.name) for alarm in datasets.alarms(dataset.id)}
    return keys
