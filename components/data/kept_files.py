"""How each part of a dataset was read, with the ways to read it again."""

from functools import partial
from typing import Any

from dash import dcc, html

from analytics.readers.reading import Reading
from analytics.wording import counted, listed, quoted
from components import widgets
from components.data.reading_view import reading_view
from components.services import workspace
from components.view import root
from workspace.damage import Fault
from workspace.datasets import PART_NAMES, Dataset, Part

ORDERS_ID = "reading-orders"
"""For each button, which exports it asks to read again."""
_MOST_FILES = 1000
_CHECKED_BYTES = 64 * 2**20  # as the page is drawn; the rest is checked when it is read


def reading_cards(dataset: Dataset) -> tuple[list[Any], list[Any]]:
    """The messages on its damaged files, and a card for each part."""
    orders: list[dict[str, Any]] = []
    damage = [
        widgets.problem(
            _told(faults),
            _button(dataset, part, orders, "Read again") if faults[0].can_rebuild else None,
        )
        for part, faults in workspace().datasets.faults(dataset.id, _CHECKED_BYTES).items()
    ]
    readings = {part: dataset.how_read(part) for part in PART_NAMES}
    cards = [_card(dataset, part, own, orders) for part, own in readings.items() if own]
    return damage, [*cards, dcc.Store(ORDERS_ID, data=orders)]


def _told(faults: list[Fault]) -> str:
    more = f" Of its files, {len(faults):,} are damaged or missing." if faults[1:] else ""
    return faults[0].message + more


def _button(
    dataset: Dataset,
    part: Part,
    orders: list[dict[str, Any]],
    label: str,
    file: str = "",
    without: tuple[int, str] | None = None,
) -> Any:
    asked = {"dataset": dataset.id, "part": part, "content": dataset.facts(part)["content"]}
    orders.append({**asked, "without": without, "file": file})
    return widgets.button(label, {"again": str(len(orders) - 1)}, spoken=f"{label} {file}".strip())


def _card(dataset: Dataset, part: Part, reading: Reading, orders: list[dict[str, Any]]) -> Any:
    facts, url = dataset.facts(part), f"{root()}/_datasets/{dataset.id}"
    title = f"How {quoted(dataset.name)} was read"
    about = f"{PART_NAMES[part].capitalize()}: {listed([own.name for own in reading.sources])}"
    if "exports" not in facts:
        return widgets.card(title, reading_view(reading, None), about=about)

    button = partial(_button, dataset, part, orders)
    files = [
        (name, at, name if source.members else "")
        for at, source in enumerate(reading.sources)
        for name in sorted(source.members) or [source.name]
    ]
    rows = [
        (name, html.Div(button("Take out", name, (at, member)), className="row end"))
        for name, at, member in files[:_MOST_FILES]
        if files[1:] or len(dataset.parts) > 1
    ]
    is_outdated = part == "log" and not dataset.has_journal
    outdated = (
        "This log was stored with its alarms only, and may count some that the operator never saw."
        " Read it again to keep the whole journal and count only what was annunciated."
    )
    return widgets.card(
        title,
        widgets.notice(outdated) if is_outdated else None,
        reading_view(reading, f"{url}/{part}/set-aside.csv", f"{url}/not-annunciated.csv"),
        widgets.folded(counted(len(files), "file"), widgets.table(("File", ""), rows))
        if rows
        else None,
        about=about,
        actions=button("Read again"),
    )
