from contextlib import suppress

import pytest
from flask import request

from analytics.errors import InputError
from analytics.plan import Policy
from components.access import permissions
from components.access.actions import CALLBACK_ROUTE, callback_name
from components.identity import current_user
from components.services import workspace as own_workspace
from usecases.undo import undo
from workspace.accounts import Role

PRESSED = {
    "output": "key",
    "inputs": [{"id": "button", "property": "n_clicks", "value": 1}],
    "changedPropIds": ["button.n_clicks"],
}


@pytest.fixture
def call(guarded, accounts, logged_in, monkeypatch):
    """Calls a function as a callback that the table opens to `opened_to`."""

    def call(function, role, opened_to=Role.VIEWER, body=PRESSED, **more):
        if opened_to:
            monkeypatch.setitem(permissions.NEEDED, callback_name(function), opened_to)
        callbacks = {"key": {"callback": function, "inputs": [], "state": []}}
        server = guarded(accounts if role else None, callbacks=callbacks)
        server.post(CALLBACK_ROUTE)(
            lambda: {"gave": callbacks[request.json["output"]]["callback"]()}
        )
        client = logged_in(server, role.word) if role else server.test_client()
        return client.post(CALLBACK_ROUTE, json=body, **more)

    return call


def test_a_new_route_is_closed_even_to_an_administrator(guarded, accounts, logged_in):
    server = guarded(accounts)
    server.add_url_rule("/new", "new", lambda: "plant data")
    assert logged_in(server, "administrator").get("/new").status_code == 403
    assert server.test_client().get("/new").status_code == 303


def test_a_new_callback_is_closed_on_a_server_and_open_on_a_laptop(call):
    assert call(lambda: 1, Role.ADMINISTRATOR, opened_to=None).status_code == 403
    assert call(lambda: 1, None, opened_to=None).json == {"gave": 1}


@pytest.mark.parametrize(
    "body", [[], "key", {}, {"output": []}, {"output": "other"}, PRESSED | {"streamCancel": {}}]
)
def test_a_request_that_names_no_callback_plainly_is_refused(call, body):
    assert call(lambda: 1, Role.ADMINISTRATOR, body=body).status_code == 403


def test_a_packed_request_is_refused(call):
    assert call(lambda: 1, Role.VIEWER, headers={"Content-Encoding": "gzip"}).status_code == 403


def test_a_callback_that_nobody_asked_for_is_skipped_without_a_message(call):
    unasked = PRESSED | {"changedPropIds": []}
    assert call(lambda: 1 / 0, Role.VIEWER, Role.ENGINEER, unasked).status_code == 204


def test_a_viewer_cannot_write_through_a_callback_that_is_open_to_them(call, workspace):
    def save():
        own_workspace().plants.default().saved.put("kind", current_user())

    assert "takes an engineer's account" in call(save, Role.VIEWER).json["problem"]
    assert workspace.plants.default().saved.get("kind") is None
    call(save, Role.ENGINEER)
    assert workspace.plants.default().saved.get("kind") == "engineer"


def test_no_part_of_a_viewers_workspace_holds_the_writable_records(call, workspace):
    workspace.plants.default()

    def writable_parts():
        writable = (workspace.records, workspace.records.transaction)
        return [
            name
            for name, part in vars(own_workspace().plants.default()).items()
            if part in writable
            or (
                name != "_records"
                and any(held in writable for held in getattr(part, "__dict__", {}).values())
            )
        ]

    assert call(writable_parts, Role.VIEWER).json == {"gave": []}
    assert "saved" in call(writable_parts, Role.ADMINISTRATOR).json["gave"]


@pytest.mark.parametrize(
    "change",
    [
        lambda: own_workspace().plants.default().saved.save_policy(Policy()),
        lambda: own_workspace().delete_dataset("0" * 16),
    ],
)
def test_the_policy_and_deleting_are_the_administrators(call, change):
    assert "takes an administrator's account" in call(change, Role.ENGINEER).json["problem"]
    assert call(change, Role.ADMINISTRATOR).status_code != 403


def test_an_engineer_cannot_undo_the_policy(call):
    def save():
        saved = own_workspace().plants.default().saved
        with saved.undoable("Changed the policy.", "ada") as step:
            saved.save_policy(Policy(max_off_delay_s=7))
        return step.id

    step = call(save, Role.ADMINISTRATOR).json["gave"]

    def take_back():
        return undo(own_workspace().plants.default(), step, "someone").text

    assert "takes an administrator's account" in call(take_back, Role.ENGINEER).json["problem"]
    assert call(take_back, Role.ADMINISTRATOR).json == {"gave": "Undone: Changed the policy."}


def test_a_refusal_that_a_callback_catches_is_logged_too(call, caplog):
    def delete():
        with suppress(InputError):
            own_workspace().delete_dataset("0" * 16)

    assert call(delete, Role.ENGINEER).status_code == 200
    assert "takes an administrator's account" in caplog.text


@pytest.mark.parametrize("with_messages", ["0", "1"])
def test_a_fault_is_logged_without_its_message(call, caplog, monkeypatch, with_messages):
    monkeypatch.setenv("ALARMWISE_LOG_MESSAGES", with_messages)
    alarm = "FIC101.HI"

    def look_up():
        try:
            return {}[alarm]
        except KeyError as error:
            raise RuntimeError(alarm) from error

    answer = call(look_up, Role.VIEWER)
    assert (answer.status_code, alarm in answer.text) == (500, False)
    assert all(word in caplog.text for word in ("Traceback", "look_up", "KeyError", "RuntimeError"))
    assert (alarm in caplog.text) == (with_messages == "1")
