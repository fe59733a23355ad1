"""The buttons beside an entry of a library."""

from typing import Any

from dash import ctx

from components import widgets


def entry_button(label: str, action: str, kind: str, name: str) -> Any:
    """Its id is `{"ACTION-KIND": name}`, with the name in hex, as Dash trips over some letters."""
    spoken = f"{label} the {kind} {name}"
    return widgets.button(label, {f"{action}-{kind}": name.encode().hex()}, spoken=spoken)


def delete_button(kind: str, name: str) -> Any:
    return entry_button("Delete", "delete", kind, name)


def pressed_name() -> str | None:
    """The entry whose button was pressed. None where the list was only drawn anew."""
    if len(ctx.triggered) != 1 or not ctx.triggered[0]["value"]:
        return None
    [name] = ctx.triggered_id.values()
    return bytes.fromhex(name).decode()
