"""Trends as Parquet files: one for each array of times, with its columns numbered.

Each column has a checksum of its own, so that one signal is read and checked without the rest.
"""

import zlib
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from numpy.typing import NDArray

from analytics.demo.plant import simulate_signals
from analytics.trends import Signal, TextColumn, Trends
from workspace.log_files import clock_from, write_table
from workspace.part_files import BadFileError, PartFiles


def write_trends(folder: Path, trends: Trends) -> dict[str, Any]:
    """Returns the facts that `read_trends` needs beside the files."""
    by_times: dict[int, list[Signal]] = {}
    for column in (*trends.signals, *trends.texts):
        by_times.setdefault(id(column.time_ms), []).append(column)
    signals, texts, checksums = {}, {}, []
    for file, columns in enumerate(by_times.values()):
        values = {str(place): column.values for place, column in enumerate(columns)}
        arrays = {"time_ms": columns[0].time_ms, **values}
        write_table(folder / f"{file}.parquet", pa.table(arrays))
        checksums.append({name: _checksum(array) for name, array in arrays.items()})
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
        "column_checksums": checksums,
    }


def read_trends(files: PartFiles, names: Sequence[str]) -> Trends:
    """Only the named signals and text columns."""
    facts = files.facts
    if "demo_seed" in facts:
        return simulate_signals(names, facts["demo_seed"])
    stored = {name: (facts["signals"] | facts["texts"])[name] for name in names}
    columns: dict[str, Signal] = {}
    for file in {where["file"] for where in stored.values()}:
        own = {name: where for name, where in stored.items() if where["file"] == file}
        places = [str(where["place"]) for where in own.values()]
        arrays = _read_columns(files, int(file), ["time_ms", *places])
        time_ms = arrays["time_ms"]
        for (name, where), place in zip(own.items(), places, strict=True):
            values = arrays[place]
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


def _read_columns(files: PartFiles, number: int, names: list[str]) -> dict[str, NDArray[Any]]:
    file_name = f"{number}.parquet"
    try:
        # A file object is closed at once; Windows cannot delete a folder while one stays open.
        with (files.folder / file_name).open("rb") as file:
            table = pq.read_table(file, columns=names)
        arrays = {name: table[name].to_numpy().copy() for name in names}
    except PermissionError:
        raise
    except (OSError, KeyError, ValueError, pa.ArrowException):
        if files.is_sound(file_name):  # as when memory ran out
            raise
        raise BadFileError(file_name) from None
    if stored := files.facts.get("column_checksums"):
        for name, array in arrays.items():
            if _checksum(array) != stored[number][name]:
                raise BadFileError(file_name)
    return arrays


def _checksum(array: NDArray[Any]) -> int:
    return zlib.crc32(np.ascontiguousarray(array).data, zlib.crc32(array.dtype.str.encode()))
