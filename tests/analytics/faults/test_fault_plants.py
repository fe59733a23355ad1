"""The public data: the simulated Tennessee Eastman plant and the real PRONTO rig."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from analytics.faults import ModelSettings, fit_model, monitor
from analytics.faults.examples import spiked
from analytics.faults.signals import rows_of
from analytics.samples import Samples

FAULTS = [number for number in range(1, 22) if number not in (3, 9, 15)]


@pytest.fixture(scope="module")
def runs(shared_data):
    tables = {
        f"{path.parent.name}/{path.stem}": pd.read_csv(path).drop(columns="time")
        for path in sorted((shared_data / "trends" / "tennessee_eastman").glob("*/*.csv"))
    }
    return {name: Samples.evenly(one.to_numpy(), 180, tuple(one)) for name, one in tables.items()}


@pytest.mark.parametrize(("method", "count"), [("pca", 9), ("dpca", 17)])
def test_the_baselines_reproduce_yin(shared_data, runs, method, count):
    faults = [number for number in FAULTS if number != 19]
    published = pd.read_csv(shared_data / "published" / "yin2012_detection.csv", index_col="fault")
    fit = fit_model(runs["library/normal"], ModelSettings(components=count), method, published=True)
    above = [monitor(runs[f"test/fault{n:02}"], fit.model).statistic[160:] > 1 for n in faults]
    assert 100 * np.mean(above) == pytest.approx(
        published[f"{method}_percent"][faults].mean(), abs=1
    )


@pytest.mark.parametrize(("dirty", "least"), [(False, 0.93), (True, 0.90)])
def test_the_default_detects_with_few_false_alarms(runs, dirty, least):
    normal = runs["library/normal"]
    if dirty:
        normal = replace(normal, values=spiked(normal.values, np.random.default_rng(1))[0])
    model = fit_model(normal, calibration=runs["test/normal"]).model
    found = [monitor(runs[f"test/fault{number:02}"], model) for number in FAULTS]
    for flags in ([one.abnormal for one in found], [one.statistic > 1 for one in found]):
        assert np.mean(np.array(flags)[:, 160:]) >= least
        assert np.mean(np.array(flags)[:, :160]) <= 0.015


def test_the_real_rig_is_flagged_as_too_short_and_does_not_stand_in_alarm(shared_data):
    table = pd.read_csv(shared_data / "trends" / "pronto_slugging.csv")
    normal = (table.pop("Fault") == "Normal").to_numpy()
    table = table.loc[:, table.nunique() > 2]
    samples = Samples.evenly(table.to_numpy(), 1, tuple(table))
    fit = fit_model(rows_of(samples, 1559, 3539))
    flags = monitor(samples, fit.model).abnormal
    assert fit.model.too_short
    assert flags[3540:][normal[3540:]].mean() < 0.6
    assert flags[~normal].mean() > 0.5
