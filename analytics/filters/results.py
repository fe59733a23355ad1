"""What a search returns. Nothing here grows with the length of the signal."""

from dataclasses import dataclass

from analytics.filters.curves import DelayPoint, RateCurve
from analytics.filters.design import Design
from analytics.filters.distributions import Distributions
from analytics.filters.figures import Figures
from analytics.filters.parameters import Parameter
from analytics.filters.prediction import Prediction
from analytics.filters.settings import FilterSettings


@dataclass(frozen=True)
class JudgedDesign:
    """A row of the table of designs."""

    name: str
    """Unique within one search."""
    design: Design
    parameters: tuple[Parameter, ...]
    description: str
    moves_limit: bool
    """If so it needs review. True of every design where there is no limit at present."""
    predicted: Prediction
    """From the fitted rows' distributions, with activations counted for all labelled rows."""
    replayed: Figures
    """On all labelled rows."""
    held_out: Figures
    """On the last third of each class, to which its settings were not fitted."""
    cost: float
    """What designs are ranked by; lower is better."""
    objections: tuple[str, ...]
    """Why it may not be recommended. Empty if it may."""
    curve: RateCurve


@dataclass(frozen=True)
class FilterSearch:
    signal: str
    unit: str
    settings: FilterSettings
    """As given, with the side, the limit and both longest delays filled in."""
    limit_suggested: bool
    labels_guessed: bool
    raw: JudgedDesign
    recommended: JudgedDesign
    keeping_limit: JudgedDesign | None
    """The choice among designs that keep the present limit. None where there is no such limit."""
    designs: tuple[JudgedDesign, ...]
    """The best of each kind, `raw` first and then by cost."""
    delays: tuple[DelayPoint, ...]
    distributions: Distributions
    summary: str
    notes: tuple[str, ...]

    @property
    def present_limit(self) -> float | None:
        """The limit that the user gave. None where the search suggested one."""
        return None if self.limit_suggested else self.settings.limit

    def named(self, name: str) -> JudgedDesign:
        return {one.name: one for one in self.designs}[name]
