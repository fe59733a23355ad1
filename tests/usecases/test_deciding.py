"""Deciding from pages that others have overtaken, and rows whose evidence has changed."""

from contextlib import closing
from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from analytics.alarm_log import Alarm
from analytics.errors import InputError
from analytics.filters.design import Design
from analytics.floods.summary import rule_cautions, rule_price
from analytics.labels import LabelRange
from analytics.plan.added_design import AddedDesign
from analytics.plan.changes import Timer
from analytics.progress import silent
from analytics.rationalization import AlarmRecord
from analytics.rationalization.edits import RecordChange
from analytics.trends import Signal, Trends
from components import view
from components.alarms import planned
from components.database.query import NOT_LOGGED, SEVERAL, Query
from components.plan import grid
from tests.analytics.floods.made_up import flooded, names
from tests.logs import log_of, pulses
from usecases import alarms, database, decisions, floods
from usecases.designs import made_with
from usecases.filters import Labelling
from usecases.plan import PlanInputs, advice_on_alarm, plan, priced_correlations
from workspace.alarm_history import Signature
from workspace.folder import Workspace
from workspace.jobs import Context

BLIPS = [(t := 2000 * n + 900 * (n % 2), t + 1 + n % 7) for n in range(30)] + [(90_000, 90_900)]


class Tab:
    """A page that shows one dataset."""

    def __init__(self, context, log, trends=None):
        self.context = context
        dataset = context.workspace.datasets.add("Log", log, None)
        if trends:
            context.workspace.datasets.complete(dataset.id, trends, None)
        self.view = view.View({"dataset": dataset.id})
        self.plant = self.view.plant

    @property
    def scope(self):
        return self.plant.scope(self.view.dataset)

    @property
    def inputs(self):
        return PlanInputs.of(self.plant, self.scope)

    def rows(self, action=""):
        return [r for r in plan(self.context, self.inputs).recommendations if action in r.kind]

    def pick(self, **edits):
        return grid.pick_of(grid._row(self.view, self.rows()[0]) | edits)

    def does(self, order, pick, *more, by="ann"):
        order(self.context, self.plant, self.scope, [pick], *more, by)

    def records(self, *records):
        changes = [RecordChange(None, record) for record in records]
        self.plant.alarms.apply(changes, Signature("ann", "Why"), "Edit")

    def opens_on(self, name):
        found = alarms.alarm_study(self.context, self.inputs, name)
        return planned.opening_delays(found.study, found.rows), [row.state for row in found.rows]


@pytest.fixture
def context(tmp_path, monkeypatch):
    workspace = Workspace(tmp_path / "workspace")
    monkeypatch.setattr(view, "workspace", lambda: workspace)
    with closing(workspace.results):
        yield Context(workspace, silent)


@pytest.fixture
def tab(context):
    return Tab(context, log_of({"A": BLIPS}))


def stale_orders(tab, pick):
    yield lambda: tab.does(decisions.decide, pick, "rejected", by="bob")
    yield lambda: tab.does(decisions.edit_delays, replace(pick, delays=(3, 0)), by="bob")
    yield lambda: decisions.undo(tab.plant, [pick], "bob")


def test_a_stale_tab_overwrites_no_verdict(tab):
    stale = tab.pick()
    tab.does(decisions.decide, stale, "accepted")
    before = [(d, d.at) for d in tab.plant.decisions.all()]
    for order in stale_orders(tab, stale):
        with pytest.raises(InputError, match="was accepted by ann after this page showed it"):
            order()
    tab.does(decisions.decide, stale, "accepted")  # the same click twice
    assert [(d, d.at) for d in tab.plant.decisions.all()] == before


@pytest.mark.parametrize("day", [date(1970, 1, 1), date(1980, 1, 1)], ids=["in the log", "later"])
def test_a_change_is_never_both_implemented_and_rejected(tab, day):
    undecided = tab.pick()
    tab.does(decisions.decide, undecided, "accepted")
    accepted = tab.pick()
    tab.does(decisions.implement, accepted, day)
    for order in (*stale_orders(tab, accepted), next(stale_orders(tab, undecided))):
        with pytest.raises(InputError):
            order()
    assert [(d.verdict, d.implemented) for d in tab.plant.decisions.all()] == [("accepted", day)]


@pytest.mark.parametrize("verdict", ["accepted", "rejected"])
def test_editing_a_delay_takes_back_no_verdict(tab, verdict):
    tab.does(decisions.decide, tab.pick(), verdict)
    with pytest.raises(InputError, match="Undo the decision"):
        tab.does(decisions.edit_delays, tab.pick(on=3))
    assert tab.rows()[0].verdict == verdict


def test_a_delay_that_is_emptied_or_left_as_it_is_changes_no_timer(context):
    tab = Tab(context, log_of({"A": [s for n in (0, 5000, 7000) for s in pulses(n, 6, 40, 9)]}))
    tab.records(AlarmRecord("A", on_delay_s=10.0, off_delay_s=5.0))
    assert tab.pick().delays == (10, 30)
    for emptied in ({}, {"on": None}):
        tab.does(decisions.edit_delays, tab.pick(off=60, **emptied))
        assert tab.rows()[0].change == Timer(0, 60)
    tab.does(decisions.decide, tab.pick(), "accepted")
    assert tab.opens_on("A") == ((10, 60), ["Accepted"])


