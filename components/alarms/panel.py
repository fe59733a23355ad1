"""One alarm in depth: timers to try with their gain and price, and its history."""

from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, State, callback, dcc, html, set_props

from analytics.alarm_log import Alarm
from analytics.causes.problem import CAUSE_NAMES
from analytics.errors import InputError
from analytics.plan import Recommendation
from analytics.plan.decisions import editable_values
from analytics.plan.known_settings import disagreement, settings_text
from analytics.plan.timer_study import AlarmStudy, Curve
from analytics.wording import counted, duration, percent
from components import figures, widgets
from components.alarms import planned, timer_charts
from components.alarms.history import history_cards
from components.identity import current_user
from components.job_view import JobView, Request
from components.page import call_script
from components.services import own_context
from components.view import View
from usecases import alarms as tasks
from usecases import decisions
from usecases import signals as trend_data
from usecases.plan import PlanInputs, timers_of_alarm
from workspace.jobs import Job

_DELAYS = (Input("on-delay", "value"), Input("off-delay", "value"))
_NO_TIMER = "Move a slider to try a timer. The curves below show what it would remove."
_PLANNED = "timer-standings"
_ALARM = State("alarm-request", "data")


def _job(view: View, request: Request) -> Job:
    return Job(tasks.alarm_study, (PlanInputs.of(view.plant, view.scope), request["alarm"]))


def _render(view: View, request: Request, found: tasks.AlarmInDepth) -> Any:
    study, rows = found.study, found.rows
    alarm = study.alarm
    facts = [alarm.description, alarm.area, alarm.priority and f"priority {alarm.priority}"]
    title = [
        html.Span(alarm.name),
        *(widgets.tag(word, attention=True) for word in study.diagnoses),
    ]
    about = " · ".join(filter(None, [*facts, counted(study.activations, "activation")]))
    if not study.activations:
        stood = widgets.notice("It stood from before this period and did not come anew in it.")
        return widgets.card(title, stood, about=about)
    body = widgets.stack(
        widgets.card(
            title,
            *_timers(study, rows, _cause_and_settings(view, found)),
            about=about,
            actions=_ways_on(view, alarm),
        ),
        *history_cards(view, study),
    )
    return html.Div(body, key=alarm.name)


panel = JobView("alarm", _job, _render)


def _cause_and_settings(view: View, found: tasks.AlarmInDepth) -> dict[str, Any]:
    alarm, facts = found.study.alarm, dict[str, Any]()
    if problem := found.problem:
        cures = widgets.link("Its cures", view.link("/recommendations", alarm=alarm.name))
        facts["Cause"] = [html.B(f"{CAUSE_NAMES[problem.cause]}. "), f"{problem.evidence} ", cures]
    if text := settings_text(alarm, found.seen, view.dataset.clock):
        facts["Settings"] = [
            f"{text} ",
            html.Span(disagreement(alarm, found.seen), className="caution"),
        ]
    return facts


def _ways_on(view: View, alarm: Alarm) -> Any:
    links = trend_data.links(view.plant, view.dataset) if view.dataset.trends else {}
    signal = next((signal for signal, tag in links.items() if tag == alarm.tag), None)
    href = view.link("/filter-design", signal=signal, alarm=alarm.name)
    record = view.link("/alarm-database", alarm=alarm.name)
    return widgets.row(
        widgets.link("Design a filter on its trend", href) if signal else None,
        widgets.link("Its record", record)
        if view.plant.alarms.catalogue().find(alarm.name)
        else None,
    )


