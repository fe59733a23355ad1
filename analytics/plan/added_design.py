"""A filter design that a person added to the plan."""

from dataclasses import asdict, dataclass
from typing import Any, Self

from analytics.filters.design import Design


@dataclass(frozen=True)
class AddedDesign:
    signal: str
    unit: str
    alarm: str | None
    """The logged alarm that it is for, if the dataset has one."""
    design: Design
    limit: float | None
    """The present limit. None where the user gave none."""
    evidence: str
    """FAR, MAR and delay before and after in a sentence, with where the labels came from."""
    objections: tuple[str, ...] = ()
    """From the design's own checks, such as a missed upset or labels that are only a guess."""
    labels: str = ""
    """Their source and a digest. Empty where that was not recorded."""
    outdated: tuple[str, ...] = ()
    """What has changed since it was made, such as its labels. It is found anew, never stored."""

    @property
    def place(self) -> tuple[str, str | None, str]:
        """A plan holds one design for each signal, alarm and side."""
        return self.signal, self.alarm, self.design.side

    def to_data(self) -> dict[str, Any]:
        stored = {name: own for name, own in asdict(self).items() if name != "outdated"}
        return stored | {"design": self.design.to_data()}

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Self:
        nested: dict[str, Any] = {
            "design": Design.from_data(data["design"]),
            "objections": tuple(data["objections"]),
        }
        return cls(**data | nested)
