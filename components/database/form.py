"""The review form: one record, to edit in a meeting. `assets/database.js` has its keys."""

from typing import Any

import dash_mantine_components as dmc
from dash import (
    ALL,
    Input,
    Output,
    State,
    callback,
    clientside_callback,
    ctx,
    dcc,
    html,
    no_update,
    set_props,
)

from analytics.alarms.protection import speaks_of_safety
from analytics.errors import InputError
from analytics.rationalization import AlarmRecord
from analytics.rationalization.catalogue import Catalogue
from analytics.rationalization.edits import RecordChange, merge_form, texts_of, with_values
from analytics.rationalization.fields import FIELDS, Field
from analytics.rationalization.records import APPROVED, key_of
from analytics.wording import listed, quoted
from components import widgets
from components.database.changes import CHANGED, announce, reason_input, signed, telling_problems
from components.database.query import QUERY, Query
from components.identity import current_user
from components.page import call_script
from components.view import PAGE_SEARCH, View
from workspace.alarm_database import AlarmDatabase
from workspace.storage import new_id

OPENED = "record-opened"
"""A store: the record's name, the texts that its fields had before the user's edits, the fields in
which those clash with another's, whose form it is, and an id of this opening."""
_VALUES = {"record": ALL}
FORM_FIELDS = (
    *("description", "area", "alarm_class", "priority"),
    *("limit", "units", "deadband", "on_delay_s", "off_delay_s"),
    *("cause", "consequence", "operator_action", "notes"),
    *("severity", "time_to_respond_s", "status"),
)
_EXAMPLES = {"time_to_respond_s": "as 90 s or 5 min", "on_delay_s": "in s", "off_delay_s": "in s"}
_USUAL_REASON = "Rationalization review"
ALL_OPTIONS = {"function": "allOptions"}
Opened = dict[str, Any]


def _input(field: Field) -> Any:
    own = {"id": {"record": field.name}, "label": field.label, "value": "", "size": "xs"}
    if field.kind == "prose":
        control = dmc.Textarea(autosize=True, minRows=2, maxRows=8, **own)
    elif field.kind == "choice":
        control = dmc.Select(data=list(field.choices), allowDeselect=field.name != "status", **own)
    elif field.choices:
        control = dmc.Autocomplete(data=list(field.choices), filter=ALL_OPTIONS, **own)
    else:
        example = _EXAMPLES.get(field.name)
        control = dmc.TextInput(placeholder=example, **own)
    return html.Div(control, className=f"{field.kind} field-{field.name}")


def record_form(*below_fields: Any) -> Any:
    moves = widgets.row(
        html.Span(id="record-end", className="hint", role="status"),
        widgets.button("Previous", "record-previous"),
        widgets.button("Next", "record-next"),
    )
    saving = [
        reason_input("record-reason", _USUAL_REASON),
        widgets.button("Save", "record-save", primary=True),
        widgets.button("Approve and next", "record-approve"),
        widgets.button("Discard", "record-discard", spoken="Discard edits"),
    ]
    return widgets.card(
        html.Span(id="record-title", **{"aria-live": "polite"}),  # type: ignore[arg-type]
        html.Div([_input(FIELDS[name]) for name in FORM_FIELDS], className="record-fields"),
        html.Div(id="record-verdict", role="status"),
        html.Div(saving, className="row bottom"),
        html.Div(id="record-message"),
        html.Div(id="record-drafts", className="caution", role="status"),
        widgets.hint(
            html.B("Not saved yet. ", id="record-unsaved", className="caution", hidden=True),
            "Ctrl+Enter saves. Alt+Page Down or Up saves too, and opens the next or previous.",
        ),
        *below_fields,
        *map(dcc.Store, (OPENED, "record-step", "record-found")),
        actions=moves,
    )


def _typed(values: list[str | None]) -> dict[str, str]:
    return {name: value or "" for name, value in zip(FORM_FIELDS, values, strict=True)}


def _title(catalogue: Catalogue, record: AlarmRecord) -> list[Any]:
    flags = catalogue.flags(record)
    tags = [widgets.tag(flag, attention=True) for flag in flags.split(", ") if flag]
    safety = [widgets.tag("Safety")] if speaks_of_safety(record.alarm_class) else []
    return [html.Span(record.name), *safety, *tags]


@callback(
    Output(OPENED, "data"),
    Output(_VALUES, "value"),
    Output("record-title", "children"),
    Input("url", "search"),
    Input(CHANGED, "data"),
    Input("record-discard", "n_clicks"),
    State(OPENED, "data"),
    State(_VALUES, "value"),
    *QUERY,
)
def show_record(
    search: str, change: Any, _: int, opened: Opened | None, values: list[Any], *asked: Any
) -> tuple[Any, ...]:
    """Fields that the user has edited stay as they are, unless another record is opened."""
    query, causes = Query.of(*asked), set(ctx.triggered_prop_ids.values())
    name = View.of(search).query.get("alarm") or (opened or {}).get("alarm")
    record = query.catalogue.find(name) if name else query.neighbour("", 0)
    if record is None:
        missing = f"There is no record of {quoted(name)}" if name else "No record is listed"
        return None, [""] * len(FORM_FIELDS), missing
    texts, typed = texts_of(record), _typed(values)
    before, shown = dict(texts), dict(texts)
    opening, clashes = new_id(), list[str]()
    if opened and key_of(opened["alarm"]) == record.key:
        settled = CHANGED in causes and change.get("alarm") == record.name
        earlier, clashes = (
            (change["texts"], change.get("clashes", []))
            if settled
            else (opened["texts"], opened["clashes"])
        )
        opening, edited = opened["opening"], [f for f in FORM_FIELDS if typed[f] != earlier[f]]
        if "record-discard" in causes:
            edited, clashes = _discard(edited, clashes), []
        for field in edited:
            before[field], shown[field] = earlier[field], typed[field]
    whose = {"owner": [query.view.plant.id, current_user()], "opening": opening}
    return (
        {"alarm": record.name, "texts": before, "clashes": clashes} | whose,
        [no_update if shown[field] == typed[field] else shown[field] for field in FORM_FIELDS],
        _title(query.catalogue, record),
    )


