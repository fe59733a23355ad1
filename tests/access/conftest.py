from types import SimpleNamespace

import pytest
from argon2 import PasswordHasher, profiles
from flask import Flask

from components import health_route
from components.access import guards
from components.access.site import Site
from components.data import upload_routes
from workspace.accounts import Accounts, Role
from workspace.folder import Workspace


@pytest.fixture
def workspace(tmp_path):
    workspace = Workspace(tmp_path / "workspace")
    yield workspace
    workspace.results.close()


@pytest.fixture
def accounts(workspace, monkeypatch):
    """One for each role, named after it, with the password "NAME's password"."""
    quick = PasswordHasher.from_parameters(profiles.CHEAPEST)
    monkeypatch.setattr("workspace.accounts._hasher", quick)
    accounts = Accounts(workspace.root)
    for role in Role:
        accounts.add(role.word, role, f"{role.word}'s password")
    return accounts


@pytest.fixture
def guarded(workspace):
    """The app's guards and plain routes, around a stand-in for Dash's own."""

    def build(accounts=None, site=None, callbacks=None, jobs_ok=True):
        server, callbacks = Flask("alarmwise", static_folder=None), callbacks or {}
        runner = SimpleNamespace(health=lambda: {"ok": jobs_ok})
        services = SimpleNamespace(workspace=workspace, runner=runner)
        server.extensions["alarmwise"] = services
        guards.install(server, callbacks, services, site or Site.of(), accounts)
        server.register_blueprint(upload_routes.routes)
        server.add_url_rule("/health", view_func=health_route.health)
        server.add_url_rule("/", "index", lambda: "dashboard")
        return server

    return build


@pytest.fixture
def logged_in():
    def log_in(server, name):
        client = server.test_client()
        answer = client.post("/login", data={"name": name, "password": f"{name}'s password"})
        assert answer.status_code == 303
        return client

    return log_in
