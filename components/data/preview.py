"""The card on which a user checks what was read, corrects it, and imports it."""

from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html

from analytics.readers.questions import Question
from analytics.wording import listed, quoted
from components import widgets
from components.data import mapping_form
from components.data.reading_view import reading_view, without_flags
from components.services import workspace
from components.view import root
from usecases.importing import PART_OF_KIND, Trial

CHOICES_ID, PART_ID = "import-choices", "import-part"


def preview_card(trial: Trial, first_upload: str) -> Any:
    preview, choices = trial.preview, mapping_form.choices_of(trial.options)
    actions = [widgets.button("Discard", "discard")]
    if preview.reading:
        title, actions = "Check what was read", [*_import_controls(trial), *actions]
        outcome = reading_view(preview.reading, f"{root()}/_uploads/{first_upload}/set-aside.csv")
    elif preview.question:
        title, outcome = "One question first", _question(preview.question)
    else:
        title = "This cannot be read yet"
        outcome = widgets.problem(without_flags(preview.problem or ""))
    form = mapping_form.mapping_form(preview, choices) if preview.can_be_corrected else None
    return widgets.card(
        title,
        outcome,
        _likeness(trial),
        html.Div(actions, className="row bottom"),
        mapping_form.first_rows(preview) if preview.names else None,
        widgets.folded("Other corrections", form) if preview.question else form,
        dcc.Store(CHOICES_ID, data=choices),
        dcc.Store(PART_ID, data=PART_OF_KIND[preview.kind]),
        about=f"{listed(preview.files)}. Nothing is stored until you import it.",
    )


def _question(question: Question) -> Any:
    answers = [
        widgets.button(words, {"answer": str(value).lower(), "option": question.option}, True)
        for words, value in question.answers.items()
    ]
    return widgets.stack(widgets.lead(question.text), widgets.row(*answers))


def _likeness(trial: Trial) -> Any:
    if trial.like is None:
        return None
    same = f"These are the same columns as in {quoted(trial.like.name)}"
    later = "If this is a further export of it, choose it under “Or add to”."
    if not trial.is_remembered:
        return widgets.notice(f"{same}. {later}")
    return widgets.notice(
        html.Span(f"{same}, so the corrections that you confirmed there were used. {later}"),
        widgets.button("Detect anew", {"answer": "", "option": ""}),
    )


def _import_controls(trial: Trial) -> list[Any]:
    part, reading = PART_OF_KIND[trial.preview.kind], trial.preview.reading
    suggested = reading.suggested_name if reading else ""
    open_to_it = {
        dataset.id: dataset.name
        for dataset in workspace().datasets.all()
        if part not in dataset.parts or "exports" in dataset.parts[part]
        if not dataset.simulated
    }
    into = widgets.select("import-into", "Or add to", open_to_it, None, "A new dataset")
    return [
        dmc.TextInput(id="import-name", label="Name", value=suggested, size="xs", w=300),
        html.Div(into, hidden=not open_to_it),
        widgets.button("Import", "import", primary=True),
    ]
