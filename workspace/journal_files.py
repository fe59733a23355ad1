"""A journal as one Parquet file in time order, so that a period is read without the rest."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from analytics.errors import InputError
from analytics.journal import SCHEMA, TEXTS, EventQuery, Journal
from analytics.wording import quoted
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
        write_page_checksum=True,
    ) as writer:
        for part in journal.parts():
            writer.write_table(part, _GROUP_ROWS)
    return {"has_journal": True}


@dataclass(frozen=True)
class StoredJournal(Journal):
    folder: Path
    dataset_name: str

    def _parts(self, query: EventQuery) -> Iterator[pa.Table]:
        try:
            with (self.folder / _FILE).open("rb") as file:
                stored = pq.ParquetFile(file, page_checksum_verification=True)
                check_format(int(stored.schema_arrow.metadata[b"format"]), _FILE)
                for group in range(stored.num_row_groups):
                    times = stored.metadata.row_group(group).column(0).statistics
                    if query.overlaps(times.min, times.max):
                        yield stored.read_row_group(group).replace_schema_metadata()
        except (OSError, pa.ArrowException):
            raise InputError(
                f"The journal of {quoted(self.dataset_name)} ({_FILE}) is damaged. Read the dataset"
                " again on the Data page."
            ) from None
