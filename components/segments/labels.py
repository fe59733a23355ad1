"""Where segments go next: into a file, the dataset's labels, or Filter design."""

from typing import Any

from dash import Input, Output, State, callback, ctx, html, no_update

from analytics.errors import InputError
from analytics.segments.segment import abnormal_share
from analytics.segments.study import SegmentStudy
from analytics.wording import listed
from components import widgets
from components.downloads import hand_over
from components.job_view import Request
from components.page import navigate
from components.segments import state
from components.undo import undoable
from components.view import View
from reports.spreadsheets import csv_of
from usecases import segment_labels
from usecases import signals as trend_data
from usecases.filter_choices import FilterChoices


def labels_card(view: View, study: SegmentStudy) -> Any:
    names, linked = study.samples.names, trend_data.links(view.plant, view.dataset)
    first = next((name for name in names if name in linked), study.telling_signals(1)[0])
    return widgets.card(
        "Use the segments",
        html.Div(
            [
                widgets.select(
                    "segment-filtered", "Signal to filter", {n: n for n in names}, first
                ),
                widgets.button("Design a filter", "segment-to-filter", primary=True),
                widgets.button("Save as labels", "segment-save"),
                widgets.button("Download CSV", "segment-download", spoken="Download the segments"),
            ],
            className="row bottom",
        ),
        html.Div(id="segment-saved"),
        about="Labels tell Filter design and Faults what is normal, so first mark any real upset"
        " that counts as normal here. They are saved for the chosen signals and the period shown."
        " Designing a filter saves them too.",
    )


@callback(
    Output("segment-saved", "children"),
    Input("segment-save", "n_clicks"),
    Input("segment-to-filter", "n_clicks"),
    State("segment-filtered", "value"),
    state.SHOWN,
    prevent_initial_call=True,
)
def save_labels(save: int | None, design: int | None, signal: str, shown: Request | None) -> Any:
    if not shown or not (save or design):
        return no_update
    view, study = state.shown_study(shown)
    dataset, signals = view.dataset.id, listed(list(study.choices.signals), 4)
    try:
        with undoable(view) as step:
            if replaced := segment_labels.save_labels(view.plant, dataset, study):
                step.words = f"Replaced the labels of {listed(replaced, 4)} with new segments."
    except InputError as error:
        return widgets.problem(str(error))
    if ctx.triggered_id == "segment-to-filter":
        FilterChoices(view.plant, dataset, signal).choose_source("segments")
        navigate(view.link("/filter-design", signal=signal, labels="segments"))
    share = abnormal_share([piece for piece in study.segments if piece.kind])
    return widgets.notice(
        f"Saved as labels for {signals}: {share} of the labelled time is abnormal."
    )


@callback(Input("segment-download", "n_clicks"), state.SHOWN, prevent_initial_call=True)
def download(clicks: int | None, shown: Request | None) -> None:
    if shown and clicks:
        records = state.shown_study(shown)[1].records()
        rows = [list(records[0]), *(list(record.values()) for record in records)]
        hand_over("alarmwise-segments.csv", csv_of(rows))
