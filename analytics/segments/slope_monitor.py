"""The real-time slope statistic profile (Vafeiadis et al. 2018), from the past alone."""

from dataclasses import dataclass, fields
from typing import Literal, Self

import numpy as np
from scipy.special import stdtrit

from analytics.arrays import Bools, Floats, Ints
from analytics.errors import InputError
from analytics.segments.settings import SlopeSettings
from analytics.segments.slope_latches import confirm_trends, hold_faults
from analytics.segments.slope_statistic import Estimator, slope_statistics

SlopeVariant = Literal["default", "v1", "v2", "v3", "v4"]

# The standard error of each variant, and where the statistic has to be for a trend.
_VARIANTS: dict[str, tuple[Estimator, Literal["past outer", "past inner", "between"]]] = {
    "default": ("autoregressive", "past outer"),
    "v1": ("autocovariance", "past inner"),
    "v2": ("spectrum", "between"),
    "v3": ("autocovariance", "between"),
    "v4": ("spectrum", "past inner"),
}


@dataclass(frozen=True, eq=False)
class Profile:
    """A row a sample. The first three have a column a signal."""

    statistic: Floats
    """NaN until the window is full of good values."""
    trend: Ints
    """1, -1 or 0: the test's verdict on the window that ends here."""
    confirmed: Ints
    """The trend once it has lasted, until the statistic is back within the inner thresholds."""
    window: Ints
    inner: Floats
    """The positive threshold of each pair."""
    outer: Floats
    fault: Bools

    @classmethod
    def join(cls, parts: list[Self]) -> Self:
        return cls(*(np.concatenate([getattr(p, c.name) for p in parts]) for c in fields(cls)))


class SlopeMonitor:
    """Takes samples one at a time or in blocks, with the same result.

    `pair` is the columns of the two signals whose opposite trends mean a fault: with `directed`,
    only the first falling while the second rises. An `adaptive` window needs the pair.
    """

    def __init__(
        self,
        signals: int,
        settings: SlopeSettings | None = None,
        *,
        variant: SlopeVariant = "default",
        pair: tuple[int, int] | None = None,
        directed: bool = True,
        adaptive: bool = False,
    ) -> None:
        if variant not in _VARIANTS:
            raise InputError(f"The variant must be one of: {', '.join(_VARIANTS)}.")
        if pair and (pair[0] == pair[1] or not 0 <= min(pair) <= max(pair) < signals):
            raise InputError("The fault decision needs two different signals.")
        if adaptive and not pair:
            raise InputError("The adaptive window needs a measurement and a controller output.")
        self._settings = settings = settings or SlopeSettings()
        self._estimator, self._zone = _VARIANTS[variant]
        self._pair, self._directed, self._adaptive = pair, directed, adaptive
        self._is_default = variant == "default"
        self._window = settings.window
        self._past = np.full((settings.window + settings.window_growth - 1, signals), np.nan)
        self._since_review = np.empty((0, signals))
        self._trend_state = np.zeros((signals, 3), dtype=np.int64)
        self._fault_state = np.zeros((4, 2))

    def push(self, values: Floats) -> Profile:
        """One sample of every signal, or a row for each of several. NaN is a bad value."""
        rows, signals = np.atleast_2d(np.asarray(values, dtype=np.float64)), self._past.shape[1]
        if rows.ndim != 2 or rows.shape[1] != signals or not len(rows):
            raise InputError(f"Give at least one sample, with {signals} values in each.")
        rows, parts = np.where(np.isfinite(rows), rows, np.nan), []
        while len(rows):
            due = self._settings.review_every - len(self._since_review)
            taken = due if self._adaptive else len(rows)
            parts.append(self._advance(rows[:taken]))
            rows = rows[taken:]
        return Profile.join(parts)

    def _advance(self, rows: Floats) -> Profile:
        settings, window, count = self._settings, self._window, len(rows)
        known = np.concatenate([self._past, rows])
        self._past, recent = known[count:], known[-(count + window - 1) :]
        tests = [slope_statistics(signal, window, self._estimator) for signal in recent.T]
        statistic, spread = (np.column_stack(part) for part in zip(*tests, strict=True))
        percents = np.array([settings.inner_percent, settings.outer_percent])
        inner, outer = stdtrit(window - 2, 1 - percents / 200)
        size = np.abs(statistic)
        declared = size > (outer if self._zone == "past outer" else inner)
        if self._zone == "between":
            declared &= size < outer
        trend = np.where(declared, np.sign(statistic), 0).astype(np.int64)
        lasting = settings.confirm if self._is_default else 1
        confirmed = confirm_trends(trend, statistic, inner, lasting, self._trend_state)
        fault = np.zeros(count, dtype=np.bool_)
        if self._pair:
            first, second = trend[:, self._pair].T
            signs = first * (first * second < 0)
            if self._is_default:
                levels, noise = (np.ascontiguousarray(a[:, self._pair]) for a in (recent, spread))
                signs = hold_faults(signs, levels, noise, settings.least_move, self._fault_state)
            fault = signs < 0 if self._directed else signs != 0
        if self._adaptive:
            # Inside the inner thresholds is 0; with two pairs, past the outer is in no class.
            classes = np.where((size <= inner) | (trend != 0), trend, np.nan)
            self._since_review = np.concatenate([self._since_review, classes])
            if len(self._since_review) == settings.review_every:
                self._review()
        windows, inners, outers = (np.full(count, value) for value in (window, inner, outer))
        return Profile(statistic, trend, confirmed, windows, inners, outers, fault)

    def _review(self) -> None:
        """Tables 1 and 2: the window grows while one signal trends without the other."""
        settings, (measurement, output) = self._settings, self._since_review[:, self._pair].T
        self._since_review = self._since_review[:0]
        calm = 2 * np.sum((measurement == 0) & (output == 0))
        lone = np.array(
            [
                np.sum(
                    (output == 0) & (measurement == sign) | (output == -sign) & (measurement == 0)
                )
                for sign in (1, -1)
            ]
        )
        if not (calm + lone).all():
            return
        f_measure = 100 * calm / (calm + lone)
        if (f_measure < settings.f_measure_percent).all():
            longest = settings.window + settings.window_growth
            self._window = min(self._window + settings.window_step, longest)
        elif (f_measure >= settings.f_measure_percent + 3).all():
            self._window = max(self._window - settings.window_step, settings.window)
