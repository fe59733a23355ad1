"""Naming floods and editing their names, without touching what the person had not before them.

Call these within an undoable step. Each returns the step's words.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

from analytics.errors import InputError
from analytics.floods import FloodLibrary
from analytics.floods.flood import FloodSet
from analytics.floods.library import NamedFlood, names_of
from analytics.wording import counted, listed, quoted
from workspace.plant import Plant

_FIELDS = ("cause", "response")


@dataclass(frozen=True)
class Texts:
    """The fields of a form."""

    label: str = ""
    cause: str = ""
    response: str = ""

    @classmethod
    def of(cls, entry: NamedFlood) -> Self:
        return cls(entry.label, entry.cause, entry.response)


class NamedOtherwiseError(InputError):
    """Some of the floods have another name, and nobody has said whether they are to keep it."""

    def __init__(self, message: str, has_others: bool) -> None:
        super().__init__(message)
        self.has_others = has_others


def name_floods(
    plant: Plant,
    floods: FloodSet,
    ids: Sequence[str],
    typed: Texts,
    shown: Texts,
    move: bool | None = None,
) -> str:
    """Save floods under a new name, or add them to a known one. `shown` is the form as drawn.

    Those that have another name leave it only if `move` is true. Where it is None, that raises
    `NamedOtherwiseError`.
    """
    library = plant.saved.flood_library()
    known = _in_use(library, typed.label)
    if known:
        texts = (
            _merged(known, typed, shown)
            if known.label == shown.label
            else _joined(known, typed, shown)
        )
    elif not (texts := replace(typed, label=typed.label.strip())).label:
        raise InputError("Give the flood a name.")
    held = {
        key: name for key, name in names_of(library, floods, ids).items() if name != texts.label
    }
    ids = [key for key in ids if move or key not in held]
    whole = library.with_floods(texts.label, floods, [*ids, *held], texts.cause, texts.response)
    emptied = [quoted(label) for label in library.labels if label not in whole.labels]
    others = listed([quoted(name) for name in dict.fromkeys(held.values())])
    if held and not move and (move is None or not ids):
        lost = f" Moving them deletes {listed(emptied)}, with its cause and response." * bool(
            emptied
        )
        raise NamedOtherwiseError(
            f"The library has {len(held):,} of these floods as {others}.{lost}", bool(ids)
        )
    changed = library.with_floods(texts.label, floods, ids, texts.cause, texts.response)
    plant.saved.change_flood_library(lambda _: changed)
    added = len(changed.entry(texts.label).examples) - (len(known.examples) if known else 0)
    said = [
        f"{'Added' if known else 'Saved'} {counted(added, 'flood')} {'to' if known else 'as'}"
        f" {quoted(texts.label)}." * bool(added),
        _edited(known, texts) if known else "",
        f"Took {len(held):,} from {others}." * bool(held and move),
        f"Deleted {listed(emptied)}, which had no other." * bool(emptied and move),
    ]
    return " ".join(filter(None, said))


def edit_entry(plant: Plant, typed: Texts, shown: Texts) -> str:
    """Change an entry's name, cause or response. `shown` is the form as drawn."""
    library = plant.saved.flood_library()
    entry, label = library.entry(shown.label), typed.label.strip()
    rest = library.without(entry.label)
    if label != entry.label and (other := _in_use(rest, label)):
        raise InputError(f"The library already has {quoted(other.label)}. Use another name.")
    texts = _merged(entry, typed, shown)
    edited = NamedFlood(label, entry.examples, texts.cause, texts.response)
    entries = tuple(edited if own is entry else own for own in library.entries)
    plant.saved.change_flood_library(lambda _: FloodLibrary(entries))
    renamed = f"Renamed the flood {quoted(entry.label)} to {quoted(label)}. " * (
        label != entry.label
    )
    return (renamed + _edited(entry, Texts.of(edited))).strip()


def _in_use(library: FloodLibrary, label: str) -> NamedFlood | None:
    """The entry of this very name, or else of one that differs only in case or spacing."""
    key = label.casefold().split()
    alike = [entry for entry in library.entries if entry.label.casefold().split() == key]
    return min(alike, key=lambda entry: entry.label != label.strip(), default=None)


def _merged(entry: NamedFlood, typed: Texts, shown: Texts) -> Texts:
    """The entry with the fields that were edited, unless someone else has edited the same."""
    texts = Texts.of(entry)
    for field in _FIELDS:
        now, new, seen = (getattr(own, field) for own in (entry, typed, shown))
        if new == seen:
            continue
        if now not in (seen, new):
            raise InputError(
                f"Nothing was saved: the {field} of {quoted(entry.label)} was changed to"
                f" {quoted(now, 200)} after this page showed it. Copy your text, and reload."
            )
        texts = replace(texts, **{field: new})
    return texts


def _joined(entry: NamedFlood, typed: Texts, shown: Texts) -> Texts:
    """An entry that the form did not show keeps its texts. Only a gap in them is filled."""
    texts = Texts.of(entry)
    for field in _FIELDS:
        now, new, seen = (getattr(own, field) for own in (entry, typed, shown))
        if new == seen or not new.strip():
            continue
        if now.strip() not in ("", new.strip()):
            raise InputError(
                f"The library already has {quoted(entry.label)}, with the {field} {quoted(now)}."
                f" Use another name, or leave the {field} empty to add these floods to it."
            )
        texts = replace(texts, **{field: new})
    return texts


def _edited(entry: NamedFlood, texts: Texts) -> str:
    fields = [field for field in _FIELDS if getattr(entry, field) != getattr(texts, field)]
    return f"Changed the {' and '.join(fields)} of {quoted(texts.label)}." * bool(fields)
