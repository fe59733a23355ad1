"""Trends as Parquet files: one for each array of times, with its columns numbered."""

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

import pyarrow as pa

from analytics.demo.plant import simulate_signals
from analytics.trends import Signal, TextColumn, Trends
from workspace.log_files import clock_from, read_table, write_table


def write_trends(folder: Path, trends: Trends) -> dict[str, Any]:
    """Returns the facts that `read_trends` needs beside the files."""
    by_times: dict[int, list[Signal]] = {}
    for column in (*trends.signals, *trends.texts):
        by_times.setdefault(id(column.time_ms), []).append(column)
    signals, texts = {}, {}
    for file, columns in enumerate(by_times.values()):
        values = {str(place): column.values for place, column in enumerate(columns)}
        write_table(folder / f"{file}.parquet", pa.table({"time_ms": columns[0].time_ms, **values}))
        for place, column in enumerate(columns):
            where = {"file": file, "place": place}
            if isinstance(column, TextColumn):
                texts[column.name] = where | {"words": column.words}
            else:
                signals[column.name] = where | {"unit": column.unit, **column.summary()}
    return {
        "first_ms": trends.first_ms,
        "last_ms": trends.last_ms,
        "clock": asdict(trends.clock),
        "signals": {signal.name: signals[signal.name] for signal in trends.signals},
        "texts": texts,
    }


def read_trends(folder: Path, facts: dict[str, Any], names: Sequence[str]) -> Trends:
    """Only the named signals and text columns."""
    if "demo_seed" in facts:
        return simulate_signals(names, facts["demo_seed"])
    stored = {name: (facts["signals"] | facts["texts"])[name] for name in names}
    columns: dict[str, Signal] = {}
    for file in {where["file"] for where in stored.values()}:
        own = {name: where for name, where in stored.items() if where["file"] == file}
        places = [str(where["place"]) for where in own.values()]
        table = read_table(folder / f"{int(file)}.parquet", ["time_ms", *places])
        time_ms = table["time_ms"].to_numpy().copy()
        for (name, where), place in zip(own.items(), places, strict=True):
            values = table[place].to_numpy().copy()
            if "words" in where:
                columns[name] = TextColumn(name, time_ms, values, words=tuple(where["words"]))
            else:
                columns[name] = Signal(name, time_ms, values, where["unit"])
    ordered = [columns[name] for name in stored]
    return Trends(
        tuple(column for column in ordered if not isinstance(column, TextColumn)),
        clock_from(facts["clock"]),
        texts=tuple(column for column in ordered if isinstance(column, TextColumn)),
    )