def test_bad_actors_opens_on_the_timer_that_the_plan_holds(context):
    tab = Tab(context, log_of({Alarm("P1", "TRIP"): BLIPS}))
    assert tab.opens_on("P1.TRIP") == ((0, 0), ["Review"])
    tab.does(decisions.decide, tab.pick(), "accepted")
    assert tab.opens_on("P1.TRIP") == ((10, 0), ["Accepted"])
    tried = decisions.try_timer(tab.plant, tab.scope, "P1.TRIP", 4, 0)
    decisions.accept_timer(tab.plant, tab.scope, tried, "", "ann")
    assert tab.opens_on("P1.TRIP") == ((4, 0), ["Replaced", "Accepted"])
    with pytest.raises(InputError, match="was accepted by ann"):
        decisions.accept_timer(tab.plant, tab.scope, replace(tried, change=Timer(6, 0)), "", "bob")


def test_a_rule_has_one_price_on_floods_and_in_the_plan(context):
    tab = Tab(context, flooded([names("P")] * 4 + [[*names("Q", 30), *names("P", 6)[::-1]]]))
    [suggested] = floods.rules(context, tab.scope, tab.inputs.flood_choices).rules
    [row] = tab.rows("suppress")
    assert "It would act in 1 flood of other kinds too" in row.price_text
    assert (row.price_text, list(row.remarks)) == (rule_price(suggested), rule_cautions(suggested))


def test_a_redundant_alarm_has_one_price_on_floods_and_in_the_plan(context):
    starts = np.cumsum(np.random.default_rng(1).integers(2000, 9000, 40)).tolist()
    early = [(start, start + 100) for start in starts]
    late = [(start + (20 if start == starts[5] else 3), start + 100) for start in starts]
    tab = Tab(context, log_of({"Early": early, Alarm("Late", "TRIP"): late}))
    [found] = priced_correlations(
        context, tab.scope, tab.inputs.policy, tab.inputs.trends
    ).redundancies
    [row] = tab.rows("remove_redundant")
    assert found.later_s == row.price.longest_wait_s == 20


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda tab, dataset: tab.plant.saved.save_labels(dataset, "A", []), "labels have changed"),
        (
            lambda tab, dataset: tab.plant.saved.put("limit", {"limit": 7.0}, dataset, "A"),
            "present limit is now 7, and it was designed against 5",
        ),
        (lambda tab, _: tab.records(AlarmRecord("A", limit=6.0)), "database gives a limit of 6"),
    ],
)
def test_a_design_whose_labels_or_limit_changed_is_out_of_date(context, change, reason):
    spans, values = pulses(100, 10, 20, 5), np.zeros(1000)
    for start, end in spans:
        values[start:end] = 9
    trends = Trends((Signal("A", np.arange(1000) * 1000, values),))
    tab = Tab(context, log_of({"A": spans}, 999), trends)
    dataset, ranges = tab.view.dataset.id, (LabelRange(0, 500_000, False),)
    tab.plant.saved.save_labels(dataset, "A", ranges)
    added = AddedDesign("A", "", "A", Design("high", 5.0, 1.0, off_delay_s=20), 5.0, "FAR 0.")
    tab.plant.saved.add_design(dataset, made_with(added, Labelling("ranges", ranges=ranges)))
    assert [row.state for row in tab.rows("filter")] == ["Proposed"]
    change(tab, dataset)
    [row] = tab.rows("filter")
    assert (row.state, row.in_plan) == ("Review, out of date", False)
    assert reason in row.cautions


def test_a_record_finds_its_alarms_under_other_spellings(context):
    logged = [Alarm(f"{area}/FI1", "PVHI", area) for area in ("CDU", "Crude")] + [Alarm("TI-2")]
    tab = Tab(context, log_of(dict(zip(logged, (BLIPS[:2], BLIPS, BLIPS), strict=True))))
    tab.records(
        AlarmRecord("FI1", "PVHI"), AlarmRecord("TI2"), AlarmRecord("Gone"), AlarmRecord("FI1")
    )

    def listed(which):
        query = Query(tab.view, tab.plant.alarms.catalogue(), {}, "", which)
        return [query.catalogue.records[place].name for place in query.places()], query.logged

    assert (listed(SEVERAL)[0], listed(NOT_LOGGED)[0]) == (["FI1.PVHI", "FI1"], ["Gone"])
    assert listed(None)[1].unrecorded == logged[:2]
    inputs = tab.inputs
    found = database.evidence(
        context, tab.scope, inputs.policy, inputs.flood_choices.detection, "FI1.PVHI"
    )
    assert found.profile.alarm == logged[1]
    assert advice_on_alarm(context, inputs, "FI1.PVHI")[0].alarm == logged[1]
