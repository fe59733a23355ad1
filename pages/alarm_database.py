"""Alarm database"""

from typing import Any

from components import widgets
from components.page import Page
from components.view import View


def layout(view: View) -> list[Any]:
    return [widgets.heading(PAGE.title)]


PAGE: Page = Page("/alarm-database", "Alarm database", layout, needs=None)
