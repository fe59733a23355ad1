import json
import pickle
from dataclasses import replace

import numpy as np
import pytest

from analytics.errors import InputError
from analytics.faults import (
    Model,
    ModelSettings,
    PeriodSettings,
    compare_with_alarms,
    fit_model,
    monitor,
)
from analytics.faults.examples import drifting_plant, related_signals, spiked, thesis_example
from analytics.faults.settings import METHODS
from analytics.faults.signals import only_rows
from analytics.samples import Samples
from tests.logs import log_of

evenly = Samples.evenly
every_method = pytest.mark.parametrize("method", METHODS)


@pytest.fixture
def plant():
    """History, and a run in which x4 reads 3 too high on rows 200 to 299."""
    values = 50 + related_signals(1, 1400)
    values[1200:1300, 3] += 3
    return values[:1000], values[1000:]


def longest(found):
    return max(found.periods, key=lambda period: period.last_row - period.first_row)


@pytest.mark.parametrize("seed", range(3))
def test_example_4_3_isolates_exactly_the_three_faults(seed):
    example = thesis_example(seed)
    fit = fit_model(evenly(example.history), method="l1")
    found = monitor(evenly(example.run), fit.model)
    assert "The model has 5 components." in fit.notes
    blamed = found.blame > 0
    assert np.flatnonzero(blamed.any(axis=0)).tolist() == [2, 4, 34]
    assert blamed[170:, 2].mean() > 0.9
    assert blamed[108:120, 4].all()
    assert blamed[38:, 34].all()
    assert not blamed[:160, 2].any() | blamed[130:, 4].any() | blamed[:30].any()
    error = (found.reconstructed - example.run_truth)[10:] / example.run_truth.std(axis=0)
    assert np.quantile(np.abs(error), 0.95) < 0.02


def test_pca_smears_example_4_3():
    example = thesis_example(0)
    truth = evenly(example.history - example.history_outliers)
    model = fit_model(truth, ModelSettings(components=5), "pca").model
    residuals = example.run - monitor(evenly(example.run), model).reconstructed
    assert np.sum(np.abs(np.median(residuals[40:100], axis=0)) / model.scale > 0.1) > 10


@every_method
def test_an_offset_is_found_and_blamed(plant, method):
    found = monitor(evenly(plant[1]), fit_model(evenly(plant[0]), method=method).model)
    period = longest(found)
    assert 200 <= period.first_row <= 206
    assert 299 <= period.last_row <= 306
    assert period.signals[0] == "x4"
    assert "x4" in found.summary


@pytest.mark.parametrize("method", ["robust", "l1"])
def test_the_true_value_is_reconstructed(plant, method):
    found = monitor(evenly(plant[1]), fit_model(evenly(plant[0]), method=method).model)
    assert longest(found).signals == ("x4",)
    assert np.mean((plant[1] - found.reconstructed)[210:300, 3]) == pytest.approx(3, abs=0.15)


@every_method
def test_the_false_alarm_rate_holds_on_new_data(method):
    values = related_signals(2, 12_000)
    model = fit_model(evenly(values[:4000]), ModelSettings(false_alarm_percent=5), method).model
    assert 0.02 < np.mean(monitor(evenly(values[4000:]), model).statistic > 1) < 0.065
    assert not model.too_short


@every_method
def test_only_the_past_is_used_and_blocks_leave_no_seam(method):
    values = related_signals(2, 5700)
    model = fit_model(evenly(values[:500]), method=method).model
    whole = monitor(evenly(values), model).statistic
    assert monitor(evenly(values[4900:5100]), model).statistic[50:] == pytest.approx(
        whole[4950:5100]
    )


def test_spikes_and_a_fault_in_the_history_are_set_aside(plant):
    history, hit = spiked(plant[0], np.random.default_rng(0))
    history[500:560, 3] += 3
    hit[500:560, 3] = True
    fit = fit_model(evenly(history))
    assert fit.set_aside[hit].mean() > 0.99
    assert fit.set_aside[500:560, 3].mean() > 0.9
    assert fit.set_aside[~hit].mean() < 0.002
    assert np.std((fit.cleaned - plant[0])[hit]) < 0.5
    assert monitor(evenly(plant[1]), fit.model).abnormal[202:300].all()
    assert "setting aside" in fit.summary


