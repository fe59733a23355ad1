"""A library made ready for comparison, once for any number of runs."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import get_args

import numpy as np

from analytics.arrays import Floats
from analytics.errors import InputError
from analytics.faults.features import Features, range_features, spread_features, whitened_features
from analytics.faults.fitting import fit_model
from analytics.faults.library import Library
from analytics.faults.locus import search_loci
from analytics.faults.model import Model
from analytics.faults.settings import LocusSettings, Metric
from analytics.faults.signals import check_step, columns, judged_rows, named, usable_signals
from analytics.progress import Progress, part_of, silent
from analytics.runs import runs_of
from analytics.samples import Samples
from analytics.wording import quoted

# Enough windows for a median, whatever the length of the reference.
_MOST_SELF_MATCHED = 1000


@dataclass(frozen=True, eq=False)
class Matcher:
    library: Library
    settings: LocusSettings
    names: tuple[str, ...]
    features: Features
    references: tuple[Floats, ...]
    """The features of each reference."""
    usual: Floats
    """The normalised difference to expect of another run of each reference."""
    normal: int | None
    """The place of normal operation among the references."""
    model: Model | None
    """Of that normal operation; it finds onsets."""
    notes: tuple[str, ...]

    def values_of(self, samples: Samples) -> Floats:
        step_s = self.library.references[0].samples.step_s
        values = columns(samples, self.names, "The run to diagnose")
        check_step(samples.step_s, step_s, "The run to diagnose", "the library")
        return values


def prepare_library(
    library: Library,
    settings: LocusSettings | None = None,
    metric: Metric = "whitened",
    *,
    signals: Sequence[str] | None = None,
    progress: Progress = silent,
) -> Matcher:
    """Uses the `signals`, or else all that every reference has."""
    settings = settings or LocusSettings()
    if metric not in get_args(Metric):
        raise InputError(f"{quoted(metric)} is no metric. Use: {', '.join(get_args(Metric))}.")
    if not library.references:
        raise InputError("The library is empty. Save a normal run and a run of each known fault.")
    names, notes = _shared_signals(library, signals)
    normal = next((at for at, one in enumerate(library.references) if one.is_normal), None)
    fit = None
    if normal is None:
        notes.append(
            "The library has no run named “normal”, so no onset is found, normal operation is not"
            " recognised, and broken relations between signals are missed."
        )
    else:
        fit = fit_model(
            library.references[normal].samples, signals=names, progress=part_of(progress, 0, 0.5)
        )
        names, notes = fit.model.names, [*notes, *fit.notes]
    runs = [_run(library, at, names, settings.window) for at in range(len(library.references))]
    if metric == "range":
        features = range_features(runs)
    elif normal is None or fit is None:
        features = spread_features(runs)
    elif metric == "spread":
        features = spread_features([runs[normal]])
    else:
        features = whitened_features(fit, settings.window)

    references, usual = tuple(features.of(run) for run in runs), np.empty(len(runs))
    for at, reference in enumerate(references):
        progress(0.5 + at / len(runs) / 2, "Matching each reference with itself")
        _long_enough(reference, library.labels[at], settings.window)
        usual[at] = _usual_difference(reference, settings.window)
    # No fault repeats itself more closely than normal operation does.
    usual = np.maximum(usual, 1e-3 if normal is None else max(usual[normal], 1e-3))
    model = fit.model if fit else None
    return Matcher(
        library, settings, names, features, references, usual, normal, model, tuple(notes)
    )


def _shared_signals(
    library: Library, signals: Sequence[str] | None
) -> tuple[tuple[str, ...], list[str]]:
    runs = [reference.samples for reference in library.references]
    wanted = tuple(dict.fromkeys(signals or [name for run in runs for name in run.names]))
    shared = [name for name in wanted if signals or all(name in run.names for run in runs)]
    values = [
        columns(one.samples, shared, f"The reference {quoted(one.label)}")
        for one in library.references
    ]
    usable = usable_signals(np.vstack(values), shared)[0]
    usable &= np.all([np.isfinite(run).any(axis=0) for run in values], axis=0)
    names = tuple(name for name, flag in zip(shared, usable, strict=True) if flag)
    if not names:
        raise InputError("The references have no varying signal in common.")
    rest = [name for name in wanted if name not in names]
    note = f"Left out, being constant or not in every reference: {named(rest)}."
    return names, [note] if rest else []


def _run(library: Library, at: int, names: Sequence[str], window: int) -> Floats:
    reference = library.references[at]
    what = f"The reference {quoted(reference.label)}"
    check_step(reference.samples.step_s, library.references[0].samples.step_s, what, "the first")
    return _long_enough(columns(reference.samples, names, what), reference.label, window)


def _long_enough(values: Floats, label: str, window: int) -> Floats:
    first, stop = runs_of(judged_rows(values))
    if np.max(stop - first, initial=0) < 2 * window:
        raise InputError(
            f"The reference {quoted(label)} needs {2 * window} good rows in a row, twice the"
            " window. Save a longer range."
        )
    return values


def _usual_difference(reference: Floats, window: int) -> float:
    """The median when each quarter of the run is looked for in the other three."""
    found = []
    for rows in np.array_split(np.flatnonzero(judged_rows(reference)), 4):
        others = reference.copy()
        others[rows] = np.nan
        part = reference[rows[0] : rows[-1] + 1][: _MOST_SELF_MATCHED // 4]
        found.append(search_loci(part, others, max(1, min(window, len(rows) // 2)))[0])
    differences = np.concatenate(found)
    differences = differences[np.isfinite(differences)]
    return float(np.median(differences)) if differences.size else 0.0
