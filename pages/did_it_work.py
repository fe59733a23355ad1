"""Did it work? Two periods side by side, and each implemented change against its prediction."""

from typing import Any

from dash import ALL, Input, State, callback, ctx, html

from analytics.errors import InputError
from analytics.plan.recommendation import Decision
from analytics.verification import Comparison
from components import widgets
from components.alarms.kpi_table import kpis_card
from components.identity import current_user
from components.job_view import JobView, Request
from components.page import Page, navigate
from components.reporting import download as report_download
from components.verification import periods
from components.verification.cards import bad_actors_card, changes_card
from components.view import View
from usecases import plan as plan_tasks
from usecases import verification as tasks
from workspace import demo_later
from workspace.jobs import Job

_SEARCH = State("page-search", "data")
_DOWNLOADS = {"html": "Download comparison", "pdf": "Comparison as PDF"}


def layout(view: View) -> list[Any]:
    downloads = [widgets.button(label, {"comparison": kind}) for kind, label in _DOWNLOADS.items()]
    return [
        widgets.heading(PAGE.title, *downloads),
        _writing.layout(),
        *_later_demo(view),
        periods.form(view),
        _comparing.layout(view),
    ]


def _lacks_later_demo(view: View) -> bool:
    """The first month is the one with trends."""
    return view.dataset.simulated and all(d.trends for d in periods.comparable(view))


def _later_demo(view: View) -> list[Any]:
    if not _lacks_later_demo(view):
        return []
    offer = (
        "To try this page, simulate the demo plant a month later, with the plan's"
        " timers, filters and removals acting on fresh signals. They are marked as implemented."
    )
    button = widgets.button("Simulate a later month", "add-later-demo", primary=True)
    return [widgets.notice(offer, button), _simulating.layout()]


def _inputs(view: View) -> tasks.ComparisonInputs:
    before, after = (
        choice.scope(view.plant, view.query.get("area")) for choice in periods.chosen(view)
    )
    return tasks.ComparisonInputs.of(view.plant, before, after)


def _render(view: View, _: Request, result: Comparison) -> Any:
    before, after = (choice.view(view.query.get("area")) for choice in periods.chosen(view))
    cautions = [html.Div(f"▲ {caution}", className="caution") for caution in result.cautions]
    return widgets.stack(
        html.Div([widgets.lead(result.summary), result.context, *cautions]),
        changes_card(result, before, after, view.link("/recommendations", show="changes")),
        bad_actors_card(result, after),
        kpis_card(result.kpis_before, result.kpis_after, result.kpi_caveats),
    )


def _file_job(view: View, request: Request) -> Job:
    if request["kind"] not in _DOWNLOADS:
        raise InputError("The comparison comes as HTML or as PDF.")
    inputs = _inputs(view)
    datasets = (view.plant.dataset(scope.dataset) for scope in (inputs.before, inputs.after))
    arguments = inputs, *datasets, view.plant.name, request["kind"]
    return Job(tasks.comparison_file, arguments, cached=False)


def _later_job(view: View, _: Request) -> Job:
    inputs = plan_tasks.PlanInputs.of(view.plant, view.plant.scope(view.dataset))
    return Job(tasks.add_later_demo, (inputs,), cached=False)


def _open_later(view: View, _: Request, added: tuple[str, list[Decision]]) -> None:
    dataset_id, decisions = added
    demo_later.record(view.plant, decisions, current_user())
    navigate(View({"dataset": dataset_id}).link(PAGE.path))


_comparing = JobView("comparison", lambda view, _: Job(tasks.comparison, (_inputs(view),)), _render)
_writing = JobView("comparison-report", _file_job, report_download.send)
_simulating = JobView("later-demo", _later_job, _open_later)


@callback(Input({"comparison": ALL}, "n_clicks"), _SEARCH, prevent_initial_call=True)
def download_comparison(clicks: list[int | None], search: str) -> None:
    pressed: Any = ctx.triggered_id
    if any(clicks):
        _writing.start(View.of(search), kind=pressed["comparison"])


@callback(Input("add-later-demo", "n_clicks"), _SEARCH, prevent_initial_call=True)
def add_later_demo(clicks: int | None, search: str) -> None:
    if clicks and _lacks_later_demo(view := View.of(search)):
        _simulating.start(view)
    elif clicks:  # another browser has added it
        navigate(view.link(PAGE.path))


PAGE: Page = Page(
    periods.PATH, "Did it work?", layout, answers="Did the changes do what was predicted?"
)
