"""One alarm from many signals: when it stands, and which signals are to blame."""

from dataclasses import dataclass, replace

import numpy as np

from analytics.arrays import Bools, Floats, Ints
from analytics.clock import Clock, to_ms
from analytics.errors import InputError
from analytics.faults.model import Model
from analytics.faults.scoring import score
from analytics.faults.settings import PeriodSettings
from analytics.faults.signals import check_step, columns, judged_rows, named
from analytics.progress import Progress, part_of, silent
from analytics.runs import runs_of
from analytics.samples import Samples
from analytics.wording import counted, listed, percent

# A signal is named for a period when it bears this much of the blame of the worst one.
_NAMED_FROM = 0.2
_PLAINLY_ABNORMAL = 2.0


@dataclass(frozen=True)
class AbnormalPeriod:
    first_row: int
    last_row: int
    raised_row: int
    """Where a live alarm would have come: it waits for the shortest period to pass."""
    signals: tuple[str, ...]
    """Most to blame first."""
    shares: tuple[float, ...]
    """Of the period's blame, for each of `signals`."""
    peak: float
    """The highest statistic, as a multiple of the limit."""


@dataclass(frozen=True, eq=False)
class Trace:
    """One detector in its own units, such as T² or SPE."""

    name: str
    values: Floats
    limit: float


@dataclass(frozen=True, eq=False)
class Monitoring:
    """Matrices have a row a sample and a column for each of `names`."""

    names: tuple[str, ...]
    units: tuple[str, ...]
    time_ms: Ints
    step_s: float
    clock: Clock
    statistic: Floats
    """The highest of the traces as a multiple of its limit, so the limit is 1. NaN: not judged."""
    traces: tuple[Trace, ...]
    periods: tuple[AbnormalPeriod, ...]
    blame: Floats
    """Each signal's part in the statistic, in multiples of the limit."""
    measured: Floats
    reconstructed: Floats
    """In engineering units. The default model changes only blamed and missing values."""
    notes: tuple[str, ...]

    @property
    def abnormal(self) -> Bools:
        """The rows in an abnormal period."""
        flags = np.zeros(len(self.statistic), dtype=np.bool_)
        for period in self.periods:
            flags[period.first_row : period.last_row + 1] = True
        return flags

    @property
    def unjudged_rows(self) -> int:
        return int(np.sum(~np.isfinite(self.statistic)))

    def span_ms(self, period: AbnormalPeriod) -> tuple[int, int]:
        """Its first and last millisecond."""
        first_ms, last_ms = self.time_ms[[period.first_row, period.last_row]]
        return int(first_ms), int(last_ms) + to_ms(self.step_s) - 1

    @property
    def summary(self) -> str:
        judged = int(np.isfinite(self.statistic).sum())
        if not self.periods:
            return f"No abnormal period in {counted(judged, 'sample')}."
        longest = max(self.periods, key=lambda period: period.last_row - period.first_row)
        share = percent(self.abnormal.sum() / judged)
        return (
            f"{counted(len(self.periods), 'abnormal period')}, {share}"
            f" of the time; the longest points at {listed(list(longest.signals), 3)}."
        )


def monitor(
    samples: Samples,
    model: Model,
    settings: PeriodSettings | None = None,
    *,
    progress: Progress = silent,
) -> Monitoring:
    """Judge each sample by itself and its past."""
    settings = settings or PeriodSettings()
    measured = columns(samples, model.names, "The data to monitor")
    check_step(samples.step_s, model.step_s, "The data to monitor", "the model")
    rows = judged_rows(measured)
    standard = np.where(rows[:, None], (measured - model.level) / model.scale, np.nan)
    statistic, blame = np.full(len(samples), np.nan), np.zeros(measured.shape)
    traces, fitted, unsolved, steps = [], standard, 0, len(model.detectors) + 1
    judged_now = standard
    for at, detector in enumerate(model.detectors):
        scored = score(detector, judged_now, part_of(progress, at / steps, (at + 1) / steps))
        traces.append(Trace(detector.name, scored.statistic, detector.limit))
        statistic = np.fmax(statistic, scored.statistic / detector.limit)
        blame = np.fmax(blame, scored.blame / detector.limit)
        fitted, unsolved = fitted if at else scored.fitted, unsolved + scored.unsolved
        if model.method == "robust" and not at:
            # What is plainly in alarm stays out of the averages, or it would outlast its cause.
            plain = (statistic > _PLAINLY_ABNORMAL)[:, None] & np.isfinite(standard)
            judged_now = np.where(plain, detector.centre[: len(model.names)], standard)
    judged = np.isfinite(statistic)
    if not judged.any():
        raise InputError("No row can be judged: too few good values follow one another.")
    if model.method == "robust":
        trusted = np.where(blame > 0, np.nan, standard)
        fitted = score(replace(model.detectors[0], limit=np.inf), trusted).fitted
    reconstructed = np.where(judged[:, None], fitted * model.scale + model.level, np.nan)
    blame[~judged] = np.nan

    echoes = _echoes(statistic, standard, model, traces, settings.shortest)
    periods = _periods(statistic, echoes, blame, model.names, settings)
    found = Monitoring(
        model.names, model.units, samples.time_ms, samples.step_s, samples.clock, statistic,
        tuple(traces), periods, blame, measured, reconstructed, (),
    )  # fmt: skip
    progress(1, "Done")
    return replace(found, notes=(*model.notes, *_notes(found, samples, unsolved)))


