"""The controls that the pages on trends share."""

from collections.abc import Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, clientside_callback

from analytics.errors import InputError
from components import widgets
from components.view import View
from usecases import signals as trend_data
from workspace.datasets import Dataset


def signals_field(field_id: str, view: View, chosen: Sequence[str], **more: Any) -> Any:
    """Offers the area's signals, and those already chosen."""
    everything = trend_data.signal_labels(view.plant, view.dataset, None)
    offered = trend_data.signal_labels(view.plant, view.dataset, view.query.get("area"))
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


def drag_switch(switch_id: str) -> Any:
    return dmc.SegmentedControl(
        id=switch_id,
        data=[{"value": "zoom", "label": "Zoom"}, {"value": "select", "label": "Select a range"}],
        value="zoom",
        size="xs",
        **{"aria-label": "What dragging on the chart does"},
    )


def follow_dragging(page: str, chart_id: str, zoom_id: str) -> None:
    """By the switch `PAGE-drag`, a drag zooms or fills the fields `PAGE-from` and `PAGE-to`."""
    clientside_callback(
        f"change => alarmwise.followDrag('{page}', change)",
        Output(zoom_id, "data"),
        Input(chart_id, "relayoutData"),
        prevent_initial_call=True,
    )
    clientside_callback(
        f"mode => alarmwise.chooseDrag('{chart_id}', mode)",
        Input(f"{page}-drag", "value"),
        prevent_initial_call=True,
    )


def typed_range(dataset: Dataset, first: str | None, last: str | None) -> tuple[int, int]:
    if not first or not last:
        raise InputError("Choose “Select a range” and drag across the chart, or type both times.")
    first_ms, last_ms = dataset.clock.parse(first.strip()), dataset.clock.parse(last.strip())
    if last_ms <= first_ms:
        raise InputError("The range must end after it starts.")
    data_ms = dataset.trends["first_ms"], dataset.trends["last_ms"]
    if last_ms < data_ms[0] or first_ms > data_ms[1]:
        data = " to ".join(map(dataset.clock.text, data_ms))
        raise InputError(f"The range lies outside the trends, which run from {data}.")
    return first_ms, last_ms
