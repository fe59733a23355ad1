"""InfluxDB's annotated CSV."""

from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from analytics.readers.cells import as_text, equal_to
from analytics.readers.headers import distinct, is_unnamed
from analytics.readers.table import Table

_ROLES = {"time": "_time", "tag": "_field", "value": "_value"}
# The query's range, and the numbers of its answers.
_OF_THE_QUERY = ("_start", "_stop", "result", "table")


def is_from_influx(table: Table) -> bool:
    return table.options.kind != "alarms" and {"_time", "table"} <= table.stored.keys()


def influx_tables(table: Table) -> list[Table]:
    """It repeats its annotations and its header wherever the columns or their types change."""
    is_header = np.any([equal_to(cells, "_time") for cells in table.stored.values()], axis=0)
    first = as_text(next(iter(table.stored.values())))
    is_aside = is_header | pc.starts_with(first, "#").to_numpy()
    aside = table.only(is_aside)
    rows = dict(zip(aside.row_numbers.tolist(), aside.head(len(aside)), strict=True))
    headers = [tuple(table.stored)]
    headers += [tuple(distinct(rows[number])) for number in table.row_numbers[is_header].tolist()]
    under = np.cumsum(is_header)
    parts = []
    for names in dict.fromkeys(headers):
        is_own = np.array([own == names for own in headers])[under] & ~is_aside
        if is_own.any():
            parts.append(_part(table.only(is_own), names))
    if not parts:
        return [table]
    taken_out = table.taken_out | ({"it belongs to the header": rows} if rows else {})
    return [replace(parts[0], taken_out=taken_out, notes=table.notes), *parts[1:]]


def _part(table: Table, names: tuple[str, ...]) -> Table:
    stored = {
        name: cells
        for name, cells in zip(names, table.stored.values(), strict=True)
        if name not in _OF_THE_QUERY and not is_unnamed(name)
    }
    columns = {role: name for role, name in _ROLES.items() if name in stored}
    options = replace(table.options, kind="trends", columns={**columns, **table.options.columns})
    saved_as = f"{table.saved_as}, in the layout of InfluxDB"
    return Table(table.file_name, stored, table.row_numbers, saved_as, options=options)
