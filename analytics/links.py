"""Which alarms belong to which signal."""

import re
from collections.abc import Iterable, Mapping

from analytics.alarm_log import Alarm


def _key(text: str) -> str:
    return re.sub(r"[\W_]+", "", text.casefold())


def link_signals(
    signals: Iterable[str], alarms: Iterable[Alarm], corrections: Mapping[str, str] | None = None
) -> dict[str, str]:
    """Each signal's alarm tag, where exactly one fits. A correction of "" means no link.

    `FT_211`, `ft211.PV` and `Area/FT-211/PV` all fit the tag `FT211`.
    """
    tags: dict[str, set[str]] = {}
    for alarm in alarms:
        tags.setdefault(_key(alarm.tag), set()).add(alarm.tag)
    links = {}
    for signal in signals:
        whole = tags.get(_key(signal), set())
        parts = (_key(part) for part in re.split(r"[\s./\\:()\[\]]+", signal))
        fitting = (
            (whole & {signal}) or set(whole) or {t for p in parts if p for t in tags.get(p, ())}
        )
        found = fitting.pop() if len(fitting) == 1 else ""
        if tag := (corrections or {}).get(signal, found):
            links[signal] = tag
    return links
