"""A part of a report that any format can lay out. All text in it is plain text."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    numbers: Sequence[int] = ()
    """The columns that align right."""


@dataclass(frozen=True)
class Chart:
    uri: str
    """From `charts.as_uri`."""
    description: str


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[str | Heading | Table | Chart]
    """A string is a paragraph."""
