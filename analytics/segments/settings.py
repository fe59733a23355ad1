"""The numeric settings of the three methods."""

from dataclasses import dataclass

from analytics.errors import InputError
from analytics.settings import Group, Settings

_segments = Group("Segments").setting
_points = Group("Turning points", expert=True).setting
_classes = Group("Normal or abnormal", expert=True).setting
_regimes = Group("Regimes", expert=True).setting
_pca = Group("Published forms", expert=True).setting
_trends = Group("Trends").setting
_trend = Group("Trend test", expert=True).setting
_window = Group("Adaptive window", expert=True).setting


@dataclass(frozen=True, kw_only=True)
class TurningPointSettings(Settings):
    shortest: int = _segments(
        5, "Shortest segment", "samples", "Raise it to ignore brief moves.", 4, 1_000_000
    )
    count: int = _segments(
        0, "Number of segments", "", "0 chooses the number from the data.", 0, 5000
    )
    most_points: int = _points(
        1000, "Most turning points", "", "Only the strongest are kept.", 1, 5000
    )
    penalty: float = _points(1.5, "Penalty", "", "Higher gives fewer segments.", 0.1, 1000)
    least_turn: float = _points(
        5.0, "Least turn", "", "Higher ignores small bends in clean signals.", 0.001, 100_000
    )
    noise_window: int = _points(
        10, "Noise window", "samples", "Faster wander counts as noise.", 1, 100_000
    )
    longest_delay: int = _segments(
        60, "Longest lag", "samples", "By which one signal may follow another.", 0, 2000
    )
    significance_percent: float = _classes(
        5.0, "Significance", "%", "The risk of taking chance for a correlation.", 0.001, 25
    )
    least_move: float = _classes(
        0.5, "Least move", "× spread", "A signal that changes less is steady.", 0, 10
    )


@dataclass(frozen=True, kw_only=True)
class RegimeSettings(Settings):
    lags: int = _regimes(
        2, "Look back", "samples", "How much of its past explains a sample.", 0, 10
    )
    shortest: int = _segments(
        50, "Shortest segment", "samples", "Raised where the model needs more.", 10, 1_000_000
    )
    count: int = _segments(
        0, "Number of segments", "", "0 chooses the number from the data.", 0, 500
    )
    most_boundaries: int = _regimes(
        200, "Most boundaries", "", "Only the strongest are kept.", 1, 500
    )
    penalty: float = _regimes(1.0, "Penalty", "", "Higher gives fewer segments.", 0.1, 1000)
    most_signals: int = _regimes(
        6, "Most signals", "", "More are reduced to this many principal components.", 1, 30
    )
    alike_from: float = _regimes(
        0.8, "Alike from", "", "Regimes that overlap this much share a group.", 0.01, 1
    )
    components: int = _pca(
        0, "Principal components", "", "0 cuts at the widest gap in the eigenvalues.", 0, 300
    )
    tolerance: float = _pca(
        4.0, "Tolerance", "×", "Of the usual dissimilarity between neighbours.", 0.1, 10_000
    )
    least_forgetting: float = _pca(
        0.9, "Least forgetting factor", "", "The recursive model forgets no faster.", 0.5, 0.999
    )


@dataclass(frozen=True, kw_only=True)
class SlopeSettings(Settings):
    window: int = _trends(40, "Window", "samples", "Longer finds slower trends, later.", 10, 5000)
    inner_percent: float = _trend(
        20.0, "Inner thresholds", "%", "How often noise alone passes them.", 0.001, 50
    )
    outer_percent: float = _trend(
        5.0, "Outer thresholds", "%", "The same, for a certain trend.", 0.001, 50
    )
    confirm: int = _trends(15, "Confirm for", "samples", "A trend must last this long.", 1, 5000)
    least_move: float = _trend(
        10.0, "Least move for a fault", "× noise", "Of both signals within one window.", 0, 1000
    )
    window_growth: int = _window(
        80, "Grows by at most", "samples", "From 40 to 120 in the paper.", 0, 5000
    )
    window_step: int = _window(20, "Step", "samples", "The change at each review.", 1, 5000)
    review_every: int = _window(
        100, "Review every", "samples", "How often the window may change.", 10, 100_000
    )
    f_measure_percent: float = _window(
        95.0, "Least agreement", "%", "An F-measure; below it the window grows.", 1, 97
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.outer_percent >= self.inner_percent:
            raise InputError("The outer thresholds need a smaller percentage than the inner ones.")
