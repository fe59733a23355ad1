"""What the open log says of the record under review."""

from typing import Any

from dash import Input, Output, State, callback, html, no_update

from analytics.plan import Recommendation
from analytics.rationalization.records import key_of
from analytics.wording import counted, duration, percent
from components import figures, widgets
from components.alarms import load_charts
from components.database.form import OPENED, Opened
from components.database.query import has_log
from components.job_view import JobView, Request
from components.view import View
from usecases import database as tasks
from usecases import plan as plan_tasks
from usecases.database import AlarmEvidence
from workspace.jobs import Job


def evidence_cards(view: View) -> list[Any]:
    if not has_log(view):
        return [widgets.notice("Choose a dataset with an alarm log to see this alarm's history.")]
    return [_history.layout(), _advice.layout()]


def _history_job(view: View, request: Request) -> Job:
    saved = view.plant.saved
    detection = saved.flood_choices(view.dataset.id).detection
    return Job(tasks.evidence, (view.scope, saved.policy(), detection, request["alarm"]))


def _show_history(view: View, request: Request, found: AlarmEvidence | None) -> Any:
    if found is None:
        return widgets.card("In the log", widgets.hint("It did not come in this period."))
    profile, log = found.profile, view.log
    tiles = [
        widgets.figure_tile(f"{profile.activations:,}", f"activations, rank {found.rank:,}"),
        widgets.figure_tile(percent(found.share), "of the load"),
    ]
    if profile.median_duration_s is not None:
        tiles.append(widgets.figure_tile(duration(profile.median_duration_s), "median duration"))
    chart = load_charts.density_chart(log.clock, log.first_ms, log.last_ms, {"Came": found.marks})
    diagnoses = [widgets.tag(word, attention=True) for word in profile.diagnoses]
    name = profile.alarm.name
    return widgets.card(
        ["In the log" + f" as {name}" * (key_of(name) != key_of(request["alarm"])), *diagnoses],
        widgets.tiles(*tiles),
        figures.graph("record-marks", chart, 76),
        None if diagnoses else widgets.hint("It does not chatter, fleet, oscillate or go stale."),
        _floods(view, found),
        actions=widgets.link("Its events", view.link("/bad-actors", alarm=profile.alarm.name)),
    )


def _floods(view: View, found: AlarmEvidence) -> Any:
    if not found.floods:
        return widgets.hint("There is no flood in this period.")
    if not found.in_floods:
        return widgets.hint(f"It came in none of {counted(found.floods, 'flood')}.")
    links = [
        widgets.link(view.dataset.clock.text(start_ms)[:16], view.link("/floods", flood=flood))
        for flood, start_ms in reversed(found.latest_floods)
    ]
    return widgets.hint(
        f"It came in {found.in_floods:,} of {counted(found.floods, 'flood')}, and first in"
        f" {found.first_in_floods:,}. The latest: ",
        html.Span(links, className="spaced"),
    )


def _advice_job(view: View, request: Request) -> Job:
    return Job(
        plan_tasks.advice_on_alarm,
        (plan_tasks.PlanInputs.of(view.plant, view.scope), request["alarm"]),
    )


def _show_advice(view: View, request: Request, rows: list[Recommendation]) -> Any:
    def shown(row: Recommendation) -> Any:
        other = "" if row.alarm.name.casefold() == request["alarm"].casefold() else row.alarm.name
        return html.Div(
            [
                widgets.tag(row.state, bool(row.doubts) or row.standing in ("Review", "Blocked")),
                html.B(f" {other}{': ' if other else ''}{row.change}"),
                widgets.hint(f"{row.present_text} {row.gain_text} {row.price_text}".lstrip()),
                html.P(row.cautions, className="hint caution" if row.objections else "hint"),
            ]
        )

    return widgets.card(
        "Recommendation",
        *([shown(row) for row in rows] or [widgets.hint("The plan has none for this alarm.")]),
        actions=widgets.link(
            "Decide in the plan", view.link("/recommendations", alarm=rows[0].alarm.name)
        )
        if rows
        else None,
    )


_history = JobView("record-log", _history_job, _show_history, "In the log")
_advice = JobView("record-advice", _advice_job, _show_advice, "Recommendation")


@callback(
    Output(_history.request_id, "data"),
    Output(_advice.request_id, "data"),
    Input(OPENED, "data"),
    State("page-search", "data"),
    State(_history.request_id, "data"),
    prevent_initial_call=True,
)
def follow_record(opened: Opened | None, search: str, before: Request | None) -> tuple[Any, Any]:
    """The advice is drawn again after a save too, since the record guards it."""
    request = opened and {"search": search, "alarm": opened["alarm"]}
    return no_update if request == before else request, opened and {**(request or {}), **opened}
