"""Emerson DeltaV's event chronicle, from its database or its viewer."""

import pyarrow.compute as pc

from analytics import journal
from analytics.readers.cells import as_text
from analytics.readers.rows import ONLY_LOGGED, UNKNOWN, Rows
from analytics.readers.table import Table
from analytics.readers.vocabulary import plain

_VALUE = r"(?i)^(?:.*?(?:NEW VALUE = *([^,]*)|\bValue +(\S+)).*|.*)$"


def interpret(table: Table, rows: Rows) -> None:
    """Only rows of the type ALARM reach the operator. A change names its user in `Desc1`."""
    names = {plain(name): name for name in table.stored}
    no_alarm = table.words(names["eventtype"]).where(lambda word: word.upper() != "ALARM")
    rows.kind[no_alarm & (rows.kind == UNKNOWN)] = journal.OTHER
    rows.mark(ONLY_LOGGED, no_alarm)
    if "desc1" in names:
        changes = rows.kind == journal.OPERATOR_CHANGE
        rows.user = pc.if_else(changes, table.cells[names["desc1"]], as_text(rows.user))
    if "desc2" in names:
        rows.value = pc.replace_substring_regex(
            table.cells[names["desc2"]], _VALUE, r"\1\2", max_replacements=1
        )
