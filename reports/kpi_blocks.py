"""KPIs with their verdicts, as every report shows them."""

from collections.abc import Sequence

from analytics.alarms.kpis import Kpi
from reports.sections import Block, Caution, Quiet, Table


def verdict_of(kpi: Kpi) -> str:
    return Caution(kpi.verdict_text) if kpi.verdict == "misses" else kpi.verdict_text


def before_and_after(
    before: Sequence[Kpi], after: Sequence[Kpi], caveats: Sequence[str]
) -> list[Block]:
    rows = [
        (was.name, Quiet(was.target), was.text, verdict_of(was), now.text, verdict_of(now))
        for was, now in zip(before, after, strict=True)
    ]
    table = Table(("KPI", "Target", "Before", "Verdict", "After", "Verdict"), rows, (2, 4))
    return [table, Quiet(" ".join(caveats))] if caveats else [table]
