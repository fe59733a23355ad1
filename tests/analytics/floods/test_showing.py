"""What stands between the analysis and the page."""

from dataclasses import replace

import numpy as np
import pytest

from analytics.floods import ClusterSettings, FloodLibrary
from analytics.floods.focus import Selection, focus_on
from analytics.floods.patterns import MOST_EXAMPLES
from analytics.floods.pooling import pool_matrix
from analytics.floods.study import FloodChoices, study_floods
from analytics.progress import silent
from tests.analytics.floods.made_up import flooded, names
from usecases import floods as flood_tasks
from workspace.folder import Workspace
from workspace.jobs import Context

LOG = flooded([names("V"), names("P"), names("P", 14), names("P")])


@pytest.mark.parametrize("count", [1, 5, 6, 16])
def test_a_pooled_cell_leads_to_its_most_similar_pair(count):
    rng = np.random.default_rng(count)
    matrix, order = rng.random((count, count), dtype=np.float32), rng.permutation(count)
    np.fill_diagonal(matrix, 1)
    pooled = pool_matrix(matrix, order, most_cells=5)
    step = pooled.step
    assert len(pooled.similarity) <= 5
    for (row, column), value in np.ndenumerate(pooled.similarity):
        down, across = (order[cell * step : (cell + 1) * step] for cell in (row, column))
        assert value == max((matrix[a, b] for a in down for b in across if a != b), default=1)
        first, second = divmod(pooled.pair[row, column], step)
        assert matrix[down[first], across[second]] == value


@pytest.mark.parametrize(
    ("selection", "expected"),
    [
        (Selection(), (1, "2", "4", 0)),
        (Selection(cluster="2"), (2, "1", "2", 0)),
        (Selection(flood="3", other="1"), (1, "3", "1", 0)),
        (Selection("9", "gone", "2"), (1, "2", "4", 2)),
    ],
)
def test_what_is_not_selected_is_filled_in(selection, expected):
    found = focus_on(study_floods(LOG, FloodChoices()), selection, FloodLibrary())
    other = found.comparison.other.id
    assert (found.pattern.cluster, found.flood.id, other, len(found.notes)) == expected


def test_a_large_cluster_gives_examples_from_all_over_the_period():
    pattern = focus_on(
        study_floods(flooded([names("P")] * 60), FloodChoices()), Selection(), FloodLibrary()
    ).pattern
    assert len(set(pattern.example_ids)) == MOST_EXAMPLES
    assert pattern.example_ids[0] == pattern.typical_id and int(pattern.example_ids[-1]) > 50


def test_a_flood_can_be_left_out_of_its_own_library():
    floods = study_floods(LOG, FloodChoices()).floods
    library = FloodLibrary.from_labels(floods, {"1": "Valve", "2": "Pump", "3": "Pump"})
    assert library.without_flood(floods, "1").labels == ("Pump",)
    assert len(library.without_flood(floods, "2").entry("Pump").examples) == 1
    assert library.without_flood(floods, "4") == library


def test_a_new_cut_or_linkage_does_not_compare_the_floods_again(tmp_path, monkeypatch):
    context = Context(Workspace(tmp_path), silent)
    dataset = context.workspace.datasets.add("Floods", LOG, None)
    scope, choices = context.workspace.plants.of(dataset.id).scope(dataset), FloodChoices()
    assert flood_tasks.study(context, scope, choices).clusters.sizes.tolist() == [3, 1]
    monkeypatch.setattr(flood_tasks, "compare_floods", None)
    strict = replace(choices, clustering=ClusterSettings("complete", 0.99))
    found = flood_tasks.study(context, scope, strict)
    assert (found.clusters.sizes.tolist(), found.tree.settings) == ([2, 1, 1], strict.clustering)
    context.workspace.results.close()
