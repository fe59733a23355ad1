"""The whole chain on labelled, simulated and real logs."""

import pickle

import numpy as np
import pytest

from analytics.alarms.protection import protection
from analytics.demo import simulate_plant
from analytics.floods import (
    ClusterSettings,
    MatchSettings,
    compare_floods,
    find_floods,
    find_patterns,
    link_floods,
    replay_rules,
    suggest_rules,
)
from analytics.readers import read_alarm_log
from benchmarks.flood_accuracy import load, naming, rand_index


def analysed(log):
    floods = find_floods(log)
    similarity = compare_floods(floods)
    tree = link_floods(similarity)
    clusters = tree.clusters()
    patterns = find_patterns(floods, similarity, clusters)
    results = floods, similarity, tree, patterns, suggest_rules(log, floods, clusters)
    return pickle.loads(pickle.dumps(results))


@pytest.mark.parametrize(
    ("name", "least_index", "least_shares"),
    [("tennessee_eastman", 0.75, (0.97, 0.85, 0.90)), ("cracker", 0.70, (0.92, 0.85, 0.55))],
)
def test_accuracy_with_the_defaults(shared_data, name, least_index, least_shares):
    plant = load(shared_data / "floods", name)
    assert rand_index(plant, MatchSettings(), ClusterSettings()) >= least_index
    shares = np.mean([naming(plant, MatchSettings(), seed) for seed in range(8)], axis=0)
    assert (shares >= least_shares).all(), shares


@pytest.mark.parametrize(("seed", "days"), [(0, 30), (1, 18), (2, 18)])
def test_each_planted_cause_is_one_cluster_with_a_safe_rule(seed, days):
    plant = simulate_plant(seed, days)
    floods, _, _, patterns, suggested = analysed(plant.log)
    ids_by_cause = {}
    for planted in plant.truth.floods:
        (found,) = (
            flood
            for flood in floods.floods
            if flood.area == planted.area
            and flood.start_ms <= planted.end_ms
            and planted.start_ms <= flood.end_ms
        )
        ids_by_cause.setdefault(planted.cause, []).append(found.id)
    assert {tuple(ids) for ids in ids_by_cause.values()} <= {p.flood_ids for p in patterns}

    assert len(suggested.rules) == len(ids_by_cause)
    seen = replay_rules(plant.log, [own.rule for own in suggested.rules]).log
    fewer = np.flatnonzero(seen.counts < plant.log.counts)
    assert len(fewer) > 20
    assert not any(protection(plant.log.alarms[alarm]) for alarm in fewer)


def test_the_microwave_log_is_one_standing_overload(shared_data):
    log = read_alarm_log([shared_data / "alarms" / "telecom_microwave.csv"]).log
    floods, similarity, _, patterns, suggested = analysed(log)
    assert (len(floods), patterns, suggested.rules) == (1, (), ())
    assert any("standing overload" in note for note in floods.notes)
    assert similarity.matrix.tolist() == [[1]]


def test_the_wireless_log_has_recurring_and_lone_floods(shared_data):
    log = read_alarm_log([shared_data / "alarms" / "telecom_wireless.csv"]).log
    floods, _, tree, patterns, suggested = analysed(log)
    assert 100 < len(floods) < 150
    assert 5 < len(patterns[0].flood_ids) < len(floods) / 2
    assert tree.clusters().sizes[-1] == 1
    effect = suggested.rules[0].effect
    assert 0 < effect.withheld_without_flood.hidden < effect.withheld.hidden
