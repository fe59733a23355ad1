"""The controls that the pages on trends share."""

from collections.abc import Sequence
from typing import Any

import dash_mantine_components as dmc

from components import trend_data, widgets
from components.services import workspace
from components.view import View


def signals_field(field_id: str, view: View, chosen: Sequence[str], **more: Any) -> Any:
    """Offers the area's signals, and those already chosen."""
    everything = trend_data.signal_labels(workspace(), view.dataset, None)
    offered = trend_data.signal_labels(workspace(), view.dataset, view.query.get("area"))
    return dmc.MultiSelect(
        id=field_id,
        label="Signals",
        data=[{"value": n, "label": everything[n]} for n in dict.fromkeys([*offered, *chosen])],
        value=list(chosen),
        placeholder="Add a related signal",
        searchable=True,
        clearable=True,
        clearButtonProps=widgets.clear_button("Signals"),
        limit=200,
        size="xs",
        **more,
    )


def time_field(field_id: str, label: str, value: str = "") -> Any:
    return dmc.TextInput(
        id=field_id, label=label, value=value, placeholder="YYYY-MM-DD hh:mm:ss", size="xs", w=160
    )


def drag_switch(switch_id: str) -> Any:
    return dmc.SegmentedControl(
        id=switch_id,
        data=[{"value": "zoom", "label": "Zoom"}, {"value": "select", "label": "Select a range"}],
        value="zoom",
        size="xs",
        **{"aria-label": "What dragging on the chart does"},
    )
