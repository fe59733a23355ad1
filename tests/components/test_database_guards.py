"""The Floods and Segments pages and the report protect what the plan protects."""

from contextlib import closing

import numpy as np
import pytest

from analytics.progress import silent
from analytics.rationalization import AlarmRecord
from analytics.rationalization.edits import RecordChange
from analytics.segments.choices import SegmentChoices
from analytics.segments.corrections import Corrections
from analytics.trends import Signal, Trends
from components import view
from components.floods import correlated as flood_correlated
from components.floods import rules as flood_rules
from components.segments import alarms as segment_alarms
from tests.analytics.floods.made_up import flooded, names
from tests.logs import log_of
from tests.reports.reading import html_texts
from usecases import reporting as report_tasks
from usecases import segments as segment_tasks
from workspace.alarm_history import Signature
from workspace.folder import Workspace
from workspace.jobs import Context


@pytest.fixture
def context(tmp_path, monkeypatch):
    workspace = Workspace(tmp_path / "workspace")
    monkeypatch.setattr(view, "workspace", lambda: workspace)
    with closing(workspace.results):
        yield Context(workspace, silent)


def viewing(context, log):
    return view.View({"dataset": context.workspace.datasets.add("Plant", log, None).id})


def classed_as_safety(context, name):
    change = RecordChange(None, AlarmRecord(name, alarm_class="Safety"))
    context.workspace.plants.default().alarms.apply(
        [change], Signature("Test", "It trips the unit"), "Edit"
    )


def done(context, job):
    return context.result_of(job.task, *job.arguments)


def test_no_rule_holds_back_a_safety_alarm_of_the_database(context):
    shown = viewing(context, flooded([names("P")] * 3))

    def on_the_page():
        [suggested] = done(context, flood_rules._job(shown, {"cut": None})).rules
        return suggested.rule.followers

    def in_the_report():
        order = report_tasks.ReportRequest.of(shown.plant, shown.scope, ("floods",))
        texts = html_texts(report_tasks.report_file(context, order, "html")[1].content)
        return next(text for text in texts if text.startswith("P1, "))

    assert "P3" in on_the_page() and "P3" in in_the_report()
    classed_as_safety(context, "P3")
    assert "P3" not in on_the_page() and "P3" not in in_the_report()


def test_a_safety_alarm_of_the_database_is_never_the_redundant_one(context):
    starts_s = [7200 * n + 97 * n * n for n in range(30)]
    spans = {
        name: [(s + lag_s, s + lag_s + 60) for s in starts_s]
        for name, lag_s in (("A", 0), ("B", 2))
    }
    shown = viewing(context, log_of(spans))

    def offered():
        return [own.alarm for own in done(context, flood_correlated._job(shown, {})).redundancies]

    assert offered() == ["B"]
    classed_as_safety(context, "B")
    assert offered() == ["A"]


def test_a_safety_alarm_of_the_database_is_never_likely_false(context):
    log, workspace = log_of({"PUMP7": [(100, 105), (300, 305)]}), context.workspace
    time_ms = log.first_ms + 1000 * np.arange(300)
    trends = Trends((Signal("X", time_ms, np.sin(np.arange(300) / 40)),), log.clock)
    shown, choices = viewing(context, log), SegmentChoices(signals=("X",))
    workspace.datasets.complete(shown.dataset.id, trends, None)
    shown = view.View({"dataset": shown.dataset.id})
    for key, chosen in (
        (segment_tasks.CHOICES, choices),
        (segment_tasks.CORRECTIONS, Corrections(rest_is_normal=True)),
    ):
        shown.plant.saved.put(key, chosen.to_data(), shown.dataset.id)

    def on_the_page():
        study = segment_tasks.study(
            context,
            segment_tasks.SegmentRequest.of(shown.plant, shown.scope, choices),
            Corrections(rest_is_normal=True),
        )
        return str(segment_alarms.alarm_cards(shown, study))

    def in_the_report():
        order = report_tasks.ReportRequest.of(shown.plant, shown.scope, ("segments",))
        return " ".join(html_texts(report_tasks.report_file(context, order, "html")[1].content))

    spared = "never called false: PUMP7"
    assert "likely-false" in on_the_page() and spared not in in_the_report()
    classed_as_safety(context, "PUMP7")
    assert "likely-false" not in on_the_page() and spared in in_the_report()
