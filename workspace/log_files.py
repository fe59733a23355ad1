"""An alarm log as Parquet files."""

from dataclasses import asdict, fields
from pathlib import Path
from typing import Any, TypeVar

import pyarrow as pa
import pyarrow.parquet as pq

from analytics.alarm_log import Activations, Alarm, AlarmLog, ByAlarm, LevelChanges, Occurrences
from analytics.clock import Clock
from analytics.readers.reading import NotAnnunciated, Reading, SetAside, Source
from workspace.part_files import PartFiles
from workspace.storage import FORMAT, check_format

Part = TypeVar("Part", bound=ByAlarm)


def write_table(path: Path, table: pa.Table) -> None:
    pq.write_table(table.replace_schema_metadata({"format": str(FORMAT)}), path, compression="zstd")


def _read_table(files: PartFiles, name: str) -> pa.Table:
    table = pq.read_table(files.read(name))
    check_format(int(table.schema.metadata[b"format"]), name)
    return table


def write_log(folder: Path, log: AlarmLog) -> dict[str, Any]:
    """Returns the facts that `read_log` needs beside the files."""
    write_table(folder / "alarms.parquet", pa.Table.from_pylist([asdict(a) for a in log.alarms]))
    parts = {"occurrences": log.occurrences, "repeats": log.repeats, "levels": log.level_changes}
    for name, part in parts.items():
        columns = {column.name: getattr(part, column.name) for column in fields(part)}
        write_table(folder / f"{name}.parquet", pa.table(columns))
    return {
        "first_ms": log.first_ms,
        "last_ms": log.last_ms,
        "has_returns": log.has_returns,
        "resolution_ms": log.resolution_ms,
        "clock": asdict(log.clock),
        "file_episodes": log.file_episodes,
        "gaps": log.gaps,
        "activations": len(log.activations),
        "alarms": len(log.alarms),
        "areas": log.areas,
        "has_levels": True,
    }


def read_alarms(files: PartFiles) -> tuple[Alarm, ...]:
    return tuple(Alarm(**row) for row in _read_table(files, "alarms.parquet").to_pylist())


def read_log(files: PartFiles, simulated: bool) -> AlarmLog:
    facts = files.facts
    return AlarmLog(
        read_alarms(files),
        _read_part(files, "occurrences.parquet", Occurrences),
        facts["first_ms"],
        facts["last_ms"],
        _read_part(files, "repeats.parquet", Activations),
        has_returns=facts["has_returns"],
        resolution_ms=facts["resolution_ms"],
        clock=clock_from(facts["clock"]),
        file_episodes=tuple(facts["file_episodes"]),
        simulated=simulated,
        gaps=tuple(map(tuple, facts.get("gaps", ()))),
        level_changes=_read_part(files, "levels.parquet", LevelChanges)
        if facts.get("has_levels")
        else LevelChanges.none(),
    )


def _read_part(files: PartFiles, name: str, kind: type[Part]) -> Part:
    table = _read_table(files, name)
    # Copies are writable, so numba compiles each kernel for one kind of array only.
    return kind(*(table[column.name].to_numpy().copy() for column in fields(kind)))


def clock_from(stored: dict[str, Any]) -> Clock:
    return Clock(**{**stored, "offsets": tuple(map(tuple, stored["offsets"]))})


def reading_from(stored: dict[str, Any]) -> Reading:
    set_aside = (
        SetAside(**{**g, "first_rows": tuple(g["first_rows"])}) for g in stored["set_aside"]
    )
    nested: dict[str, Any] = {
        "sources": tuple(
            Source(**{**own, "members": tuple(own.get("members", ()))}) for own in stored["sources"]
        ),
        "set_aside": tuple(set_aside),
        "notes": tuple(stored["notes"]),
    }
    if logged := stored.get("not_annunciated"):
        alarms = tuple(map(tuple, logged["alarms"]))
        nested["not_annunciated"] = NotAnnunciated(logged["by_reason"], alarms)
    return Reading(**stored | nested)