def test_spikes_in_the_calibration_data_do_not_lift_the_limit(plant):
    calibration = evenly(spiked(plant[0][500:], np.random.default_rng(0))[0])
    fit = fit_model(evenly(plant[0][:500]), calibration=calibration)
    assert monitor(evenly(plant[1]), fit.model).abnormal[200:300].all()
    assert any("calibration data" in note for note in fit.notes)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("drift", ["walk", "ramp"])
def test_drift_does_not_stand_in_alarm(drift, seed):
    values = drifting_plant(seed, drift)
    fit = fit_model(evenly(values[:400]))
    flags = monitor(evenly(values[400:]), fit.model).abnormal
    assert flags[:400].mean() + 1 - flags[400:].mean() < 0.4
    assert set(fit.wandering) == {"x1", "x2", "x3"}
    assert "too short to trust" in fit.summary


def test_an_offset_between_signals_that_wander_together_is_seen():
    random = np.random.default_rng(0)
    values = random.normal(size=(1200, 1)).cumsum(axis=0) + random.normal(0, 0.3, (1200, 4))
    values[800:, 1] += 2
    found = monitor(evenly(values[400:]), fit_model(evenly(values[:400])).model)
    assert found.abnormal[:400].mean() < 0.1
    assert found.abnormal[410:].all()
    assert longest(found).signals == ("x2",)


@every_method
def test_a_model_survives_json(plant, method):
    fit = fit_model(evenly(plant[0]), method=method)
    stored = Model.from_data(json.loads(json.dumps(fit.model.to_data(), allow_nan=False)))
    before, after = (monitor(evenly(plant[1]), model) for model in (fit.model, stored))
    assert after.statistic == pytest.approx(before.statistic, nan_ok=True)
    assert pickle.loads(pickle.dumps((fit, before)))[1].periods == before.periods


@pytest.mark.parametrize(
    "damage", [{"format": 9}, {"level": [1]}, {"detectors": []}, {"detectors": [{}]}, {"names": 1}]
)
def test_a_damaged_model_is_refused(plant, damage):
    with pytest.raises(InputError, match="Fit it again"):
        Model.from_data(fit_model(evenly(plant[0])).model.to_data() | damage)


@every_method
def test_constant_and_duplicated_signals(plant, method):
    history, run = (evenly(np.c_[part, part[:, 0], np.full(len(part), 7.0)]) for part in plant)
    found = monitor(run, fit_model(history, method=method).model)
    assert longest(found).signals[0] == "x4"
    assert found.abnormal[:200].mean() < 0.1
    assert any("constant" in note and "x12" in note for note in found.notes)
    assert any("Copies" in note and "x11" in note for note in found.notes)


@every_method
def test_missing_values_and_gaps(plant, method):
    random = np.random.default_rng(0)
    for part in plant:
        part[random.random(part.shape) < 0.02] = np.nan
        part[250] = np.nan
    found = monitor(evenly(plant[1]), fit_model(evenly(plant[0]), method=method).model)
    assert np.isnan(found.statistic[250])
    assert not found.abnormal[250]
    # The L1 filter is blind to a signal for a whole window after each missing value.
    assert found.abnormal[200:300].mean() > (0.5 if method == "l1" else 0.9)
    assert found.abnormal[:200].mean() < 0.1
    assert any("missing value" in note for note in found.notes)


@every_method
def test_more_signals_than_samples(method):
    values = related_signals(0, 240, signals=48)
    values[140:, :10] += 5
    fit = fit_model(evenly(values[:40]), method=method)
    flags = monitor(evenly(values[40:]), fit.model).abnormal
    assert fit.model.too_short
    assert flags[:100].mean() < 0.2
    assert flags[105:].mean() > 0.9


