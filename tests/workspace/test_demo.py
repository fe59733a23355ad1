import numpy as np
import pytest

from usecases.signals import SignalChoice, links
from workspace.demo import add_demo
from workspace.folder import Workspace
from workspace.owners import DEMO


def test_the_stored_demo_still_agrees_with_the_signals_simulated_for_it(tmp_path):
    """Stored demos regenerate their signals, so these figures may never change for this seed."""
    workspace = Workspace(tmp_path)
    dataset = add_demo(workspace)
    plant = workspace.plants.of(dataset.id)
    scope = plant.scope(dataset)
    log = workspace.datasets.log(scope)
    log = log.of_alarms(np.array([alarm.area != "Treating" for alarm in log.alarms]))
    samples = SignalChoice.of(plant, scope, "FIC110").samples(plant)
    assert (dataset.simulated, log.simulated, len(log.activations)) == (True, True, 43_673)
    assert int((log.occurrences.start_ms - log.first_ms).sum()) == 55_378_772_012_000
    assert samples.values.mean() == pytest.approx(30.210198, abs=1e-6)
    assert links(plant, dataset)["FIC110"] == "FIC110"
    assert (
        sum(span.abnormal for span in workspace.plants.get(DEMO).saved.labels(dataset.id, "FIC110"))
        == 12
    )
