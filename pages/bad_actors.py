"""Bad actors: the alarms that cause the load, and one of them in depth."""

from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, State, callback, clientside_callback, dcc, html, no_update

from analytics.alarms.profiles import AlarmProfile
from analytics.alarms.selections import SELECTIONS
from analytics.causes.problem import CAUSE_NAMES
from analytics.wording import counted, percent
from components import figures, grids, widgets
from components.alarms import load_charts
from components.alarms.panel import panel
from components.job_view import JobView, Request
from components.page import Page
from components.view import View
from usecases import alarms as tasks
from usecases.causes import TrendsAtHand
from workspace.jobs import Job


def _selection(view: View) -> str:
    return show if (show := view.query.get("show", "")) in SELECTIONS else "all"


def layout(view: View) -> list[Any]:
    show = dmc.Select(
        id="show",
        data=[{"value": key, "label": choice.label} for key, choice in SELECTIONS.items()],
        value=_selection(view),
        allowDeselect=False,
        maxDropdownHeight=480,
        size="xs",
        w=260,
        **{"aria-label": "Which alarms to show"},
    )
    return [widgets.heading("Bad actors", show), ranking.layout(view)]


def _job(view: View, _: Request) -> Job:
    policy, trends = view.plant.saved.policy(), TrendsAtHand.of(view.plant, view.dataset.id)
    return Job(tasks.ranking, (view.scope, policy, trends, _selection(view), grids.MOST_ROWS))


def _render(view: View, _: Request, found: tasks.Ranking) -> Any:
    if not found.rows:
        everything = widgets.link(
            "Show all alarms", view.link(PAGE.path, from_=None, to=None, area=None)
        )
        return widgets.notice("No alarm fits this choice in this period and area.", everything)
    choice, log = SELECTIONS[_selection(view)], view.log
    names = list(found.marks)
    values = [value for _, value in found.rows[: len(names)]]
    pareto = load_charts.pareto_chart(names, values, found.total, choice.unit)
    density = load_charts.density_chart(log.clock, log.first_ms, log.last_ms, found.marks)
    height = 60 + 19 * max(len(names), 3)
    about = (
        "Choose a row, or click a chart, to study that alarm below. The download also has each"
        " one's chatter index and median duration, and the limit and deadband seen."
    )
    if found.selected > len(found.rows):
        about += f" The first {len(found.rows):,} of {found.selected:,} are listed."
    return widgets.stack(
        widgets.lead(_summary(_selection(view), found)),
        widgets.columns(
            widgets.card(
                "Pareto",
                figures.graph("pareto", pareto, height),
                about="Worst first, each with the share that it and those above it make."
                if found.total
                else "Worst first.",
            ),
            widgets.card(
                "When they fired",
                figures.graph("density", density, height),
                about="A mark wherever the alarm came.",
            ),
        ),
        widgets.card(
            "Ranking", _grid(found), about=about, actions=grids.download_button("ranking")
        ),
        dcc.Store("first-alarm", data=names[0]),
        html.Div(panel.layout(), id="alarm-panel"),
    )


ranking = JobView("ranking", _job, _render)


def _summary(selection: str, found: tasks.Ranking) -> str:
    total = max(found.activations, 1)
    if selection != "all":
        return (
            f"{SELECTIONS[selection].label}: {found.selected:,} of"
            f" {counted(found.alarms, 'alarm')}, which raised"
            f" {percent(found.selected_activations / total)} of all activations."
        )
    top = found.rows[0][0]
    ten = sum(profile.activations for profile, _ in found.rows[:10])
    raised = f"{top.activations:,} of {counted(found.activations, 'activation')}"
    text = f"The alarm {top.alarm.name} raised {raised}."
    if found.alarms > 10:
        text += f" The top ten of {found.alarms:,} alarms raised {percent(ten / total)}."
    return text


def _grid(found: tasks.Ranking) -> Any:
    def row(profile: AlarmProfile) -> dict[str, Any]:
        seen = found.settings.get(name := profile.alarm.name)
        return {
            "cause": CAUSE_NAMES[found.causes[name]],
            "limit": seen and seen.limit,
            "deadband": seen and seen.deadband,
            "alarm": profile.alarm.name,
            "description": profile.alarm.description,
            "area": profile.alarm.area,
            "priority": profile.alarm.priority,
            "activations": profile.activations,
            "share": profile.activations / max(found.activations, 1),
            "diagnosis": ", ".join(profile.diagnoses),
            "index": profile.chatter_index,
            "median": profile.median_duration_s,
        }

    rows = [row(profile) for profile, _ in found.rows]
    columns = [
        grids.text("alarm", "Alarm", minWidth=150),
        grids.text("description", "Description", flex=2),
        grids.text("area", "Area", 100),
        grids.text("priority", "Priority", 88),
        grids.number("activations", "Activations", 108),
        grids.number("share", "Share", 76, "percent"),
        grids.text("cause", "Cause", 180),
        grids.text("diagnosis", "Diagnosis", 176, cellRenderer="Tags"),
        *({"field": field, "hide": True} for field in ("index", "median", "limit", "deadband")),
    ]
    return grids.grid(
        "ranking", grids.filled(columns, rows), rows, 7, grids.ONE_ROW, getRowId="params.data.alarm"
    )


@callback(
    Output(panel.request_id, "data"),
    Input("url", "search"),
    Input("first-alarm", "data"),
    State(ranking.request_id, "data"),
    State(panel.request_id, "data"),
)
def follow_url(search: str, first: str, page: Request, before: Request | None) -> Any:
    view, shown = View.of(search), View.of(page["search"])
    request = {"search": page["search"], "alarm": view.query.get("alarm", first)}
    leaving = "dataset" in view.query and view.link("") != shown.link("")
    return no_update if leaving or request == before else request


clientside_callback(
    "request => alarmwise.showChosenRow('ranking', request && request.alarm)",
    Input(panel.request_id, "data"),
)
clientside_callback(
    "(rows, request) => alarmwise.chooseAlarm(rows && rows[0] && rows[0].alarm, request)",
    Input("ranking", "selectedRows"),
    State(panel.request_id, "data"),
    prevent_initial_call=True,
)
clientside_callback(
    "(click, request) => alarmwise.chooseAlarm(click && click.points[0].customdata, request, true)",
    Input("pareto", "clickData"),
    State(panel.request_id, "data"),
    prevent_initial_call=True,
)
clientside_callback(
    "(click, figure, request) => alarmwise.chooseAlarm("
    "click && figure.data[click.points[0].curveNumber].meta, request, true)",
    Input("density", "clickData"),
    State("density", "figure"),
    State(panel.request_id, "data"),
    prevent_initial_call=True,
)
clientside_callback(
    "show => alarmwise.select({show: show === 'all' ? null : show}, ['alarm'])",
    Input("show", "value"),
    prevent_initial_call=True,
)

PAGE = Page(
    "/bad-actors",
    "Bad actors",
    layout,
    answers="Which alarms cause the load, and would a timer be safe?",
)
