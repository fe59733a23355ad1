"""The sections of the alarm report that a user can choose among."""

from collections.abc import Iterable

from analytics.errors import InputError
from analytics.wording import quoted

SECTIONS = {
    "summary": "Summary",
    "problems": "The largest problems",
    "kpis": "KPIs before and after",
    "bad-actors": "The most frequent alarms",
    "changes": "Changes in the plan",
    "review": "For review",
    "decisions": "Earlier decisions",
    "left-out": "Left out",
    "floods": "Floods",
    "filters": "Filter designs",
    "segments": "Segments",
    "faults": "Faults",
    "method": "Method",
    "settings": "Settings",
    "input": "Input",
    "sign-off": "Sign-off",
}
"""Each name with its title, in the report's order."""


def checked_sections(names: Iterable[str]) -> tuple[str, ...]:
    """In the report's order."""
    wanted = {name.strip().lower() for name in names} - {""}
    for name in sorted(wanted - SECTIONS.keys()):
        raise InputError(f"{quoted(name)} is no section. Use: {', '.join(SECTIONS)}.")
    if not wanted:
        raise InputError("Choose at least one section.")
    return tuple(name for name in SECTIONS if name in wanted)
