"""What a page tells the shell, and how it moves the browser."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from dash import set_props

from components.view import View
from workspace.storage import new_id


@dataclass(frozen=True)
class Page:
    path: str
    title: str
    layout: Callable[[View], Any]
    needs_dataset: bool = True


def navigate(link: str) -> None:
    """From a callback. The page is drawn anew even if the link is the present one."""
    set_props("navigation-order", {"data": {"link": link, "order": new_id()}})
