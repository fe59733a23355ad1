"""Tells whether a `dataset.json` with no checksum, as format 1 wrote them, holds what it should."""

from typing import Any

from analytics.readers import ReadOptions
from workspace import log_files, storage

_AFTER_CONTENT = {"content", "reading", "exports", "header", "folder"}
_OF_DEMO = {"demo_seed", "content", "first_ms", "last_ms", "clock", "signals", "texts"}
_NEEDED: dict[str, dict[str, type]] = {
    "log": {"activations": int, "alarms": int, "areas": list},
    "trends": {"signals": dict, "texts": dict},
}


def is_well_formed(fields: dict[str, Any]) -> bool:
    """Enough to list the dataset. Its hash vouches for the facts once the data is read."""
    try:
        parts = {part: fields[part] for part in _NEEDED if fields[part]}
        return (
            fields.keys() == {"name", "created", "simulated", *_NEEDED}
            and _has(fields, name=str, created=str, simulated=bool)
            and bool(parts)
            and all(
                _is_part(own, facts) and _has(facts, **_NEEDED[own]) for own, facts in parts.items()
            )
        )
    except (AttributeError, KeyError, TypeError, ValueError):
        return False


def _has(facts: dict[str, Any], **kinds: type) -> bool:
    return all(isinstance(facts[key], kind) for key, kind in kinds.items())


def _is_part(part: str, facts: dict[str, Any]) -> bool:
    log_files.clock_from(facts["clock"])
    if not _has(facts, first_ms=int, last_ms=int, content=str):
        return False
    if "demo_seed" in facts:
        return facts.keys() == _OF_DEMO and facts["content"] == f"demo {facts['demo_seed']}"
    reading = facts["reading"] and log_files.reading_from(facts["reading"])
    exports = [(own["name"], ReadOptions(**own["options"])) for own in facts.get("exports", ())]
    if "folder" in facts and not storage.is_id(facts["folder"].removeprefix(f"{part}-")):
        return False
    keys = list(facts)
    return {*keys[keys.index("content") :]} <= _AFTER_CONTENT and (
        not exports or len(exports) == len(reading.sources)
    )
