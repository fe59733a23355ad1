"""What was read from a dataset's files, and what was set aside."""

import re
from typing import Any

from analytics.readers.reading import Reading
from components import widgets


def reading_view(reading: Reading) -> Any:
    aside = [
        (group.file, group.reason, f"{group.rows:,}", ", ".join(map(str, group.first_rows)))
        for group in reading.set_aside
    ]
    return widgets.stack(
        widgets.tiles(
            widgets.figure_tile(f"{reading.rows_read:,}", "rows read"),
            widgets.figure_tile(f"{reading.rows_used:,}", "rows used"),
            widgets.figure_tile(f"{reading.rows_read - reading.rows_used:,}", "rows set aside"),
            *(widgets.figure_tile(f"{count:,}", what) for what, count in reading.counts.items()),
        ),
        widgets.hint(f"From {reading.first} to {reading.last}. Read as {reading.layout}."),
        widgets.table(("File", "Set aside for", "Rows", "First rows"), aside, [2])
        if aside
        else None,
        widgets.notes(map(without_flags, reading.notes)),
    )


def without_flags(message: str) -> str:
    """The reader's messages name command-line flags; on the page the form stands for them."""
    return re.sub(r" \(--[^()]*\)", "", message)
