"""The exports that a dataset came from. They are kept, so that a later one can be read together
with them, and gives what reading all at once would have given."""

import hashlib
import re
import shutil
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from analytics.readers import ReadOptions
from analytics.readers.cells import CODED
from workspace.log_files import write_table
from workspace.part_files import ROWS_ASIDE, PartFiles

_BATCH_ROWS = 20_000


@dataclass(frozen=True)
class Export:
    path: Path
    name: str
    options: ReadOptions

    def with_options(self, **changed: Any) -> "Export":
        return replace(self, options=replace(self.options, **changed))


def shared_meanings(earlier: ReadOptions, later: ReadOptions) -> dict[str, Any]:
    """The options that hold for all of a dataset's files; the later ones where the two differ.

    How a file was saved is its own affair, but a word or a rule means the same in all.
    """
    order = later.priority_order or earlier.priority_order
    gone = set(earlier.priority_order) - set(order)
    kept = {word: own for word, own in earlier.priorities.items() if own not in gone}
    return {
        "states": {**earlier.states, **later.states},
        "priorities": {**kept, **later.priorities},
        "priority_order": order,
        "leave_out": tuple(dict.fromkeys([*earlier.leave_out, *later.leave_out])),
        **{
            name: getattr(later, name) or getattr(earlier, name)
            for name in ("kind", "most_urgent", "timezone", "silences", "conflicts")
        },
    }


@dataclass(frozen=True)
class Origin:
    exports: Sequence[Export]
    names: Sequence[str]
    """The columns of the latest."""
    rows_aside: Sequence[pa.Table]
    taken_out: Sequence[Export] = ()
    """Those of the dataset's exports that it is no longer to hold."""


def header_mark(names: Sequence[str]) -> str:
    """The same for a header in whatever code page it was read."""
    letters = (re.sub(r"[^a-z0-9]", "", name.lower()) for name in names)
    return hashlib.sha256(",".join(letters).encode()).hexdigest()[:16]


def keep(folder: Path, origin: Origin) -> dict[str, Any]:
    """Returns the facts that `kept` needs beside the files."""
    for number, export in enumerate(origin.exports):
        try:
            (folder / f"export-{number}").hardlink_to(export.path)
        except OSError:
            shutil.copyfile(export.path, folder / f"export-{number}")
    write_rows_aside(folder, origin.rows_aside)
    exports = [{"name": own.name, "options": asdict(own.options)} for own in origin.exports]
    return {"exports": exports, "header": header_mark(origin.names)}


def kept(folder: Path, facts: dict[str, Any]) -> list[Export]:
    return [
        Export(folder / f"export-{number}", own["name"], ReadOptions(**own["options"]))
        for number, own in enumerate(facts.get("exports", ()))
    ]


def write_rows_aside(folder: Path, tables: Sequence[pa.Table]) -> None:
    for path in folder.glob(ROWS_ASIDE):
        path.unlink()
    for number, table in enumerate(tables):
        # A dictionary would bring along the words of the rows that were used.
        plain = [own.with_type(pa.string()) if own.type == CODED else own for own in table.schema]
        write_table(folder / f"set-aside-{number:06}.parquet", table.cast(pa.schema(plain)))


def rows_aside(folder: Path) -> Iterator[list[Sequence[Any]]]:
    """Those of an upload. In batches, with a header first and wherever the columns change."""
    return _batches(pa.BufferReader(path.read_bytes()) for path in sorted(folder.glob(ROWS_ASIDE)))


def stored_rows_aside(files: PartFiles) -> Iterator[list[Sequence[Any]]]:
    """Those of a dataset, which are checked before the first is given."""
    return _batches([files.read(name) for name in files.names(ROWS_ASIDE)])


def _batches(files: Iterable[pa.BufferReader]) -> Iterator[list[Sequence[Any]]]:
    names = None
    for file in files:
        for batch in pq.ParquetFile(file).iter_batches(_BATCH_ROWS):
            header = [batch.schema.names] if batch.schema.names != names else []
            names = batch.schema.names
            yield [*header, *zip(*(own.to_pylist() for own in batch.columns), strict=True)]
