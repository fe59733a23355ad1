"""The alarms that were likely false, and the abnormal periods that were likely missed."""

from typing import Any

from dash import html

from analytics.segments.alarm_overlay import AlarmOverlay
from analytics.segments.study import SegmentStudy
from analytics.wording import listed
from components import grids, widgets
from components.view import View
from usecases import segments as tasks
from usecases.signals import linked_alarms

_CAUTION = "Both lists are only as good as the classes. Check each on its trend before you act."


def alarm_cards(view: View, study: SegmentStudy) -> Any:
    overlay = tasks.overlay(study, *linked_alarms(view.plant, view.dataset, *study.samples.names))
    if isinstance(overlay, str):
        return widgets.card("Against the alarm log", about=overlay)
    return widgets.card(
        "Against the alarm log",
        html.Div(_CAUTION, className="caution"),
        widgets.columns(_false(view, overlay), _missed(study, overlay)),
        widgets.notes(overlay.notes),
        about=overlay.summary,
    )


def _part(title: str, grid_id: str, columns: list[Any], rows: list[Any], **more: Any) -> Any:
    if not rows:
        return widgets.card(title, about="None found.")
    grid = grids.grid(grid_id, columns, rows[: grids.MOST_ROWS], 6, **more)
    return widgets.card(title, grid, actions=grids.download_button(grid_id))


def _false(view: View, overlay: AlarmOverlay) -> Any:
    rows = [
        {
            "alarm": one.alarm,
            "link": view.link("/bad-actors", alarm=one.alarm),
            "normal": one.in_normal,
            "abnormal": one.in_abnormal,
        }
        for one in overlay.likely_false
    ]
    columns = [
        grids.link("alarm", "Alarm"),
        grids.number("normal", "In normal"),
        grids.number("abnormal", "In abnormal", 120),
    ]
    return _part("Likely false alarms", "likely-false", columns, rows)


def _missed(study: SegmentStudy, overlay: AlarmOverlay) -> Any:
    samples = study.samples
    rows = [
        {
            "id": str(samples.time_ms[one.segment.first_row]),
            "start": samples.clock.text(samples.time_ms[one.segment.first_row]),
            "lasts": one.segment.row_count * samples.step_s,
            "standing": listed(list(one.standing)) or "None",
        }
        for one in overlay.likely_missed[: grids.MOST_ROWS]
    ]
    columns = [
        grids.text("start", "Abnormal from", 155),
        grids.number("lasts", "Lasts", 90, "duration"),
        grids.text("standing", "Already in alarm"),
    ]
    return _part("Likely missed alarms", "likely-missed", columns, rows, options=grids.ONE_ROW)
