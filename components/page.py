"""What a page tells the shell, and how it moves the browser."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from dash import clientside_callback, set_props

from components.view import View
from workspace.datasets import Part
from workspace.storage import new_id


@dataclass(frozen=True)
class Page:
    """The shell adds the store `page-search`, which holds the URL's search as it was drawn."""

    path: str
    title: str
    layout: Callable[[View], Any]
    needs: Part | Literal["any"] | None = "log"
    answers: str = ""
    """The question that it answers, for the menu and for a page that has no data to show."""


def navigate(link: str) -> None:
    """From a callback. The page is drawn anew even if the link is the present one."""
    set_props("navigation-order", {"data": {"link": link, "order": new_id()}})


def call_script(name: str, *dependencies: Any) -> None:
    """Has the browser call `alarmwise.NAME` from `assets/` whenever an input changes."""
    clientside_callback(
        f"(...given) => alarmwise.{name}(...given)", *dependencies, prevent_initial_call=True
    )
