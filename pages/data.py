"""Data: bring exports in, and look after the datasets."""

from typing import Any

import dash_mantine_components as dmc
from dash import Input, State, callback, dcc, html

from analytics.errors import InputError
from analytics.readers import limits
from analytics.readers.preview import Preview
from analytics.wording import listed, quoted
from components import import_tasks, mapping_form, widgets
from components.dataset_table import dataset_table
from components.job_view import JobView, Request
from components.page import Page, navigate
from components.reading_view import reading_view, without_flags
from components.services import workspace
from components.trend_viewer import trend_viewer
from components.view import View
from workspace.datasets import PART_NAMES, Part
from workspace.demo import StoredDemo
from workspace.jobs import Job

_PREVIEW = State("preview-request", "data")


def layout(view: View) -> list[Any]:
    datasets = workspace().datasets.all()
    return [
        widgets.heading("Data"),
        _drop_zone(),
        previewing.layout(),
        importing.layout(),
        widgets.card(
            "Datasets",
            *map(widgets.problem, workspace().datasets.problems()),
            dataset_table(datasets) if datasets else widgets.hint("There are none yet."),
            adding_demo.layout(),
            about=f"Kept on this computer, in {workspace().root}",
            actions=widgets.button(
                "Add the demo plant", "add-demo", disabled=any(d.simulated for d in datasets)
            ),
        ),
        *(part for d in datasets if d.id == view.query.get("dataset") for part in _about(view)),
    ]


def _drop_zone() -> html.Div:
    """`assets/upload.js` gives it life."""
    zone = html.Button(
        [
            html.B("Drop alarm logs or trends here, or click to choose them"),
            html.Span(
                f"CSV or XLSX, up to {limits.FILE_SIZE}. Files dropped"
                " together become one dataset. Nothing leaves this computer."
            ),
        ],
        id="drop-zone",
    )
    progress = [
        html.Span(id="upload-step"),
        dmc.Progress(id="upload-progress", value=0, flex=1, **{"aria-label": "Upload"}),
        widgets.button("Cancel", "upload-cancel"),
    ]
    return widgets.stack(
        zone,
        html.Div(progress, id="upload-status", className="message", role="status", hidden=True),
        html.Div(id="upload-problem", className="message problem", role="alert", hidden=True),
        dcc.Store("uploaded"),
    )


def _reading_job(task: Any, request: Request, *more: str | None) -> Job:
    options = mapping_form.read_options(request["choices"])
    return Job(task, (tuple(request["uploads"]), options, *more), cached=False)


def _show_preview(view: View, request: Request, preview: Preview) -> Any:
    reading = preview.reading
    if reading:
        outcome = reading_view(reading)
        name = dmc.TextInput(
            id="import-name", label="Name", value=reading.suggested_name, size="xs", w=300
        )
        part: Part = "log" if preview.kind == "alarms" else "trends"
        lacking = {d.id: d.name for d in workspace().datasets.all() if part not in d.parts}
        into = widgets.select("import-into", "Or add to", lacking, None, "A new dataset")
        actions = [
            name,
            html.Div(into, hidden=not lacking),
            widgets.button("Import", "import", primary=True),
        ]
    else:
        outcome, actions = widgets.problem(without_flags(preview.problem or "")), []
    return widgets.card(
        "Check what was read" if reading else "This cannot be read yet",
        outcome,
        html.Div([*actions, widgets.button("Discard", "discard")], className="row bottom"),
        mapping_form.first_rows(preview) if preview.names else None,
        mapping_form.mapping_form(preview, request["choices"])
        if preview.can_be_corrected
        else None,
        about=f"{listed(preview.files)}. Nothing is stored until you import it.",
    )


def _open_dataset(view: View, request: Request, imported: tuple[str, bool]) -> None:
    dataset_id, is_log = imported
    navigate(View({}).link("/" if is_log else PAGE.path, dataset=dataset_id))


def _open_demo(_: View, __: Request, demo: StoredDemo) -> None:
    demo.furnish(workspace().saved)
    navigate(View({}).link("/", dataset=demo.dataset.id))


previewing = JobView(
    "preview", lambda _, request: _reading_job(import_tasks.preview, request), _show_preview
)
importing = JobView(
    "import",
    lambda _, request: _reading_job(
        import_tasks.import_uploads, request, request["name"], request["into"]
    ),
    _open_dataset,
)
adding_demo = JobView("demo", lambda *_: Job(import_tasks.add_demo, cached=False), _open_demo)


@callback(Input("uploaded", "data"), _PREVIEW, prevent_initial_call=True)
def preview_uploads(uploads: list[str], before: Request | None) -> None:
    discard(1, before)
    previewing.start(View({}), uploads=uploads, choices={})


@callback(
    Input(mapping_form.CONTROLS, "value"),
    State(mapping_form.SHOWN_ID, "data", allow_optional=True),
    State("preview-request", "data", allow_optional=True),
    prevent_initial_call=True,
)
def correct_mapping(
    values: list[Any], shown: list[list[Any]] | None, request: Request | None
) -> None:
    if request and shown:
        choices = mapping_form.corrected(request["choices"], shown, values)
        if choices != request["choices"]:
            previewing.start(View({}), uploads=request["uploads"], choices=choices)


@callback(
    Input("import", "n_clicks"),
    State("import-name", "value"),
    State("import-into", "value"),
    _PREVIEW,
    prevent_initial_call=True,
)
def start_import(clicks: int | None, name: str, into: str | None, request: Request) -> None:
    if clicks:
        importing.start(View({}), **request, name=name, into=into)


@callback(Input("discard", "n_clicks"), _PREVIEW, prevent_initial_call=True)
def discard(clicks: int | None, request: Request | None) -> None:
    if clicks and request:
        for upload in request["uploads"]:
            workspace().uploads.discard(upload)
        previewing.clear()
        importing.clear()


@callback(Input("add-demo", "n_clicks"), prevent_initial_call=True)
def add_demo(clicks: int | None) -> None:
    if clicks:
        adding_demo.start(View({}))


def _about(view: View) -> list[Any]:
    dataset = view.dataset
    try:
        cards = [trend_viewer(view)] if dataset.trends else []
    except InputError as error:
        cards = [widgets.problem(str(error))]
    for part, what in PART_NAMES.items():
        if reading := dataset.how_read(part):
            about = f"{what.capitalize()}: {listed([source.name for source in reading.sources])}"
            title = f"How {quoted(dataset.name)} was read"
            cards.append(widgets.card(title, reading_view(reading), about=about))
    if dataset.simulated:
        planted = (
            "A simulated crude unit. Chattering, fleeting, stale and oscillating alarms, floods and"
            " real upsets were planted in it, so that there is something to find."
        )
        cards.append(widgets.card(f"About {quoted(dataset.name)}", planted))
    return cards


PAGE = Page("/data", "Data", layout, needs=None)
