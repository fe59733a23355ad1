import io
import json
import os
import sqlite3
from contextlib import closing

import pytest

from workspace.accounts import Accounts
from workspace.folder import Workspace

PASSWORD = "a long enough pässword"


@pytest.fixture
def users(run, tmp_path, monkeypatch):
    def users(*arguments, typed=PASSWORD):
        monkeypatch.setattr("sys.stdin", io.StringIO(f"{typed}\r\n"))
        return run("users", *arguments, "--workspace", tmp_path)

    return users


def test_an_account_from_adding_to_removal(users, tmp_path):
    accounts, file = Accounts(tmp_path), tmp_path / "accounts.sqlite"
    assert users("add", "ana")[0] == users("role", "ANA", "engineer")[0] == 0
    assert json.loads(users("list", "--json")[1])["accounts"] == [
        {"name": "ana", "role": "engineer", "plants": None}
    ]
    assert accounts.verified("ana", PASSWORD).password_hash.startswith("$argon2id$")
    assert PASSWORD.encode() not in file.read_bytes()
    assert os.name == "nt" or file.stat().st_mode & 0o077 == 0
    users("password", "ana", typed="another long password")
    assert accounts.verified("ana", "another long password")
    assert accounts.verified("ana", PASSWORD) is None
    users("remove", "ana", "--open-to-all")
    assert "There are no accounts" in users("list")[2]


def test_the_last_administrator_goes_only_when_that_is_asked_for(users, tmp_path):
    def refusal(*arguments):
        code, _, err = users("remove", *arguments)
        assert code == 2
        return err

    users("add", "ana", "--role", "administrator")
    users("add", "ben")
    assert "the last administrator" in refusal("ANA")
    assert "the last administrator" in refusal("ana", "--open-to-all")
    assert users("remove", "ben")[0] == 0
    assert "--open-to-all" in refusal("ana")
    assert "No account is an administrator" in users("role", "ana", "viewer")[2]
    assert "--open-to-all" in refusal("ana")
    assert [account.name for account in Accounts(tmp_path).all()] == ["ana"]
    assert "asks nobody to log in" in users("remove", "ana", "--open-to-all")[2]
    assert Accounts(tmp_path).all() == []


def test_an_account_sees_the_plants_that_it_is_given(users, tmp_path):
    workspace = Workspace(tmp_path)
    north, _ = map(workspace.plants.add, ("North", "South"))

    def seen():
        return json.loads(users("list", "--json")[1])["accounts"][0]["plants"]

    assert users("add", "ana", "--plant", "north")[0] == 0 and seen() == ["North"]
    assert "There is no plant “West”" in users("plants", "ana", "--plant", "West")[2]
    assert users("plants", "ana", "--all")[0] == 0 and seen() is None
    users("plants", "ana", "--plant", "North")
    workspace.delete_plant(north)
    assert seen() == []
    users("role", "ana", "administrator")
    assert seen() is None
    assert "sees every plant" in users("plants", "ana", "--plant", "South")[2]
    users("remove", "ana", "--open-to-all")
    assert users("add", "ana")[0] == 0 and seen() is None
    workspace.results.close()


@pytest.mark.parametrize(
    ("arguments", "typed", "cause"),
    [
        (["add", "ben"], "short", "12 to 1,000 characters"),
        (["add", "ben.benjamins"], "Ben.Benjamins", "must differ"),
        (["add", "Ana"], PASSWORD, "already an account"),
        (["add", "../ben"], PASSWORD, "A name has"),
        (["remove", "ben"], "", "no account named ben"),
        (["password", "ben"], PASSWORD, "no account named ben"),
    ],
)
def test_bad_input_changes_nothing(users, tmp_path, arguments, typed, cause):
    users("add", "ana")
    before = Accounts(tmp_path).all()
    code, _, err = users(*arguments, typed=typed)
    assert (code, cause in err, Accounts(tmp_path).all()) == (2, True, before)


def test_accounts_from_a_newer_release_are_refused_untouched(users, run, tmp_path):
    users("add", "ana")
    file = tmp_path / "accounts.sqlite"
    with closing(sqlite3.connect(file)) as database:
        database.execute("PRAGMA user_version = 3")
    before = file.read_bytes()
    for code, _, err in (users("remove", "ana"), run("serve", "--workspace", tmp_path)):
        assert (code, "has format 3" in err, file.read_bytes()) == (2, True, before)


@pytest.mark.parametrize(
    "flags", [("--host", "0.0.0.0"), ("--host", "::"), ("--public-url", "https://alarms.example")]
)
def test_without_accounts_no_socket_is_opened_to_others(run, tmp_path, monkeypatch, flags):
    monkeypatch.setattr("socket.create_server", lambda *_, **__: pytest.fail("it listened"))
    code, _, err = run("serve", *flags, "--workspace", tmp_path / "new")
    assert (code, "alarmwise users add" in err, (tmp_path / "new").exists()) == (2, True, False)
