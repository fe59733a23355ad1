"""The figures in docs/filters.md: `python -m benchmarks.filter_accuracy`."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from analytics.demo import DemoPlant, simulate_plant
from analytics.filters import FilterSearch, FilterSettings, apply_design, design_filter
from analytics.filters.figures import Figures
from analytics.labels import Labels
from analytics.samples import Samples
from analytics.wording import duration, percent

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
SEEDS = (0, 1, 2)
# As published with the Numenta Anomaly Benchmark.
MACHINE_WINDOWS = (
    ("2013-12-10 06:25", "2013-12-12 05:35"),
    ("2013-12-15 17:50", "2013-12-17 17:00"),
    ("2014-01-27 14:20", "2014-01-29 13:30"),
    ("2014-02-07 14:55", "2014-02-09 14:05"),
)


@dataclass(frozen=True)
class DemoTrial:
    """A design made on the first two thirds of the period, and replayed on the rest."""

    search: FilterSearch
    before: Figures
    after: Figures

    @property
    def removed(self) -> float:
        return 1 - self.after.false_activations / self.before.false_activations


def pronto(data: Path, signal: str) -> tuple[Samples, Labels]:
    table = pd.read_csv(data / "trends" / "pronto_slugging.csv")
    labels = np.array(table["Fault"] != "Normal", dtype=np.int8)
    return Samples.evenly(table[signal].to_numpy(), 1.0, (signal,)), labels


def machine_temperature(data: Path) -> tuple[Samples, Labels]:
    table = pd.read_csv(data / "trends" / "machine_temperature.csv", parse_dates=["timestamp"])
    # The clock steps back once; the later reading of each repeated time is kept.
    table = table.drop_duplicates("timestamp", keep="last").sort_values("timestamp")
    inside = [table["timestamp"].between(first, last) for first, last in MACHINE_WINDOWS]
    labels = np.any(inside, axis=0).astype(np.int8)
    return Samples.evenly(table["value"].to_numpy(), 300.0, ("temperature",)), labels


def flow_loop(data: Path) -> Samples:
    table = pd.read_csv(data / "trends" / "flow_loop.csv").sort_values(["date", "time"])
    return Samples.evenly(table["FT_211"].to_numpy(), 60.0, ("FT_211",))


def demo_trial(plant: DemoPlant, alarm: str) -> DemoTrial:
    limit = plant.limits[alarm]
    signal = plant.trends([limit.signal]).signals[0]
    labels = np.zeros(len(signal.values), dtype=np.int8)
    for upset in plant.truth.upsets_of(alarm):
        labels[(signal.time_ms >= upset.start_ms) & (signal.time_ms < upset.end_ms)] = 1
    cut = 2 * len(labels) // 3
    cut += int(np.argmin(labels[cut:]))  # not through an upset
    step_s = float(signal.time_ms[1] - signal.time_ms[0]) / 1000
    seen, unseen = (
        replace(Samples.evenly(part, step_s, (signal.name,)), units=(signal.unit,))
        for part in np.split(signal.values, [cut])
    )
    search = design_filter(seen, labels[:cut], FilterSettings(limit.side, limit.limit))
    before, after = (
        apply_design(unseen, labels[cut:], one.design).replayed
        for one in (search.raw, search.recommended)
    )
    return DemoTrial(search, before, after)


def real_searches(data: Path) -> Iterator[FilterSearch]:
    for signal in ("riser.outlet.P", "FR.topsep.gas"):
        yield design_filter(*pronto(data, signal))
    yield design_filter(*machine_temperature(data))
    yield design_filter(*machine_temperature(data), FilterSettings("low", 60))
    yield design_filter(flow_loop(data))


def _row(figures: Figures) -> str:
    rates = ["unknown" if rate is None else percent(rate) for rate in (figures.far, figures.mar)]
    longest_s = figures.longest_delay_s
    return (
        f"FAR {rates[0]}, MAR {rates[1]}, {figures.alarms} alarms, "
        f"{figures.false_activations} false, {figures.missed_stretches} of {figures.stretches} "
        f"missed, longest delay {'unknown' if longest_s is None else duration(longest_s)}"
    )


def main() -> None:
    if DATA.is_dir():
        for search in real_searches(DATA):
            print(f"\n{search.signal} (real{', guessed labels' if search.labels_guessed else ''})")
            shown = (search.raw, search.keeping_limit, search.recommended)
            for one in {one.name: one for one in shown if one}.values():
                print(f"  {one.description}")
                print(f"    all rows: {_row(one.replayed)}\n    held out: {_row(one.held_out)}")
    else:
        print("The public data sets are not at ../shared/data, so only the demo plant is run.")
    print("\nDemo plant (simulated): designed on 20 days, replayed on the 10 that follow")
    for seed in SEEDS:
        plant = simulate_plant(seed)
        for alarm in plant.truth.chattering:
            trial = demo_trial(plant, alarm)
            print(
                f"  seed {seed} {alarm}: {percent(trial.removed)} of "
                f"{trial.before.false_activations} false activations removed; {_row(trial.after)}"
                f"\n    {trial.search.recommended.description}",
                flush=True,
            )


if __name__ == "__main__":
    main()
