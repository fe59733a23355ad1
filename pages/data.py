"""Data: bring exports in, and look after the datasets."""

from typing import Any

from dash import ALL, Input, State, callback, ctx, set_props

from analytics.errors import InputError
from analytics.readers import limits
from analytics.wording import quoted
from components import widgets
from components.data import mapping_form
from components.data.choices import Choices, corrected, read_options
from components.data.dataset_table import dataset_table
from components.data.drop_zone import drop_zone
from components.data.kept_files import ORDERS_ID, reading_cards
from components.data.plant_table import add_plant_button, plant_table
from components.data.preview import SHOWN_ID, preview_card
from components.data.trend_viewer import trend_viewer
from components.job_view import JobView, Request
from components.page import Page, navigate
from components.services import workspace
from components.view import PAGE_SEARCH, View
from usecases import importing as tasks
from usecases import rereading
from usecases.destination import NEW, Candidate, preview_for_plant
from usecases.importing import Selection
from usecases.plants import new_plant
from usecases.rereading import Rereading
from workspace.demo import StoredDemo
from workspace.jobs import Job

_PREVIEW = State("preview-request", "data", allow_optional=True)
_CARD = (
    State(SHOWN_ID, "data", allow_optional=True),
    _PREVIEW,
    State("import-name", "value", allow_optional=True),
    State("import-into", "value", allow_optional=True),
    State("import-plant-name", "value", allow_optional=True),
)
Shown = dict[str, Any]


def layout(view: View) -> list[Any]:
    plants = workspace().plants
    plant = view.plant if "plant" in view.query else None
    datasets = plant.datasets() if plant else []
    chosen = next((own for own in datasets if own.id == view.query.get("dataset")), None)
    damage, readings = reading_cards(chosen) if chosen else ([], [])
    has_demo = any(own.is_demo and own.datasets() for own in plants.all())
    return [
        widgets.heading("Data"),
        *damage,
        drop_zone(
            "Drop alarm logs or trends here, or click to choose them",
            f"CSV, Excel, ODS or Parquet, also zipped, up to {limits.FILE_SIZE}. Files dropped"
            " together become one dataset. They go no further than where Alarmwise runs.",
        ),
        previewing.layout(),
        importing.layout(),
        widgets.card(
            f"Datasets of {quoted(plant.label)}" if plant else "Datasets",
            dataset_table(datasets),
            about=f"Kept in {workspace().root}",
        ),
        widgets.card(
            "Plants",
            plant_table(),
            adding_demo.layout(),
            about="Each has its own datasets, alarm database, decisions, policy and libraries.",
            actions=widgets.row(
                add_plant_button(),
                widgets.button("Add the demo plant", "add-demo", disabled=has_demo),
            ),
        ),
        *(_about(view, readings) if chosen else ()),
    ]


def _selections(request: Request) -> tuple[Selection, ...]:
    return tuple(
        Selection(
            tuple(own["uploads"]),
            None if own["choices"] is None else read_options(own["choices"]),
            own.get("kind", "alarms"),
        )
        for own in request["selections"]
    )


def _rereading(request: Request) -> Rereading:
    again, options = request["again"], _selections(request)[0].options
    without = again["without"] and tuple(again["without"])
    workspace().plants.of(again["dataset"])  # refuses one that the account may not see
    return Rereading(again["dataset"], again["part"], again["content"], without, options)


def _preview_job(view: View, request: Request) -> Job:
    if request.get("again"):
        return Job(rereading.preview_again, (_rereading(request),), cached=False)
    real = workspace().plants.real()
    ids = [plant.id for plant in real]
    present = view.query["plant"] if view.query.get("plant") in ids else None
    chosen = request["plant"] if request.get("plant") in (*ids, NEW) else None
    arguments = _selections(request), [*map(Candidate.of, real)], present, chosen
    return Job(preview_for_plant, arguments, cached=False)


def _show_preview(_: View, request: Request, found: Any) -> Any:
    trials, destination = (found, None) if request.get("again") else found
    return preview_card(trials, destination, request)


def _import_job(_: View, request: Request) -> Job:
    if request.get("again"):
        return Job(rereading.read_again, (_rereading(request),), cached=False)
    plant = workspace().plants.get(request["plant"])
    if plant.is_demo:
        raise InputError("The demo plant is simulated, and takes no files.")
    into = plant.dataset(request["into"]).id if request["into"] else None
    arguments = _selections(request), request["name"], into, plant.id
    return Job(tasks.import_uploads, arguments, cached=False)


def _open_dataset(view: View, request: Request, imported: tuple[str, bool]) -> None:
    dataset_id, is_log = imported
    navigate(View({}).link("/" if is_log else PAGE.path, dataset=dataset_id))


def _demo_job(_: View, __: Request) -> Job:
    workspace().plants.demo()
    return Job(tasks.add_demo, cached=False)


def _open_demo(_: View, __: Request, demo: StoredDemo) -> None:
    demo.furnish(workspace().plants)
    navigate(View({}).link("/", dataset=demo.dataset.id))


previewing = JobView("preview", _preview_job, _show_preview)
importing = JobView("import", _import_job, _open_dataset)
adding_demo = JobView("demo", _demo_job, _open_demo)


@callback(Input("uploaded", "data"), _PREVIEW, PAGE_SEARCH, prevent_initial_call=True)
def preview_uploads(uploads: list[str], before: Request | None, search: str) -> None:
    discard(1, before)
    previewing.start(View.of(search), selections=[{"uploads": uploads, "choices": None}])


