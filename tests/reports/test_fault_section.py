from dataclasses import replace

import pytest

from analytics.faults.choices import FaultChoices
from analytics.faults.examples import related_signals
from analytics.faults.naming import reference_of, span_to_save
from analytics.progress import silent
from analytics.readers import read_alarm_log, read_trends
from reports.sections import Chart, Table
from usecases import fault_choices
from usecases import faults as fault_tasks
from workspace.folder import Workspace
from workspace.jobs import Context


def stamp(second):
    return f"2024-03-20 08:{second // 60:02}:{second % 60:02}"


@pytest.fixture
def plant(tmp_path):
    """A is off from second 2000 and again from 3000, and its alarm comes 62 s into the first."""
    values = related_signals(1, 3600, 5)
    values[2000:2200, 0] += 5
    values[3000:3200, 0] += 5
    values[100, 2] += 40
    rows = (",".join([stamp(at), *map(str, row)]) for at, row in enumerate(values))
    (tmp_path / "trends.csv").write_text("\n".join(["Time,A,B,$C$,D,E", *rows]))
    events = ((0, "Z", "ALM"), (2062, "A", "ALM"), (2200, "A", "RTN"), (3599, "Z", "RTN"))
    lines = (f"{stamp(second)},{tag},{state}" for second, tag, state in events)
    (tmp_path / "log.csv").write_text("\n".join(["Time,Tag,State", *lines]))
    workspace = Workspace(tmp_path / "workspace")
    trends, log = read_trends([tmp_path / "trends.csv"]), read_alarm_log([tmp_path / "log.csv"])
    dataset = workspace.datasets.add("Plant", trends.trends, trends.reading)
    dataset = workspace.datasets.complete(dataset.id, log.log, log.reading)
    yield Context(workspace, silent), workspace.plants.of(dataset.id).scope(dataset)
    workspace.results.close()


def section(context, scope):
    found = fault_tasks.FaultSection.of(context.workspace.plants.default(), scope)
    return found.made(context) if isinstance(found, fault_tasks.FaultSection) else found


def test_the_section_comes_once_the_page_was_used_and_names_what_it_can(plant):
    context, scope = plant
    plant = context.workspace.plants.default()
    assert section(context, scope) is None

    order = fault_tasks.FaultRequest.of(plant, scope, fault_choices.choices(plant, scope))
    study = fault_tasks.study(context, order)
    span_ms = span_to_save(study, study.place_at(int(study.found.time_ms[3100])), 8)
    reference = reference_of("Bias", study.samples, span_ms, 8)
    fault_choices.change_library(plant, lambda library: library.adding(reference))
    fault_choices.mark_used(plant, scope.dataset)

    blocks = section(context, scope).blocks
    assert "the longest points at A" in blocks[0]
    assert "900 samples" in blocks[1] and "assumed to be normal" in blocks[1]
    assert sum(isinstance(block, Chart) for block in blocks) == 1
    periods, set_aside = (block for block in blocks if isinstance(block, Table))
    [first] = [row for row in periods.rows if row[0] == stamp(2000)]
    assert first[3:] == ["A", "60 s before A", "1", "Bias"]
    assert set_aside.rows[0][:2] == ("$C$", "1")


@pytest.mark.parametrize(
    ("choices", "words"),
    [
        (FaultChoices(saved_model="Old"), "“Old” has been deleted"),
        (FaultChoices(source="labels"), "No saved label says what is normal"),
        (FaultChoices(source="range", range_ms=(0, 1)), "no samples in this period"),
    ],
)
def test_a_section_that_cannot_be_made_says_why(plant, choices, words):
    context, scope = plant
    fault_choices.change_choices(
        context.workspace.plants.default(), scope, lambda c: replace(choices, signals=c.signals)
    )
    [sentence] = section(context, scope).blocks
    assert words in sentence
