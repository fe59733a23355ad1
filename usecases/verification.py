"""Comparing two periods, and each implemented change with its prediction."""

from dataclasses import dataclass

from analytics.alarm_log import AlarmLog
from analytics.errors import InputError
from analytics.plan import Policy
from analytics.plan.recommendation import Decision
from analytics.verification import Comparison, compare_periods
from reports import files
from reports.content import Subject
from reports.document import Document
from usecases import plan as planning
from usecases.plan import PlanInputs
from usecases.work import Work
from workspace import demo_later
from workspace.datasets import Dataset
from workspace.jobs import Context
from workspace.plant import Plant
from workspace.scopes import GuardedScope


@dataclass(frozen=True)
class ComparisonInputs:
    before: GuardedScope
    after: GuardedScope
    decisions: tuple[Decision, ...]
    policy: Policy

    @classmethod
    def of(cls, plant: Plant, before: GuardedScope, after: GuardedScope) -> "ComparisonInputs":
        made = tuple(d for d in plant.decisions.all() if d.implemented)
        return cls(before, after, made, plant.saved.policy())


def _log(context: Work, scope: GuardedScope, side: str) -> AlarmLog:
    try:
        return context.log(scope)
    except InputError as error:
        raise InputError(f"{side}: {error}") from None


def comparison(context: Work, inputs: ComparisonInputs) -> Comparison:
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
    context: Work, inputs: ComparisonInputs, before: Dataset, after: Dataset, site: str, kind: str
) -> tuple[str, files.Written]:
    from reports.verification_section import verification_sections  # matplotlib is slow to load

    result = context.during(0, 0.6).result_of(comparison, inputs)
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


def add_later_demo(context: Context, inputs: PlanInputs) -> tuple[str, list[Decision]]:
    """Simulate the demo plant a month later, with the plan applied.

    Returns the new dataset's id, and the decisions that the web server is to record.
    """
    plan = context.during(0, 0.6).result_of(planning.plan, inputs)
    context.progress(0.6, "Simulating a later month")
    datasets = context.workspace.datasets
    demo = datasets.get(inputs.scope.dataset)
    dataset, made = demo_later.add_later(datasets, demo, plan)
    return dataset.id, made
