"""Segments saved as labels. They belong to the signals that were segmented."""

from collections.abc import Sequence
from dataclasses import astuple

from analytics.errors import InputError
from analytics.labels import LabelRange, agreed_ranges
from analytics.segments.corrections import as_labels
from analytics.segments.study import SegmentStudy
from analytics.wording import listed
from workspace.plant import Plant
from workspace.saved import ALL_SIGNALS

LABELS = "segment labels"


def labels_of(plant: Plant, dataset: str, signal: str) -> tuple[LabelRange, ...]:
    """The signal's own, or else those that format 1 saved for the whole process."""
    own = plant.saved.get(LABELS, dataset, signal)
    return (
        tuple(LabelRange(*span) for span in own)
        if own
        else plant.saved.labels(dataset, ALL_SIGNALS)
    )


def has_own_labels(plant: Plant, dataset: str, signal: str) -> bool:
    return plant.saved.get(LABELS, dataset, signal) is not None


def labels_of_all(plant: Plant, dataset: str, signals: Sequence[str]) -> tuple[LabelRange, ...]:
    """Normal where each of the signals is, and abnormal where any is. Empty if none has labels."""
    each = {signal: labels_of(plant, dataset, signal) for signal in signals}
    if (lacking := [signal for signal in each if not each[signal]]) and any(each.values()):
        raise InputError(
            f"No labels are saved for {listed(lacking)}, so an upset there could be learned as"
            " normal. Save labels for them on the Segments page, or give a range."
        )
    return agreed_ranges(list(each.values()))


def save_labels(plant: Plant, dataset: str, study: SegmentStudy) -> list[str]:
    """For the study's signals and period. Returns the signals whose earlier labels changed."""
    replaced, made = [], {}
    for signal in study.choices.signals:
        if (earlier := labels_of(plant, dataset, signal)) not in made:
            made[earlier] = as_labels(study.samples, study.segments, earlier)
        plant.saved.put(LABELS, [astuple(span) for span in made[earlier]], dataset, signal)
        if earlier and {*earlier} != {*made[earlier]}:
            replaced.append(signal)
    return replaced
