"""The alarm report: where the system stands, what to change, and what that would have done."""

from collections import Counter
from collections.abc import Callable, Mapping
from itertools import groupby

from analytics.causes.problem import CAUSE_NAMES
from analytics.plan import Plan, Policy
from analytics.plan.evidence import counted_by
from analytics.plan.first_steps import first_steps
from analytics.progress import Progress, silent
from analytics.wording import duration, percent
from reports import change_blocks, charts
from reports.choices import SECTIONS
from reports.content import Report
from reports.document import Document
from reports.glossary import glossary
from reports.kpi_blocks import before_and_after
from reports.problem_blocks import largest_problems
from reports.sections import Block, Caution, Chart, Facts, Figures, Heading, Section, Table

Makers = Mapping[str, Callable[[], list[Block]]]


def plan_document(report: Report, progress: Progress = silent) -> Document:
    plan = report.plan

    def chosen(makers: Makers) -> list[Section]:
        made = {name: make() for name, make in makers.items() if name in report.chosen}
        return [Section(SECTIONS[name], blocks) for name, blocks in made.items() if blocks]

    opening: Makers = {
        "summary": lambda: _summary(plan),
        "problems": lambda: largest_problems(report),
        "kpis": lambda: _kpis(plan),
        "bad-actors": lambda: _bad_actors(plan),
        "changes": lambda: change_blocks.in_plan(report, progress),
        "review": lambda: change_blocks.for_review(plan),
        "decisions": lambda: change_blocks.decisions(report),
        "left-out": lambda: change_blocks.left_out(plan),
    }
    closing: Makers = {
        "method": lambda: _method(plan.policy),
        "settings": lambda: _settings(report),
    }
    sections = [*chosen(opening), *report.sections, *chosen(closing)]
    return Document.closed(report.subject, sections, report.chosen)


def _summary(plan: Plan) -> list[Block]:
    figures = [
        (
            f"{plan.activations:,} → {plan.activations_after:,}",
            "activations, as logged and with the plan",
        ),
        (f"{plan.kpis[0].text} → {plan.kpis_after[0].text}", "in 10 minutes on average"),
        (f"{len(plan.changes):,}", "changes in the plan"),
        (f"{plan.price.episodes_hidden:,}", "episodes never shown"),
    ]
    price = (
        f"{plan.price_summary} An episode is a run of one alarm's occurrences less than"
        f" {duration(plan.policy.episode_gap_s)} apart."
    )
    texts = [
        f"{plan.state_today} {plan.gain_summary}",
        price if plan.changes else None,
        change_blocks.states_summary(plan),
        plan.holdout.summary if plan.holdout else None,
        plan.bolder_summary,
    ]
    return [Figures(figures), *filter(None, texts), *_first_steps(plan)]


def _kpis(plan: Plan) -> list[Block]:
    about = "Alarms in 10 minutes over time, as logged and with the plan"
    chart = Chart(charts.rate_chart(plan), about)
    return [chart, *before_and_after(plan.kpis, plan.kpis_after, plan.caveats)]


def _first_steps(plan: Plan) -> list[Block]:
    rows = [
        (
            step.problem.title,
            f"{step.row.alarm.name}: {change_blocks.change_and_present(step.row)}",
            step.gain_text,
            f"{step.row.price_text} {step.row.cautions}".strip(),
            step.safety if step.is_safe else Caution(step.safety),
        )
        for step in first_steps(plan)
    ]
    table = Table(("Problem", "First change", "Gain", "Price and cautions", "Guards"), rows)
    return [Heading("Do these first"), table] if rows else []


def _bad_actors(plan: Plan) -> list[Block]:
    top_ten = plan.bad_actors[:10]
    if not top_ten:
        return []
    removed: Counter[str] = Counter()
    for row in (row for row in plan.changes if counted_by(row) == (row.alarm.name,)):
        removed[row.alarm.name] = max(removed[row.alarm.name], row.before - row.after)
    rows = [
        (
            actor.alarm.name,
            actor.alarm.description,
            CAUSE_NAMES[problem.cause] if (problem := plan.problem_of(actor.alarm.name)) else "",
            ", ".join(actor.diagnoses).capitalize(),
            f"{actor.activations:,}",
            percent(actor.activations / max(plan.activations, 1)),
        )
        for actor in top_ten
    ]
    about = "Activations of the most frequent alarms, as logged and with the plan"
    table = Table(
        ("Alarm", "Description", "Cause", "Diagnosis", "Activations", "Share"), rows, (4, 5)
    )
    return [Chart(charts.top_ten_chart(top_ten, removed), about), table.without_empty_columns()]


def _method(policy: Policy) -> list[Block]:
    return [
        "Every figure comes from replaying the changes on this log. Each curve shows one timer"
        " alone; the gain and price are those of both together. An activation that comes while its"
        " alarm still stands is counted before and after alike.",
        "An off-delay hides and delays nothing, so it comes first. An on-delay is proposed only if,"
        f" on replay, no episode is active for over {duration(policy.max_unseen_s)} without having"
        f" been shown; every episode that is active for {duration(policy.sustained_s)} or more is"
        f" shown within {duration(policy.max_sustained_wait_s)} of its start; the alarm has at some"
        f" time stood for {duration(policy.must_have_stood_s)}; and it is not of the top priority"
        " or a safety class, nor named like one. Anything else counts only once a person has"
        " accepted it.",
        "A cause is named from the alarms' conditions, timing and values, from operators' writes"
        " and from states. It is evidence for a review, not proof. The gain of a repair or a moved"
        " limit is an estimate, and is in no replayed figure.",
        "A replay shows what would have happened, not what will. It knows how long an operator has"
        " to respond only where the alarm database says so, and each change still needs the site's"
        " management of change.",
        "Each delay is given as it is typed in, in place of the present one; a timer that is not"
        " named stays as it is. Present timers come from the alarm database, from implemented"
        " changes, or from a floor under the logged durations and gaps, and count toward the"
        " limits. A log behind a timer does not show the raw condition, so there an on-delay is"
        " never proposed. Where a row says that they are unknown, look them up first.",
        "Targets follow ISA-18.2 and EEMUA 191 unless the settings say otherwise; timer curves and"
        " oscillation follow Y. Cheng's PhD thesis, University of Alberta, chapter 5.",
        Heading("What the words mean"),
        Facts(list(glossary(policy).items())),
    ]


def _settings(report: Report) -> list[Block]:
    return [
        Table(
            (group, "Value"), [(label, f"{n:g} {unit}".strip()) for _, label, n, unit in own], [1]
        )
        for group, own in groupby(report.settings, key=lambda setting: setting[0])
    ]
