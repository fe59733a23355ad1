"""What a request asks for, by a name that holds nothing from the browser."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from flask import request

from components.job_view import JobView

CALLBACK_ROUTE = "/_dash-update-component"
Callbacks = Mapping[str, Mapping[str, Any]]
"""Dash's `callback_map`."""


@dataclass(frozen=True)
class Action:
    name: str
    is_wanted: bool = True
    """False for a callback that Dash calls unasked, as a page is drawn or a job is polled."""


def callback_name(function: Callable[..., Any]) -> str:
    """`MODULE.FUNCTION` without the package, or `job.NAME`."""
    function = inspect.unwrap(function)
    if isinstance(view := getattr(function, "__self__", None), JobView):
        return f"job.{view.request_id.removesuffix('-request')}"
    return f"{function.__module__.partition('.')[2]}.{function.__name__}"


def route_name(method: str, rule: str) -> str:
    return f"{'GET' if method == 'HEAD' else method} {rule}"


def requested(callbacks: Callbacks) -> Action:
    if request.url_rule is None:
        return Action("an unknown route")
    if request.url_rule.rule != CALLBACK_ROUTE or request.method != "POST":
        return Action(route_name(request.method, request.url_rule.rule))
    # Dash reads a packed or streaming request in another way, which could name another callback.
    body = None if request.content_encoding else request.get_json(silent=True)
    try:
        if body is not None and not any(key.startswith("stream") for key in body):
            name = callback_name(callbacks[body["output"]]["callback"])
            return Action(name, _is_wanted(body))
    except (KeyError, TypeError, AttributeError):
        pass
    return Action("an unknown callback")


def _is_wanted(body: dict[str, Any]) -> bool:
    changed = {cause.rpartition(".")[2] for cause in body.get("changedPropIds", ())}
    inputs = [
        one
        for given in body.get("inputs", ())
        for one in (given if isinstance(given, list) else [given])
        if one["property"] in changed - {"n_intervals"}
    ]
    return any(one.get("value") or one["property"] in ("value", "checked") for one in inputs)
