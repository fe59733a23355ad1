"""What the user may set for the multivariate alarm and for diagnosis."""

from dataclasses import dataclass
from typing import Literal

from analytics.settings import Group, Settings

Method = Literal["robust", "l1", "pca", "dpca"]
METHODS: dict[Method, str] = {
    "robust": "Robust whitened model",
    "l1": "Pursuit with L1 projection",
    "pca": "PCA",
    "dpca": "Dynamic PCA",
}
Metric = Literal["whitened", "spread", "range"]
"""How signals are scaled for diagnosis. The paper's way is `range`."""

_model = Group("Model of normal operation").setting
_period = Group("Abnormal periods").setting
_locus = Group("Diagnosis").setting


@dataclass(frozen=True, kw_only=True)
class ModelSettings(Settings):
    false_alarm_percent: float = _model(
        1.0, "False alarm rate", "%", "Of held-out normal samples, at most.", 0.001, 20
    )
    lags: int = _model(
        2, "Past samples", "samples", "Judged with each sample (default, dynamic PCA).", 0, 10
    )
    window: int = _model(
        10, "Averaging", "samples", "Longer finds smaller shifts, later (default, L1).", 1, 500
    )
    components: int = _model(
        0, "Components", "", "For PCA and the L1 projection. 0 chooses from the data.", 0, 1000
    )
    set_aside_beyond: float = _model(
        6.0, "Set aside beyond", "σ", "Training values this far off are not learned.", 3, 1000
    )
    pursuit_iterations: int = _model(
        200, "Pursuit iterations", "", "The solver gives up after this many.", 1, 5000
    )


@dataclass(frozen=True, kw_only=True)
class PeriodSettings(Settings):
    shortest: int = _period(
        3, "Shortest period", "samples", "Fewer samples past the limit are no period.", 1, 10_000
    )
    join_within: int = _period(
        3, "Join periods within", "samples", "A dip this short ends no period.", 0, 10_000
    )


@dataclass(frozen=True, kw_only=True)
class LocusSettings(Settings):
    window: int = _locus(8, "Window", "samples", "The latest samples to be matched.", 2, 200)
    separable_below: float = _locus(
        0.9, "Separable below", "", "The best difference over the second best.", 0.01, 1
    )
    unknown_above: float = _locus(
        1.4, "Unknown above", "×", "Times the difference usual for that reference.", 0.1, 1000
    )
    evidence: int = _locus(
        100, "Evidence", "samples", "How much after its onset names a fault.", 2, 100_000
    )
