"""Logging in and out. Flask-Login keeps a session's token in a signed cookie."""

import secrets
import threading
from typing import cast

import flask_login  # type: ignore[import-untyped,unused-ignore]
from flask import Flask, current_app, request, session
from werkzeug.exceptions import TooManyRequests

from analytics.wording import duration
from components.access.sessions import Sessions
from components.access.site import Site
from components.access.throttle import Throttle
from workspace.accounts import Account, Accounts


class _Visitor(flask_login.UserMixin):  # type: ignore[misc]
    def __init__(self, token: str, account: Account) -> None:
        self.id, self.account = token, account


class Logins:
    def __init__(self, accounts: Accounts) -> None:
        self.accounts, self._sessions, self._throttle = accounts, Sessions(accounts), Throttle()
        self._hashing = threading.Semaphore(2)  # each hash takes 64 MB

    def attach(self, server: Flask, site: Site) -> None:
        server.extensions["logins"] = self
        server.config.update(
            SECRET_KEY=secrets.token_bytes(32),
            SESSION_COOKIE_NAME="alarmwise",
            SESSION_COOKIE_PATH=site.prefix or "/",
            SESSION_COOKIE_SAMESITE="Lax",
            SESSION_COOKIE_SECURE=site.is_encrypted,
        )
        manager = flask_login.LoginManager(server, add_context_processor=False)
        manager.session_protection = None  # it would rewrite the cookie when an address changes
        manager.user_loader(self._visitor)

    def verified(self, name: str, password: str) -> Account | None:
        address = request.remote_addr or ""
        if wait_s := self._throttle.attempt(name, address):
            message = f"Too many wrong passwords. Try again in {duration(wait_s)}."
            raise TooManyRequests(message, retry_after=wait_s)
        with self._hashing:
            account = self.accounts.verified(name, password)
        if account:
            self._throttle.succeeded(name, address)
        return account

    def log_in(self, account: Account) -> None:
        self.log_out()
        flask_login.login_user(_Visitor(self._sessions.begin(account), account))

    def log_out(self) -> None:
        if token := flask_login.current_user.get_id():
            self._sessions.end(token)
        flask_login.logout_user()
        session.clear()

    def _visitor(self, token: str) -> _Visitor | None:
        account = self._sessions.account_of(token)
        return _Visitor(token, account) if account else None


def logins() -> Logins:
    return cast(Logins, current_app.extensions["logins"])
