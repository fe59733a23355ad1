"""Files with the same columns, which are read as one table so that all get the same reading."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analytics.arrays import Bools, Ints
from analytics.readers.cells import joined_cells
from analytics.readers.columns import find_columns
from analytics.readers.matrices import matrix_columns
from analytics.readers.table import Table


@dataclass(frozen=True, eq=False)
class Batch:
    files: list[Table]
    table: Table
    """Their rows end to end, under the first one's name."""

    @cached_property
    def firsts(self) -> Ints:
        """Where each file begins in `table`, and where the last ends."""
        return np.cumsum([0, *map(len, self.files)], dtype=np.int64)

    def by_file(self, rows: Bools) -> Iterator[tuple[Table, Bools]]:
        return zip(self.files, np.split(rows, self.firsts[1:-1]), strict=True)

    def place(self, row: int, column: str) -> str:
        file = int(np.searchsorted(self.firsts, row, "right")) - 1
        return self.files[file].place(row - int(self.firsts[file]), column)


def batched(tables: list[Table]) -> list[Batch]:
    """Group the tables, the largest first. The order in which they are given changes nothing."""
    groups: dict[object, list[Table]] = {}
    for table in sorted(tables, key=lambda table: (-len(table), table.file_name)):
        own = table.options
        asked = own.kind, sorted(own.columns.items()), sorted(own.states.items()), own.leave_out
        groups.setdefault((frozenset(table.stored), repr(asked)), []).append(table)
    batches = []
    for files in groups.values():
        joined = _joined(files)
        if files[1:] and matrix_columns(joined):  # its state goes on from row to row of one file
            batches += [Batch([file], file) for file in files]
        else:
            batches.append(Batch(files, joined))
    return batches


def following(batch: Batch, leader: Batch) -> Batch:
    """With the leader's roles for the columns that the two share, if the tag is among them."""
    if matrix_columns(leader.table) or matrix_columns(batch.table):
        return batch
    led, table = find_columns(leader.table), batch.table
    shared = {role: name for role, name in led.items() if name in table.stored}
    if not {"time", "tag"} <= shared.keys():
        return batch
    own = table.options.columns
    columns = {role: name for role, name in shared.items() if name not in own.values()} | dict(own)
    return replace(batch, table=replace(table, options=replace(table.options, columns=columns)))


def _joined(files: list[Table]) -> Table:
    if len(files) == 1:
        return files[0]
    return replace(
        files[0],
        stored={name: joined_cells([f.stored[name] for f in files]) for name in files[0].stored},
        row_numbers=np.concatenate([file.row_numbers for file in files]),
        first_file_rows=len(files[0]),
    )
