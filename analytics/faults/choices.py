"""What the user chose for one dataset's multivariate alarm, and its form as plain data."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, Literal, Self

from analytics.errors import InputError
from analytics.faults.settings import METHODS, LocusSettings, Method, ModelSettings, PeriodSettings
from analytics.labels import LabelRange

NormalSource = Literal["assumed", "range", "labels"]
NORMAL_SOURCES: dict[NormalSource, str] = {
    "assumed": "Assumed: the first quarter",
    "range": "A range",
    "labels": "The saved labels",
}


@dataclass(frozen=True, kw_only=True)
class FaultChoices:
    signals: tuple[str, ...] = ()
    method: Method = "robust"
    source: NormalSource = "assumed"
    range_ms: tuple[int, int] | None = None
    """The normal period where `source` is a range, both ends included."""
    saved_model: str | None = None
    """Its name. It takes the place of the signals, the method and the normal period."""
    model: ModelSettings = field(default_factory=ModelSettings)
    periods: PeriodSettings = field(default_factory=PeriodSettings)
    locus: LocusSettings = field(default_factory=LocusSettings)

    def __post_init__(self) -> None:
        if self.method not in METHODS or self.source not in NORMAL_SOURCES:
            raise InputError("Choose a method and a normal period from their lists.")

    def to_data(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> Self:
        ends = data.get("range_ms")
        return cls(
            signals=tuple(data.get("signals", ())),
            method=data.get("method", "robust"),
            source=data.get("source", "assumed"),
            range_ms=(int(ends[0]), int(ends[1])) if ends else None,
            saved_model=data.get("saved_model"),
            model=ModelSettings.from_values(data.get("model", {})),
            periods=PeriodSettings.from_values(data.get("periods", {})),
            locus=LocusSettings.from_values(data.get("locus", {})),
        )

    def normal_ranges(
        self, shown_ms: tuple[int, int], labels: tuple[LabelRange, ...]
    ) -> tuple[LabelRange, ...]:
        """What to learn from. Only an assumption depends on the period shown."""
        if self.source == "labels":
            if all(span.abnormal for span in labels):
                raise InputError(
                    "No saved label says what is normal. Save labels for these signals on the"
                    " Segments page, or give a range."
                )
            return labels
        if self.source == "range" and self.range_ms:
            return (LabelRange(*self.range_ms, abnormal=False),)
        first_ms, last_ms = shown_ms
        return (LabelRange(first_ms, first_ms + (last_ms - first_ms) // 4, abnormal=False),)


def normal_extent(ranges: tuple[LabelRange, ...]) -> tuple[int, int]:
    normal = [span for span in ranges if not span.abnormal]
    return min(span.first_ms for span in normal), max(span.last_ms for span in normal)
