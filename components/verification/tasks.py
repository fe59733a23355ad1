"""The work behind "Did it work?". It runs in worker processes, so it imports no Dash."""

from dataclasses import dataclass

from analytics.alarm_log import AlarmLog
from analytics.errors import InputError
from analytics.plan import Policy
from analytics.plan.recommendation import Decision
from analytics.verification import Comparison, compare_periods
from components.plan import tasks as plan_tasks
from reports import files
from reports.content import Subject
from reports.document import Document
from workspace import demo_later
from workspace.datasets import Scope
from workspace.jobs import Context


@dataclass(frozen=True)
class ComparisonInputs:
    before: Scope
    after: Scope
    decisions: tuple[Decision, ...]
    policy: Policy


def _log(context: Context, scope: Scope, side: str) -> AlarmLog:
    try:
        return context.workspace.datasets.log(scope)
    except InputError as error:
        raise InputError(f"{side}: {error}") from None


def comparison(context: Context, inputs: ComparisonInputs) -> Comparison:
    context.progress(0, "Loading the logs")
    before, after = _log(context, inputs.before, "Before"), _log(context, inputs.after, "After")
    if inputs.before.dataset == inputs.after.dataset and after.first_ms <= before.last_ms:
        raise InputError(
            "Within one dataset, the period after must begin once the other has ended."
        )
    decisions, area = inputs.decisions, inputs.after.area
    if area:
        here = {a.name for log in (before, after) for a in log.alarms if a.area == area}
        decisions = tuple(d for d in decisions if d.alarm in here)
    return compare_periods(before, after, decisions, inputs.policy, context.progress)


def comparison_file(
    context: Context, inputs: ComparisonInputs, site: str, kind: str
) -> tuple[str, files.Written]:
    from reports.verification_section import verification_sections  # matplotlib is slow to load

    result = context.during(0, 0.6).result_of(comparison, inputs)
    before, after = (
        context.workspace.datasets.get(s.dataset) for s in (inputs.before, inputs.after)
    )
    both = [before] if before.id == after.id else [before, after]
    subject = Subject(
        name=" and ".join(dataset.name for dataset in both),
        simulated=after.simulated,
        period=" against ".join(period.dates for period in result.periods),
        area=inputs.after.area,
        readings=[reading for dataset in both if (reading := dataset.how_read("log"))],
        site=site,
        kind="Before and after",
    )
    context.progress(0.6, "Writing the report")
    document = Document.closed(subject, verification_sections(result, before.name, after.name))
    title = f"did it work {after.name}{' simulated' * after.simulated}"
    return files.file_name(title, kind), files.write_document(document, kind)


def add_later_demo(
    context: Context, inputs: plan_tasks.PlanInputs, decisions: tuple[Decision, ...]
) -> tuple[str, list[Decision]]:
    """The new dataset's id, and the decisions that the web server is to record."""
    plan = context.during(0, 0.6).result_of(plan_tasks.plan, inputs, decisions)
    context.progress(0.6, "Simulating a later month")
    demo = context.workspace.datasets.get(inputs.scope.dataset)
    dataset, made = demo_later.add_later(context.workspace, demo, plan, inputs.designs)
    return dataset.id, made
