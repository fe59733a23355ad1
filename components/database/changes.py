"""What every change to the alarm database shares: its signature, and telling the page of it."""

from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec

import dash_mantine_components as dmc
from dash import set_props

from components import widgets
from components.identity import current_user
from workspace.alarm_history import Signature
from workspace.jobs import explain
from workspace.storage import new_id

CHANGED = "records-changed"
"""A store that is set after each change."""
Arguments = ParamSpec("Arguments")


def signed(why: str | None) -> Signature:
    return Signature(current_user(), why or "")


def announce(**details: Any) -> None:
    set_props(CHANGED, {"data": {**details, "order": new_id()}})


def reason_input(input_id: str, placeholder: str = "Kept in the history", **more: Any) -> Any:
    return dmc.TextInput(
        id=input_id, label="Reason", placeholder=placeholder, size="xs", flex=1, miw=150, **more
    )


def telling_problems(callback: Callable[Arguments, Any]) -> Callable[Arguments, Any]:
    """For a callback whose one output is a message."""

    @wraps(callback)
    def told(*arguments: Arguments.args, **named: Arguments.kwargs) -> Any:
        try:
            return callback(*arguments, **named)
        except Exception as error:
            return widgets.problem(explain(error))

    return told
