"""The login, one's own password, and the administrators' list of accounts."""

import re

from flask import Blueprint, abort, redirect, request
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import TooManyRequests

from analytics.errors import InputError
from components.access.logins import logins
from components.access.plain_pages import plain_page
from components.access.request_log import note
from components.identity import current_account
from components.services import workspace
from workspace.accounts import SHORTEST_PASSWORD, Account, Role

routes = Blueprint("accounts", __name__)


@routes.get("/login")
def login_form(problem: str | None = None) -> str:
    name, ended = request.form.get("name", ""), "ended" in request.args
    told = "Your session has ended. Log in to go on." if ended and not problem else None
    return plain_page("login", "Log in", name=name, problem=problem, told=told)


@routes.post("/login")
def log_in() -> ResponseReturnValue:
    name = request.form.get("name", "").strip()
    try:
        account = logins().verified(name, request.form.get("password", ""))
    except TooManyRequests as error:
        return login_form(error.description), 429, {"Retry-After": str(error.retry_after)}
    if account is None:
        known = logins().accounts.get(name)  # an unknown name may be a password in the wrong field
        note(f"wrong password for {known.name if known else 'an unknown name'}")
        return login_form("The name or the password is wrong."), 401
    logins().log_in(account)
    note("logged in")
    wanted = request.args.get("next", "")
    is_own = re.fullmatch(r"(/[\w-]+)*/?(\?[!-~]*)?", wanted, re.ASCII) and wanted.startswith("/")
    return redirect(request.script_root + (wanted if is_own else "/"), 303)


@routes.post("/logout")
def log_out() -> ResponseReturnValue:
    note("logged out")
    logins().log_out()
    return redirect(f"{request.script_root}/login", 303)


@routes.get("/account")
def own_account(**said: str) -> str:
    return plain_page("account", "Your account", own=_own(), shortest=SHORTEST_PASSWORD, **said)


@routes.post("/account")
def change_own_password() -> ResponseReturnValue:
    name, form, accounts = _own().name, request.form, logins().accounts
    try:
        if form["password"] != form["again"]:
            raise InputError("The two new passwords differ.")
        if not logins().verified(name, form["present"]):
            raise InputError("The present password is wrong.")
        accounts.set_password(name, form["password"])
    except InputError as error:
        return own_account(problem=str(error)), 400
    logins().log_in(accounts.named(name))
    note("changed their password")
    return own_account(told="Your password is changed, and your other sessions have ended.")


@routes.get("/accounts")
def all_accounts(**said: str) -> str:
    return plain_page(
        "accounts",
        "Accounts",
        own=_own(),
        accounts=logins().accounts.all(),
        roles=list(Role),
        plants=workspace().plants.all(),
        shortest=SHORTEST_PASSWORD,
        **said,
    )


@routes.post("/accounts")
def change_account() -> ResponseReturnValue:
    try:
        done = _carry_out(request.form["order"], request.form["name"].strip())
    except InputError as error:
        return all_accounts(problem=str(error)), 400
    note(done)
    return all_accounts(told=done)


def _carry_out(order: str, name: str) -> str:
    accounts, form = logins().accounts, request.form
    if order == "add":
        role = Role.of(form["role"])
        accounts.add(name, role, form["password"], _chosen_plants())
        return f"Added {name} as {role.word}."
    name = accounts.named(name).name
    if name == _own().name:  # so that one administrator always remains
        raise InputError("Another administrator must change your own account.")
    if order == "role":
        role = Role.of(form["role"])
        accounts.set_role(name, role)
        return f"The role of {name} is now {role.word}."
    if order == "plants":
        accounts.set_plants(name, _chosen_plants())
        return f"Changed which plants {name} sees."
    if order == "password":
        accounts.set_password(name, form["password"])
        return f"Changed the password of {name}, and ended the account's sessions."
    if order != "remove":
        abort(400)
    accounts.remove(name)
    return f"Removed {name}, and ended the account's sessions."


def _chosen_plants() -> list[str] | None:
    if request.form.get("sees", "all") == "all":
        return None
    return [workspace().plants.get(plant_id).id for plant_id in request.form.getlist("plant")]


def _own() -> Account:
    return current_account() or abort(401)
