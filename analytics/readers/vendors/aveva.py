"""AVEVA's InTouch and Historian."""

from analytics import journal
from analytics.readers.rows import ONE_INSTANCE, UNKNOWN, Rows
from analytics.readers.table import Table
from analytics.readers.vocabulary import plain


def interpret_intouch(table: Table, rows: Rows) -> None:
    """A value that goes on from high to high-high is one instance, with one return."""
    rows.mark(
        ONE_INSTANCE, rows.identifier.where(lambda w: plain(w) in ("lolo", "lo", "hi", "hihi"))
    )
    # Its events share the table, and have no state.
    stateless = (rows.kind == UNKNOWN) & rows.state.where(lambda word: not word)
    rows.kind[stateless] = journal.OTHER
    rows.kind[stateless & rows.identifier.where(lambda w: plain(w) == "opr")] = (
        journal.OPERATOR_CHANGE
    )


def interpret_historian(table: Table, rows: Rows) -> None:
    """Only types that begin with `Alarm` are an alarm's, and only those with `User` a person's."""
    unknown = rows.kind == UNKNOWN
    rows.kind[unknown & rows.state.where(lambda w: not plain(w).startswith("alarm"))] = (
        journal.OTHER
    )
    rows.kind[unknown & rows.state.where(lambda w: plain(w).startswith("userwrite"))] = (
        journal.OPERATOR_CHANGE
    )