@callback(
    Input({"again": ALL}, "n_clicks"),
    State(ORDERS_ID, "data", allow_optional=True),
    _PREVIEW,
    prevent_initial_call=True,
)
def read_again(clicks: list[int | None], orders: list[Any] | None, before: Request | None) -> None:
    pressed: Any = ctx.triggered_id
    if orders and any(clicks):
        discard(1, before)
        again = orders[int(pressed["again"])]
        previewing.start(View({}), selections=[{"uploads": [], "choices": None}], again=again)


def _as_on_card(
    choices: list[Choices],
    shown: Shown,
    request: Request,
    name: str | None,
    into: str | None,
    plant_name: str | None,
) -> Request:
    """The request for these choices. A card with no field for the name keeps the earlier one."""
    each = zip(shown["selections"], choices, strict=True)
    return {
        "selections": [{**selection, "choices": own} for selection, own in each],
        "again": request.get("again"),
        "plant": request.get("plant"),
        "plant_name": request.get("plant_name") if plant_name is None else plant_name,
        "name": request.get("name") if name is None else name,
        "into": request.get("into") if name is None else into,
    }


def _choices(shown: Shown) -> list[Choices]:
    return [selection["choices"] for selection in shown["selections"]]


def _read_with(choices: list[Choices], shown: Shown, *card: Any) -> None:
    set_props("mapping-problem", {"children": None})
    try:
        for own in choices:
            read_options(own)
    except InputError as error:  # said beside the form, which a failed job would take away
        set_props("mapping-problem", {"children": widgets.problem(str(error))})
        return
    previewing.start(View.of(card[0]["search"]), **_as_on_card(choices, shown, *card))


@callback(Input(mapping_form.CONTROLS, "value"), *_CARD, prevent_initial_call=True)
def correct_mapping(values: list[Any], shown: Shown | None, *card: Any) -> None:
    before = _choices(shown) if shown else []
    if shown and card[0] and (choices := corrected(before, shown["controls"], values)) != before:
        _read_with(choices, shown, *card)


@callback(Input({"answer": ALL}, "n_clicks"), *_CARD, prevent_initial_call=True)
def answer(clicks: list[int | None], shown: Shown | None, *card: Any) -> None:
    pressed: Any = ctx.triggered_id
    if shown and card[0] and any(clicks):
        selection, chosen = shown["buttons"][int(pressed["answer"])]
        choices = _choices(shown)
        choices[selection] = chosen
        _read_with(choices, shown, *card)


@callback(
    Input({"rule-add": ALL}, "n_clicks"),
    Input({"rule-pattern": ALL}, "n_submit"),
    State({"rule-column": ALL}, "value"),
    State({"rule-pattern": ALL}, "value"),
    *_CARD,
    prevent_initial_call=True,
)
def add_rule(
    clicks: list[int | None],
    enters: list[int | None],
    columns: list[str | None],
    patterns: list[str | None],
    shown: Shown | None,
    *card: Any,
) -> None:
    pressed: Any = ctx.triggered_id
    if not (shown and card[0] and any([*clicks, *enters])):
        return
    selection, choices = int(next(iter(pressed.values()))), _choices(shown)
    at = min(selection, len(columns) - 1)
    if not columns[at]:
        problem = widgets.problem("Choose the column that the rule looks at.")
        set_props("mapping-problem", {"children": problem})
        return
    rules = [*choices[selection].get("leave_out", []), [columns[at], (patterns[at] or "").strip()]]
    choices[selection] = {**choices[selection], "leave_out": rules}
    _read_with(choices, shown, *card)


@callback(Input({"import-plant": ALL}, "n_clicks"), *_CARD, prevent_initial_call=True)
def choose_plant(clicks: list[int | None], shown: Shown | None, *card: Any) -> None:
    """What nobody has corrected is detected anew, as the chosen plant remembers it."""
    pressed: Any = ctx.triggered_id
    if shown and card[0] and any(clicks):
        request = _as_on_card(_choices(shown), shown, *card)
        request |= {"selections": card[0]["selections"], "plant": pressed["import-plant"]}
        previewing.start(View.of(card[0]["search"]), **request)


@callback(Input("import", "n_clicks"), *_CARD, prevent_initial_call=True)
def start_import(clicks: int | None, shown: Shown, *card: Any) -> None:
    if not clicks:
        return
    request, plant = _as_on_card(_choices(shown), shown, *card), shown["plant"]
    try:
        plant = (
            new_plant(workspace().plants, request["plant_name"] or "").id if plant == NEW else plant
        )
    except InputError as error:
        set_props("mapping-problem", {"children": widgets.problem(str(error))})
        return
    set_props("mapping-problem", {"children": None})
    importing.start(View({}), **request | {"plant": plant})


@callback(Input("discard", "n_clicks"), _PREVIEW, prevent_initial_call=True)
def discard(clicks: int | None, request: Request | None) -> None:
    if clicks and request:
        for upload in (upload for own in request["selections"] for upload in own["uploads"]):
            workspace().uploads.discard(upload)
        previewing.clear()
        importing.clear()


@callback(Input("add-demo", "n_clicks"), prevent_initial_call=True)
def add_demo(clicks: int | None) -> None:
    if clicks:
        adding_demo.start(View({}))


def _about(view: View, readings: list[Any]) -> list[Any]:
    dataset = view.dataset
    try:
        cards = [trend_viewer(view)] if dataset.trends else []
    except InputError as error:
        cards = [widgets.problem(str(error))]
    cards += readings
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
