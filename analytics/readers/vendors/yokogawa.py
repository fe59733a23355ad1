"""Yokogawa's Exaopc, whose rows follow OPC Alarms and Events."""

import numpy as np

from analytics import journal
from analytics.clock import NO_TIME
from analytics.readers.options import Meaning
from analytics.readers.rows import SNAPSHOT, WHILE_DISABLED, Rows
from analytics.readers.table import Table
from analytics.readers.vocabulary import plain

_ENABLED, _ACTIVE, _ACKNOWLEDGED = 1, 2, 4
STATES: dict[str, Meaning] = {
    str(bits): "activation" if bits & _ACTIVE else "return" for bits in range(8)
}


def interpret(table: Table, rows: Rows) -> None:
    """`NewState` is a field of bits, and holds only for events of a condition."""
    bits = np.array([int(w) if w in STATES else _ENABLED for w in rows.state.values], np.int8)
    bits = bits[rows.state.codes]
    rows.mark(SNAPSHOT)
    rows.mark(WHILE_DISABLED, bits & _ENABLED == 0)
    rows.ack_ms = np.where(bits & _ACKNOWLEDGED > 0, rows.time_ms, NO_TIME)
    for name in table.stored:
        if plain(name) == "eventtype":
            types = table.words(name)
            rows.kind[types.where(lambda word: plain(word) in ("simple", "1"))] = journal.OTHER
            is_tracked = types.where(lambda word: plain(word) in ("tracking", "2"))
            rows.kind[is_tracked] = journal.OPERATOR_CHANGE
