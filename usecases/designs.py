"""The filter designs in a plan, held against the labels and limits that are saved now."""

import hashlib
from dataclasses import astuple, replace

from analytics.plan.added_design import AddedDesign
from usecases.filters import Labelling
from workspace.plant import Plant
from workspace.saved import ALL_SIGNALS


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
        now = Labelling("segments", ranges=saved.labels(dataset, ALL_SIGNALS))
    elif source == "column" and (chosen := saved.get("label column", dataset)):
        now = Labelling("column", *chosen)
    elif source == "guess" and saved.labels(dataset, added.signal):
        return ["It was designed on a first guess, and the signal has marked ranges."]
    else:
        return []
    return [] if _mark(now) == added.labels else ["Its labels have changed since it was designed."]


def _new_limit(plant: Plant, dataset: str, added: AddedDesign) -> list[str]:
    """A limit that is the design's own is no news: the change has been made."""
    typed = plant.saved.get("limit", dataset, added.signal) or {}
    record = plant.alarms.catalogue().find(added.alarm) if added.alarm else None
    limits = {
        "The present limit is now": typed.get("limit")
        if typed.get("side") in (None, added.design.side)
        else None,
        "The alarm database gives a limit of": record.limit if record else None,
    }
    against = "with none" if added.limit is None else f"against {added.limit:g}"
    return [
        f"{words} {limit:g}, and it was designed {against}."
        for words, limit in limits.items()
        if limit not in (None, added.limit, added.design.threshold)
    ]
