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

_alarm = Group("The alarm").setting
_model = Group("Model of normal operation", expert=True).setting
_locus = Group("Naming a fault", expert=True).setting


@dataclass(frozen=True, kw_only=True)
class ModelSettings(Settings):
    false_alarm_percent: float = _alarm(
        1.0, "False alarm rate", "%", "The most of normal operation past the limit.", 0.001, 20
    )
    lags: int = _model(
        2, "Look back", "samples", "Judged with each sample (default, dynamic PCA).", 0, 10
    )
    window: int = _model(
        10, "Averaging", "samples", "Longer finds smaller shifts, later (default, L1).", 1, 500
    )
    components: int = _model(
        0, "Components", "", "For PCA and the L1 projection. 0 chooses from the data.", 0, 1000
    )
    set_aside_beyond: float = _model(
        6.0, "Set aside beyond", "× noise", "Values this far off are not learned.", 3, 1000
    )
    pursuit_iterations: int = _model(
        200, "Cleaning rounds", "", "The search for such values ends after this many.", 1, 5000
    )


@dataclass(frozen=True, kw_only=True)
class PeriodSettings(Settings):
    shortest: int = _alarm(
        3, "Shortest period", "samples", "Anything briefer raises no alarm.", 1, 10_000
    )
    join_within: int = _alarm(
        3, "Join periods within", "samples", "A dip this short ends no period.", 0, 10_000
    )


@dataclass(frozen=True, kw_only=True)
class LocusSettings(Settings):
    window: int = _locus(8, "Window", "samples", "The latest samples to be matched.", 2, 200)
    separable_below: float = _locus(
        0.9, "Separable below", "", "Lower asks a clearer lead over the second best.", 0.01, 1
    )
    unknown_above: float = _locus(
        1.4, "Unknown above", "× usual", "Raise it where a fault varies in size.", 0.1, 1000
    )
    evidence: int = _locus(
        100, "Evidence", "samples", "How much after its onset names a fault.", 2, 100_000
    )
