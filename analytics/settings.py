"""Numeric settings that carry their own label, unit, help and range."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Self

from analytics.errors import InputError
from analytics.wording import quoted


@dataclass(frozen=True)
class Spec:
    group: str
    label: str
    unit: str
    help: str
    lowest: float
    highest: float
    whole: bool


@dataclass(frozen=True)
class Group:
    title: str

    def setting(
        self, default: float, label: str, unit: str, help: str, lowest: float, highest: float
    ) -> Any:
        """A dataclass field. An integer default makes it a whole number."""
        spec = Spec(self.title, label, unit, help, lowest, highest, isinstance(default, int))
        return field(default=default, metadata={"spec": spec})


@dataclass(frozen=True, kw_only=True)
class Settings:
    def __post_init__(self) -> None:
        for name, spec in self.specs().items():
            value = getattr(self, name)
            is_number = isinstance(value, int | float) and not isinstance(value, bool)
            if (
                not is_number
                or not spec.lowest <= value <= spec.highest
                or (spec.whole and value % 1)
            ):
                kind = "a whole number" if spec.whole else "a number"
                limits = f"{spec.lowest:g} to {spec.highest:g} {spec.unit}".strip()
                raise InputError(f"“{spec.label}” ({name}) must be {kind} from {limits}.")
            object.__setattr__(self, name, int(value) if spec.whole else float(value))

    @classmethod
    def specs(cls) -> dict[str, Spec]:
        return {column.name: column.metadata["spec"] for column in fields(cls)}

    @classmethod
    def from_values(cls, values: Mapping[str, Any]) -> Self:
        for name in values.keys() - cls.specs().keys():
            raise InputError(f"{quoted(name)} is no setting. Use: {', '.join(cls.specs())}.")
        return cls(**values)
