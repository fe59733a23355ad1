"""What a user has set for a reading, as the JSON that the browser keeps."""

from dataclasses import asdict
from typing import Any

from analytics.alarm_log import LEVELS
from analytics.readers import ReadOptions
from analytics.readers.options import ONLY_LOGGED

Choices = dict[str, Any]
"""Everything else is detected anew at each change."""


def read_options(choices: Choices) -> ReadOptions:
    day_first = {"true": True, "false": False}.get(choices.get("day_first") or "")
    return ReadOptions(**{**choices, "day_first": day_first, "utc": bool(choices.get("utc"))})


def choices_of(options: ReadOptions) -> Choices:
    day_first = None if options.day_first is None else str(options.day_first).lower()
    chosen = asdict(options) | {"day_first": day_first, "utc": options.utc and "true"}
    return {option: value for option, value in chosen.items() if value}


def with_choice(choices: Choices, option: str, value: Any) -> Choices:
    """With one more choice. In `columns.tag`, the part after the dot is a key of the option."""
    name, dot, key = option.partition(".")
    value = str(value).lower() if isinstance(value, bool) else value
    if name == "priority_order":
        return _with_priority_order(choices, value)
    if not dot:
        return {**choices, name: value}
    own = {**choices.get(name, {}), key: value or ""}
    if name != "columns" and not value:
        del own[key]
    return {**choices, name: own}


def _with_priority_order(choices: Choices, text: str | None) -> Choices:
    order = [name.strip() for name in (text or "").split(",") if name.strip()]
    allowed = (*LEVELS, ONLY_LOGGED, *order)
    kept = {word: own for word, own in choices.get("priorities", {}).items() if own in allowed}
    return {**choices, "priority_order": order, "priorities": kept}


def corrected(
    choices: list[Choices], controls: list[list[Any]], values: list[Any]
) -> list[Choices]:
    """Each selection's choices, plus each control that has changed since it was drawn."""
    updated = list(choices)
    for (selection, option, before), value in zip(controls, values, strict=False):
        if value != before:
            updated[selection] = with_choice(updated[selection], option, value)
    return updated
