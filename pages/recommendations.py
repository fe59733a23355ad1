"""Recommendations: the plan, people's decisions on it, and the reports."""

from typing import Any

from dash import ALL, Input, Output, State, callback, clientside_callback, ctx, html, set_props

from analytics.errors import InputError
from analytics.plan import Plan, Policy
from analytics.plan.first_steps import why_no_step
from analytics.plan.holdout import Trial
from analytics.wording import counted, duration, listed, percent, quoted
from components import figures, widgets
from components.alarms import load_charts
from components.alarms.kpi_table import kpis_card
from components.job_view import JobView, Request
from components.page import Page
from components.plan import charts, orders
from components.plan.grid import GRID_ID, plan_grid, rows_in_view
from components.plan.problems import problems_part
from components.reporting.download import report_button, report_progress
from components.settings_form import changes_text, form_states, form_values, settings_form
from components.undo import undoable
from components.view import View
from reports.files import FORMATS
from usecases.causes import choose_state
from usecases.plan import plan_job

_SEARCH = State("page-search", "data")
_TABS = {"": "Problems", "changes": "All changes"}


def layout(view: View) -> list[Any]:
    if not view.dataset.log and not view.plant.saved.added_designs(view.dataset.id):
        to_design = widgets.link("Design a filter", view.link("/filter-design"))
        empty = "This dataset has no alarm log. Its plan fills as you add filter designs to it."
        return [widgets.heading("Recommendations"), widgets.notice(empty, to_design)]
    reports = [report_button(kind, primary=kind == "html") for kind in FORMATS]
    tabs = widgets.tabs(
        {view.link(PAGE.path, show=key): title for key, title in _TABS.items()}, _TABS[_tab(view)]
    )
    return [
        widgets.heading(
            "Recommendations", tabs, widgets.button("Site policy", "policy-open"), *reports
        ),
        report_progress(),
        planning.layout(view),
        orders.dialog(),
        widgets.folded(
            "Site policy",
            widgets.hint("Limits, guards and targets. They hold for every dataset and page."),
            html.Div(_policy_form(view.plant.saved.policy()), id="policy-form"),
            widgets.row(
                widgets.button("Save policy", "policy-save", primary=True),
                widgets.button("Restore the defaults", "policy-reset"),
            ),
            html.Div(id="policy-message"),
        ),
    ]


def _tab(view: View) -> str:
    """Trends alone have designs, and no problems."""
    return "changes" if view.query.get("show") == "changes" or not view.dataset.log else ""


def _policy_form(policy: Policy) -> Any:
    return settings_form("policy", policy, ("Timers", "Guards on an on-delay"))


def _render(view: View, request: Request, plan: Plan) -> Any:
    refusal = request.get("problem")
    message = html.Div(refusal and widgets.problem(refusal), id="decision-message")
    return _changes(view, plan, message) if _tab(view) else _problems(view, plan, message)


def _problems(view: View, plan: Plan, message: Any) -> Any:
    if not plan.problems:
        return widgets.notice(why_no_step(plan))
    to_all = widgets.link("See them", view.link(PAGE.path, show="changes"))
    doubted = f"Check {counted(len(plan.in_doubt), 'earlier decision')} again on this data."
    *listing, panel = problems_part(view, plan)
    return widgets.stack(
        widgets.lead(f"{plan.problems_summary} {plan.gain_summary}"),
        widgets.problem(doubted, to_all) if plan.in_doubt else None,
        widgets.card(
            "The way to the target",
            figures.graph(
                "waterfall", charts.waterfall(plan.outlook, plan.policy.target_rate), 170
            ),
            widgets.hint(plan.later.summary_as_later) if plan.later else None,
            about=plan.outlook.summary,
        ),
        *listing,
        message,
        panel,
    )


def _changes(view: View, plan: Plan, message: Any) -> Any:
    rate = load_charts.rate_chart(plan.clock, plan.policy.flood_above, plan.rate, plan.rate_after)
    return widgets.stack(
        html.Div([widgets.lead(plan.gain_summary), plan.price_summary if plan.changes else None]),
        _rows(view, plan, message),
        kpis_card(plan.kpis, plan.kpis_after, plan.caveats),
        widgets.card(
            "Alarm rate before and after",
            figures.graph("rate-after", rate, 230),
            about=load_charts.rate_caption(plan.rate),
        ),
        _holdout(plan),
        widgets.card("A bolder policy", plan.bolder_summary) if plan.bolder_summary else None,
    )


planning = JobView("plan", lambda view, _: plan_job(view.plant, view.scope), _render)


