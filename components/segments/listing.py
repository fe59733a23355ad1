"""The segments as they stand, and all else on the page that follows K and the corrections."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import dash_mantine_components as dmc
from dash import Input, callback, ctx, set_props

from analytics.segments.corrections import Corrections
from analytics.segments.study import SegmentStudy
from analytics.wording import counted, listed
from components import grids, widgets
from components.job_view import JobView, Request
from components.segments import state
from components.segments.alarms import alarm_cards
from components.segments.cards import method_cards
from components.undo import undoable
from components.view import View
from usecases import segments as tasks
from workspace.jobs import Job


def _job(view: View, _: Request) -> Job:
    return tasks.segments_job(view.plant, state.saved_request(view))


def _render(view: View, _: Request, __: str) -> Any:
    study = state.show(view, state.saved_request(view))
    set_props("segment-lead", {"children": study.summary})
    set_props("segment-notes", {"children": widgets.notes(study.found.notes)})
    set_props("segment-list", {"children": _list(view, study)})
    set_props("segment-saved", {"children": None})
    return widgets.stack(method_cards(study), alarm_cards(view, study))


listing = JobView("segment-study", _job, _render)


def _list(view: View, study: SegmentStudy) -> Any:
    pieces, corrections = study.segments, study.corrections
    # Where the grid cannot hold all, it keeps those that matter most.
    ranked = sorted(
        range(len(pieces)), key=lambda p: (pieces[p].kind != "abnormal", -pieces[p].row_count)
    )
    places = sorted(ranked[: grids.MOST_ROWS])
    starts = study.samples.clock.texts(study.spans_ms[places, 0])
    rows = [
        {
            "id": str(study.spans_ms[place, 0]),
            "number": place + 1,
            "start": start,
            "lasts": pieces[place].row_count * study.samples.step_s,
            "class": (pieces[place].kind or "").capitalize() + " ✎" * pieces[place].corrected,
            "group": study.group(place),
        }
        for place, start in zip(places, starts, strict=True)
    ]
    grouped = study.choices.method == "regimes"
    columns = [
        grids.number("number", "No.", 64),
        grids.text("start", "Start", minWidth=148),
        grids.number("lasts", "Lasts", 82, "duration"),
        *([grids.text("group", "Group", 80)] if grouped else []),
        grids.text("class", "Class", 100, cellClassRules={"caution": "params.value[0] == 'A'"}),
    ]
    about = "Choose one with a click or the space bar. ✎ marks a correction."
    if len(rows) < len(pieces):
        about += f" Listed: {len(rows):,} of {len(pieces):,}, the abnormal and the longest first."
    rest = dmc.Checkbox(
        id="segment-rest",
        label="Count those with no class as normal",
        checked=corrections.rest_is_normal,
        size="xs",
    )
    steps = len(corrections.steps)
    others = tasks.corrected_elsewhere(view.plant, view.dataset.id, study.choices)
    return widgets.card(
        "Segments",
        grids.grid("segments", columns, rows, 12, grids.ONE_ROW, getRowId="params.data.id"),
        rest if corrections.rest_is_normal or not all(piece.kind for piece in pieces) else None,
        widgets.row(
            widgets.button("Drop the last", {"segment-drop": "last"}, disabled=not steps),
            widgets.button("Drop all corrections", {"segment-drop": "all"}, disabled=not steps),
            widgets.hint(counted(steps, "correction")),
        ),
        widgets.hint(f"Other corrections are kept for {'; '.join(others[:3])}.")
        if others
        else None,
        about=about,
    )


def change_corrections(
    shown: Request, change: Callable[[Corrections], Corrections], words: str = ""
) -> None:
    """Of the signals on the screen. `words` say what is lost by it, if anything is."""
    view = View.of(shown["search"])
    with undoable(view, words):
        tasks.change_corrections(view.plant, view.dataset.id, shown["choices"]["signals"], change)
    listing.start(view)


@callback(
    Input({"segment-drop": "last"}, "n_clicks"),
    Input({"segment-drop": "all"}, "n_clicks"),
    state.SHOWN,
    prevent_initial_call=True,
)
def drop_corrections(last: int | None, everything: int | None, shown: Request) -> None:
    """Only those on the screen: one that another tab has made since stays."""
    if last or everything:
        steps = Corrections.from_data(shown["corrections"]).steps
        steps = steps[-1:] if ctx.triggered_id == {"segment-drop": "last"} else steps
        signals = listed(shown["choices"]["signals"], 4)
        words = f"Dropped {counted(len(steps), 'correction')} of the segments of {signals}."
        change_corrections(shown, lambda corrections: corrections.without(steps), words)


@callback(Input("segment-rest", "checked"), state.SHOWN, prevent_initial_call=True)
def count_the_rest(checked: bool, shown: Request) -> None:
    if checked != shown["corrections"]["rest_is_normal"]:
        change_corrections(shown, lambda corrections: replace(corrections, rest_is_normal=checked))
