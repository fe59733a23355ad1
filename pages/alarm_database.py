"""Alarm database: why each alarm exists, how it is set, and who changed what."""

from typing import Any

from dash import Input, Output, State, callback, dcc, html, no_update

from analytics.rationalization.guard_facts import notes_on_matches
from analytics.wording import counted, quoted
from components import widgets
from components.database.bulk import bulk_edit
from components.database.changes import CHANGED, signed, telling_problems
from components.database.evidence import evidence_cards
from components.database.export import export_button, export_progress
from components.database.form import record_form
from components.database.grid import records_grid
from components.database.history import history_tab, record_history
from components.database.importing import import_tab
from components.database.priorities import priorities_tab
from components.database.progress import progress_tab
from components.database.query import PATH, has_log, logged
from components.database.similar import similar_alarms
from components.page import Page, navigate
from components.view import View

_TABS = {
    "": "Review",
    "progress": "Progress",
    "priorities": "Priorities",
    "import": "Import and audit",
    "history": "History",
}


def layout(view: View) -> list[Any]:
    show = show if (show := view.query.get("show", "")) in _TABS else ""
    is_empty = not len(view.plant.alarms.catalogue())
    if show == "import":
        body = import_tab()
    elif show == "history":
        body = history_tab()
    elif show == "priorities":
        body = priorities_tab(view)
    elif is_empty:
        body = _start(view)
    else:
        body = progress_tab(view) if show else _review(view)
    titles = {view.link(PATH, show=key): title for key, title in _TABS.items()}
    tabs = widgets.tabs(titles, _TABS.get(show, ""))
    heading = widgets.heading(PAGE.title, tabs, None if is_empty else export_button())
    return [heading, export_progress(), *body, dcc.Store(CHANGED)]


def _start(view: View) -> list[Any]:
    to_import = widgets.link("Import a configuration list", view.link(PATH, show="import"))
    return [
        widgets.lead(
            "The database is empty. It holds one record an alarm: why it exists, what the operator"
            " does, and how it is set. It belongs to the plant, whichever dataset is open."
        ),
        *_seeding(view, primary=True),
        widgets.notice("A list from the control system brings limits and timers too.", to_import),
    ]


def _seeding(view: View, primary: bool = False) -> list[Any]:
    found = logged(view, view.plant.alarms.catalogue())
    if not (found and found.unrecorded):
        return []
    text = (
        f"{quoted(view.dataset.name)} has {counted(len(found.unrecorded), 'alarm')} with no record."
    )
    add = widgets.button("Add them from the log", "seed-records", primary)
    return [widgets.notice(text, add), html.Div(id="seed-message")]


def _mismatches(view: View) -> Any:
    notes = notes_on_matches(view.scope.facts, view.log.alarms) if has_log(view) else []
    return widgets.notice(" ".join(notes)) if notes else None


def _review(view: View) -> list[Any]:
    return [
        html.P("Counting the records.", id="records-headline", className="lead"),
        *_seeding(view),
        _mismatches(view),
        html.Section([*records_grid(view), bulk_edit()], className="card"),
        html.Div(
            [record_form(similar_alarms()), widgets.stack(*evidence_cards(view), record_history())],
            id="review",
        ),
    ]


@callback(
    Output("seed-message", "children"),
    Input("seed-records", "n_clicks"),
    State("page-search", "data"),
    prevent_initial_call=True,
)
@telling_problems
def seed_records(clicks: int | None, search: str) -> Any:
    if not clicks:
        return no_update
    view = View.of(search)
    alarms = view.plant.alarms
    if found := logged(view, alarms.catalogue()):
        alarms.seed(found.unrecorded, signed(f"From the log of {view.dataset.name}"))
    navigate(view.link(PATH, alarm=view.query.get("alarm")))
    return None


PAGE: Page = Page(
    PATH,
    "Alarm database",
    layout,
    needs=None,
    answers="Why does each alarm exist, and what does the operator do?",
)
