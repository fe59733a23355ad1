"""On the preview card: the plant that an import goes to, or the question which one."""

from typing import Any

import dash_mantine_components as dmc
from dash import html

from analytics.wording import counted, quoted
from components import widgets
from components.services import workspace
from usecases.destination import NEW, Destination
from workspace.plant import UNNAMED
from workspace.plants import LONGEST_NAME

ASK = "ask"
"""In place of a plant's id, where the user wants to choose."""


def _button(label: str, answer: str, primary: bool = False) -> Any:
    return widgets.button(label, {"import-plant": answer}, primary)


def plant_question(destination: Destination) -> Any:
    plants, alarms = workspace().plants, destination.alarms
    known = [plant for plant in plants.real() if plant.id in destination.shared]
    known.sort(key=lambda plant: -destination.shared[plant.id])
    shares = [f"{quoted(plant.label)} has {destination.shared[plant.id]:,}" for plant in known]
    answers = [_button(plant.label, plant.id, True) for plant in known]
    if plants.are_all_visible:
        answers.append(_button("A new plant", NEW, True))
    counts = f"Of its {counted(alarms, 'alarm')}, {', '.join(shares)}. " if alarms else ""
    return html.Div(
        [
            widgets.lead("Which plant is this from?"),
            widgets.hint(f"{counts}It will be judged by that plant's records and decisions."),
            widgets.row(*answers),
        ],
        id="plant-question",
        className="stack",
    )


def plant_field(destination: Destination, typed: str | None) -> Any:
    """A new plant gets its name here. The first needs none."""
    plants = workspace().plants
    has_choice = len(destination.shared) + plants.are_all_visible > 1
    other = _button("Another plant", ASK) if has_choice else None
    if destination.plant != NEW:
        label = quoted(plants.get(destination.plant or "").label)
        return widgets.row(html.Span(f"For the plant {label}."), other)
    name = dmc.TextInput(
        id="import-plant-name",
        label="Name of the new plant",
        value=typed or "",
        placeholder=None if destination.shared else UNNAMED,
        inputProps={"maxLength": LONGEST_NAME},
        size="xs",
        w=300,
    )
    return html.Div([name, other], className="row bottom")