def _discard(edited: list[str], clashes: list[str]) -> list[str]:
    """The edits that stay: after a clash, those to the other fields."""
    kept = [field for field in edited if field not in clashes] if clashes else []
    labels = listed([FIELDS[field].label.lower() for field in kept])
    told = widgets.notice(f"Theirs is kept. Your edits to the {labels} are still to be saved.")
    set_props("record-message", {"children": told if kept else None})
    return kept


@callback(
    Output("record-verdict", "children"),
    *(Input({"record": name}, "value") for name in ("severity", "time_to_respond_s", "priority")),
    Input({"record": "operator_action"}, "value"),
    Input(OPENED, "data"),
    PAGE_SEARCH,
)
def judge_record(
    severity: str | None, time: str, priority: str, action: str, _: Any, search: str
) -> Any:
    matrix = View.of(search).plant.alarms.catalogue().matrix
    record = AlarmRecord("", severity=severity or "", priority=priority or "", status=APPROVED)
    try:
        seconds = FIELDS["time_to_respond_s"].parse(time or "")
    except InputError as error:
        return html.Div(str(error), className="caution")
    record = with_values(record, {"time_to_respond_s": seconds, "operator_action": action or ""})
    derived, parts = matrix.derived(record), []
    if not derived:
        parts.append(widgets.hint("Severity and time to respond give the derived priority."))
    elif matrix.differs(record):
        text = f"The matrix gives {derived}; the configured priority is {priority or 'not known'}."
        parts.append(html.P(text, className="hint caution"))
    else:
        parts.append(widgets.hint(f"The matrix gives {derived}, as configured."))
    if record.is_no_alarm:
        parts.append(widgets.hint("With no operator action, it is not an alarm."))
    return parts


@callback(
    Output("record-message", "children"),
    Input("record-save", "n_clicks"),
    Input("record-approve", "n_clicks"),
    State(OPENED, "data"),
    State(_VALUES, "value"),
    State("record-reason", "value"),
    PAGE_SEARCH,
    prevent_initial_call=True,
)
@telling_problems
def save_record(
    _: int, __: int, opened: Opened | None, values: list[Any], why: str | None, search: str
) -> Any:
    if not opened:
        raise InputError("No record is open.")
    alarms, typed = View.of(search).plant.alarms, _typed(values)
    stored = alarms.get(opened["alarm"])
    # The approval never stands in the form, so that a failed one cannot ride on the next save.
    wanted = typed | {"status": APPROVED} if ctx.triggered_id == "record-approve" else typed
    merge = merge_form(opened["texts"], wanted, stored)
    if merge.clashes:
        theirs = {name: text for name, text in texts_of(stored).items() if name in merge.clashes}
        announce(alarm=stored.name, texts=opened["texts"] | theirs, clashes=merge.clashes)
        rows = [(FIELDS[name].label, text, wanted[name]) for name, text in theirs.items()]
        told = (
            f"{_meanwhile(alarms, stored, merge.theirs)} Nothing of yours is saved yet. Save again"
            " to replace theirs, which stays in the history, or press Discard to keep theirs"
            " and your other edits."
        )
        return widgets.problem(widgets.stack(told, widgets.table(("", "Theirs", "Yours"), rows)))
    if merge.record == stored:
        announce(alarm=stored.name, texts=typed, go_on=not merge.theirs)
        return widgets.notice(f"Nothing to save in {stored.name}.")
    if stored.status == APPROVED and not (why or "").strip():
        raise InputError(f"{stored.name} is approved, so give a reason for the change.")
    told = f"Saved {stored.name}."
    if merge.theirs:
        told += f" {_meanwhile(alarms, stored, merge.theirs)} Both edits are kept."
    signature = signed((why or "").strip() or _USUAL_REASON)
    alarms.apply([RecordChange(stored, merge.record)], signature, "Edit")
    announce(alarm=stored.name, texts=typed, go_on=not merge.theirs)
    return widgets.notice(told)


def _meanwhile(alarms: AlarmDatabase, record: AlarmRecord, fields: list[str]) -> str:
    history = alarms.history.of_alarm(record.name, 20)
    changers = [next((e.who for e, own in history if f in (own.new or ())), "") for f in fields]
    who = listed([name for name in dict.fromkeys(changers) if name]) or "someone"
    labels = listed([FIELDS[name].label.lower() for name in fields])
    return f"While you had this record open, {who} changed its {labels}."


@callback(
    Output("record-found", "data"),
    Input("record-step", "data"),
    State(OPENED, "data"),
    *QUERY,
    prevent_initial_call=True,
)
def find_neighbour(order: dict[str, Any], opened: Opened | None, *asked: Any) -> Any:
    record = Query.of(*asked).neighbour(opened["alarm"] if opened else "", order["step"])
    return {**order, "alarm": record and record.name}


call_script("neighbourFound", Input("record-found", "data"))
clientside_callback(
    "opened => alarmwise.watchRecord(opened)",
    Output("record-unsaved", "hidden"),
    Input(OPENED, "data"),
    Input(_VALUES, "value"),
)
call_script("recordsChanged", Input(CHANGED, "data"))