def _rows(view: View, plan: Plan, message: Any) -> Any:
    if not rows_in_view(view, plan):
        return widgets.notice(why_no_step(plan))
    return widgets.card(
        "The plan",
        orders.bar(),
        message,
        plan_grid(view, rows_in_view(view, plan), view.dataset.log.get("has_returns", True)),
        about="Proposed rows pass every guard and count until you reject them. Review rows count"
        " only once you accept them. Decisions belong to the plant, and stay when you upload"
        " new data. Each delay is as you would type it in. Click it to edit it,"
        " until the row is decided. An episode is a run of occurrences"
        f" less than {duration(plan.policy.episode_gap_s)} apart.",
        actions=widgets.link("Did it work?", view.link("/did-it-work"))
        if any(row.implemented for row in rows_in_view(view, plan))
        else None,
    )


def _holdout(plan: Plan) -> Any:
    title = "Does it hold on later data?"
    if plan.holdout is None:
        return widgets.card(title, about="The earlier part of this log gives no change to try.")

    def cells(part: str, trial: Trial) -> tuple[str, ...]:
        return (
            part,
            f"{plan.clock.text(trial.first_ms)[:16]} to {plan.clock.text(trial.last_ms)[:16]}",
            f"{trial.removed:,} of {trial.occurrences:,} ({percent(trial.removed_share)})",
            f"{trial.episodes_hidden:,}",
            duration(trial.longest_wait_s),
        )

    header = ("Part", "Period", "Occurrences removed", "Episodes never shown", "Longest wait")
    rows = [cells("Fitted on", plan.holdout.fitted), cells("Tried on", plan.holdout.later)]
    on_top = "These timers come on top of the implemented changes." if plan.already_made else None
    table = widgets.table(header, rows, [2, 3, 4])
    return widgets.card(title, plan.holdout.summary, table, about=on_top)


def _obey(search: str, order: str, rows: list[Any]) -> None:
    if (request := orders.obey(view := View.of(search), order, rows)) is not None:
        planning.start(view, **request)


@callback(
    Input({"bulk": ALL}, "n_clicks"),
    State(GRID_ID, "selectedRows", allow_optional=True),
    _SEARCH,
    prevent_initial_call=True,
)
def decide_selected(clicks: list[int | None], rows: list[Any] | None, search: str) -> None:
    pressed: Any = ctx.triggered_id
    if any(clicks):
        _obey(search, pressed["bulk"], rows or [])
        set_props(GRID_ID, {"deselectAll": True})


@callback(Input(GRID_ID, "cellRendererData"), _SEARCH, prevent_initial_call=True)
def decide_one(pressed: dict[str, Any] | None, search: str) -> None:
    if pressed:
        _obey(search, pressed["value"]["order"], [pressed["value"]["row"]])


@callback(Input(GRID_ID, "cellValueChanged"), _SEARCH, prevent_initial_call=True)
def edit_delays(edits: list[dict[str, Any]] | None, search: str) -> None:
    if edits:
        _obey(search, "Edit", [edit["data"] for edit in edits])


@callback(
    Input("implement-confirm", "n_clicks"),
    Input("implement-day", "n_submit"),
    State("implement-day", "value"),
    State("implement-rows", "data"),
    _SEARCH,
    prevent_initial_call=True,
)
def mark_implemented(_: int, __: int, day: str, rows: list[Any] | None, search: str) -> None:
    if rows and orders.implement(view := View.of(search), rows, day):
        planning.start(view)


@callback(
    Input("rule-try", "n_clicks"),
    State("rule-state", "value"),
    State("rule-alarms", "data"),
    _SEARCH,
    prevent_initial_call=True,
)
def try_state(clicks: int | None, state: str | None, alarms: list[str], search: str) -> None:
    if clicks:
        words = f"Chose a rule for {quoted(state)}" if state else "Took back the chosen rule"
        with undoable(view := View.of(search), f"{words} on {listed(alarms, 3)}."):
            choose_state(view.plant, tuple(alarms), state)
        planning.start(view)


@callback(
    Output("policy-message", "children"),
    Input("policy-save", "n_clicks"),
    Input("policy-reset", "n_clicks"),
    *form_states("policy"),
    _SEARCH,
    prevent_initial_call=True,
)
def save_policy(_: int, __: int, ids: list[Any], values: list[Any], search: str) -> Any:
    try:
        restoring = ctx.triggered_id == "policy-reset"
        policy = Policy() if restoring else Policy.from_values(form_values(ids, values))
    except InputError as error:
        return widgets.problem(str(error))
    view = View.of(search)
    with undoable(view) as step:
        step.words = changes_text("Recommendations", (view.plant.saved.policy(), policy))
        view.plant.saved.save_policy(policy)
    set_props("policy-form", {"children": _policy_form(policy)})
    planning.start(view)
    changed = sum(getattr(policy, name) != getattr(Policy(), name) for name in policy.specs())
    return widgets.notice(f"Saved, with {counted(changed, 'setting')} changed from the defaults.")


clientside_callback(
    "() => alarmwise.unfold('policy-form')",
    Input("policy-open", "n_clicks"),
    prevent_initial_call=True,
)

PAGE = Page(
    "/recommendations",
    "Recommendations",
    layout,
    needs="any",
    answers="Which few problems cause the load, and what would cure each?",
)
