"""The top of the Overview: the changes most worth making, each with its gain and its price."""

from typing import Any

from dash import html

from analytics.plan import Plan
from analytics.plan.changes import RepeatWindow, Timer
from analytics.plan.first_steps import Step, busiest_left_out, first_steps, why_no_step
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
        html.Ol([_step(view, step) for step in steps], className="steps")
        if steps
        else html.Div(why_no_step(plan)),
        _busiest(view, plan, steps),
        widgets.hint(*notes) if any(note is not None for note in notes) else None,
        _later(plan),
    )


_planning = JobView("first-steps", lambda view, _: plan_job(view.plant, view.scope), _render)


def _later(plan: Plan) -> Any:
    if not (plan.changes and plan.holdout and plan.holdout.is_disappointing):
        return None
    return html.Div(f"▲ This may not hold in future. {plan.holdout.summary}", className="caution")


def _busiest(view: View, plan: Plan, steps: list[Step]) -> Any:
    if not (actor := busiest_left_out(plan, steps)):
        return None
    name, share = actor.alarm.name, percent(actor.activations / plan.activations)
    return html.Div(
        [
            f"The busiest alarm, {name}, raises {share} of the load, but has no quick cure. ",
            widgets.link("See why", view.link("/recommendations", alarm=name)),
        ]
    )


def _step(view: View, step: Step) -> Any:
    row = step.row
    facts = {"Gain" if step.share > 0 else "Why": step.gain_text, "Price": row.price_text}
    if row.present:
        facts = {"Now": f"{str(row.present).capitalize()}."} | facts
    return html.Li(
        [
            html.H3(f"{row.alarm.name}: {row.change}"),
            widgets.hint(row.alarm.description) if row.alarm.description else None,
            widgets.facts(facts),
            html.Div(row.cautions, className="hint" if step.is_safe else "caution"),
            html.Div(
                [widgets.tag(step.safety, attention=not step.is_safe), _way(view, step)],
                className="step-end",
            ),
        ]
    )


def _way(view: View, step: Step) -> Any:
    """An untouched timer is tried on Bad actors. Every other row is decided in the plan."""
    row, name = step.row, step.row.alarm.name
    untouched = step.is_safe and not (row.verdict or row.edited)
    if untouched and isinstance(row.change, Timer | RepeatWindow):
        words, path = "Try it and accept", "/bad-actors"
    else:
        is_settled = row.verdict and not row.doubts
        words, path = "Mark it implemented" if is_settled else "Decide", "/recommendations"
    spoken = html.Span(f": {name}", className="spoken")
    return widgets.link([words, spoken], view.link(path, alarm=name))
