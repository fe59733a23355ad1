"""What was read from a dataset's files, and what was set aside."""

import re
from typing import Any

from dash import html

from analytics.readers.reading import Reading
from components import widgets

_MOST_LINES = 100


def reading_view(reading: Reading, rows_aside_url: str | None) -> Any:
    download = html.A(
        "Download the rows set aside", href=rows_aside_url, download="", className="link"
    )
    aside = [
        (group.file, group.reason, f"{group.rows:,}", ", ".join(map(str, group.first_rows)))
        for group in reading.set_aside[:_MOST_LINES]
    ]
    more = len(reading.set_aside) - len(aside)
    return widgets.stack(
        widgets.tiles(
            _count_tile(reading.rows_read, "rows read"),
            _count_tile(reading.rows_used, "rows used"),
            _count_tile(reading.rows_read - reading.rows_used, "rows set aside"),
            *(_count_tile(count, what) for what, count in reading.counts.items()),
        ),
        widgets.hint(f"From {reading.first} to {reading.last}. Read as {reading.layout}."),
        widgets.table(("File", "Set aside for", "Rows", "First rows"), aside, [2])
        if aside
        else None,
        widgets.hint(f"And {more:,} more such lines.") if more else None,
        html.Div(download) if aside and rows_aside_url else None,
        widgets.notes(map(without_flags, reading.notes[:_MOST_LINES])),
    )


def _count_tile(count: int, plural: str) -> Any:
    what = re.sub(r"s\b", "", plural, count=1) if count == 1 else plural
    return widgets.figure_tile(f"{count:,}", what)


def without_flags(message: str) -> str:
    """The reader's messages name command-line flags; on the page the form stands for them."""
    return re.sub(r" \(--[^()]*\)", "", message)
