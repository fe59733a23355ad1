"""Exports that once got unsafe advice, from `import` through the alarm database to `report`."""

import pytest

from analytics.rationalization import AlarmRecord
from analytics.rationalization.edits import RecordChange
from workspace.alarm_history import Signature
from workspace.folder import Workspace


@pytest.fixture
def on_delays(as_json, shared_data, tmp_path):
    """The statuses of the rows that add an on-delay, by alarm, in a plant with these records."""

    def on_delays(name, plant, *records):
        where = "--workspace", tmp_path, "--plant", plant, "--dataset", name
        as_json("import", shared_data / "exports" / f"{name}.csv", *where)
        workspace = Workspace(tmp_path)
        workspace.results.close()
        changes = [RecordChange(None, record) for record in records]
        workspace.plants.named(plant).alarms.apply(changes, Signature("ann", "Review"), "Edit")
        rows = as_json("report", *where)["recommendations"]
        return {row["alarm"]: row["status"] for row in rows if row["on_delay_s"]}

    return on_delays


@pytest.mark.parametrize(
    ("name", "record", "guarded", "unrecorded"),
    [
        ("behind_off_delay", AlarmRecord("LI101", "HI", off_delay_s=10.0), ["review"], ["review"]),
        (
            "behind_on_delay",
            AlarmRecord("LI101", "HI", on_delay_s=30.0, time_to_respond_s=120.0),
            [],
            ["proposed"],
        ),
        (
            "renamed_area",
            AlarmRecord("FI101", "PVHI", alarm_class="Safety"),
            ["review"],
            ["proposed"],
        ),
    ],
)
def test_a_record_stops_the_on_delay_in_its_own_plant_only(
    on_delays, name, record, guarded, unrecorded
):
    assert list(on_delays(name, "North", record).values()) == guarded
    assert list(on_delays(name, "South").values()) == unrecorded


def test_an_urgent_alarm_gets_no_on_delay_though_another_is_more_severe(on_delays):
    assert on_delays("factorytalk_urgent", "North") == {"Reactor_PT101.HI": "review"}