def _slider(slider_id: str, label: str, value: float, curve: Curve | None) -> Any:
    """From the present delay on, since no log shows what a shorter one would do."""
    least, longest = (float(curve.delays_s[0]), float(curve.delays_s[-1])) if curve else (0, 0)
    marks = [least, *(at for n in range(1, 7) if (at := longest * n // 6) > least + longest / 12)]
    slider = dmc.Slider(
        id=slider_id,
        value=value,
        min=min(least, value),
        max=max(longest, value),
        step=1,
        updatemode="drag",
        label=None,
        thumbLabel=label,
        marks=[{"value": at, "label": f"{at:g}"} for at in marks],
    )
    caption = html.Div([f"{label}: ", html.B(f"{value:g} s", id=f"{slider_id}-value")])
    return html.Div([caption, slider], className="slider", hidden=curve is None)


def _timers(study: AlarmStudy, rows: list[Recommendation], facts: dict[str, Any]) -> list[Any]:
    on_s, off_s = planned.opening_delays(study, rows)
    on_curve = study.on_curve
    off_label = "Off-delay" if on_curve else "Repeat window"
    off_title = f"{off_label}{' alone' if on_curve else ''} (s)"
    charts = [
        figures.graph("off-curve", timer_charts.curve_chart(study.off_curve, off_title, off_s))
    ]
    if on_curve and study.both:
        on_chart = timer_charts.curve_chart(on_curve, "On-delay alone (s)", on_s)
        both = timer_charts.map_chart(study.both, on_s, off_s)
        charts = [figures.graph("on-curve", on_chart), *charts, figures.graph("timer-map", both)]
        how = (
            "An on-delay hides what lasts less than it; an off-delay holds the alarm through"
            " shorter gaps. The map shows what both remove together: click it to try a pair."
        )
    else:
        how = (
            "This log has no returns, so it has no durations, and no on-delay or off-delay can be"
            " judged. A repeat window can: it holds back what follows an alarm that was shown."
        )
    return [
        widgets.facts(
            facts
            | ({"Now": f"{str(study.present).capitalize()}."} if on_curve else {})
            | {"In the plan": html.Div(planned.summary(rows), id="timer-plan")}
        ),
        dcc.Store(_PLANNED, data=planned.standings(rows)),
        widgets.columns(
            _slider("on-delay", "On-delay", on_s, on_curve),
            _slider("off-delay", off_label, off_s, study.off_curve),
        ),
        html.Div(id="timer-replay", role="status"),
        widgets.row(
            widgets.button("Accept into the plan", "timer-accept"), html.Span(id="timer-accepted")
        ),
        widgets.hint(how),
        widgets.columns(*charts),
        widgets.hint("When the alarm stood, before and after. Drag across the chart to zoom in."),
        figures.graph("timeline", None, 150),
    ]


def _tried(request: Request, on_s: float, off_s: float) -> Recommendation:
    view = View.of(request["search"])
    return decisions.try_timer(view.plant, view.scope, request["alarm"], on_s, off_s)


@callback(Output("timer-replay", "children"), *_DELAYS, Input(_PLANNED, "data"), _ALARM)
def show_replay(
    on_s: float, off_s: float, standings: list[planned.Standing], request: Request
) -> Any:
    row = _tried(request, on_s, off_s)
    price = row.price
    fewer = percent(1 - row.after / max(row.before, 1))
    verdict = planned.verdict(row, standings) if any(editable_values(row.change)) else [_NO_TIMER]
    return widgets.stack(
        widgets.tiles(
            widgets.figure_tile(f"{row.before:,} → {row.after:,}", f"occurrences, {fewer} fewer"),
            widgets.figure_tile(
                f"{price.occurrences_hidden:,}",
                f"occurrences never shown{_longest(price.longest_hidden_s)}",
            ),
            widgets.figure_tile(
                f"{price.episodes_hidden:,}",
                f"episodes never shown{_longest(price.longest_hidden_episode_s)}",
            ),
            widgets.figure_tile(duration(price.longest_wait_s), "longest wait for an episode"),
            widgets.figure_tile(duration(price.added_in_alarm_s), "added in alarm"),
        ),
        html.Div([*verdict, f" {row.cautions}"]),
    )


def _longest(seconds: float) -> str:
    return f", longest {duration(seconds)}" if seconds else ""


@callback(Output("timeline", "figure"), *_DELAYS, Input("timeline", "relayoutData"), _ALARM)
def show_timeline(on_s: float, off_s: float, zoom: dict[str, Any] | None, request: Request) -> Any:
    log = View.of(request["search"]).log
    runs = log.occurrences.of(log.number_of(request["alarm"]))
    view_ms = figures.zoomed_to(zoom, log.clock) or (log.first_ms, log.last_ms + 1000)
    shown = _tried(request, on_s, off_s).change.apply(runs)
    return timer_charts.timeline_chart(log.clock, view_ms, runs, shown)


@callback(
    Output("timer-accepted", "children"),
    Input("timer-accept", "n_clicks"),
    State("on-delay", "value"),
    State("off-delay", "value"),
    State(_PLANNED, "data"),
    _ALARM,
    prevent_initial_call=True,
)
def accept(
    _: int, on_s: float, off_s: float, standings: list[planned.Standing], request: Request
) -> Any:
    view, row = View.of(request["search"]), _tried(request, on_s, off_s)
    if not any(editable_values(row.change)):
        return "Set a timer first. To turn a proposed one down, reject it in the plan."
    seen_at, told = planned.decided_at(standings, row.kind), f"Accepted: {row.change}. "
    try:
        decisions.accept_timer(view.plant, view.scope, row, seen_at, current_user())
    except InputError as error:
        told = f"{error} "
    inputs = PlanInputs.of(view.plant, view.scope)
    rows = own_context().result_of(timers_of_alarm, inputs, row.alarm.name)
    set_props("timer-plan", {"children": planned.summary(rows)})
    set_props(_PLANNED, {"data": planned.standings(rows)})
    return [told, widgets.link("See the plan", view.link("/recommendations", alarm=row.alarm.name))]


call_script("markTimers", *_DELAYS)
call_script("chooseTimers", Input("timer-map", "clickData"))
