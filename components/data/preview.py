"""The card on which a user checks what was read, corrects it, and imports it."""

from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html

from analytics.wording import listed, quoted
from components import widgets
from components.data import mapping_form
from components.data.choices import Choices, choices_of, with_choice
from components.data.destination import ASK, plant_field, plant_question
from components.data.reading_view import reading_view, without_flags
from components.job_view import Request
from components.services import workspace
from components.view import root
from usecases.destination import NEW, Destination
from usecases.importing import PART_OF_KIND, Trial
from workspace.datasets import PART_NAMES

SHOWN_ID = "preview-shown"
"""The card as it was drawn: its `selections` and `controls`, and what its `buttons` set."""


def preview_card(trials: list[Trial], destination: Destination | None, request: Request) -> Any:
    """For uploads, which have a trial for each kind of file and a `destination`, or for a
    dataset's own exports."""
    form, again = mapping_form.Form(), request.get("again")
    is_read = all(trial.preview.problem is None for trial in trials)
    if is_read:
        title = "Check what was read"
    elif any(trial.preview.question for trial in trials):
        title = "One question first"
    else:
        title = "This cannot be read yet"
    rows_aside_url = None if again else f"{root()}/_uploads/{trials[0].uploads[0]}/set-aside.csv"
    outcomes, corrections = [], []
    for number, trial in enumerate(trials):
        form.selection, choices = number, choices_of(trial.options)
        what = PART_NAMES[PART_OF_KIND[trial.preview.kind]].removeprefix("an ")
        outcomes += [
            html.H3(f"{what.capitalize()}: {listed(trial.preview.files)}") if trials[1:] else None,
            _outcome(trial, choices, form, rows_aside_url),
            _likeness(trial, choices, form, bool(again)),
        ]
        corrections.append(_corrections(trial, choices, form, what if trials[1:] else ""))
    plant, where = destination.plant if destination else None, None
    if is_read and destination:
        plant = None if request.get("plant") == ASK else plant
        typed = request.get("plant_name")
        where = plant_field(destination, typed) if plant else plant_question(destination)
    can_import = is_read and (again or plant)
    actions = (_import_controls(trials, request, plant) if can_import else []) + [
        widgets.button("Keep it as it is" if again else "Discard", "discard")
    ]
    selections = [
        {"uploads": trial.uploads, "choices": choices_of(trial.options), "kind": trial.preview.kind}
        for trial in trials
    ]
    shown = {
        "selections": selections,
        "controls": form.controls,
        "buttons": form.buttons,
        "plant": plant,
    }
    return widgets.card(
        title,
        *outcomes,
        where,
        html.Div(actions, className="row bottom"),
        html.Div(id="mapping-problem"),
        *corrections,
        dcc.Store(SHOWN_ID, data=shown),
        about=_about(trials, again),
    )


def _about(trials: list[Trial], again: dict[str, Any] | None) -> str:
    if not again:
        files = dict.fromkeys(name for trial in trials for name in trial.preview.files)
        return f"{listed(list(files))}. Nothing is stored until you import it."
    name = quoted(workspace().plants.dataset(again["dataset"]).name)
    without = f", without {again['file']}" if again["without"] else ""
    return f"{name}, from the exports that it keeps{without}. It changes only if you replace it."


def _outcome(trial: Trial, choices: Choices, form: mapping_form.Form, url: str | None) -> Any:
    preview = trial.preview
    if preview.reading:
        return reading_view(preview.reading, url)
    if question := preview.question:
        answers = [
            form.button(words, with_choice(choices, question.option, value), primary=True)
            for words, value in question.answers.items()
        ]
        return widgets.stack(widgets.lead(question.text), widgets.row(*answers))
    if preview.problem:
        return widgets.problem(without_flags(preview.problem))
    what = PART_NAMES[PART_OF_KIND[preview.kind]].removeprefix("an ")
    return widgets.lead(f"No file is left, so the dataset will have no {what}.")


def _corrections(trial: Trial, choices: Choices, form: mapping_form.Form, what: str) -> Any:
    preview = trial.preview
    if not preview.files:
        return None
    fields = mapping_form.mapping_form(preview, choices, form) if preview.can_be_corrected else None
    first_rows = mapping_form.first_rows(preview) if preview.names else None
    if what:
        is_stuck = bool(preview.problem and not preview.question)
        opened = is_stuck or bool(choices.keys() - {"skipped_members"})
        return widgets.folded(f"Correct the {what}", first_rows, fields, opened=opened)
    return widgets.stack(
        first_rows, widgets.folded("Other corrections", fields) if preview.question else fields
    )


def _likeness(trial: Trial, choices: Choices, form: mapping_form.Form, is_again: bool) -> Any:
    anew = {option: own for option, own in choices.items() if option == "skipped_members"}
    if is_again and choices and trial.preview.files:
        words = "It is read with the corrections below."
        return widgets.notice(html.Span(words), form.button("Detect anew", anew))
    if trial.like is None:
        return None
    same = f"These are the same columns as in {quoted(trial.like.name)}"
    later = "If this is a further export of it, choose it under “Or add to”."
    if not trial.is_remembered:
        return widgets.notice(f"{same}. {later}")
    return widgets.notice(
        html.Span(f"{same}, so the corrections that you confirmed there were used. {later}"),
        form.button("Detect anew", anew),
    )


def _import_controls(trials: list[Trial], request: Request, plant: str | None) -> list[Any]:
    if request.get("again"):
        return [widgets.button("Replace", "import", primary=True)]
    parts, reading = {PART_OF_KIND[t.preview.kind] for t in trials}, trials[0].preview.reading
    name = request.get("name")
    open_to_it = {
        dataset.id: dataset.name
        for dataset in (workspace().plants.get(plant).datasets() if plant and plant != NEW else ())
        if all(part not in dataset.parts or "exports" in dataset.parts[part] for part in parts)
    }
    chosen = request.get("into") if request.get("into") in open_to_it else None
    into = widgets.select("import-into", "Or add to", open_to_it, chosen, "A new dataset")
    suggested = reading.suggested_name if reading and name is None else name
    return [
        dmc.TextInput(id="import-name", label="Name", value=suggested, size="xs", w=300),
        html.Div(into, hidden=not open_to_it),
        widgets.button("Import", "import", primary=True),
    ]
