"""The plan for a view. Every page asks for it in the same words, so they share one result."""

from analytics.plan.recommendation import Decision
from components.job_view import Request
from components.plan import tasks
from components.services import workspace
from components.view import View
from workspace.jobs import Job


def plan_arguments(view: View) -> tuple[tasks.PlanInputs, tuple[Decision, ...]]:
    inputs = tasks.PlanInputs.of(workspace(), view.scope)
    return inputs, workspace().decisions.of(view.dataset.id)


def plan_job(view: View, _: Request) -> Job:
    return Job(tasks.plan, plan_arguments(view))
