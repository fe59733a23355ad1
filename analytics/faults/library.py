"""Named reference runs: what each known fault, and normal operation, looked like."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from analytics.errors import InputError
from analytics.faults.signals import rows_of
from analytics.samples import Samples
from analytics.wording import quoted

NORMAL_LABEL = "normal"
_FORMAT = 1


@dataclass(frozen=True, eq=False)
class Reference:
    label: str
    samples: Samples

    @classmethod
    def of_rows(cls, label: str, samples: Samples, first_row: int, last_row: int) -> Self:
        return cls(label.strip(), rows_of(samples, first_row, last_row))

    @property
    def is_normal(self) -> bool:
        return self.label.casefold() == NORMAL_LABEL


@dataclass(frozen=True, eq=False)
class Library:
    references: tuple[Reference, ...] = ()

    def __post_init__(self) -> None:
        seen = set()
        for label in self.labels:
            if not label.strip():
                raise InputError("A reference run needs a name.")
            if label.casefold() in seen:
                raise InputError(f"The library already has {quoted(label)}. Use another name.")
            seen.add(label.casefold())

    @classmethod
    def of(cls, runs: Mapping[str, Samples]) -> Self:
        return cls(tuple(Reference(label, samples) for label, samples in runs.items()))

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(reference.label for reference in self.references)

    def adding(self, reference: Reference) -> Self:
        return type(self)((*self.references, reference))

    def without(self, label: str) -> Self:
        return type(self)(tuple(one for one in self.references if one.label != label))

    def to_data(self) -> dict[str, Any]:
        """Lists, numbers and text only, with null for NaN. Times of day are not kept."""
        runs = [
            {
                "label": one.label,
                "names": list(one.samples.names),
                "units": list(one.samples.units),
                "step_s": one.samples.step_s,
                "values": [
                    [value if np.isfinite(value) else None for value in row]
                    for row in one.samples.values.tolist()
                ],
            }
            for one in self.references
        ]
        return {"format": _FORMAT, "references": runs}

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> Self:
        try:
            if data["format"] != _FORMAT:
                raise InputError("Another version of Alarmwise stored this library.")
            return cls(tuple(map(_reference, data["references"])))
        except InputError:
            raise
        except (KeyError, TypeError, ValueError, OverflowError):
            raise InputError("The stored library is damaged. Save its runs again.") from None


def _reference(stored: Mapping[str, Any]) -> Reference:
    names, units = tuple(map(str, stored["names"])), tuple(map(str, stored["units"]))
    values, step_s = np.array(stored["values"], dtype=np.float64), float(stored["step_s"])
    if values.shape[1:] != (len(names),) or len(units) != len(names) or not step_s > 0:
        raise ValueError
    even = Samples.evenly(values, step_s, names)
    return Reference(
        str(stored["label"]), Samples(names, values, even.time_ms, step_s, units, even.clock)
    )
