"""The history of the alarm database, whole and for one record, and undoing what is in it."""

from typing import Any

from dash import ALL, Input, Output, State, callback, ctx, html, no_update

from analytics.rationalization.fields import FIELDS
from analytics.wording import counted, listed, quoted
from components import grids, widgets
from components.database.changes import CHANGED, announce, telling_problems
from components.database.form import OPENED, Opened
from components.database.query import PATH
from components.identity import current_user
from components.view import PAGE_SEARCH, View
from workspace.alarm_history import AlarmHistory, Edit, Entry

_PAGE_EDITS, _RECORD_EDITS, _MOST_ROWS, _LONGEST_CELL = 20, 20, 1000, 300
_UNDO_MESSAGE = "undo-message"


def _when(edit: Edit) -> str:
    return edit.at.astimezone().strftime("%Y-%m-%d %H:%M")


def _changed(entry: Entry) -> list[tuple[str, str, str]]:
    """Each field's label, old text and new text."""
    old, new = entry.old or {}, entry.new or {}
    return [
        (field.label, field.text(old.get(name)), field.text(new.get(name)))
        for name, field in FIELDS.items()
        if name in old or name in new
    ]


def _in_words(entry: Entry) -> list[str]:
    if entry.old is None or entry.new is None:
        return ["Added" if entry.old is None else "Deleted"]
    return [
        f"{label}: {quoted(old) if old else 'blank'} → {quoted(new) if new else 'blank'}"
        for label, old, new in _changed(entry)
    ]


def _undo_button(edit: Edit) -> Any:
    if edit.undone_by:
        return widgets.tag(f"Undone by {edit.undone_by}")
    return widgets.button("Undo", {"undo-edit": str(edit.id)}, spoken=f"Undo change {edit.id}")


def record_history() -> Any:
    return widgets.card(
        "Changes to this record", html.Div(id=_UNDO_MESSAGE), html.Div(id="record-history")
    )


@callback(Output("record-history", "children"), Input(OPENED, "data"), State("page-search", "data"))
def show_record_history(opened: Opened | None, search: str) -> Any:
    view = View.of(search)
    found = view.plant.alarms.history.of_alarm(opened["alarm"], _RECORD_EDITS) if opened else []
    entries = []
    for edit, entry in found:
        about = widgets.hint(f"{_when(edit)} · {edit.who} · {quoted(edit.why, 200)}")
        whole = view.link(PATH, show="history", change=str(edit.id))
        action = _undo_button(edit)
        if edit.records > 1:
            action = widgets.link(f"One of {edit.records:,}", whole)
        lines = html.Div([*map(html.Div, _in_words(entry)), about])
        entries.append(html.Div([lines, action], className="entry"))
    return entries


def history_tab() -> list[Any]:
    return [
        widgets.lead("Every change, the newest first. Undoing one is a change too."),
        html.Div(id=_UNDO_MESSAGE),
        html.Div(id="edits", className="stack"),
    ]


@callback(Output("edits", "children"), Input("url", "search"), Input(CHANGED, "data"))
def show_edits(search: str, _: Any) -> Any:
    view = View.of(search)
    history = view.plant.alarms.history
    before, chosen = (_number(view, key) for key in ("before", "change"))
    edits = history.edits(_PAGE_EDITS + 1, before)
    if not edits:
        return widgets.notice("Nothing has been changed yet.")

    def row(edit: Edit) -> list[Any]:
        link = view.link(PATH, show="history", change=str(edit.id), before=str(before or ""))
        what = f"{edit.kind}: {counted(edit.records, 'record')}" if edit.records else "The matrix"
        words = []
        if edit.records == 1:
            entry = history.entries(edit.id)[0]
            what, words = f"{edit.kind}: {entry.alarm}", _in_words(entry)
        told = [widgets.link(what, link), widgets.hint("; ".join(words))]
        return [edit.id, _when(edit), edit.who, told, edit.why, _undo_button(edit)]

    pages = [widgets.link("Newest", view.link(PATH, show="history"))] if before else []
    if len(edits) > _PAGE_EDITS:
        older = view.link(PATH, show="history", before=str(edits[-2].id))
        pages.append(widgets.link("Older", older))
    header = ("No.", "When", "Who", "What", "Why", "Undo")
    details = [_details(history, edit) for edit in history.edits(1, chosen + 1)] if chosen else []
    table = widgets.table(header, map(row, edits[:_PAGE_EDITS]))
    about = "Times are the server's. Choose a change to see all of it."
    return [*details, widgets.card("Changes", table, about=about, actions=widgets.row(*pages))]


def _number(view: View, key: str) -> int | None:
    text = view.query.get(key, "")
    return int(text) if text.isdecimal() and len(text) < 16 else None


def _details(history: AlarmHistory, edit: Edit) -> Any:
    title = f"Change {edit.id}: {edit.kind.lower()} by {edit.who} on {_when(edit)}"
    if edit.matrices:
        old, new = ([html.Div(row) for row in str(own).split("; ")] for own in edit.matrices)
        about = f"{edit.why} The priorities are for a minor, a major and a severe consequence."
        return widgets.card(title, widgets.table(("Old", "New"), [(old, new)]), about=about)
    rows = [
        {"alarm": e.alarm, "field": label, "old": old[:_LONGEST_CELL], "new": new[:_LONGEST_CELL]}
        if edit.records > 1
        else {"alarm": e.alarm, "field": label, "old": old, "new": new}
        for e in history.entries(edit.id, _MOST_ROWS + 1)
        for label, old, new in _changed(e) or [(_in_words(e)[0], "", "")]
    ]
    columns = [grids.text(name, name.capitalize()) for name in ("alarm", "field", "old", "new")]
    cut = f" The first {_MOST_ROWS:,} values are listed." if len(rows) > _MOST_ROWS else ""
    return widgets.card(
        title,
        grids.grid("change", columns, rows[:_MOST_ROWS], 6),
        about=f"{counted(edit.records, 'record')}, because: {quoted(edit.why, 300)}.{cut}",
        actions=grids.download_button("change"),
    )


@callback(
    Output(_UNDO_MESSAGE, "children"),
    Input({"undo-edit": ALL}, "n_clicks"),
    PAGE_SEARCH,
    prevent_initial_call=True,
)
@telling_problems
def undo_edit(clicks: list[int | None], search: str) -> Any:
    pressed: Any = ctx.triggered_id
    if not any(clicks):
        return no_update
    kept = View.of(search).plant.alarms.undo(int(pressed["undo-edit"]), current_user())
    announce()
    later = f" What was changed later stays, in {listed(kept)}." if kept else ""
    return widgets.notice(f"Change {pressed['undo-edit']} is undone.{later}")