@pytest.mark.parametrize("method", ["robust", "dpca"])
@pytest.mark.parametrize(("width", "periods"), [(1, 0), (2, 0), (3, 1)])
def test_a_spike_does_not_become_a_period_through_the_lags(plant, method, width, periods):
    model = fit_model(evenly(plant[0]), ModelSettings(false_alarm_percent=0.01), method).model
    run = plant[1][:200]
    run[100 : 100 + width, 3] += 30
    found = monitor(evenly(run), model)
    assert (found.statistic[100:103] > 1).all()
    assert len(found.periods) == periods
    assert len(monitor(evenly(run), model, PeriodSettings(shortest=width)).periods) == 1


def test_one_signal(plant):
    run = plant[1][:, 0] + 20 * (np.arange(400) >= 300)
    assert longest(monitor(evenly(run), fit_model(evenly(plant[0][:, 0])).model)).first_row == 300
    with pytest.raises(InputError, match="two signals"):
        fit_model(evenly(plant[0][:, 0]), method="pca")


def test_scattered_normal_periods(plant):
    history = evenly(np.vstack(plant[::-1]))
    fit = fit_model(only_rows(history, (np.arange(1400) < 200) | (np.arange(1400) >= 800)))
    assert "800 rows" in fit.summary
    assert monitor(history, fit.model).abnormal[200:300].all()


def test_signals_are_matched_by_name(plant):
    model, run = fit_model(evenly(plant[0])).model, evenly(plant[1])
    turned = evenly(plant[1][:, ::-1], names=run.names[::-1])
    assert monitor(turned, model).periods == monitor(run, model).periods
    with pytest.raises(InputError, match="lacks “x10”"):
        monitor(evenly(plant[1][:, :9]), model)
    with pytest.raises(InputError, match="same rate"):
        monitor(evenly(plant[1], 60), model)
    with pytest.raises(InputError, match="No row"):
        monitor(replace(run, values=run.values * np.nan), model)


def test_refusals_to_fit(plant):
    with pytest.raises(InputError, match="too short"):
        fit_model(evenly(plant[0][:5]))
    with pytest.raises(InputError, match="No signal varies"):
        fit_model(evenly(np.ones((100, 3))))
    with pytest.raises(InputError, match="no more components than 9"):
        fit_model(evenly(plant[0]), ModelSettings(components=10), "pca")
    with pytest.raises(InputError, match="calibration data lacks"):
        fit_model(evenly(plant[0]), calibration=evenly(plant[1][:, :3]))


def test_a_pursuit_that_did_not_converge_says_so(plant):
    fractions = []
    fit = fit_model(
        evenly(plant[0]),
        ModelSettings(pursuit_iterations=3),
        progress=lambda fraction, step: fractions.append(fraction),
    )
    assert not fit.converged
    assert any("did not converge" in note for note in fit.notes)
    assert fractions == sorted(fractions)


@pytest.mark.parametrize(
    ("first_s", "lead_s", "words"), [(230, 30, "26 s before"), (190, -10, "14 s after")]
)
def test_the_lead_over_conventional_alarms(plant, first_s, lead_s, words):
    model = fit_model(evenly(plant[0]), ModelSettings(false_alarm_percent=0.01)).model
    found = monitor(evenly(plant[1]), model, PeriodSettings(shortest=5))
    log = log_of(
        {"A": [(20, 21), (250, 251), (260, 261)], "B": [(first_s, 240)]},
        last_s=400,
        clock=found.clock,
    )
    compared = compare_with_alarms(found, log, look_back_s=60)
    (period,) = compared.periods
    assert (period.first_alarm, period.lead_s, period.activations, period.alarms) == (
        "B",
        lead_s,
        3,
        2,
    )
    assert compared.elsewhere == 1
    assert words in period.summary
    assert words in compared.summary
    assert compare_with_alarms(found, log, ["A"], 60).periods[0].lead_s == 50
    with pytest.raises(InputError, match="different clocks"):
        compare_with_alarms(found, replace(log, clock=replace(log.clock, offsets=((0, 1),))))
