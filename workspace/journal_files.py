"""A journal as one Parquet file in time order, so that a period is read without the rest."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from analytics.journal import SCHEMA, TEXTS, EventQuery, Journal
from workspace.part_files import PartFiles
from workspace.storage import FORMAT, check_format

_FILE = "journal.parquet"
_GROUP_ROWS = 125_000


def write_journal(folder: Path, journal: Journal) -> dict[str, Any]:
    """Returns the facts to be kept beside the file."""
    with pq.ParquetWriter(
        folder / _FILE,
        SCHEMA.with_metadata({"format": str(FORMAT)}),
        compression="zstd",
        use_dictionary=list(TEXTS),
        column_encoding={"time_ms": "DELTA_BINARY_PACKED"},
        write_statistics=["time_ms"],
    ) as writer:
        for part in journal.parts():
            writer.write_table(part, _GROUP_ROWS)
    return {"has_journal": True}


def read_journal(files: PartFiles) -> Journal:
    return _StoredJournal(files.read(_FILE).read_buffer())


@dataclass(frozen=True, eq=False)
class _StoredJournal(Journal):
    packed: pa.Buffer
    """The checked file: a few bytes for each event. It outlasts a change of the dataset."""

    def _parts(self, query: EventQuery) -> Iterator[pa.Table]:
        stored = pq.ParquetFile(pa.BufferReader(self.packed))
        check_format(int(stored.schema_arrow.metadata[b"format"]), _FILE)
        for group in range(stored.num_row_groups):
            times = stored.metadata.row_group(group).column(0).statistics
            if query.overlaps(times.min, times.max):
                yield stored.read_row_group(group).replace_schema_metadata()
