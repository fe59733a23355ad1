"""Accuracy of fault detection and diagnosis: `python -m benchmarks.fault_accuracy`."""

from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import get_args

import numpy as np
import pandas as pd

from analytics.faults import Library, ModelSettings, diagnose, fit_model, monitor, prepare_library
from analytics.faults.examples import Drift, drifting_plant, spiked
from analytics.faults.settings import METHODS, Method, Metric
from analytics.faults.signals import rows_of
from analytics.samples import Samples

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
FAULTS = [f"fault{number:02}" for number in range(1, 22) if number not in (3, 9, 15)]
ONSET_ROW = 160  # the truth, for scoring only


def run(name: str) -> Samples:
    table = pd.read_csv(DATA / "trends" / "tennessee_eastman" / f"{name}.csv").drop(columns="time")
    return Samples.evenly(table.to_numpy(), 180, tuple(table.columns))


def published(tests: dict[str, Samples]) -> None:
    print("Tennessee Eastman, simulated: textbook limits against Yin et al., fault 19 aside")
    theirs = pd.read_csv(DATA / "published" / "yin2012_detection.csv", index_col="fault")
    compared = [name for name in FAULTS if name != "fault19"]
    cases: tuple[tuple[Method, int], ...] = (("pca", 9), ("dpca", 17))
    for method, count in cases:
        settings = ModelSettings(components=count)
        model = fit_model(run("library/normal"), settings, method, published=True).model
        ours = np.mean([monitor(tests[name], model).statistic[ONSET_ROW:] > 1 for name in compared])
        paper = theirs[f"{method}_percent"].loc[[int(name[-2:]) for name in compared]].mean()
        print(f"  {method}: {ours:.1%} detected, published {paper:.1f}%")


def detection(tests: dict[str, Samples]) -> None:
    print("Tennessee Eastman, simulated: false / detected, by rows in abnormal periods")
    normal, calibration = run("library/normal"), run("test/normal")
    dirty = replace(normal, values=spiked(normal.values, np.random.default_rng(0))[0])
    cases = (
        ("clean", normal, calibration),
        ("spiked", dirty, calibration),
        ("alone", normal, None),
    )
    for method in METHODS:
        for name, history, other in cases:
            model = fit_model(history, method=method, calibration=other).model
            found = [monitor(test, model) for test in tests.values()]
            flags = np.array([one.abnormal for one in found])
            above = np.array([one.statistic > 1 for one in found])
            print(
                f"  {method:6} {name:6} {flags[:, :ONSET_ROW].mean():.1%} /"
                f" {flags[:, ONSET_ROW:].mean():.1%}; by samples past the limit"
                f" {above[:, :ONSET_ROW].mean():.1%} / {above[:, ONSET_ROW:].mean():.1%}"
            )


def drift() -> None:
    print("Drifting plant, simulated, 40 seeds: mean FAR, mean MAR, runs with their sum under 0.4")
    for kind in get_args(Drift):
        for memory in (0.0, 0.6):
            for method in ("robust", "pca"):
                rates = []
                for seed in range(40):
                    values = drifting_plant(seed, kind, memory)
                    model = fit_model(Samples.evenly(values[:400]), method=method).model
                    flags = monitor(Samples.evenly(values[400:]), model).abnormal
                    rates.append((flags[:400].mean(), 1 - flags[400:].mean()))
                far, mar = np.array(rates).T
                print(
                    f"  {kind:10} memory {memory} {method:6} {far.mean():.2f} {mar.mean():.2f}"
                    f" {np.sum(far + mar < 0.4)}"
                )


def slugging() -> None:
    print("PRONTO, real: 17 process signals, trained on the first normal period, judged elsewhere")
    table = pd.read_csv(DATA / "trends" / "pronto_slugging.csv")
    normal = (table.pop("Fault") == "Normal").to_numpy()
    table = table.loc[:, table.nunique() > 2]
    samples = Samples.evenly(table.to_numpy(), 1, tuple(table.columns))
    first = int(normal.argmax())
    stop = first + int(normal[first:].argmin())
    later = normal & (np.arange(len(normal)) >= stop)
    for method in METHODS:
        fit = fit_model(rows_of(samples, first, stop - 1), method=method)
        flags = monitor(samples, fit.model).abnormal
        print(
            f"  {method:6} FAR {flags[later].mean():.1%}, MAR {1 - flags[~normal].mean():.1%};"
            f" {len(fit.wandering)} signals wander"
        )


def outcome(label: str | None, state: str, truth: str) -> str:
    return state if label is None else "right" if label == truth else "wrong"


def naming(tests: dict[str, Samples]) -> None:
    print("Tennessee Eastman, simulated: naming the 18 runs")
    library = Library.of({name: run(f"library/{name}") for name in ["normal", *FAULTS]})
    for metric in get_args(Metric):
        matcher = prepare_library(library, metric=metric)
        found = {name: diagnose(test, matcher) for name, test in tests.items()}
        runs = Counter(outcome(one.label, one.state, name) for name, one in found.items())
        rows = Counter(
            outcome(verdict if state == "identified" else None, state, name)
            for name, one in found.items()
            for verdict, state in zip(one.track.verdicts, one.track.states, strict=True)
        )
        first = sum(one.ranking[0].label == name for name, one in found.items())
        print(f"  {metric}: {dict(runs)}, ranked first {first}")
        print("    samples:", {key: f"{count / rows.total():.1%}" for key, count in rows.items()})
    matcher = prepare_library(library)
    for name in ("normal", "fault03", "fault09", "fault15"):
        print(f"  {name}: {diagnose(run(f'test/{name}'), matcher).state}")

    swapped = {name: rows_of(test, ONSET_ROW, ONSET_ROW + 479) for name, test in tests.items()}
    matcher = prepare_library(Library.of({"normal": run("test/normal"), **swapped}))
    found = {name: diagnose(run(f"library/{name}"), matcher) for name in FAULTS}
    print("  roles swapped:", Counter(outcome(d.label, d.state, n) for n, d in found.items()))
    found = {name: diagnose(tests[name], prepare_library(library.without(name))) for name in FAULTS}
    print("  own reference left out:", {name: d.label or d.state for name, d in found.items()})


def main() -> None:
    tests = {name: run(f"test/{name}") for name in FAULTS}
    published(tests)
    detection(tests)
    drift()
    slugging()
    naming(tests)


if __name__ == "__main__":
    main()
