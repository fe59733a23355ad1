"""The selected segment: why it is what it is, and its correction."""

from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Input, Output, State, callback, ctx, html, no_update, remount

from analytics.errors import InputError
from analytics.segments import TurningPoints
from analytics.segments.corrections import Span, Step, adjoins, join, reshape, split
from analytics.segments.study import SegmentStudy
from analytics.wording import counted, duration
from components import widgets
from components.job_view import Request
from components.segments import state
from components.segments.evidence import evidence, pair_evidence, pair_findings
from components.segments.listing import change_corrections
from components.segments.state import ON_SELECTED, ON_SHOWN, SHOWN

_PLACE = State("segment-place", "data")
_TIMES = {"first": "First sample", "last": "Last sample", "split": "Second part from"}


@callback(
    Output("segment-focus", "children"), Output("segment-place", "data"), ON_SHOWN, ON_SELECTED
)
def show_segment(shown: Request | None, at: Any) -> Any:
    if not shown:
        return no_update
    _, study = state.shown_study(shown)
    place = state.selected_place(study, at)
    piece, (start_ms, end_ms) = study.segments[place], study.spans_ms[place].tolist()
    title = [
        html.Span(f"Segment {place + 1:,}"),
        widgets.tag((piece.kind or "no class").capitalize(), piece.kind == "abnormal"),
        widgets.tag(f"Group {group}") if (group := study.group(place)) else None,
        widgets.tag("Corrected") if piece.corrected else None,
    ]
    card = widgets.card(
        title,
        *evidence(study, place),
        _correcting(study, place),
        about=f"From {study.samples.clock.text(start_ms)}, for"
        f" {duration((end_ms - start_ms) / 1000)} ({counted(piece.row_count, 'sample')}).",
        actions=widgets.row(
            _action("Previous", "previous", disabled=place == 0),
            _action("Next", "next", disabled=place == len(study.segments) - 1),
        ),
    )
    return card, {"id": str(start_ms), "shown": shown["order"]}


def _action(label: str, action: str, **more: Any) -> Any:
    return widgets.button(label, {"segment-action": action}, **more)


def _times(study: SegmentStudy, place: int) -> dict[str, int]:
    first, last = study.rows[place].tolist()
    rows = first, last, (first + last + 1) // 2
    return dict(zip(_TIMES, study.samples.time_ms[list(rows)].tolist(), strict=True))


def _time_texts(study: SegmentStudy, place: int) -> dict[str, str]:
    times, clock = _times(study, place), study.samples.clock
    return {name: clock.iso(time_ms).replace("T", " ") for name, time_ms in times.items()}


def _correcting(study: SegmentStudy, place: int) -> Any:
    join_next = _action("Join with the next", "join", disabled=not adjoins(study.segments, place))
    kind, alike = study.segments[place].kind, len(study.alike(place))
    fields = {
        name: remount(widgets.time_field({"segment-time": name}, _TIMES[name], text))
        for name, text in _time_texts(study, place).items()
    }
    whole_group = dmc.Checkbox(
        id="segment-whole-group", label=f"All {alike:,} of its group", checked=False, size="xs"
    )
    return html.Fieldset(
        widgets.stack(
            widgets.row(
                _action("Mark normal", "normal", disabled=kind == "normal" and alike < 2),
                _action("Mark abnormal", "abnormal", disabled=kind == "abnormal" and alike < 2),
                _action("No class", "none", disabled=kind is None and alike < 2),
                html.Div(whole_group, hidden=alike < 2),
            ),
            html.Div(
                [fields["first"], fields["last"], _action("Move the ends", "move")],
                className="row bottom",
            ),
            html.Div(
                [fields["split"], _action("Split", "split"), join_next],
                className="row bottom",
            ),
            html.Div(id="segment-problem"),
        ),
        className="segment-correcting",
        **{"aria-label": "Correct this segment"},  # type: ignore[arg-type]
    )


@callback(
    Output("segment-problem", "children"),
    Input({"segment-action": ALL}, "n_clicks"),
    State({"segment-time": ALL}, "value"),
    State("segment-whole-group", "checked"),
    SHOWN,
    _PLACE,
    prevent_initial_call=True,
)
def act(__: Any, typed: list[str], whole_group: bool, shown: Request, selected: Request) -> Any:
    pressed: Any = ctx.triggered_id
    if not pressed or not ctx.triggered[0]["value"]:
        return no_update
    _, study = state.shown_study(shown)
    action, place = pressed["segment-action"], study.place_at(int(selected["id"]))
    if action in ("previous", "next"):
        place = min(max(place + (1 if action == "next" else -1), 0), len(study.segments) - 1)
        state.select(study.spans_ms[place, 0])
        return None
    try:
        step = _step(study, place, action, dict(zip(_TIMES, typed, strict=True)), whole_group)
    except InputError as error:
        return widgets.problem(str(error))
    only_for = study.choices.method if action in ("move", "split", "join") else ""
    change_corrections(shown, lambda own: own.then(step, only_for))
    moved = step[-1] if action == "move" else None
    state.select(moved.first_ms if isinstance(moved, Span) else int(selected["id"]))
    return None


def _step(
    study: SegmentStudy, place: int, action: str, typed: dict[str, str], whole_group: bool
) -> Step:
    samples, pieces = study.samples, study.segments

    def time_ms(name: str) -> int:
        # An untouched time is kept as it is: read again, a repeated hour would be ambiguous.
        untouched = typed[name] == _time_texts(study, place)[name]
        return _times(study, place)[name] if untouched else samples.clock.parse(typed[name].strip())

    if action == "move":
        moved = Span(time_ms("first"), time_ms("last"), pieces[place].kind)
        return reshape(samples, pieces, place, moved)
    if action == "split":
        return split(samples, pieces[place], time_ms("split"))
    if action == "join":
        return join(samples, pieces, place)
    kind: Any = None if action == "none" else action
    places = study.alike(place) if whole_group else []
    marked = (pieces[one] for one in places or [place])
    return tuple(Span.of(samples, piece.first_row, piece.last_row, kind) for piece in marked)


@callback(
    Output("segment-pair-text", "children"),
    Output("segment-scatter", "figure"),
    Input("segment-pair", "value"),
    SHOWN,
    _PLACE,
    prevent_initial_call=True,
)
def show_pair(number: str, shown: Request, selected: Request) -> Any:
    _, study = state.shown_study(shown)
    found, source = study.found, study.segments[study.place_at(int(selected["id"]))].source
    if not isinstance(found, TurningPoints) or source is None:
        return no_update
    return pair_evidence(study, found, source, pair_findings(found, source)[int(number)])
