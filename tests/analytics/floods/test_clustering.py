import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.cluster.hierarchy import cut_tree, dendrogram, fcluster
from sklearn.metrics import adjusted_rand_score, silhouette_score

from analytics.errors import InputError
from analytics.floods import (
    ClusterSettings,
    SimilaritySettings,
    compare_floods,
    find_floods,
    find_patterns,
    link_floods,
)
from analytics.floods.best_cut import UNRELATED, silhouettes
from analytics.floods.patterns import pattern_of
from analytics.floods.similarity import Similarity
from tests.analytics.floods.made_up import flooded, names

A, B, C = names("A"), names("B"), names("C")


def random_similarity(seed, count=12):
    values = np.random.default_rng(seed).uniform(UNRELATED, 1, (count, count))
    matrix = np.maximum(np.minimum(values, values.T), np.eye(count)).astype(np.float32)
    return Similarity(matrix, SimilaritySettings(), 2, ())


@pytest.mark.parametrize("lasting_s", [300, 0, None])
@pytest.mark.parametrize(
    ("floods", "expected"),
    [
        ([["A"]], []),
        ([A], [1]),
        ([A, B], [1, 2]),
        ([A, A], [1, 1]),
        ([A, B, C], [1, 2, 3]),
        ([A, A[1:], A[:-1], [*A, "X"]], [1, 1, 1, 1]),
        ([C, B, A, B[1:], A[1:], A[:-1]], [3, 2, 1, 2, 1, 1]),
        ([A, A[1:], B, B[1:], A[:5] + C[:7]], [1, 1, 2, 2, 3]),
    ],
)
def test_the_cut_finds_the_kinds_and_leaves_a_stranger_alone(floods, expected, lasting_s):
    tree = link_floods(compare_floods(find_floods(flooded(floods, lasting_s=lasting_s))))
    assert tree.clusters().numbers.tolist() == expected
    assert tree.branches()[0].shape == (max(len(expected) - 1, 0), 4)


@given(st.integers(0, 999), st.sampled_from(["single", "average", "complete"]), st.floats(0, 1))
def test_any_cut_equals_scipys_and_is_contiguous_in_the_order(seed, linkage, cut):
    tree = link_floods(random_similarity(seed), ClusterSettings(linkage, 0.5))
    clusters = tree.clusters(cut)
    assert adjusted_rand_score(fcluster(tree.merges, 1 - cut, "distance"), clusters.numbers) == 1
    assert np.count_nonzero(np.diff(clusters.numbers[tree.order])) == len(clusters.sizes) - 1
    assert (np.diff(clusters.sizes) <= 0).all()


@pytest.mark.parametrize("seed", range(5))
def test_silhouettes_equal_scikit_learns(seed):
    similarity = random_similarity(seed)
    merges = link_floods(similarity).merges
    found = silhouettes(similarity.matrix, merges, np.ones(12, dtype=bool))
    expected = [
        silhouette_score(1 - similarity.matrix, labels, metric="precomputed")
        for labels in cut_tree(merges).T[1:-1]
    ]
    np.testing.assert_allclose(found[1:-1], expected, atol=1e-5)


def test_branches_are_scipys_dendrogram():
    tree = link_floods(random_similarity(0))
    drawn = dendrogram(tree.merges, no_plot=True)
    expected = np.hstack([(np.array(drawn["icoord"]) - 5) / 10, 1 - np.array(drawn["dcoord"])])
    np.testing.assert_allclose(
        sorted(np.hstack(tree.branches()).tolist()), sorted(expected.tolist())
    )


def test_floods_exactly_as_similar_as_the_cut_are_joined():
    matrix = np.array([[1, 0.7], [0.7, 1]], dtype=np.float32)
    tree = link_floods(Similarity(matrix, SimilaritySettings(), 2, ()), ClusterSettings(cut=0.7))
    assert tree.clusters().numbers.tolist() == [1, 1]


def test_a_pattern_gives_shares_times_and_first_alarms():
    floods = find_floods(flooded([["X", *A], A, [A[1], A[0], *A[2:]], A[:-1], B]))
    similarity = compare_floods(floods)
    clusters = link_floods(similarity).clusters()
    (pattern,) = find_patterns(floods, similarity, clusters)
    assert (pattern.flood_ids, pattern.typical_id) == (("1", "2", "3", "4"), "2")
    assert [step.alarm for step in pattern.steps] == A
    assert (pattern.steps[-1].share, pattern.steps[-1].after_s) == (0.75, 110)
    assert [(s.alarm, s.first_share) for s in pattern.first_alarms] == [("A0", 0.75), ("A1", 0.25)]
    assert pattern_of(floods, similarity, clusters, 2).mean_similarity is None
    with pytest.raises(InputError, match="no cluster 3"):
        pattern_of(floods, similarity, clusters, 3)
