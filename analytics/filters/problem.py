"""The signal, its labels and the settings, checked and ready for a search."""

from dataclasses import dataclass

import numpy as np

from analytics.arrays import Floats, Ints
from analytics.errors import InputError
from analytics.filters.design import Design
from analytics.filters.guess import FEWEST_SAMPLES
from analytics.filters.levels import fair_sample, suggested_limit, suggested_side
from analytics.filters.settings import FilterSettings, Side, sign_of
from analytics.filters.spans import LabelledRows, labelled_rows, signal_of, split
from analytics.labels import Labels
from analytics.samples import ABNORMAL, NORMAL, Samples
from analytics.wording import counted


@dataclass(frozen=True, eq=False)
class Problem:
    values: Floats
    settings: FilterSettings
    raw: Design
    """The bare signal at the present limit, or at the suggested one."""
    rows: LabelledRows
    fitted: LabelledRows
    held_out: LabelledRows
    normal: Floats
    abnormal: Floats
    """The values of each class in the fitted rows."""
    unlike_rows: Ints
    """Where the abnormal stretches differ: the first rows of those that compete for the worst."""
    unseen_stretches: int
    """Stretches that lie on the wrong side of normal for this alarm."""

    @property
    def delay_limit_s(self) -> float:
        return self.settings.delay_limit_s(self.raw.step_s)

    @property
    def sign(self) -> float:
        return sign_of(self.raw.side)


def prepare(
    samples: Samples, labels: Labels, settings: FilterSettings, side: Side | None
) -> Problem:
    """`side` is the one given or the one that guessed labels assume."""
    values = signal_of(samples)
    rows = labelled_rows(samples, values, labels)
    _check(samples.names[0], values, rows)
    fitted, held_out = split(rows)
    normal, abnormal = (values[fitted.labels == label] for label in (NORMAL, ABNORMAL))
    side = side or suggested_side(normal, abnormal, settings.limit)
    limit = suggested_limit(normal, abnormal, side, settings)
    raw = Design(side, float(limit if settings.limit is None else settings.limit), samples.step_s)
    unlike, unseen = _compare_stretches(sign_of(side) * values, rows)
    return Problem(values, settings, raw, rows, fitted, held_out, normal, abnormal, unlike, unseen)


def _check(name: str, values: Floats, rows: LabelledRows) -> None:
    if np.nanmin(values) == np.nanmax(values):
        raise InputError(
            f"{name} is constant at {np.nanmax(values):.12g}, so there is nothing to filter. "
            "Choose another signal or period."
        )
    if not len(rows.normal):
        found = "Every labelled sample is abnormal" if len(rows.abnormal) else "Nothing is labelled"
        raise InputError(f"{found}. Mark some normal operation of {name}, to judge false alarms.")
    for word, spans in (("normal", rows.normal), ("abnormal", rows.abnormal)):
        if 0 < spans.size < FEWEST_SAMPLES:
            raise InputError(
                f"The {word} data of {name} has only {counted(spans.size, 'good sample')}, and a "
                f"design needs at least {FEWEST_SAMPLES}. Mark a longer range."
            )
    if not np.ptp(values[rows.labels >= NORMAL]):
        raise InputError(f"{name} is constant in the labelled ranges. Mark ranges where it moves.")


def _compare_stretches(turned: Floats, rows: LabelledRows) -> tuple[Ints, int]:
    """Stretches differ when their medians lie further apart than the spread within them."""
    spans = rows.abnormal
    long = spans.sizes >= FEWEST_SAMPLES
    firsts, sizes = spans.firsts[long], spans.sizes[long]
    if not len(firsts):
        return firsts, 0
    low, middle, high = np.transpose(
        [
            np.nanquantile(turned[first:end], (0.16, 0.5, 0.84))
            for first, end in zip(firsts, spans.ends[long], strict=True)
        ]
    )
    spread = np.median(high - low) / 2
    doubt = 3 * spread / np.sqrt(sizes)
    differ = (middle - doubt).max() - (middle + doubt).min() > spread / 2
    # No limit on this side can show such a stretch, so designing for it would ruin the rest.
    seen = middle > np.median(fair_sample(turned[rows.labels == NORMAL]))
    return firsts[seen & differ], int(np.sum(~seen))
