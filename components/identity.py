"""Who is making this request."""

import getpass

import flask_login  # type: ignore[import-untyped,unused-ignore]
from flask import current_app, has_request_context

from workspace.accounts import Account


def has_logins() -> bool:
    """False on a laptop, where whoever sits at it may do everything."""
    return has_request_context() and "logins" in current_app.extensions


def current_account() -> Account | None:
    return getattr(flask_login.current_user, "account", None) if has_logins() else None


def current_user() -> str:
    """The name that histories record."""
    account = current_account()
    return account.name if account else getpass.getuser()
