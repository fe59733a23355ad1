"""What the URL holds: the plant, dataset, period and area, and whatever a page selects."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from urllib.parse import parse_qsl, urlencode

from dash import State
from flask import has_request_context, request

from analytics.alarm_log import AlarmLog
from analytics.errors import InputError
from components.services import workspace
from workspace.datasets import Dataset
from workspace.plant import Plant
from workspace.scopes import GuardedScope

PAGE_SEARCH = State("page-search", "data")
"""The URL's search as the page was drawn, which says whose plant a callback acts on."""
SCOPE_KEYS = ("plant", "dataset", "from", "to", "area")


def root() -> str:
    """The path prefix under which a proxy serves the app, or nothing."""
    return request.script_root if has_request_context() else ""


def no_plant_text() -> str:
    if workspace().plants.are_all_visible:
        return "There is no plant yet."
    return "No plant is open to your account. Ask an administrator."


def time_in_url(typed: str | None) -> str:
    return "T".join((typed or "").split())


@dataclass(frozen=True)
class View:
    query: Mapping[str, str]

    @classmethod
    def of(cls, search: str | None) -> "View":
        return cls(dict(parse_qsl((search or "").removeprefix("?"))))

    @property
    def search(self) -> str:
        return "?" + urlencode(self.query)

    @cached_property
    def plant(self) -> Plant:
        """A page that was drawn for one plant never acts on another, even if its dataset moved."""
        plants = workspace().plants
        if "plant" in self.query:
            return plants.get(self.query["plant"])
        if "dataset" in self.query:
            return plants.of(self.query["dataset"])
        if "plant" not in (completed := self.completed()).query:
            raise InputError(no_plant_text())
        return completed.plant

    def completed(self) -> "View":
        """With the plant and dataset to show: the dataset's plant, or the plant's newest dataset.

        Where the URL names neither, it is the newest dataset that may be seen.
        """
        plants, query = workspace().plants, dict(self.query)
        if "dataset" in query:
            with suppress(InputError):  # the page says so
                return View(query | {"plant": plants.of(query["dataset"]).id})
        offered = plants.all()
        offered = [p for p in offered if p.id == query["plant"]] if "plant" in query else offered
        datasets = [dataset for plant in offered for dataset in plant.datasets()]
        if newest := max(datasets, key=lambda dataset: dataset.created, default=None):
            return View({"plant": newest.plant, "dataset": newest.id} | query)
        return View({"plant": offered[0].id} | query) if offered else self

    @cached_property
    def dataset(self) -> Dataset:
        return self.plant.dataset(self.query.get("dataset", ""))

    @property
    def scope(self) -> GuardedScope:
        period = self.dataset.clock.period(self.query.get("from"), self.query.get("to"))
        return self.plant.scope(self.dataset, *period, self.query.get("area"))

    @property
    def log(self) -> AlarmLog:
        return self.plant.log(self.scope)

    def link(self, path: str, **selection: str | None) -> str:
        """To a page with the same plant, dataset, period and area. `from_` stands for `from`."""
        query = {key: self.query.get(key) for key in SCOPE_KEYS}
        query |= {key.rstrip("_"): value for key, value in selection.items()}
        search = urlencode({key: value for key, value in query.items() if value})
        return root() + (f"{path}?{search}" if search else path)

    def link_to_period(self, path: str, first_ms: int, before_ms: int, **selection: str) -> str:
        clock = self.dataset.clock
        first, before = (
            clock.wall(ms).isoformat(timespec="minutes") for ms in (first_ms, before_ms)
        )
        return self.link(path, from_=first, to=before, **selection)
