"""The list of problems, and the chosen one with its evidence and its cures."""

from collections import Counter
from typing import Any

from dash import Input, Output, State, callback, clientside_callback, dcc, html, no_update

from analytics.causes.picture import picture_of
from analytics.causes.problem import CAUSE_NAMES, Problem
from analytics.plan import Plan
from analytics.plan.outlook import LARGEST
from analytics.wording import counted, listed, percent
from components import figures, grids, widgets
from components.job_view import JobView, Request
from components.plan import charts, orders
from components.plan.grid import plan_grid
from components.services import own_context
from components.view import View
from usecases.causes import chosen_rules
from usecases.plan import PlanInputs, log_of, plan_job

LIST_ID = "problems"
_MOST_IN_TAIL = 200


def problems_part(view: View, plan: Plan) -> list[Any]:
    largest = plan.problems[:LARGEST]
    return [
        widgets.card(
            "Problems",
            _grid(plan, largest),
            _tail(view, plan),
            about="Largest first. Choose one to see its evidence and its cures below.",
            actions=grids.download_button(LIST_ID),
        ),
        dcc.Store("problem-leads", data={"search": view.search, "first": largest[0].alarms[0]}),
        html.Div(panel.layout(), id="alarm-panel"),
    ]


def _grid(plan: Plan, problems: list[Problem]) -> Any:
    rows = [
        {
            "alarm": problem.alarms[0],
            "alarms": listed(list(problem.alarms), 4),
            "cause": CAUSE_NAMES[problem.cause],
            "activations": problem.activations,
            "share": plan.share_of(problem),
            "course": problem.course.capitalize(),
            "evidence": problem.evidence,
            "remedy": problem.remedy,
        }
        for problem in problems
    ]
    columns = [
        grids.text("cause", "Cause", 200),
        grids.text("alarms", "Alarms", flex=3),
        grids.number("activations", "Activations", 108),
        grids.number("share", "Share", 80, "percent"),
        grids.text("course", "Course", 92),
        *({"field": field, "hide": True} for field in ("evidence", "remedy")),
    ]
    return grids.grid(LIST_ID, columns, rows, 7, grids.ONE_ROW, getRowId="params.data.alarm")


def _tail(view: View, plan: Plan) -> Any:
    if not (tail := plan.problems[LARGEST:]):
        return None
    rows = [
        (
            widgets.link(problem.title, view.link("/recommendations", alarm=problem.alarms[0])),
            f"{problem.activations:,}",
        )
        for problem in tail[:_MOST_IN_TAIL]
    ]
    causes = Counter(CAUSE_NAMES[problem.cause].lower() for problem in tail).most_common()
    share = percent(sum(map(plan.share_of, tail)))
    return widgets.folded(
        f"{counted(len(tail), 'smaller problem')}, with {share} of the load",
        widgets.hint(f"By cause: {', '.join(f'{name} {count:,}' for name, count in causes)}."),
        widgets.table(("The largest of them", "Activations"), rows, [1]),
    )


def _render(view: View, request: Request, plan: Plan) -> Any:
    if (problem := plan.problem_of(request["alarm"])) is None:
        return widgets.notice("That alarm does not come in this period. Choose a problem above.")
    log = log_of(own_context(), PlanInputs.of(view.plant, view.scope))
    picture, cures = picture_of(log, problem), plan.cures_of(problem)
    chart = charts.lanes_chart(picture, plan.clock)
    alarms = [widgets.link(name, view.link("/bad-actors", alarm=name)) for name in problem.alarms]
    card = widgets.card(
        [html.Span(problem.title), widgets.tag(problem.course.capitalize(), problem.is_rising)],
        widgets.facts(
            {"Evidence": problem.evidence, "Remedy": problem.remedy}
            | ({"Alarms": html.Span(alarms, className="alarm-links")} if view.dataset.log else {})
        ),
        widgets.hint(picture.caption),
        figures.graph("problem-picture", chart, 56 + 22 * len(picture.lanes)),
        *([orders.bar(), plan_grid(view, cures, log.has_returns)] if cures else [_no_cure()]),
        _state_choice(view, plan, problem),
        about=plan.load_text(problem),
    )
    return html.Div(card, key=problem.alarms[0])


panel = JobView("problem", lambda view, _: plan_job(view.plant, view.scope), _render)


def _no_cure() -> Any:
    return widgets.hint("No change within the policy removes enough to be worth making.")


def _state_choice(view: View, plan: Plan, problem: Problem) -> Any:
    if not plan.state_names:
        return None
    rules = chosen_rules(view.plant).values()
    chosen = next((rule.state for rule in rules if {*rule.alarms} & {*problem.alarms}), None)
    states = {name: name for name in (*plan.state_names, *filter(None, [chosen]))}
    select = widgets.select(
        "rule-state",
        "Hold them back while",
        states,
        chosen,
        "No state",
        w=420,
    )
    return widgets.folded(
        "Try a state of your choice",
        widgets.hint("From the journal's events and the trends. The rule joins the cures above."),
        html.Div([select, widgets.button("Replay the rule", "rule-try")], className="row bottom"),
        dcc.Store("rule-alarms", data=problem.alarms),
        opened=bool(chosen),
    )


@callback(
    Output(panel.request_id, "data"),
    Input("url", "search"),
    Input("problem-leads", "data"),
    State(panel.request_id, "data"),
)
def follow_url(search: str, page: Request, before: Request | None) -> Any:
    view, shown = View.of(search), View.of(page["search"])
    request = {"search": page["search"], "alarm": view.query.get("alarm", page["first"])}
    leaving = "dataset" in view.query and view.link("") != shown.link("")
    return no_update if leaving or request == before else request


clientside_callback(
    f"request => alarmwise.showChosenRow('{LIST_ID}', request && request.alarm)",
    Input(panel.request_id, "data"),
)
clientside_callback(
    "(rows, request) => alarmwise.chooseProblem(rows && rows[0] && rows[0].alarm, request)",
    Input(LIST_ID, "selectedRows"),
    State(panel.request_id, "data"),
    prevent_initial_call=True,
)
