"""The top of the Overview: the problems most worth taking on, each with its first change."""

from typing import Any

from dash import html

from analytics.plan import Plan
from analytics.plan.first_steps import Step, first_steps, why_no_step
from analytics.wording import percent
from components import widgets
from components.job_view import JobView, Request
from components.view import View
from usecases.plan import plan_job

_NO_RETURNS = "The log has no returns, so delay timers cannot be judged. Export them if you can."


def first_steps_card(view: View) -> Any:
    return widgets.card(
        "Do these first",
        html.Div(_planning.layout(view), id="first-steps"),
        actions=widgets.link("See the whole plan", view.link("/recommendations")),
    )


def _render(view: View, _: Request, plan: Plan) -> Any:
    steps = first_steps(plan)
    made = any(row.implemented for row in plan.recommendations)
    notes = [
        f"The whole plan: {plan.gain_summary} " if plan.changes or plan.in_doubt else None,
        f"{plan.price_summary} " if plan.changes else None,
        None if view.dataset.log.get("has_returns", True) else f"{_NO_RETURNS} ",
        widgets.link("Did it work?", view.link("/did-it-work")) if made else None,
    ]
    return widgets.stack(
        html.Ol([_step(view, plan, step) for step in steps], className="steps")
        if steps
        else html.Div(why_no_step(plan)),
        widgets.hint(*notes) if any(note is not None for note in notes) else None,
        _later(plan),
    )


_planning = JobView("first-steps", lambda view, _: plan_job(view.plant, view.scope), _render)


def _later(plan: Plan) -> Any:
    if not (plan.changes and plan.holdout and plan.holdout.is_disappointing):
        return None
    return html.Div(f"▲ This may not hold in future. {plan.holdout.summary}", className="caution")


def _step(view: View, plan: Plan, step: Step) -> Any:
    row, problem = step.row, step.problem
    whose = f"{row.alarm.name}: " if problem.alarms[1:] else ""
    facts = {
        "Start with": f"{whose}{row.change}. {row.present_text}",
        "Why" if step.gain_text == row.reason else "Gain": step.gain_text,
        "Price": row.price_text,
    }
    return html.Li(
        [
            html.H3(problem.title),
            widgets.hint(f"{percent(plan.share_of(problem))} of the load. {problem.remedy}"),
            widgets.facts(facts),
            html.Div(row.cautions, className="hint" if step.is_safe else "caution"),
            html.Div(
                [widgets.tag(step.safety, attention=not step.is_safe), _way(view, step)],
                className="step-end",
            ),
        ]
    )


def _way(view: View, step: Step) -> Any:
    name = step.problem.alarms[0]
    words = "Mark it implemented" if step.row.verdict and not step.row.doubts else "See its cures"
    spoken = html.Span(f": {name}", className="spoken")
    return widgets.link([words, spoken], view.link("/recommendations", alarm=name))
