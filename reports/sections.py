"""A part of a report that any format can lay out. All text in it is plain text."""

from collections.abc import Sequence
from dataclasses import dataclass


class Caution(str):
    """A paragraph, cell or fact that needs attention. Its words must say so without the colour."""


class Strong(str):
    """A paragraph, cell or fact that is read first."""


class Quiet(str):
    """A paragraph, cell or fact of less weight."""


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    numbers: Sequence[int] = ()
    """The columns that align right."""

    def without_empty_columns(self) -> "Table":
        kept = [n for n in range(len(self.header)) if any(row[n] for row in self.rows)]
        return Table(
            [self.header[n] for n in kept],
            [[row[n] for n in kept] for row in self.rows],
            [place for place, n in enumerate(kept) if n in self.numbers],
        )


def note_on_rest(shown: int, count: int, things: str) -> list[str]:
    """What goes under a table that was cut short."""
    return [f"These are {shown} of {count:,} {things}."] if count > shown else []


@dataclass(frozen=True)
class Chart:
    uri: str
    """From `charts.as_uri`."""
    description: str


@dataclass(frozen=True)
class Figures:
    """A row of up to four headline figures, each with its label."""

    figures: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Facts:
    """Labels, each with its text."""

    facts: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Entry:
    """One of many like it, which stays on one page where it fits."""

    title: str
    subtitle: str
    blocks: Sequence["Block"]


@dataclass(frozen=True)
class Form:
    """A table to fill in by hand, with a row for each label."""

    header: Sequence[str]
    labels: Sequence[str]


Block = str | Heading | Table | Chart | Figures | Facts | Entry | Form
"""A string is a paragraph."""


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]
    new_page: bool = False
