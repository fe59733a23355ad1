"""A file that names floods: their ids first, then their names, second or under `label`."""

from pathlib import Path

from analytics.errors import InputError
from analytics.floods.flood import FloodSet
from analytics.floods.library import FloodLibrary
from analytics.progress import silent
from analytics.readers.files import open_files
from analytics.readers.options import ReadOptions
from analytics.wording import counted, listed, quoted

_LABEL_COLUMNS = ("label", "name", "class", "cause", "fault")


def read_library(path: Path, floods: FloodSet) -> tuple[FloodLibrary, list[str]]:
    """The floods that the file names, and notes on what was left out."""
    ids = {flood.id for flood in floods.floods}
    if not ids:
        raise InputError(f"The library's log has no flood for {path.name} to name.")
    labels: dict[str, str] = {}
    for flood_id, label in _pairs(path, ids):
        if label and labels.setdefault(flood_id, label) != label:
            raise InputError(
                f"{path.name} gives {quoted(flood_id)} two names, {quoted(labels[flood_id])} and"
                f" {quoted(label)}. Keep one."
            )
    known = {flood_id: label for flood_id, label in labels.items() if flood_id in ids}
    if not known:
        raise InputError(
            f"{path.name} names no flood of the library's log. Its first column must hold ids,"
            f" such as {quoted(floods.floods[0].id)}, and its second their names."
        )
    notes = []
    if strays := [quoted(flood_id) for flood_id in labels if flood_id not in ids]:
        notes.append(f"Named in {path.name}, but not in the library's log: {listed(strays, 5)}.")
    if unnamed := len(ids) - len(known):
        notes.append(f"Left out of the library: {counted(unnamed, 'flood')} with no name.")
    return FloodLibrary.from_labels(floods, known), notes


def _pairs(path: Path, ids: set[str]) -> list[list[str]]:
    pairs = []
    for table in open_files([(path, path.name)], ReadOptions(), silent)[0]:
        for reason, rows in table.broken_rows.items():
            raise InputError(f"{path.name}, row {rows[0]}: {reason}.")
        header = list(table.cells)
        # Without a header, a first row of words was taken for one.
        cells = [header] * (header[0] in ids) + table.head(len(table))
        named = (at for at, name in enumerate(header) if at and name.casefold() in _LABEL_COLUMNS)
        label_at = next(named, 1)
        pairs += [[row[0], row[label_at]] for row in cells if len(row) > 1]
    return pairs
