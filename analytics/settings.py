"""Settings that carry their own label, unit, help and allowed values."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from numbers import Real
from typing import Any, Self

from analytics.errors import InputError
from analytics.wording import quoted


@dataclass(frozen=True)
class Range:
    lowest: float
    highest: float = math.inf
    whole: bool = False
    exclusive: bool = False
    """The ends themselves are not allowed."""

    def checked(self, what: str, value: Any, unit: str = "") -> Any:
        """As an int or a float, so that equal settings have equal cache keys."""
        is_number = isinstance(value, Real) and not isinstance(value, bool)
        if not is_number or not self._holds(value):
            kind = "a whole number" if self.whole else "a number"
            raise InputError(f"{what} must be {kind} {self._words} {unit}".strip() + ".")
        return int(value) if self.whole else float(value)

    def _holds(self, value: float) -> bool:
        if abs(value) == math.inf or (self.whole and value % 1):
            return False
        if self.exclusive:
            return self.lowest < value < self.highest
        return self.lowest <= value <= self.highest

    @property
    def _words(self) -> str:
        if self.lowest == -math.inf:
            return "that is finite"
        if self.highest == math.inf:
            return f"{'above' if self.exclusive else 'of at least'} {self.lowest:g}"
        if self.exclusive:
            return f"above {self.lowest:g} and below {self.highest:g}"
        return f"from {self.lowest:.12g} to {self.highest:.12g}"


@dataclass(frozen=True)
class Options:
    words: Mapping[Any, str]
    """Each value, and how a form shows it."""
    several: bool = False

    def checked(self, what: str, value: Any, unit: str = "") -> Any:
        """Several come back in one order, so that equal settings have equal cache keys."""
        given = list(value) if self.several else [value]
        for one in given:
            if one not in list(self.words):
                allowed = ", ".join(map(str, self.words))
                raise InputError(f"{what} must be one of {allowed}, not {quoted(str(one))}.")
        chosen = tuple(one for one in self.words if one in given)
        return chosen if self.several else chosen[0]


@dataclass(frozen=True)
class Spec:
    group: str
    label: str
    unit: str
    help: str
    allowed: Range | Options
    optional: bool
    """None is allowed too, and the help says what it means."""
    expert: bool


@dataclass(frozen=True)
class Group:
    """Makes dataclass fields. One whose default is None may be left empty."""

    title: str
    expert: bool = False
    """A form folds these away."""

    def setting(
        self,
        default: float | None,
        label: str,
        unit: str,
        help: str,
        lowest: float,
        highest: float = math.inf,
        exclusive: bool = False,
    ) -> Any:
        """An integer default makes it a whole number."""
        allowed = Range(lowest, highest, isinstance(default, int), exclusive)
        return self._field(default, label, unit, help, allowed)

    def choice(self, default: Any, label: str, help: str, words: Mapping[Any, str]) -> Any:
        """A tuple as the default allows several."""
        return self._field(default, label, "", help, Options(words, isinstance(default, tuple)))

    def switch(self, default: bool, label: str, help: str) -> Any:
        return self.choice(default, label, help, {True: "Yes", False: "No"})

    def for_experts(self) -> Self:
        return replace(self, expert=True)

    def _field(
        self, default: Any, label: str, unit: str, help: str, allowed: Range | Options
    ) -> Any:
        spec = Spec(self.title, label, unit, help, allowed, default is None, self.expert)
        return field(default=default, metadata={"spec": spec})


@dataclass(frozen=True, kw_only=True)
class Settings:
    def __post_init__(self) -> None:
        for name, spec in self.specs().items():
            value = getattr(self, name)
            if value is not None or not spec.optional:
                value = spec.allowed.checked(f"“{spec.label}” ({name})", value, spec.unit)
                object.__setattr__(self, name, value)

    @classmethod
    def specs(cls) -> dict[str, Spec]:
        return {own.name: own.metadata["spec"] for own in fields(cls) if own.metadata}

    @classmethod
    def from_values(cls, values: Mapping[str, Any]) -> Self:
        for name in values.keys() - cls.specs().keys():
            raise InputError(f"{quoted(name)} is no setting. Use: {', '.join(cls.specs())}.")
        return cls(**values)
