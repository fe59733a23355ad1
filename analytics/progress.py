"""How long computations say where they are."""

from collections.abc import Callable

Progress = Callable[[float, str], None]
"""Called with the fraction done, 0 to 1, and a few words on the present step."""


def silent(fraction: float, step: str) -> None:
    """Progress for callers that show none."""


def part_of(progress: Progress, start: float, end: float) -> Progress:
    """Progress for a step that takes the whole from `start` to `end`."""
    return lambda fraction, step: progress(start + fraction * (end - start), step)
