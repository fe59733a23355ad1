"""The filter designs in a plan: adding them, and holding them against what is saved now."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import astuple, replace

from analytics.alarm_log import Alarm
from analytics.errors import InputError
from analytics.filters.parameters import describe
from analytics.plan.added_design import AddedDesign
from analytics.plan.changes import Refilter
from analytics.plan.recommendation import kind_for
from usecases.filter_choices import FilterChoices
from usecases.filters import Labelling
from usecases.segment_labels import labels_of
from workspace.plant import Plant


def add_design(plant: Plant, dataset: str, added: AddedDesign, labelling: Labelling) -> str:
    """Put a design in the plan, within an undoable step. Returns what it replaced, in words."""
    old = next(
        (own for own in plant.saved.added_designs(dataset) if own.place == added.place), None
    )
    with keeping_accepted(plant, dataset):
        plant.saved.add_design(dataset, made_with(added, labelling))
    return f"Replaced {_named(old)}." if old else ""


def remove_design(plant: Plant, dataset: str, mark: str) -> str:
    """Take the design with this `design_mark` out of the plan, within an undoable step."""
    for added in plant.saved.added_designs(dataset):
        if design_mark(added) == mark:
            with keeping_accepted(plant, dataset):
                plant.saved.remove_design(dataset, added)
            return f"Took back {_named(added)}."
    return ""


def design_mark(added: AddedDesign) -> str:
    """Tells it from any design that may have taken its place."""
    return hashlib.sha256(ascii((added.place, added.design)).encode()).hexdigest()[:16]


def accepted_designs(plant: Plant, dataset: str) -> list[AddedDesign]:
    """Those that are accepted, and not yet implemented."""
    decisions = plant.decisions.all()
    accepted = {
        (d.alarm, d.kind) for d in decisions if d.verdict == "accepted" and not d.implemented
    }
    return [
        added
        for added in plant.saved.added_designs(dataset)
        for names in [(added.alarm, Alarm(added.signal, added.design.side).name)]
        if any((name, kind_for(Refilter, added.design)) in accepted for name in names)
    ]


@contextmanager
def keeping_accepted(plant: Plant, dataset: str) -> Iterator[None]:
    """Fails the step around it if an accepted design is replaced or removed within it."""
    accepted = accepted_designs(plant, dataset)
    yield
    left = {design_mark(added) for added in plant.saved.added_designs(dataset)}
    if gone := next((added for added in accepted if design_mark(added) not in left), None):
        raise InputError(
            f"Nothing was changed: {_named(gone)} is accepted. Undo that decision on"
            " Recommendations first."
        )


def _named(added: AddedDesign) -> str:
    return f"the design for {added.alarm or added.signal} ({describe(added.design, added.unit)})"


def made_with(added: AddedDesign, labelling: Labelling) -> AddedDesign:
    """The design with a mark of its labels, by which `designs_of` tells whether they changed."""
    return replace(added, labels=_mark(labelling))


def designs_of(plant: Plant, dataset: str) -> tuple[AddedDesign, ...]:
    """The dataset's designs, each with what has changed since it was made."""
    return tuple(
        replace(
            added,
            outdated=(*_new_labels(plant, dataset, added), *_new_limit(plant, dataset, added)),
        )
        for added in plant.saved.added_designs(dataset)
    )


def _mark(labelling: Labelling) -> str:
    labels = labelling.column, labelling.normal, [astuple(span) for span in labelling.ranges]
    return f"{labelling.source} {hashlib.sha256(ascii(labels).encode()).hexdigest()[:16]}"


def _new_labels(plant: Plant, dataset: str, added: AddedDesign) -> list[str]:
    saved, source = plant.saved, added.labels.partition(" ")[0]
    if source == "ranges":
        now = Labelling("ranges", ranges=saved.labels(dataset, added.signal))
    elif source == "segments":
        now = Labelling("segments", ranges=labels_of(plant, dataset, added.signal))
    elif source == "column" and (chosen := FilterChoices(plant, dataset, added.signal).column()):
        now = Labelling("column", *chosen)
    elif source == "guess" and saved.labels(dataset, added.signal):
        return ["It was designed on a first guess, and the signal has marked ranges."]
    else:
        return []
    return [] if _mark(now) == added.labels else ["Its labels have changed since it was designed."]


def _new_limit(plant: Plant, dataset: str, added: AddedDesign) -> list[str]:
    """A limit that is the design's own is no news: the change has been made."""
    typed = FilterChoices(plant, dataset, added.signal).limit_for(added.alarm, added.design.side)
    record = plant.alarms.catalogue().find(added.alarm) if added.alarm else None
    limits = {
        "The present limit is now": typed,
        "The alarm database gives a limit of": record.limit if record else None,
    }
    against = "with none" if added.limit is None else f"against {added.limit:g}"
    return [
        f"{words} {limit:g}, and it was designed {against}."
        for words, limit in limits.items()
        if limit not in (None, added.limit, added.design.threshold)
    ]
