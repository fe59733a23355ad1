"""Honeywell Experion's event journal. Read from two plants' rows, not from Honeywell's manuals."""

import re

import numpy as np

from analytics import journal
from analytics.arrays import Bools
from analytics.readers.cells import Words
from analytics.readers.options import Meaning
from analytics.readers.priorities import Priority
from analytics.readers.rows import EACH_RETURNS, MOMENTARY, SWITCHES_OFF, Rows
from analytics.readers.table import Table

ACTIONS: dict[str, Meaning] = {
    "": "activation",
    "OK": "return",
    "ACK": "acknowledgement",
    "ACK PNT": "other",  # acknowledges the point, beside an ACK for each of its alarms
    "CNF": "other",
    "T": "state_change",
    "F": "state_change",
    "Started": "other",
    "Finished": "other",
}
_PRIORITIES = {
    "C": Priority("Critical", "high"),
    "U": Priority("Urgent", "high"),
    "H": Priority("High", "medium"),
    "L": Priority("Low", "low"),
    "J": Priority("Journal", is_annunciated=False),
}
_PRIORITY = re.compile(r"([CUHLJ]) ?\d{0,2}|(?=([CUHLJ]))(?:CRITICAL|URGENT|HIGH|LOW|JOURNAL)")
_ALARM_CONDITION = re.compile(r"(PV|DEV|OP|ROC|RS|BAD|OFFNRM|OVRD|CMD|ALARM).*", re.IGNORECASE)
_STATE_CONDITION = re.compile(
    r"chofst|formula|command|acquire|release|active|inactv|run|idle|state|batch(creation|end)"
    r"|reciperemoval|.*change|((step|phase) )?(start|end)( of control)?",
    re.IGNORECASE,
)


def priority_of(word: str) -> Priority | None:
    """`H 00` is high; the digits only order the alarms within a priority."""
    found = _PRIORITY.fullmatch(word.upper())
    return _PRIORITIES[found[1] or found[2]] if found else None


def interpret(table: Table, rows: Rows) -> None:
    """Tell apart the rows with no action, of which few are alarms."""
    condition = rows.identifier
    blank = (rows.kind == journal.ACTIVATION) & rows.state.where(lambda word: not word)
    unranked = rows.priority.where(lambda word: not word)
    logged = rows.priority.where(lambda word: priority_of(word) == _PRIORITIES["J"])
    width = len(condition.values)
    returning = np.bincount(condition.codes[rows.kind == journal.RETURN], minlength=width) > 0
    kinds = np.array(list(map(_logged_kind, condition.values, returning.tolist())), np.int8)
    np.copyto(rows.kind, kinds[condition.codes], where=blank & (logged | unranked))

    # With no priority a row is a write or a message, unless it switches alarms.
    switches = (rows.kind == journal.DISABLED) | (rows.kind == journal.ENABLED)
    rows.kind[blank & unranked & ~switches] = journal.OTHER
    writes = blank & unranked & condition.where(lambda word: word.upper() == "CHANGE")
    rows.kind[writes] = journal.OPERATOR_CHANGE
    inactivated = condition.where(lambda word: word.upper() == "INACTV")
    rows.mark(SWITCHES_OFF, inactivated & (rows.kind == journal.STATE_CHANGE))

    rows.mark(EACH_RETURNS)
    rows.mark(MOMENTARY, _momentary(condition, rows.kind, ~logged))

    whole_point = blank & switches
    rows.state = rows.state.replaced(whole_point | writes, condition[whole_point | writes])
    parameters = Words.of(rows.description.filter(writes))
    rows.identifier = condition.replaced(whole_point, "").replaced(writes, parameters)


def _momentary(condition: Words, kind: journal.Kinds, annunciated: Bools) -> Bools:
    """The system's own conditions, such as COMMS, of which most get no return."""
    came, went = (
        np.bincount(condition.codes[annunciated & (kind == own)], minlength=len(condition.values))
        for own in (journal.ACTIVATION, journal.RETURN)
    )
    of_system = np.array([not _ALARM_CONDITION.fullmatch(word) for word in condition.values])
    momentary: Bools = (of_system & (2 * went < came))[condition.codes]
    return momentary


def _logged_kind(condition: str, returns: bool) -> int:
    if switch := {"DISABL": journal.DISABLED, "ENABLE": journal.ENABLED}.get(condition.upper()):
        return switch
    if _STATE_CONDITION.fullmatch(condition):
        return journal.STATE_CHANGE
    is_alarm = returns or _ALARM_CONDITION.fullmatch(condition)
    return journal.ACTIVATION if is_alarm else journal.OTHER
