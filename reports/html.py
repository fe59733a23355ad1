"""The report as one self-contained HTML file."""

from collections import Counter
from collections.abc import Sequence

from jinja2 import Environment, PackageLoader, StrictUndefined

from analytics import wording
from analytics.plan import Recommendation
from analytics.plan.decisions import editable_values
from analytics.plan.timer_study import delay_curves, shown_ranges_s
from analytics.progress import Progress
from reports import charts
from reports.content import Report, Subject
from reports.sections import Section


def report_html(report: Report, progress: Progress) -> bytes:
    plan = report.plan
    changes = []
    for done, row in enumerate(plan.changes):
        progress(done / len(plan.changes), "Drawing the curves")
        changes.append((row, _curves(report, row)))
    removed: Counter[str] = Counter()
    for row in (row for row in plan.changes if row.action != "suppress"):
        removed[row.alarm.name] = max(removed[row.alarm.name], row.before - row.after)
    top_ten = plan.bad_actors[:10]
    return _page(
        "report.html.jinja",
        report.subject,
        report.sections,
        report=report,
        plan=plan,
        policy=plan.policy,
        kpis=list(zip(plan.kpis, plan.kpis_after, strict=True)),
        changes=changes,
        set_aside=[
            r for r in plan.recommendations if r.standing in ("Rejected", "Replaced", "Blocked")
        ],
        rate_chart=charts.rate_chart(plan),
        top_ten_chart=charts.top_ten_chart(top_ten, removed) if top_ten else None,
    )


def sections_html(subject: Subject, sections: Sequence[Section]) -> bytes:
    """A report with no plan, for trends that have no alarm log."""
    return _page("page.html.jinja", subject, sections)


def _page(template: str, subject: Subject, sections: Sequence[Section], **more: object) -> bytes:
    templates = Environment(
        loader=PackageLoader("reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters.update(duration=wording.duration, percent=wording.percent, n="{:,}".format)
    page = templates.get_template(template).render(subject=subject, sections=sections, **more)
    return page.encode("utf-8")


def _curves(report: Report, row: Recommendation) -> str | None:
    chosen_s = editable_values(row.change)
    if not chosen_s:
        return None
    longest_on_s, longest_off_s = shown_ranges_s(report.plan.policy)
    on_curve, off_curve = delay_curves(
        report.log,
        row.alarm.name,
        max(longest_on_s, 1.2 * row.on_delay_s),
        max(longest_off_s, 1.2 * chosen_s[-1]),
    )
    if on_curve is None:
        return charts.curves_chart([("Repeat window (s)", off_curve, chosen_s[-1])])
    return charts.curves_chart(
        [
            ("On-delay alone (s)", on_curve, row.on_delay_s),
            ("Off-delay alone (s)", off_curve, row.off_delay_s),
        ]
    )
