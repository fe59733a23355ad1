"""Overview: how the alarm system compares with ISA-18.2."""

from typing import Any

from dash import Input, State, callback, dcc, html

from analytics.alarms.kpis import Kpi, priority_targets, rate_text
from analytics.alarms.overview import Overview
from analytics.clock import HOUR_MS
from analytics.plan import Policy
from analytics.wording import counted, duration, percent
from components import figures, grids, widgets
from components.alarms import load_charts
from components.job_view import JobView, Request
from components.page import Page, navigate
from components.plan.first_steps import first_steps_card
from components.view import View
from reports.glossary import kpi_meanings
from usecases import alarms as tasks
from workspace.jobs import Job

_ALARMS = "/bad-actors"
_SEARCH = State("page-search", "data")
_BEHIND = {
    "overloaded_periods": "overload",
    "peak_rate": "peak",
    "time_in_flood": "flood",
    "top_ten_share": "top-ten",
    "chattering_alarms": "chattering",
    "fleeting_alarms": "fleeting",
    "stale_alarms": "stale",
    "high_priority_share": "high",
}


def layout(view: View) -> list[Any]:
    report = widgets.link("Write a report", view.link("/reports"), "button-link")
    return [widgets.heading("Overview", report), surveying.layout(view)]


def _render(view: View, _: Request, overview: Overview) -> Any:
    policy = view.plant.saved.policy()
    rate = load_charts.rate_chart(overview.clock, policy.flood_above, overview.rate)
    meanings = kpi_meanings(policy)
    return widgets.stack(
        html.Div([widgets.lead(overview.summary), widgets.hint(" ".join(overview.caveats))]),
        first_steps_card(view),  # its job starts only now, so the KPIs never wait for the plan
        html.Div(
            [_kpi_tile(view, kpi, meanings[kpi.key]) for kpi in overview.kpis], className="kpis"
        ),
        widgets.card(
            "Alarm rate",
            figures.graph("rate", rate, 240),
            dcc.Store("rate-step", data=overview.rate.step_ms),
            about=f"{load_charts.rate_caption(overview.rate)} Click to see the alarms behind it.",
            actions=widgets.link("See which floods recur", view.link("/floods")),
        ),
        widgets.columns(
            widgets.card(
                "By day and hour",
                figures.graph("day-by-hour", load_charts.day_by_hour_chart(overview)),
                about="Activations in each hour. Click one to see its alarms.",
            ),
            _priorities(overview, policy),
        ),
        _standing(view, overview),
        widgets.columns(_acknowledging(view, overview), _areas(view, overview)),
    )


surveying = JobView(
    "overview",
    lambda view, _: Job(tasks.overview, (view.scope, view.plant.saved.policy())),
    _render,
)


def _priorities(overview: Overview, policy: Policy) -> Any:
    if not overview.priority_shares:
        return None  # the KPI's tile says why
    chart = load_charts.priority_chart(
        overview.priority_shares, priority_targets(policy), overview.level_names
    )
    about = "Click a bar to see its alarms."
    return widgets.card("Priorities", figures.graph("priorities", chart), about=about)


def _kpi_tile(view: View, kpi: Kpi, meaning: str) -> Any:
    content = [
        html.B(kpi.name),
        html.Div(meaning, className="hint"),
        html.Div(kpi.text, className="figure"),
        html.Div(f"Target: {kpi.target}", className="hint"),
        widgets.verdict(kpi),
    ]
    if kpi.value is None:
        return html.Div(content, className="kpi")
    return widgets.link(
        content, view.link(_ALARMS, show=_BEHIND.get(kpi.key)), f"kpi {kpi.verdict}"
    )


def _standing(view: View, overview: Overview) -> Any:
    title = "Standing alarms"
    if not overview.has_returns:
        return widgets.card(title, about="The log has no returns, so it cannot tell what stood.")
    if not overview.standing:
        return widgets.card(title, about="None went stale, and none stands at the period's end.")
    rows = [
        {
            "alarm": entry.alarm.name,
            "link": view.link(_ALARMS, alarm=entry.alarm.name),
            "description": entry.alarm.description,
            "since": overview.clock.text(entry.since_ms),
            "stood": entry.stood_s,
            "state": "Still standing" if entry.at_end else "Returned",
        }
        for entry in overview.standing
    ]
    columns = [
        grids.link("alarm", "Alarm"),
        grids.text("description", "Description", flex=2),
        grids.text("since", "Since", 180),
        grids.number("stood", "Stood for", 130, "duration"),
        grids.text("state", "At the end", 140),
    ]
    about = (
        f"{counted(overview.standing_count, 'occurrence')} went stale or stand at the period's end."
    )
    if overview.standing_count > len(rows):
        about += f" The longest {len(rows)} are listed."
    grid = grids.grid("standing", grids.filled(columns, rows), rows, 7)
    return widgets.card(title, grid, about=about, actions=grids.download_button("standing"))


def _acknowledging(view: View, overview: Overview) -> Any:
    title = "Time to acknowledge"
    if not overview.ack_times:
        return widgets.card(title, about="The log has no acknowledgements.")
    rows = [
        (
            widgets.link(
                row.priority.title(),
                view.link(_ALARMS, show="slow-ack" if row.priority == "all" else row.priority),
            ),
            percent(row.acknowledged / row.occurrences),
            duration(row.median_s),
            duration(row.slowest_tenth_s),
        )
        for row in overview.ack_times
    ]
    header = ("Priority", "Acknowledged", "Half within", "9 in 10 within")
    return widgets.card(title, widgets.table(header, rows, [1, 2, 3]))


def _areas(view: View, overview: Overview) -> Any:
    if len(overview.areas) < 2:
        return None
    rows = [
        (
            widgets.link(row.area, view.link(PAGE.path, area=row.area)),
            f"{row.activations:,}",
            rate_text(row.average_rate),
            percent(row.time_in_flood),
        )
        for row in overview.areas
    ]
    header = ("Area", "Activations", "Average in 10 minutes", "Time in flood")
    return widgets.card("By area", widgets.table(header, rows, [1, 2, 3]))


@callback(
    Input("rate", "clickData"), State("rate-step", "data"), _SEARCH, prevent_initial_call=True
)
def open_moment(click: dict[str, Any] | None, step_ms: int, search: str) -> None:
    if click:
        first_ms = click["points"][0]["customdata"]
        navigate(View.of(search).link_to_period(_ALARMS, first_ms, first_ms + step_ms))


@callback(Input("day-by-hour", "clickData"), _SEARCH, prevent_initial_call=True)
def open_hour(click: dict[str, Any] | None, search: str) -> None:
    if click:
        view, point = View.of(search), click["points"][0]
        first_ms = view.dataset.clock.parse(f"{point['x'][:10]}T{point['y']:02}:00")
        navigate(view.link_to_period(_ALARMS, first_ms, first_ms + HOUR_MS))


@callback(Input("priorities", "clickData"), _SEARCH, prevent_initial_call=True)
def open_priority(click: dict[str, Any] | None, search: str) -> None:
    if click:
        navigate(View.of(search).link(_ALARMS, show=click["points"][0]["x"].lower()))


PAGE = Page(
    "/", "Overview", layout, answers="Is the alarm system healthy, and what should be fixed first?"
)
