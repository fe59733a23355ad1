import json
import pickle

import numpy as np
import pytest

from analytics.errors import InputError
from analytics.faults import Library, Reference, diagnose, prepare_library
from analytics.faults.examples import related_signals
from analytics.faults.tracking import locus_at, track
from analytics.samples import Samples

evenly = Samples.evenly
PLANT = related_signals(3, 3000)
SHAPES = {
    "normal": lambda since: np.zeros((len(since), 10)),
    "leak": lambda since: np.outer(since >= 0, 3 * np.eye(10)[0]),
    "fouling": lambda since: np.outer(np.maximum(since, 0) / 10, np.eye(10)[4] - np.eye(10)[5]),
    "new": lambda since: np.outer(since >= 0, 4 * np.eye(10)[8]),
}


def run(label, onset_row=150, first=2000, rows=400):
    return evenly(PLANT[first : first + rows] + SHAPES[label](np.arange(rows) - onset_row))


@pytest.fixture(scope="module")
def library():
    runs = {"normal": run("normal", 0, 0, 800), "leak": run("leak", 0, 800, 200)}
    return Library.of(runs).adding(Reference.of_rows("fouling", run("fouling", 50, 1000), 50, 249))


@pytest.fixture(scope="module")
def matcher(library):
    return prepare_library(library)


@pytest.mark.parametrize("label", ["leak", "fouling"])
@pytest.mark.parametrize("onset_row", [0, 77, 300])
def test_a_known_fault_is_named_wherever_it_starts(matcher, label, onset_row):
    found = diagnose(run(label, onset_row), matcher)
    assert (found.state, found.label) == ("identified", label)
    assert onset_row <= found.onset_row <= onset_row + 12
    assert label in pickle.loads(pickle.dumps(found)).summary


def test_a_run_that_is_half_unjudged_is_not_called_normal(matcher):
    values = run("normal").values
    values[200:, :8] = np.nan
    found = diagnose(evenly(values), matcher)
    assert found.label is None
    assert "Not judged: 200 rows" in " ".join(found.notes)


def test_a_normal_run_is_called_normal(matcher):
    found = diagnose(run("normal", rows=1000), matcher)
    assert (found.state, found.label, found.onset_row) == ("normal", "normal", None)


def test_a_new_fault_is_unknown(matcher):
    found = diagnose(run("new"), matcher)
    assert (found.state, found.label, found.onset_row) == ("unknown", None, 150)
    assert set(found.track.states) == {"unknown"}


def test_two_references_that_fit_alike_are_not_yet_separable(library):
    twins = prepare_library(library.adding(Reference("twin", run("leak", 0, 1500, 200))))
    found = diagnose(run("leak"), twins)
    assert (found.state, found.label) == ("not yet separable", None)
    assert {match.label for match in found.ranking[:2]} == {"leak", "twin"}


def test_tracking_uses_only_the_past(matcher):
    whole, early = track(run("leak"), matcher), track(run("leak", rows=170), matcher)
    part = track(run("leak"), matcher, (140, 169))
    assert whole.verdicts[:170] == early.verdicts
    assert whole.verdicts[140:170] == part.verdicts
    assert part.differences == pytest.approx(whole.differences[140:170])
    assert part.coherence == pytest.approx(whole.coherence[140:170])
    assert set(whole.verdicts[:7]) == {"not judged"}
    assert whole.verdicts[7:150].count("normal") > 130
    assert set(whole.verdicts[165:]) == {"leak"}


def test_a_reference_finds_itself_coherently(library, matcher):
    own = library.references[2].samples
    best = track(own, matcher).ranking(100)[0]
    assert (best.label, best.reference_row, best.coherence) == ("fouling", 100, 0)
    locus = locus_at(own, matcher, 100, "fouling")
    assert locus.reference_rows.tolist() == locus.query_rows.tolist() == list(range(93, 101))
    assert np.array_equal(locus.query, locus.reference[locus.reference_rows])


def test_a_given_period_is_named(matcher):
    assert diagnose(run("leak"), matcher, (150, 200)).label == "leak"
    assert diagnose(run("leak"), matcher, (200, 202)).label == "leak"
    assert diagnose(run("leak"), matcher, (0, 140)).label == "normal"
    with pytest.raises(InputError, match="no range"):
        diagnose(run("leak"), matcher, (390, 500))


def test_missing_values_and_gaps(matcher):
    samples = run("leak")
    samples.values[:, 7] = samples.values[180] = np.nan
    found = diagnose(samples, matcher)
    assert found.label == "leak"
    assert found.track.states.count("not judged") >= 8
    assert any("missing value" in note for note in found.notes)


def test_a_library_without_normal_operation_says_what_it_cannot_do(library):
    found = diagnose(run("leak", 0), prepare_library(library.without("normal")))
    assert found.ranking[0].label == "leak"
    assert found.onset_row is None
    assert any("no run named" in note for note in found.notes)


def test_a_library_survives_json(library):
    holed = run("new")
    holed.values[3, 3] = np.nan
    saved = library.adding(Reference("new", holed))
    stored = Library.from_data(json.loads(json.dumps(saved.to_data(), allow_nan=False)))
    assert stored.labels == saved.labels
    np.testing.assert_equal(stored.references[-1].samples.values, holed.values)
    with pytest.raises(InputError, match="damaged"):
        Library.from_data({"format": 1, "references": [{"label": "x"}]})


def test_refusals(library, matcher):
    with pytest.raises(InputError, match="empty"):
        prepare_library(Library())
    with pytest.raises(InputError, match="already has"):
        library.adding(Reference("Leak", run("leak")))
    with pytest.raises(InputError, match="longer range"):
        prepare_library(library.adding(Reference("brief", run("new", rows=5))))
    with pytest.raises(InputError, match="lacks “x10”"):
        diagnose(evenly(PLANT[:100, :9]), matcher)
    with pytest.raises(InputError, match="8 good rows"):
        diagnose(run("normal", rows=5), matcher)
