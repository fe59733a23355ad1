"""GE iFIX's alarm service for ODBC."""

from analytics import journal
from analytics.alarm_log import Level
from analytics.readers.priorities import Priority
from analytics.readers.rows import ONE_INSTANCE, SNAPSHOT, Rows
from analytics.readers.table import Table
from analytics.readers.vocabulary import plain

_LEVELS: dict[str, Level] = {
    **dict.fromkeys(("critical", "hihi", "high"), "high"),
    "medium": "medium",
    **dict.fromkeys(("low", "lolo", "info"), "low"),
}


def priority_of(word: str) -> Priority | None:
    return Priority(word, _LEVELS[plain(word)]) if plain(word) in _LEVELS else None


def interpret(table: Table, rows: Rows) -> None:
    """A row gives the tag's one status, and `OK` ends whichever it had."""
    rows.mark(SNAPSHOT | ONE_INSTANCE)
    rows.identifier = rows.identifier.replaced(rows.kind == journal.RETURN, "")
    for name in table.stored:
        if plain(name) == "almmsgtype":
            types = table.words(name)
            rows.kind[types.where(lambda word: plain(word) != "alarm")] = journal.OTHER
            rows.kind[types.where(lambda w: plain(w) == "operator")] = journal.OPERATOR_CHANGE
