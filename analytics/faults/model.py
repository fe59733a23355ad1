"""A model of normal operation, whatever its method, and its form as plain data."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any, Literal, Self

import numpy as np

from analytics.arrays import Floats
from analytics.errors import InputError
from analytics.faults.settings import METHODS, Method, ModelSettings

_FORMAT = 1
Kind = Literal["whitened", "pca", "l1"]


@dataclass(frozen=True, eq=False)
class Detector:
    """One statistic of the standardised signals."""

    name: str
    kind: Kind
    centre: Floats
    matrix: Floats
    """A quadratic form over the lagged signals; for `l1`, the basis of the normal subspace."""
    spread: Floats
    """For `l1`, the usual size of each filtered residual. Otherwise empty."""
    lags: int = 0
    window: int = 1
    limit: float = np.inf


@dataclass(frozen=True, eq=False)
class Model:
    method: Method
    settings: ModelSettings
    names: tuple[str, ...]
    units: tuple[str, ...]
    step_s: float
    level: Floats
    scale: Floats
    """Signals are standardised as (value − level) / scale."""
    detectors: tuple[Detector, ...]
    """The alarm stands while any of them is past its limit."""
    too_short: bool
    """The normal period was too short to trust; the notes say why."""
    notes: tuple[str, ...]

    def to_data(self) -> dict[str, Any]:
        """Lists, numbers and text only, for `json.dumps`."""
        return {"format": _FORMAT, **_plain(asdict(self))}

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> Self:
        try:
            if data["format"] != _FORMAT:
                raise InputError("Another version of Alarmwise stored this model. Fit it again.")
            signals = len(data["names"])
            model = cls(
                data["method"],
                ModelSettings.from_values(data["settings"]),
                tuple(map(str, data["names"])),
                tuple(map(str, data["units"])),
                float(data["step_s"]),
                _numbers(data["level"], signals),
                _numbers(data["scale"], signals),
                tuple(_detector(stored, signals) for stored in data["detectors"]),
                bool(data["too_short"]),
                tuple(map(str, data["notes"])),
            )
            if model.method not in METHODS or not model.detectors or model.scale.min() <= 0:
                raise ValueError
        except InputError:
            raise
        except (AttributeError, KeyError, TypeError, ValueError, OverflowError):
            raise InputError("The stored model is damaged. Fit it again.") from None
        return model


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    return value.tolist() if isinstance(value, np.ndarray) else value


def _numbers(stored: Any, *shape: int) -> Floats:
    numbers = np.array(stored, dtype=np.float64).reshape(shape)
    if not np.isfinite(numbers).all():
        raise ValueError
    return numbers


def _detector(stored: Mapping[str, Any], signals: int) -> Detector:
    kind, lags, window = stored["kind"], int(stored["lags"]), int(stored["window"])
    limit, width = float(stored["limit"]), signals * (lags + 1)
    if kind not in ("whitened", "pca", "l1") or lags < 0 or window < 1 or not 0 < limit < np.inf:
        raise ValueError
    return Detector(
        str(stored["name"]),
        kind,
        _numbers(stored["centre"], width),
        _numbers(stored["matrix"], width, -1 if kind == "l1" else width),
        _numbers(stored["spread"], signals if kind == "l1" else 0),
        lags,
        window,
        limit,
    )
