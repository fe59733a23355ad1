"""A journal's events as the rows of a spreadsheet."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from analytics.clock import Clock

_HEADERS = {
    "tag": "Tag",
    "identifier": "Identifier",
    "area": "Area",
    "priority": "Priority",
    "value": "Value",
    "unit": "Unit",
    "description": "Description",
    "not_annunciated": "Not annunciated for",
}


def event_rows(parts: Iterable[pa.Table], clock: Clock) -> Iterator[list[Sequence[Any]]]:
    """The header, and then a batch of rows for each part. Times are the plant's, to the ms."""
    yield [("Time", *_HEADERS.values())]
    for part in parts:
        stamps = np.datetime_as_string(clock.datetimes(part["time_ms"].to_numpy()))
        columns = (part[name].to_pylist() for name in _HEADERS)
        yield list(zip(np.char.replace(stamps, "T", " ").tolist(), *columns, strict=True))
