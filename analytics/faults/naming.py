"""A plant's library beside one study: what can be saved to it, and what of it applies."""

from dataclasses import dataclass, replace

import numpy as np

from analytics.clock import to_ms
from analytics.errors import InputError
from analytics.faults.diagnosis import Diagnosis, diagnose
from analytics.faults.library import NORMAL_LABEL, Library, Reference
from analytics.faults.matcher import Matcher, prepare_library
from analytics.faults.settings import LocusSettings
from analytics.faults.signals import judged_rows
from analytics.faults.study import FaultStudy, Learning
from analytics.faults.tracking import Locus, locus_at
from analytics.progress import Progress, silent
from analytics.runs import runs_of
from analytics.samples import Samples
from analytics.wording import counted, duration, listed, quoted

# A reference is stored as text, and every window is searched for in all of it.
MOST_REFERENCE_ROWS = 10_000
_MOST_LOCI = 4


@dataclass(frozen=True, eq=False)
class Naming:
    diagnosis: Diagnosis
    loci: dict[str, Locus]
    """Of the window at the diagnosis's clearest row, in the best references."""

    @property
    def verdict(self) -> str:
        found = self.diagnosis
        best, *rest = (quoted(match.label) for match in found.ranking)
        if found.state == "identified":
            return f"This period matches {best}."
        if found.state == "normal":
            return "This period is more like normal operation than like any saved fault."
        if found.state == "unknown":
            return f"Unknown: no saved fault fits. The nearest reference is {best}."
        return f"Not yet separable: {best} and {rest[0]} fit alike."


def reference_of(label: str, samples: Samples, span_ms: tuple[int, int], window: int) -> Reference:
    """Refused here if diagnosis could not use it, so that it spoils no library."""
    first, stop = np.searchsorted(samples.time_ms, [span_ms[0], span_ms[1] + 1])
    part = samples.rows(slice(first, stop))
    if len(part) > MOST_REFERENCE_ROWS:
        raise InputError(
            f"The range holds {len(part):,} samples, and a reference at most"
            f" {MOST_REFERENCE_ROWS:,}. Save the part in which the fault develops."
        )
    if (longest := _longest_run(part)) < 2 * window:
        raise InputError(
            f"A reference needs {2 * window} good samples in a row, twice the window, and this"
            f" range has {longest}. Widen it to {duration(2 * window * samples.step_s)} or more."
        )
    return Reference(label, part)


def span_to_save(study: FaultStudy, place: int, window: int) -> tuple[int, int]:
    """The period, made long or short enough to be a reference."""
    period, time_ms = study.found.periods[place], study.found.time_ms
    rows = np.clip(period.last_row - period.first_row + 1, 2 * window, MOST_REFERENCE_ROWS)
    stop = min(period.first_row + int(rows), len(time_ms))
    return int(time_ms[max(stop - rows, 0)]), int(time_ms[stop - 1])


def why_not(reference: Reference, study: FaultStudy, window: int) -> str | None:
    """Why a reference says nothing about the study's signals, if so."""
    samples, names = reference.samples, study.found.names
    if 2 * len(set(names) & set(samples.names)) <= len(names):
        return "Other signals"
    if abs(to_ms(samples.step_s) - to_ms(study.found.step_s)) > 50 * samples.step_s:
        return f"Sampled every {duration(samples.step_s)}"
    return "Under two windows long" if _longest_run(samples) < 2 * window else None


def matcher_for(
    study: FaultStudy, library: Library, settings: LocusSettings, progress: Progress = silent
) -> Matcher | None:
    """None where no reference applies. The normal period stands in for a `normal` reference."""
    usable = [one for one in library.references if not why_not(one, study, settings.window)]
    if not usable:
        return None
    notes = []
    if others := [quoted(one.label) for one in library.references if one not in usable]:
        notes.append(f"Not compared with {counted(len(others), 'reference')}: {listed(others)}.")
    if study.learning and not any(one.is_normal for one in library.references if one in usable):
        usable.append(Reference(NORMAL_LABEL, _normal_run(study.learning)))
        notes.append("The normal period stands in for a reference named “normal”.")
    names = [n for n in study.found.names if all(n in one.samples.names for one in usable)]
    if not names:
        raise InputError("The references have none of these signals in common. Delete one.")
    if rest := [quoted(name) for name in study.found.names if name not in names]:
        notes.append(f"Compared without {listed(rest)}, which some references lack.")
    matcher = prepare_library(Library(tuple(usable)), settings, signals=names, progress=progress)
    # What the fit says of the normal data has been said with the study.
    said = matcher.model.notes if matcher.model else ()
    return replace(matcher, notes=(*notes, *(n for n in matcher.notes if n not in said)))


def name_period(study: FaultStudy, matcher: Matcher, place: int) -> Naming:
    samples, period = study.samples, study.found.periods[place]
    found = diagnose(samples, matcher, (period.first_row, period.last_row))
    labels = [match.label for match in found.ranking if match.reference_row >= 0][:_MOST_LOCI]
    return Naming(
        found, {one: locus_at(samples, matcher, found.clearest_row, one) for one in labels}
    )


def _longest_run(samples: Samples) -> int:
    first, stop = runs_of(judged_rows(samples.values))
    return int(np.max(stop - first, initial=0))


def _normal_run(learning: Learning) -> Samples:
    """The start of the cleaned normal period, with one row for each gap in it."""
    normal, good = learning.normal, learning.rows
    rows = np.flatnonzero(good | np.diff(good, prepend=False))[:MOST_REFERENCE_ROWS]
    values = learning.fit.cleaned[rows]
    return replace(normal, values=values, time_ms=normal.time_ms[rows], source_row=None)
