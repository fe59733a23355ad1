"""KPIs before and after, side by side."""

from collections.abc import Sequence
from typing import Any

from dash import html

from analytics.alarms.kpis import Kpi
from components import widgets


def kpis_card(before: Sequence[Kpi], after: Sequence[Kpi], caveats: Sequence[str]) -> Any:
    rows = [
        (
            was.name,
            was.target,
            html.B(was.text),
            widgets.verdict(was),
            html.B(now.text),
            widgets.verdict(now),
        )
        for was, now in zip(before, after, strict=True)
    ]
    table = widgets.table(("KPI", "Target", "Before", "Verdict", "After", "Verdict"), rows, [2, 4])
    return widgets.card("KPIs before and after", table, about=" ".join(caveats))
