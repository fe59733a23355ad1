"""Ignition's alarm journal."""

import numpy as np

from analytics import journal
from analytics.readers.rows import WHILE_SHELVED, Rows
from analytics.readers.table import Table
from analytics.readers.vocabulary import plain

TAG = r"^(?:prov:default:/tag:|prov:([^:/]*:)/tag:|.*?:/tag:)?(.*?)(?::/alm:.*)?$"
"""Any provider but the default one stays in the tag, as in `PlantA:Pump1/Fault`."""
ALARM = r"^(?:.*?:/alm:(.*)|.*)()$"
_SYSTEM_EVENT, _SHELVED = 1, 2


def interpret(table: Table, rows: Rows) -> None:
    """Read the bits of `eventflags`. The gateway's own events are no alarms."""
    names = {plain(name): name for name in table.stored}
    is_system = table.words(names["source"]).where(lambda word: word.startswith("evt:"))
    if "eventflags" in names:
        words = table.words(names["eventflags"])
        flags = np.array([int(w) % 256 if w.isdecimal() else 0 for w in words.values])[words.codes]
        is_system |= flags & _SYSTEM_EVENT > 0
        rows.mark(WHILE_SHELVED, flags & _SHELVED > 0)
    rows.kind[is_system] = journal.OTHER
