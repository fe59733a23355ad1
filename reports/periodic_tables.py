"""The periodic KPIs as rows: in brief for people, and in full for spreadsheets and scripts."""

from typing import Any

from analytics.alarms.kpis import Kpi
from analytics.alarms.periodic import Measured, PeriodicKpis
from analytics.alarms.periods import Period
from analytics.clock import DAY_MS
from reports.content import Subject
from reports.sections import Caution
from reports.spreadsheets import Cell, Sheet, csv_of, workbook_of

_BRIEF = {
    "average_rate": "Average in 10 minutes",
    "peak_rate": "Most in 10 minutes",
    "time_in_flood": "Time in flood",
    "chattering_alarms": "Chattering alarms",
    "stale_alarms": "Stale alarms, worst day",
}
BRIEF_HEADER = ("Activations", *_BRIEF.values())
_AS_NUMBERS = {
    "overloaded_periods": "Overloaded 10-minute periods (fraction)",
    "time_in_flood": "Time in flood (fraction)",
    "top_ten_share": "Share of the top ten (fraction)",
    "high_priority_share": "High priority (fraction)",
}


def area_name(area: str) -> str:
    return area or "(no area)"


def starts_on(study: PeriodicKpis, period: Period) -> str:
    return study.clock.text(period.first_ms)[:10]


def days_of(period: Period) -> str:
    return f"{period.covered_ms / DAY_MS:.1f}"


def brief_cells(measured: Measured) -> list[str]:
    return [f"{measured.activations:,}", *(_marked(measured.kpis[key]) for key in _BRIEF)]


def _marked(kpi: Kpi) -> str:
    return Caution(f"✗ {kpi.text}") if kpi.verdict == "misses" else kpi.text


def _rows(subject: Subject, study: PeriodicKpis) -> list[list[Cell]]:
    kpis = [_AS_NUMBERS.get(key, kpi.name) for key, kpi in study.whole[0].kpis.items()]
    periods = ["From", "Before", "Partial", "Days of data"]
    rows: list[list[Cell]] = [
        ["Area", study.every.title(), *periods, "Activations", *kpis, "Dataset"]
    ]
    areas = [(area_name(area), series) for area, series in study.areas.items()]
    for area, series in [(subject.area or "(all areas)", study.whole), *areas]:
        rows += [
            [
                area,
                period.name,
                study.clock.text(period.first_ms),
                study.clock.text(period.before_ms),
                "yes" if period.partial else "no",
                round(period.covered_ms / DAY_MS, 3),
                measured.activations,
                *(None if k.value is None else round(k.value, 6) for k in measured.kpis.values()),
                subject.title,
            ]
            for period, measured in zip(study.periods, series, strict=True)
        ]
    return rows


def periodic_csv(subject: Subject, study: PeriodicKpis) -> bytes:
    return csv_of(_rows(subject, study))


def periodic_xlsx(subject: Subject, study: PeriodicKpis) -> bytes:
    rows = _rows(subject, study)
    widths = [24, 14, 20, 20, *[13] * (len(rows[0]) - 5), 30]
    targets = [(f"Target: {kpi.name}", kpi.target) for kpi in study.whole[0].kpis.values()]
    notes = [("Note", note) for note in study.notes]
    about = [("Item", "Text"), ("Summary", study.summary), *notes, *targets, *subject.facts]
    return workbook_of([Sheet("KPIs", widths, rows), Sheet("About", [36, 120], about)])


def periodic_json(study: PeriodicKpis) -> dict[str, Any]:
    """Its keys are a contract: add, but never rename or remove."""

    def figures(measured: Measured) -> dict[str, Any]:
        return {
            "activations": measured.activations,
            "kpis": {key: kpi.value for key, kpi in measured.kpis.items()},
            "verdicts": {key: kpi.verdict for key, kpi in measured.kpis.items()},
        }

    periods = [
        {
            "period": period.name,
            "first": study.clock.iso(period.first_ms),
            "before": study.clock.iso(period.before_ms),
            "partial": period.partial,
            "covered_s": period.covered_ms / 1000,
            **figures(study.whole[place]),
            "areas": [{"area": name, **figures(own[place])} for name, own in study.areas.items()],
        }
        for place, period in enumerate(study.periods)
    ]
    return {
        "every": study.every,
        "latest": study.periods[study.latest].name,
        "periods": periods,
        "bad_actors": [
            {"alarm": f.alarm.name, "count": f.activations} for f in study.most_frequent
        ],
    }
