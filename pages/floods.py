"""Floods: which keep coming back, what starts each, and what could be suppressed."""

from components import widgets
from components.page import Page

PAGE = Page("/floods", "Floods", lambda _: [widgets.heading("Floods")])
