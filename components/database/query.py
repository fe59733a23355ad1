"""Which records the grid of the alarm database lists, and in what order."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
from dash import State

from analytics.alarm_log import Alarm
from analytics.arrays import Bools, Ints
from analytics.rationalization import AlarmRecord
from analytics.rationalization.catalogue import DIFFERS, NO_ALARM, Catalogue, Condition
from analytics.rationalization.columns import Column
from analytics.rationalization.records import STATUSES, key_of
from analytics.rationalization.spellings import Fit, Spellings
from components.view import View
from workspace.datasets import Scope

PATH = "/alarm-database"
WHICH = {
    **{status: Condition("status", "equals", status) for status in STATUSES},
    **{flag: Condition("flags", "contains", flag) for flag in (DIFFERS, NO_ALARM)},
}
NOT_LOGGED, SEVERAL = "Not in the log", "Several alarms"
QUERY = (
    State("page-search", "data"),
    State("records", "getRowsRequest"),
    State("records-search", "value"),
    State("records-which", "value"),
)
"""The arguments of `Query.of`."""


def has_log(view: View) -> bool:
    return "dataset" in view.query and bool(view.dataset.log)


def area_conditions(view: View) -> list[Condition]:
    return [Condition("area", "equals", area)] if (area := view.query.get("area")) else []


def records_in_area(view: View, catalogue: Catalogue) -> list[AlarmRecord]:
    places = np.flatnonzero(catalogue.where(area_conditions(view)))
    return [catalogue.records[place] for place in places.tolist()]


@dataclass(frozen=True)
class Logged:
    """The open log beside the records."""

    scope: Scope
    places: Mapping[str, int]
    activations: Column
    matches: Ints
    """For each record, how many alarms of the log it may mean."""
    unrecorded: list[Alarm]
    """Alarms of the log that have no record of their own."""

    def flag(self, place: int) -> str:
        return {0: NOT_LOGGED, 1: ""}.get(int(self.matches[place]), SEVERAL)


_recent: list[Logged] = []


def logged(view: View, catalogue: Catalogue) -> Logged | None:
    if not has_log(view):
        return None
    scope, places = view.scope.plain, catalogue.places
    for known in _recent.copy():
        if known.scope == scope and known.places is places:
            return known
    log, counts = view.log, np.zeros(len(catalogue), dtype=np.int64)
    spellings = Spellings((record.name, record.area) for record in catalogue.records)
    meant = [
        {places[key_of(name)]: fit for name, fit in spellings.matches(a.name, a.area).items()}
        for a in log.alarms
    ]
    near, akin = np.zeros_like(counts), np.zeros_like(counts)
    for own, count in zip(meant, log.counts.tolist(), strict=True):
        for place, fit in own.items():
            (akin if fit == Fit.AKIN else near)[place] += 1
            counts[place] += count * (fit != Fit.AKIN)
    unrecorded = [
        alarm
        for alarm, own in zip(log.alarms, meant, strict=True)
        if not any(
            f == Fit.EXACT or (f == Fit.SAME and near[place] == 1) for place, f in own.items()
        )
    ]
    matches = np.where(near, near, akin)
    found = Logged(scope, places, Column(pa.array(counts)), matches, unrecorded)
    _recent[:] = [found, *_recent[:3]]
    return found


@dataclass(frozen=True)
class Query:
    view: View
    catalogue: Catalogue
    request: Mapping[str, Any]
    """As the grid sends it."""
    search: str
    which: str | None

    @classmethod
    def of(
        cls, page: str, request: Mapping[str, Any] | None, search: str | None, which: str | None
    ) -> "Query":
        view = View.of(page)
        return cls(view, view.plant.alarms.catalogue(), request or {}, search or "", which)

    @cached_property
    def logged(self) -> Logged | None:
        return logged(self.view, self.catalogue)

    @cached_property
    def found(self) -> Bools:
        chosen = [WHICH[self.which]] if self.which in WHICH else []
        found = self.catalogue.where(area_conditions(self.view) + chosen, self.search)
        if self.logged and self.which in (NOT_LOGGED, SEVERAL):
            found &= self.logged.matches > 1 if self.which == SEVERAL else self.logged.matches == 0
        for name, model in (self.request.get("filterModel") or {}).items():
            found &= self._column(name).where(model["type"], model.get("filter"))
        return found

    def places(self, also: int | None = None) -> Ints:
        """The busiest alarms first, until the user sorts."""
        usual = ("activations", "desc") if self.logged else ("name", "asc")
        sorts = [(own["colId"], own["sort"]) for own in self.request.get("sortModel") or []]
        name, direction = sorts[0] if sorts else usual
        order, found = self._column(name).order(direction == "desc"), self.found.copy()
        if also is not None:
            found[also] = True
        return order[found[order]]

    def neighbour(self, name: str, step: int) -> AlarmRecord | None:
        """Also of a record that an edit has just taken out of the filter."""
        place = self.catalogue.places.get(key_of(name))
        places = self.places(also=place)
        index = 0 if place is None else int(np.argmax(places == place)) + step
        return self.catalogue.records[places[index]] if 0 <= index < len(places) else None

    def _column(self, name: str) -> Column:
        if name == "activations" and self.logged:
            return self.logged.activations
        return self.catalogue.column(name)
