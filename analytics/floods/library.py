"""Floods that the user has named. Alarms go by name, so a library outlives any one log."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, replace
from itertools import pairwise
from typing import Any, Self

from analytics.errors import InputError
from analytics.floods.flood import FloodSet
from analytics.wording import quoted

FORMAT_VERSION = 1
_LONGEST_MS = 2**53


@dataclass(frozen=True)
class Example:
    """One flood's alarms in order, with the times of `AlarmSequence`."""

    start: str
    """When it began, in ISO 8601, to tell the user which flood this was."""
    alarms: tuple[str, ...]
    time_ms: tuple[int, ...]
    until_ms: tuple[int, ...]
    has_returns: bool
    resolution_ms: int

    def __post_init__(self) -> None:
        numbers = (*self.time_ms, *self.until_ms, self.resolution_ms)
        if not (
            0 < len(self.alarms) == len(self.time_ms) == len(self.until_ms)
            and all(isinstance(text, str) for text in (self.start, *self.alarms))
            and all(isinstance(number, int) and 0 <= number < _LONGEST_MS for number in numbers)
            and self.time_ms[0] == 0
            and all(earlier <= later for earlier, later in pairwise(self.time_ms))
        ):
            raise InputError("An example flood needs alarms, each with its times, in order from 0.")


@dataclass(frozen=True)
class NamedFlood:
    label: str
    examples: tuple[Example, ...]
    cause: str = ""
    response: str = ""

    def __post_init__(self) -> None:
        if not all(isinstance(text, str) for text in (self.label, self.cause, self.response)):
            raise InputError("A flood's name, cause and response must be text.")
        if not self.label.strip():
            raise InputError("Give the flood a name.")
        if not self.examples:
            raise InputError(f"Choose at least one flood as an example of {quoted(self.label)}.")


@dataclass(frozen=True)
class FloodLibrary:
    entries: tuple[NamedFlood, ...] = ()

    def __post_init__(self) -> None:
        if len(set(self.labels)) < len(self.entries):
            twice = next(label for label in self.labels if self.labels.count(label) > 1)
            raise InputError(f"The library has the name {quoted(twice)} twice.")

    @classmethod
    def from_labels(cls, floods: FloodSet, labels: Mapping[str, str]) -> Self:
        """From `{flood id: name}`."""
        library = cls()
        for label in dict.fromkeys(labels.values()):
            library = library.with_floods(label, floods, [i for i in labels if labels[i] == label])
        return library

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(entry.label for entry in self.entries)

    def entry(self, label: str) -> NamedFlood:
        if label not in self.labels:
            raise InputError(f"The library has no flood named {quoted(label)}.")
        return self.entries[self.labels.index(label)]

    def with_floods(
        self,
        label: str,
        floods: FloodSet,
        flood_ids: Iterable[str],
        cause: str | None = None,
        response: str | None = None,
    ) -> Self:
        """Add examples under a new or a known name; they leave any other name that they had.

        A cause or response of None keeps the one there is.
        """
        label = label.strip()
        added = dict.fromkeys(_example(floods, flood_id) for flood_id in flood_ids)
        known = self.entry(label) if label in self.labels else None
        named = NamedFlood(
            label,
            tuple(dict.fromkeys([*(known.examples if known else ()), *added])),
            cause if cause is not None else known.cause if known else "",
            response if response is not None else known.response if known else "",
        )
        entries = []
        for entry in self.entries:
            if entry is known:
                entries.append(named)
            elif left := tuple(example for example in entry.examples if example not in added):
                entries.append(replace(entry, examples=left))
        return type(self)(tuple(entries if known else [*entries, named]))

    def without(self, label: str) -> Self:
        gone = self.entry(label)
        return type(self)(tuple(entry for entry in self.entries if entry is not gone))

    def without_flood(self, floods: FloodSet, flood_id: str) -> Self:
        """Less this one example, so that a flood is not recognised from itself."""
        own = _example(floods, flood_id)
        left = (
            replace(entry, examples=others)
            for entry in self.entries
            if (others := tuple(example for example in entry.examples if example != own))
        )
        return type(self)(tuple(left))

    def to_data(self) -> dict[str, Any]:
        """Plain values for `json.dumps`."""
        return {"version": FORMAT_VERSION, "entries": [asdict(entry) for entry in self.entries]}

    @classmethod
    def from_data(cls, data: Any) -> Self:
        try:
            if data["version"] != FORMAT_VERSION:
                raise InputError(
                    f"The flood library has format {data['version']}, and this version of Alarmwise"
                    f" reads format {FORMAT_VERSION}."
                )
            return cls(tuple(_entry_from(entry) for entry in data["entries"]))
        except (KeyError, TypeError) as error:
            raise InputError(f"This is not a flood library, or it is damaged ({error}).") from error


def names_of(library: FloodLibrary, floods: FloodSet, flood_ids: Iterable[str]) -> dict[str, str]:
    """By id, the names of those floods that are examples in the library."""
    names = {example: entry.label for entry in library.entries for example in entry.examples}
    found = {flood_id: names.get(_example(floods, flood_id)) for flood_id in flood_ids}
    return {flood_id: name for flood_id, name in found.items() if name}


def _entry_from(data: Any) -> NamedFlood:
    examples = (
        Example(
            own["start"],
            tuple(own["alarms"]),
            tuple(own["time_ms"]),
            tuple(own["until_ms"]),
            bool(own["has_returns"]),
            own["resolution_ms"],
        )
        for own in data["examples"]
    )
    return NamedFlood(data["label"], tuple(examples), data["cause"], data["response"])


def _example(floods: FloodSet, flood_id: str) -> Example:
    flood = floods.flood(flood_id)
    return Example(
        floods.clock.iso(flood.start_ms),
        tuple(floods.alarms[alarm].name for alarm in flood.sequence.alarm),
        tuple(flood.sequence.time_ms.tolist()),
        tuple(flood.sequence.until_ms.tolist()),
        bool(floods.has_returns),
        int(floods.resolution_ms),
    )
