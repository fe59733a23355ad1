"""One saved item before and after a step, and the way back.

A library is one item, but its entries are undone apart: bringing one back keeps those added since.
"""

from dataclasses import dataclass, replace
from typing import Any

_ENTRIES = {"flood library": "entries", "fault library": "references"}


@dataclass(frozen=True)
class SavedEdit:
    """`before` and `after` are as JSON gives them, and None where nothing is saved."""

    kind: str
    dataset: str
    name: str
    before: Any
    after: Any

    @property
    def key(self) -> tuple[str, str, str]:
        return self.kind, self.dataset, self.name

    def trimmed(self) -> "SavedEdit":
        """Without the entries of a library that the step left alone."""
        if self.kind not in _ENTRIES:
            return self
        before, after = (self._holding(self._touched(own)) for own in (self.before, self.after))
        return replace(self, before=before, after=after)

    def still_holds(self, now: Any) -> bool:
        """Whether an undo would overwrite nothing newer."""
        if self.kind not in _ENTRIES:
            return bool(now == self.after)
        touched, left = self._touched(now), self._entries(self.after)
        return len(touched) == len(left) and all(entry in left for entry in touched)

    def overlaps(self, other: "SavedEdit") -> bool:
        if self.key != other.key or self.kind not in _ENTRIES:
            return self.key == other.key
        return bool(self._touched(other.before) or self._touched(other.after))

    def undone(self, now: Any) -> Any:
        if self.kind not in _ENTRIES:
            return self.before
        touched = self._touched(now)
        others = [entry for entry in self._entries(now) if entry not in touched]
        return self._holding([*others, *self._entries(self.before)])

    def _entries(self, library: Any) -> list[Any]:
        return list(library[_ENTRIES[self.kind]]) if library else []

    def _holding(self, entries: list[Any]) -> Any:
        return (self.after or self.before) | {_ENTRIES[self.kind]: entries}

    def _touched(self, library: Any) -> list[Any]:
        """Its entries that the step changed, or that cannot stand beside one of those."""
        old, new = self._entries(self.before), self._entries(self.after)
        changed = [entry for entry in (*old, *new) if entry not in old or entry not in new]
        return [one for one in self._entries(library) if any(_vie(one, own) for own in changed)]


def _vie(one: Any, other: Any) -> bool:
    """A name belongs to one entry, and so does an example flood."""
    shared = any(flood in other["examples"] for flood in one.get("examples", ()))
    return shared or one["label"].casefold() == other["label"].casefold()
