"""The comparison of two periods, for a report."""

from analytics.alarms.kpis import rate_text
from analytics.verification import Comparison
from analytics.verification.comparison import HOW_TO_READ, WHO_IS_LISTED
from analytics.verification.outcomes import Outcome
from analytics.verification.rates import Rate
from reports import charts
from reports.kpi_blocks import before_and_after
from reports.palette import ACCENT, QUIET, QUIET_LINE
from reports.sections import Block, Caution, Chart, Facts, Heading, Quiet, Section, Table


def verification_sections(result: Comparison, before_name: str, after_name: str) -> list[Section]:
    before, after = result.periods
    periods = Facts([("Before", f"{before_name}, {before}"), ("After", f"{after_name}, {after}")])
    summary: list[Block] = [result.summary, result.context, periods, *map(Caution, result.cautions)]
    kpis = before_and_after(result.kpis_before, result.kpis_after, result.kpi_caveats)
    return [
        Section("Summary", summary),
        Section("KPIs before and after", kpis),
        Section("Implemented changes", _changes(result)),
        Section("New bad actors, and those that came back", _bad_actors(result)),
    ]


def _rate(rate: Rate | None) -> str:
    return rate_text(rate.per_day) if rate else "–"


def _finding(outcome: Outcome) -> str:
    return Caution(outcome.finding) if outcome.needs_attention else outcome.finding


def _changes(result: Comparison) -> list[Block]:
    if not result.outcomes:
        return ["No change is marked as implemented."]
    rates = Table(
        (
            "Alarm",
            "Before, a day",
            "Predicted, a day",
            "Observed, a day",
            "Predicted change",
            "Observed change",
            "Range",
        ),
        [
            (
                own.decision.alarm,
                _rate(own.before),
                "–" if own.predicted_per_day is None else rate_text(own.predicted_per_day),
                _rate(own.after),
                own.predicted_text,
                own.observed_text,
                own.range_text,
            )
            for own in result.outcomes
        ],
        range(1, 7),
    )
    findings = Table(
        ("Alarm", "Change", "Finding", "Why", "Decision"),
        [
            (
                own.decision.alarm,
                own.change,
                _finding(own),
                own.why,
                f"Implemented on {own.decision.implemented}. {own.decision.signature}",
            )
            for own in result.outcomes
        ],
    )
    chart = [Chart(_chart(result), "Predicted and observed changes")] if result.charted else []
    return [Quiet(HOW_TO_READ), *chart, rates, Heading("Findings"), findings]


def _chart(result: Comparison) -> str:
    rows = result.charted
    with charts.new_figure(0.9 + 0.2 * len(rows)) as figure:
        axes, places = figure.subplots(), range(len(rows))
        low, seen, high = zip(
            *([100 * min(x, 2) for x in (r.low, r.value, r.high)] for _, r in rows), strict=True
        )
        promised = [
            (100 * o.predicted_ratio, n)
            for n, (o, _) in enumerate(rows)
            if o.predicted_ratio is not None
        ]
        axes.hlines(places, low, high, color=QUIET_LINE, lw=1.2)
        axes.plot(seen, places, "o", color=QUIET_LINE, ms=4, label="Observed, with its range")
        if promised:
            axes.plot(*zip(*promised, strict=True), "D", mec=ACCENT, mfc="none", label="Predicted")
        axes.axvline(100, color=QUIET, ls="--", lw=1, label="No change")
        axes.set_yticks(places, [charts.short_label(own.decision.alarm) for own, _ in rows])
        axes.set(
            xlabel="Rate after, in % of the rate before (cut off at 200)",
            ylim=(len(rows) - 0.5, -0.5),
        )
        figure.legend(loc="outside upper right", ncols=3)
        return charts.as_uri(figure)


def _bad_actors(result: Comparison) -> list[Block]:
    rows = [
        (
            actor.alarm.name,
            actor.alarm.description,
            actor.kind,
            rate_text(actor.before_per_day),
            rate_text(actor.after_per_day),
            actor.why,
        )
        for actor in result.bad_actors
    ]
    header = ("Alarm", "Description", "Finding", "Before, a day", "After, a day", "Why")
    table = Table(header, rows, (3, 4)).without_empty_columns()
    return [Quiet(WHO_IS_LISTED), table if rows else "There are none."]
