import json
from dataclasses import replace

import numpy as np
import pytest

from analytics.errors import InputError
from analytics.faults import Library, LocusSettings, Reference, fit_model, monitor
from analytics.faults.choices import FaultChoices
from analytics.faults.examples import related_signals
from analytics.faults.naming import matcher_for, name_period, reference_of, span_to_save
from analytics.faults.study import FaultStudy, Learning
from analytics.faults.views import pooled_blame
from analytics.samples import Samples


@pytest.fixture(scope="module")
def study():
    """x1 is off from rows 2000 and 2500, x4 from 3000, and x2 for four rows at the very end."""
    values = related_signals(1, 4000, 5)
    for first, stop, signal in ((2000, 2100, 0), (2500, 2700, 0), (3000, 3100, 3), (3996, 4000, 1)):
        values[first:stop, signal] += 6
    values[1500:1600] = np.nan
    samples = Samples.evenly(values)
    normal = samples.rows(slice(0, 1000))
    fit = fit_model(normal)
    return FaultStudy(fit.model, monitor(samples, fit.model), Learning.of(fit, normal))


def saved(study, label, second):
    span_ms = span_to_save(study, study.place_at(1000 * second), 8)
    return reference_of(label, study.samples, span_ms, 8)


def named(study, second, *references):
    matcher = matcher_for(study, Library(references), LocusSettings())
    return name_period(study, matcher, study.place_at(1000 * second))


def test_a_time_selects_the_nearest_period_and_none_the_gravest(study):
    assert study.spans_ms[study.place_at(2_495_000), 0] == 2_500_000
    assert study.spans_ms[study.place_at(None), 0] == 2_500_000


def test_pooled_blame_keeps_each_slices_peak_and_leaves_gaps_open(study):
    edges_ms, pooled = pooled_blame(study.found, ["x4", "x1"], (0, 4_000_000))
    assert edges_ms.tolist() == list(range(0, 4_000_001, 10_000))
    assert pooled[1, 205] == study.found.blame[2050:2060, 0].max() > 1
    assert pooled[0, 205] == 0 and np.isnan(pooled[:, 150:160]).all()
    for beyond in ((-9000, -1000), (5_000_000, 6_000_000)):
        assert pooled_blame(study.found, ["x1"], beyond)[1].shape == (1, 1)


def test_a_period_is_named_unknown_or_not_yet_separable(study):
    bias = saved(study, "bias", 2500)
    naming = named(study, 2000, bias)
    assert naming.verdict == "This period matches “bias”."
    assert list(naming.loci) == ["bias", "normal"]
    assert named(study, 3000, bias).verdict.startswith("Unknown")
    assert named(study, 2000, bias, replace(bias, label="twin")).verdict.startswith("Not yet")


def test_references_of_other_signals_or_rates_are_passed_over(study):
    values = study.samples.values[:50]
    others = (
        Reference("slow", Samples.evenly(values, 60)),
        Reference("boiler", Samples.evenly(values, 1, tuple("abcde"))),
    )
    assert matcher_for(study, Library(others), LocusSettings()) is None
    naming = named(study, 2000, saved(study, "bias", 2500), *others)
    assert naming.diagnosis.label == "bias"
    assert "Not compared with 2 references: “slow”, “boiler”." in naming.diagnosis.notes


def test_a_brief_period_is_widened_and_a_brief_range_refused(study):
    assert len(saved(study, "brief", 3998).samples) == 16
    with pytest.raises(InputError, match=r"has 10\. Widen it to 16 s"):
        reference_of("brief", study.samples, (1_490_000, 1_605_000), 8)


def test_choices_are_plain_data():
    choices = FaultChoices(signals=("a",), source="range", range_ms=(1, 2), method="l1")
    assert FaultChoices.from_data(json.loads(json.dumps(choices.to_data()))) == choices