def _echoes(
    statistic: Floats, standard: Floats, model: Model, traces: list[Trace], shortest: int
) -> set[int]:
    """The first rows of the runs that are long enough only because a spike lingers in the lags.

    Such a run's later rows look normal once they are judged without the rows before them.
    """
    firsts, stops = runs_of(statistic > 1)
    lengths, lags = stops - firsts, max(detector.lags for detector in model.detectors)
    doubtful = (lengths >= shortest) & (lengths < shortest + lags) & (shortest > 1)
    if not doubtful.any():
        return set()
    firsts, stops = firsts[doubtful, None], stops[doubtful, None]
    # The first of these rows is blanked, and so parts each run from the one before.
    rows = firsts + shortest - 2 + np.arange(lags + 1)
    later = (rows < stops) & (np.arange(lags + 1) > 0)
    rows = np.minimum(rows, stops - 1).ravel()
    alone = np.where(later.reshape(-1, 1), standard[rows], np.nan)
    past = np.zeros(len(rows), dtype=np.bool_)
    for detector, trace in zip(model.detectors, traces, strict=True):
        judged = score(detector, alone).statistic if detector.lags else trace.values[rows]
        past |= judged > detector.limit
    return set(firsts[~(past.reshape(later.shape) & later).any(axis=1), 0].tolist())


def _periods(
    statistic: Floats,
    echoes: set[int],
    blame: Floats,
    names: tuple[str, ...],
    settings: PeriodSettings,
) -> tuple[AbnormalPeriod, ...]:
    """As an on-delay and an off-delay would have it, dated from the first sample past the limit."""
    spans: list[list[int]] = []
    for first, stop in zip(*map(np.ndarray.tolist, runs_of(statistic > 1)), strict=True):
        dip = statistic[spans[-1][1] : first] if spans else None
        if dip is not None and len(dip) <= settings.join_within and np.isfinite(dip).all():
            spans[-1][1] = stop
        elif stop - first >= settings.shortest and first not in echoes:
            spans.append([first, stop])
    periods = []
    for first, stop in spans:
        part = blame[first:stop][statistic[first:stop] > 1]
        # Each row has one vote, so that one spike does not outweigh a lasting fault.
        shares = np.mean(part / np.maximum(part.sum(axis=1, keepdims=True), 1e-300), axis=0)
        worst = np.argsort(-shares, kind="stable")[: np.sum(shares >= _NAMED_FROM * shares.max())]
        periods.append(
            AbnormalPeriod(
                first,
                stop - 1,
                first + settings.shortest - 1,
                tuple(names[signal] for signal in worst),
                tuple(shares[worst].tolist()),
                float(statistic[first:stop].max()),
            )
        )
    return tuple(periods)


def unjudged_notes(found: Monitoring) -> list[str]:
    if not found.unjudged_rows:
        return []
    rows = counted(found.unjudged_rows, "row")
    return [f"Not judged: {rows} with too few good values up to them."]


def _notes(found: Monitoring, samples: Samples, unsolved: int) -> list[str]:
    notes, judged = unjudged_notes(found), np.isfinite(found.statistic)
    if (missing := np.isnan(found.measured[judged])).any():
        notes.append(
            f"Judged without {counted(int(missing.sum()), 'missing value')} of"
            f" {named(found.names, missing.any(axis=0))}."
        )
    if unsolved:
        notes.append(f"The L1 projection did not converge on {counted(unsolved, 'row')}.")
    if brief := int(np.sum((found.statistic > 1) & ~found.abnormal)):
        notes.append(f"Past the limit too briefly for a period: {counted(brief, 'sample')}.")
    theirs = [samples.units[samples.names.index(name)] for name in found.names]
    differ = np.array([bool(a and b and a != b) for a, b in zip(found.units, theirs, strict=True)])
    if differ.any():
        notes.append(f"Units differ from the model's, unconverted: {named(found.names, differ)}.")
    return notes
