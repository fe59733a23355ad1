"""Data: bring exports in, and look after the datasets."""

from typing import Any

from dash import ALL, Input, State, callback, ctx

from analytics.errors import InputError
from analytics.readers import limits
from analytics.wording import listed, quoted
from components import widgets
from components.data import mapping_form
from components.data.dataset_table import dataset_table
from components.data.drop_zone import drop_zone
from components.data.mapping_form import Choices
from components.data.preview import CHOICES_ID, PART_ID, preview_card
from components.data.reading_view import reading_view
from components.data.trend_viewer import trend_viewer
from components.job_view import JobView, Request
from components.page import Page, navigate
from components.services import workspace
from components.view import View, root
from usecases import importing as tasks
from workspace.datasets import PART_NAMES
from workspace.demo import StoredDemo
from workspace.jobs import Job

_PREVIEW = State("preview-request", "data", allow_optional=True)
_CHOICES = State(CHOICES_ID, "data", allow_optional=True)


def layout(view: View) -> list[Any]:
    datasets = workspace().datasets.all()
    return [
        widgets.heading("Data"),
        drop_zone(
            "Drop alarm logs or trends here, or click to choose them",
            f"CSV, Excel, ODS or Parquet, also zipped, up to {limits.FILE_SIZE}. Files dropped"
            " together become one dataset. They go no further than where Alarmwise runs.",
        ),
        previewing.layout(),
        importing.layout(),
        widgets.card(
            "Datasets",
            *map(widgets.problem, workspace().datasets.problems()),
            dataset_table(datasets) if datasets else widgets.hint("There are none yet."),
            adding_demo.layout(),
            about=f"Kept in {workspace().root}",
            actions=widgets.button(
                "Add the demo plant", "add-demo", disabled=any(d.simulated for d in datasets)
            ),
        ),
        *(part for d in datasets if d.id == view.query.get("dataset") for part in _about(view)),
    ]


def _preview_job(_: View, request: Request) -> Job:
    choices = request["choices"]
    options = None if choices is None else mapping_form.read_options(choices)
    return Job(tasks.preview, (tuple(request["uploads"]), options), cached=False)


def _import_job(_: View, request: Request) -> Job:
    options = mapping_form.read_options(request["choices"])
    into = (request["into"], request["part"]) if request["into"] else None
    arguments = tuple(request["uploads"]), options, request["name"], into
    return Job(tasks.import_uploads, arguments, cached=False)


def _open_dataset(view: View, request: Request, imported: tuple[str, bool]) -> None:
    dataset_id, is_log = imported
    navigate(View({}).link("/" if is_log else PAGE.path, dataset=dataset_id))


def _open_demo(_: View, __: Request, demo: StoredDemo) -> None:
    demo.furnish(workspace().plants.of(demo.dataset.id).saved)
    navigate(View({}).link("/", dataset=demo.dataset.id))


previewing = JobView(
    "preview", _preview_job, lambda _, request, trial: preview_card(trial, request["uploads"][0])
)
importing = JobView("import", _import_job, _open_dataset)
adding_demo = JobView("demo", lambda *_: Job(tasks.add_demo, cached=False), _open_demo)


@callback(Input("uploaded", "data"), _PREVIEW, prevent_initial_call=True)
def preview_uploads(uploads: list[str], before: Request | None) -> None:
    discard(1, before)
    previewing.start(View({}), uploads=uploads, choices=None)


@callback(
    Input(mapping_form.CONTROLS, "value"),
    State(mapping_form.SHOWN_ID, "data", allow_optional=True),
    _CHOICES,
    _PREVIEW,
    prevent_initial_call=True,
)
def correct_mapping(
    values: list[Any], shown: list[list[Any]] | None, before: Choices, request: Request | None
) -> None:
    if request and shown and (choices := mapping_form.corrected(before, shown, values)) != before:
        previewing.start(View({}), uploads=request["uploads"], choices=choices)


@callback(
    Input({"answer": ALL, "option": ALL}, "n_clicks"), _CHOICES, _PREVIEW, prevent_initial_call=True
)
def answer(clicks: list[int | None], before: Choices, request: Request | None) -> None:
    """An answer to no option forgets all the choices."""
    pressed: Any = ctx.triggered_id
    if request and any(clicks):
        choices = {**before, pressed["option"]: pressed["answer"]} if pressed["option"] else {}
        previewing.start(View({}), uploads=request["uploads"], choices=choices)


@callback(
    Input("import", "n_clicks"),
    State("import-name", "value"),
    State("import-into", "value"),
    State(PART_ID, "data"),
    _CHOICES,
    _PREVIEW,
    prevent_initial_call=True,
)
def start_import(
    clicks: int | None, name: str, into: str | None, part: str, choices: Choices, request: Request
) -> None:
    if clicks:
        uploads = request["uploads"]
        importing.start(View({}), uploads=uploads, choices=choices, name=name, into=into, part=part)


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
            is_kept = "exports" in dataset.facts(part)
            url = f"{root()}/_datasets/{dataset.id}/{part}/set-aside.csv" if is_kept else None
            cards.append(widgets.card(title, reading_view(reading, url), about=about))
    if dataset.simulated:
        planted = (
            "A simulated crude unit. Chattering, fleeting, stale and oscillating alarms, floods and"
            " real upsets were planted in it, so that there is something to find."
        )
        cards.append(widgets.card(f"About {quoted(dataset.name)}", planted))
    return cards


PAGE = Page(
    "/data", "Data", layout, needs=None, answers="Which exports are loaded, and how were they read?"
)
