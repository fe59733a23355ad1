"""Whether a table is an alarm log or trends."""

from itertools import islice

import numpy as np

from analytics.readers.cells import as_text
from analytics.readers.columns import Columns, find_trend_columns
from analytics.readers.contents import Contents
from analytics.readers.matrices import matrix_columns
from analytics.readers.measurements import measurements_in
from analytics.readers.options import Kind
from analytics.readers.states import read_states
from analytics.readers.table import Table
from analytics.readers.time_of_day import split_stamps
from analytics.readers.vocabulary import COLUMN_NAMES, plain_column

_TIME_ROLES = ("time", "date", "milliseconds")


def kind_of(table: Table, columns: Columns) -> Kind:
    options = table.options
    if options.kind:
        return options.kind
    given = {role for role, name in options.columns.items() if name}
    if given & {"state", "end", "identifier"} or options.states:
        return "alarms"
    if "series" in given:
        return "trends"
    if matrix_columns(table):
        return "alarms"
    state = columns.get("state")
    words = table.words(state).values if state else []
    states = read_states(words, state or "", columns.get("identifier") == state, {})
    meanings = {found.meaning for found in states}
    if "activation" not in meanings and "end" not in columns and _is_wide(table, columns):
        return "trends"
    if "tag" in columns and "value" not in columns and not meanings and "end" not in columns:
        columns = columns | find_trend_columns(table)
    if "tag" in columns:
        signs_of_alarms = {
            "end",
            "identifier",
            "priority",
        } & columns.keys() or "activation" in meanings
        signs_of_alarms = signs_of_alarms or {"return", "acknowledgement"} <= meanings
        is_sampled = not meanings and "end" not in columns and _is_sampled(table, columns)
        return "trends" if "value" in columns and (is_sampled or not signs_of_alarms) else "alarms"
    if "tag" in find_trend_columns(table):
        return "trends"
    others = [name for name in table.cells if name not in map(columns.get, _TIME_ROLES)]
    numeric = sum(np.isfinite(measurements_in(table.sample(name))).mean() > 0.1 for name in others)
    is_log = {"activation", "return"} <= meanings and numeric < 2
    return "trends" if numeric and len(others) - numeric <= numeric + 1 and not is_log else "alarms"


def _is_wide(table: Table, columns: Columns) -> bool:
    """Whether what was taken for a tag is a remark or a machine beside several measurements."""
    tag, holds = columns.get("tag"), Contents(table)
    free = (name for name in table.stored if name not in columns.values())
    if not tag or len(list(islice(filter(holds.fractions, free), 2))) < 2 or holds.statuses(tag):
        return False
    if plain_column(tag) not in COLUMN_NAMES["tag"] and not holds.tags(tag):
        return holds.is_even(columns) or ("time" in columns and holds.interleaved(columns["time"]))
    is_sampled = _is_sampled(table, columns) or (
        "time" in columns and holds.interleaved(columns["time"])
    )
    return is_sampled and not {"identifier", "priority", "description"} & columns.keys()


def _is_sampled(table: Table, columns: Columns) -> bool:
    """The first tag comes at an even beat."""
    if "time" not in columns:
        return False
    rows = np.flatnonzero(table.words(columns["tag"]).codes == 0)[:200]
    stamps = as_text(table.stored[columns["time"]].slice(0, rows[-1] + 1))
    steps_ms = np.diff(split_stamps(stamps.take(rows))[0])
    steps_ms = steps_ms[steps_ms != 0]
    return len(steps_ms) >= 10 and bool(np.mean(steps_ms == np.median(steps_ms)) >= 0.9)
