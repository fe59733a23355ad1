"""Where a file can be read in two ways, and only the user knows which is meant."""

from dataclasses import dataclass

from analytics.errors import InputError


@dataclass(frozen=True)
class Question:
    text: str
    option: str
    """The field of `ReadOptions` that the answer sets; `columns.tag` is one key of a mapping."""
    answers: dict[str, bool | str]


class AmbiguityError(InputError):
    """Its message names the flag that settles it."""

    question: Question | None = None
