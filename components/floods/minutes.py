"""Stepping through a flood minute by minute, to see when the library would have known it."""

from itertools import cycle, pairwise
from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, callback, dcc, html

from analytics.floods.matching import Match, Matches
from analytics.wording import counted, listed
from components import figures, widgets
from components.floods.groups import choices_at
from components.job_view import JobView, Request
from components.page import call_script
from components.view import PAGE_SEARCH, View
from reports.palette import ACCENT, QUIET
from usecases import floods as tasks
from workspace.jobs import Job

_DASHES = ("solid", "dash", "dot", "dashdot", "longdash")
_TENTATIVE = "Tentative: the likeness is weak, or another name fits almost as well."


def _job(view: View, request: Request) -> Job:
    library = view.plant.saved.flood_library()
    return Job(tasks.minutes, (view.scope, choices_at(view, None), request["flood"], library))


def _render(_: View, request: Request, result: tuple[Matches, list[str]]) -> Any:
    found, alarms = result
    title, last = f"Flood {request['flood']}, minute by minute", len(found.matches)
    if not found.matches[0].candidates:
        return widgets.card(title, about=" ".join(found.notes))
    seen = pairwise([0, *(match.alarms_seen for match in found.matches)])
    steps = [
        _step(match, alarms[first:stop])
        for match, (first, stop) in zip(found.matches, seen, strict=True)
    ]
    slider = dmc.Slider(
        id="flood-minute",
        **{"value": 1, "min": 1, "max": max(last, 2), "step": 1, "disabled": last == 1},
        **{"updatemode": "drag", "label": None, "thumbLabel": "Minute"},
        marks=[{"value": at, "label": f"{at} min"} for at in {1, last}],
    )
    body = [
        widgets.stack(
            figures.graph("flood-minute-chart", _chart(found.matches), 230),
            html.Div(slider, className="slider"),
        ),
        html.Div(id="flood-minute-match", role="status"),
    ]
    return widgets.card(
        title,
        html.Div(body, className="flood-split"),
        dcc.Store("flood-minute-steps", data=steps),
        widgets.notes(found.notes),
        about="What the library would have said at the time. An early name is a hint.",
    )


minutes = JobView("flood-minutes", _job, _render, "Minute by minute")


def _step(match: Match, came: list[str]) -> dict[str, Any]:
    return {
        "label": match.label,
        "tentative": match.tentative,
        "came": f"{counted(match.alarms_seen, 'alarm')} so far."
        + (f" New: {listed(came, 4)}." if came else ""),
        "candidates": [
            (own.label, f"{own.similarity:.2f}", f"{own.threshold:.2f}") for own in match.candidates
        ],
    }


def _chart(matches: tuple[Match, ...]) -> figures.Figure:
    by_minute = [{own.label: own.similarity for own in match.candidates} for match in matches]
    traces = [
        {
            "type": "scatter",
            "mode": "lines" if len(matches) > 1 else "markers",
            "name": figures.plain(label, 24),
            "x": list(range(1, len(matches) + 1)),
            "y": [known.get(label) for known in by_minute],
            "line": {"color": QUIET if place else ACCENT, "dash": dash, "width": 2},
            "hovertemplate": "%{y:.2f}",
        }
        for place, (label, dash) in enumerate(zip(by_minute[-1], cycle(_DASHES)))
    ]
    return figures.figure(
        traces,
        figures.axis("Minutes from the start", fixedrange=True, dtick=len(matches) // 12 + 1),
        figures.axis("Similarity", range=[0, 1.03], fixedrange=True),
        shapes=[figures.rule("x", 1)],
        showlegend=True,
        hovermode="x unified",
    )


@callback(
    Output("flood-minute-match", "children"),
    Input("flood-minute", "value"),
    Input("flood-minute-steps", "data"),
    PAGE_SEARCH,
)
def show_minute(minute: int, steps: list[dict[str, Any]], search: str) -> Any:
    minute = min(minute, len(steps))
    step, library = steps[minute - 1], View.of(search).plant.saved.flood_library()
    response = library.entry(step["label"]).response if step["label"] in library.labels else ""
    verdict = [
        html.Span(f"After {minute} min:"),
        html.B(step["label"]) if step["label"] else widgets.tag("Unknown"),
        widgets.tag("Tentative", attention=True) if step["tentative"] else None,
    ]
    return widgets.stack(
        html.Div([widgets.row(*verdict), widgets.hint(step["came"])]),
        widgets.hint(_TENTATIVE) if step["tentative"] else None,
        widgets.table(("Best matches", "Similarity", "Needs"), step["candidates"], [1, 2]),
        html.Div(f"Response: {response}") if response else None,
    )


call_script("markMinute", Input("flood-minute", "value"))
