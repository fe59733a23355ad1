"""What a user has chosen for segmenting, and the signals to start with."""

import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Self

from analytics.errors import InputError
from analytics.segments.expectations import Rule
from analytics.segments.settings import RegimeSettings, SlopeSettings, TurningPointSettings
from analytics.settings import Settings
from analytics.wording import quoted

METHODS = {"ktp": "Key turning points", "regimes": "Regimes", "slopes": "Slope profiles"}
FORMS = {
    "ktp": {"default": "Default", "published": "Published"},
    "regimes": {
        "default": "Default",
        "bottom-up": "Published: bottom-up",
        "sliding-window": "Published: sliding window",
    },
    "slopes": {"default": "Default", **{f"v{n}": f"Published: variant {n}" for n in range(1, 5)}},
}
_SETTINGS: dict[str, type[Settings]] = {
    "ktp": TurningPointSettings,
    "regimes": RegimeSettings,
    "slopes": SlopeSettings,
}
_SMALL_SIGNALS, _SMALL_VALUES, _FEW_SIGNALS = 40, 3_000_000, 4

Direction = tuple[str, str, int | None]
"""Two signals and what the user expects of them. None is unknown."""


@dataclass(frozen=True, kw_only=True)
class SegmentChoices:
    signals: tuple[str, ...] = ()
    method: str = "ktp"
    form: str = "default"
    ktp: TurningPointSettings = field(default_factory=TurningPointSettings)
    regimes: RegimeSettings = field(default_factory=RegimeSettings)
    slopes: SlopeSettings = field(default_factory=SlopeSettings)
    loop: tuple[str, str] | None = None
    """A measurement and its controller's output."""
    adaptive: bool | None = None
    count: int | None = None
    """K, where the user has moved it along the curve."""
    rule: Rule | None = None
    directions: tuple[Direction, ...] = ()
    """Each takes the place of the suggestion for its pair."""

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise InputError(f"The method must be one of: {', '.join(METHODS)}.")
        if self.form not in FORMS[self.method]:
            raise InputError(
                f"{quoted(self.form)} is no form of {self.method}."
                f" Use: {', '.join(FORMS[self.method])}."
            )

    @property
    def settings(self) -> Settings:
        """Of the chosen method."""
        chosen: Settings = getattr(self, self.method)
        return chosen

    @property
    def in_words(self) -> str:
        return f"{METHODS[self.method]} ({FORMS[self.method][self.form].lower()})"

    def with_settings(self, values: Mapping[str, Any]) -> Self:
        settings: dict[str, Any] = {self.method: _SETTINGS[self.method].from_values(values)}
        return replace(self, count=None, **settings)

    def with_direction(self, first: str, second: str, direction: int | None) -> Self:
        others = (one for one in self.directions if {*one[:2]} != {first, second})
        return replace(self, directions=(*others, (first, second, direction)))

    def for_search(self) -> Self:
        """Without what can change once the costly search is done, so that it is done once."""
        return replace(self, count=None, rule=None, directions=())

    def to_data(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> Self:
        read = {
            method: kind.from_values(data.get(method, {})) for method, kind in _SETTINGS.items()
        }
        tuples = {
            "signals": tuple(data.get("signals", ())),
            "loop": tuple(data.get("loop") or ()) or None,
            "directions": tuple(map(tuple, data.get("directions", ()))),
        }
        values: dict[str, Any] = {**data, **read, **tuples}
        return cls(**values)


def starting_signals(summaries: Mapping[str, Mapping[str, Any]]) -> tuple[str, ...]:
    """All analogue signals of a small file. Of a large one, the first that share a loop number."""
    analogue = [
        name
        for name, own in summaries.items()
        if own["min"] != own["max"] and (own["min"], own["max"]) != (0, 1)
    ] or list(summaries)
    values = sum(summaries[name]["count"] for name in analogue)
    if len(analogue) <= _SMALL_SIGNALS and values <= _SMALL_VALUES:
        return tuple(analogue)
    loops: dict[str, list[str]] = {}
    for name in analogue:
        loops.setdefault(" ".join(re.findall(r"\d+", name)) or name, []).append(name)
    related = next((names for names in loops.values() if len(names) > 1), analogue)
    return tuple(related[:_FEW_SIGNALS])
