import base64

import numpy as np
import pytest

from analytics.alarm_log import Alarm, AlarmLog, Occurrences
from analytics.progress import silent
from analytics.segments.alarm_overlay import overlay_alarms
from analytics.segments.choices import SegmentChoices
from analytics.segments.corrections import Corrections, Span
from analytics.segments.examples import cascade, yu_example
from analytics.segments.study import SegmentStudy, search, settle
from analytics.trends import Signal, Trends
from reports.sections import Chart, Table
from reports.segment_section import segment_section
from usecases import segments as segment_tasks
from workspace.folder import Workspace
from workspace.jobs import Context

YU = yu_example(0).samples


def studied(samples, **chosen):
    choices = SegmentChoices(**chosen)
    return SegmentStudy.of(samples, choices, settle(samples, search(samples, choices), choices))


def tables(section):
    return {block.header[0]: block.rows for block in section.blocks if isinstance(block, Table)}


def test_it_lists_the_abnormal_segments_and_judges_the_alarms():
    study = studied(YU, directions=(("x1", "x2", 1),), rule="strict")
    came_ms = np.array([20_000, 100_000, 110_000])
    came = Occurrences.between(np.zeros(3, dtype=np.int64), came_ms, came_ms + 1000)
    log = AlarmLog((Alarm("x1"),), came, 0, 706_000, clock=YU.clock)
    section = segment_section(study, overlay_alarms(YU, study.segments, log))
    found = tables(section)
    assert [row[0] for row in found["Segment"]] == ["1", "4", "5"]
    assert found["Signals"] == [("x1 and x2", "Move together", "The user")]
    assert found["Likely false"] == [("x1", "2", "1")]
    assert len(found["Likely missed from"]) == 1
    [chart] = [block for block in section.blocks if isinstance(block, Chart)]
    assert "Abnormal" in base64.b64decode(chart.uri.partition(",")[2]).decode()


def test_regimes_are_listed_with_what_changed():
    rows = tables(segment_section(studied(cascade(0).samples, method="regimes"), None))["Segment"]
    assert [row[3].split()[0] for row in rows] == ["group"] * 4
    assert [bool(row[4]) for row in rows] == [False, True, True, True]


@pytest.fixture
def context(tmp_path):
    workspace = Workspace(tmp_path)
    yield Context(workspace, silent)
    workspace.results.close()


def test_a_report_has_the_section_once_the_page_was_used(context):
    columns = {"x1": YU.values[:, 0], "x2": YU.values[:, 1], "flat": np.ones(len(YU))}
    trends = Trends(tuple(Signal(name, YU.time_ms, values) for name, values in columns.items()))
    dataset, saved = (
        context.workspace.datasets.add("Yu", trends, None),
        context.workspace.plants.default().saved,
    )
    plant = context.workspace.plants.default()

    def section():
        found = segment_tasks.SegmentSection.of(plant, plant.scope(dataset))
        return found and found.made(context)

    assert section() is None

    saved.put(segment_tasks.CHOICES, {}, dataset.id)
    assert "make 6 segments" in section().blocks[0]
    everything = Corrections().then((Span(0, 10**6, "abnormal"),))
    saved.put(segment_tasks.CORRECTIONS, everything.to_data(), dataset.id)
    assert "1 segment, abnormal for 100 %" in section().blocks[0]
    saved.put(segment_tasks.CHOICES, {"signals": ["flat"]}, dataset.id)
    assert "constant: flat" in section().blocks[0]
