"""The button that deletes an entry of a library."""

from typing import Any

import dash_mantine_components as dmc
from dash import ctx

from components import widgets


def delete_button(kind: str, name: str) -> Any:
    """It asks first, since the data behind it may be long gone."""
    confirm = widgets.button(
        "Delete for good", {f"delete-{kind}": name.encode().hex()}, primary=True
    )
    opener = dmc.Button(
        "Delete", variant="default", size="xs", **{"aria-label": f"Delete the {kind} {name}"}
    )
    parts = [dmc.PopoverTarget(opener), dmc.PopoverDropdown(confirm, p=6)]
    return dmc.Popover(parts, position="left", trapFocus=True, returnFocus=True)


def name_to_delete() -> str | None:
    """None where the list was only drawn anew. Ids hold hex, as Dash trips over some letters."""
    if len(ctx.triggered) != 1 or not ctx.triggered[0]["value"]:
        return None
    [name] = ctx.triggered_id.values()
    return bytes.fromhex(name).decode()
