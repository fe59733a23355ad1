"""What was read from a dataset's files, and what was set aside."""

import re
from typing import Any

from dash import html

from analytics.readers.reading import Reading
from components import widgets

_MOST_LINES = 100
_REASONS = {"priority": "Its priority", "shelved": "Shelved", "suppressed": "Suppressed"}


def reading_view(
    reading: Reading, rows_aside_url: str | None, logged_url: str | None = None
) -> Any:
    """The links lead to the rows that were set aside, and to the activations only logged."""
    groups = reading.set_aside_by_reason
    aside = [
        (group.file, group.reason, f"{group.rows:,}", ", ".join(map(str, group.first_rows)))
        for group in groups[:_MOST_LINES]
    ]
    more = len(groups) - len(aside)
    return widgets.stack(
        widgets.tiles(
            _count_tile(reading.rows_read, "rows read"),
            _count_tile(reading.rows_used, "rows used"),
            _count_tile(reading.rows_read - reading.rows_used, "rows set aside"),
            *(_count_tile(count, what) for what, count in reading.counts.items()),
        ),
        html.Div([html.Div(line) for line in reading.account]) if reading.account else None,
        widgets.hint(f"From {reading.first} to {reading.last}. Read as {reading.layout}."),
        _only_logged(reading, logged_url),
        widgets.table(("File", "Set aside for", "Rows", "First rows"), aside, [2])
        if aside
        else None,
        widgets.hint(f"And {more:,} more such lines.") if more else None,
        _download("Download the rows set aside", rows_aside_url) if aside else None,
        widgets.notes(map(without_flags, reading.notes[:_MOST_LINES])),
    )


def _only_logged(reading: Reading, url: str | None) -> Any:
    logged = reading.not_annunciated
    if not logged.total:
        return None
    rows = [(name, _REASONS[reason], f"{count:,}") for name, reason, count in logged.alarms]
    rest = logged.total - sum(count for *_, count in logged.alarms)
    return widgets.folded(
        "The alarms that were not annunciated",
        widgets.table(("Alarm", "Why not", "Activations"), rows, [2]),
        widgets.hint(f"Quieter alarms had {rest:,} more.") if rest else None,
        _download("Download these activations", url),
    )


def _download(label: str, url: str | None) -> Any:
    return html.Div(html.A(label, href=url, download="", className="link")) if url else None


def _count_tile(count: int, plural: str) -> Any:
    what = re.sub(r"s\b", "", plural, count=1) if count == 1 else plural
    return widgets.figure_tile(f"{count:,}", what)


def without_flags(message: str) -> str:
    """The reader's messages name command-line flags; on the page the form stands for them."""
    return re.sub(r" \(--[^()]*\)", "", message)
