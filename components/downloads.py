"""Hands a file to the browser."""

import io
import zipfile

from dash import dcc, set_props

from analytics.errors import InputError

DOWNLOAD_ID = "download"
_MOST_BYTES = 3_600_000
"""Under 5 MB in base 64."""


def hand_over(name: str, content: bytes) -> None:
    """From a callback."""
    name, content = small_enough(name, content)
    set_props(DOWNLOAD_ID, {"data": dcc.send_bytes(content, name)})  # type: ignore[attr-defined,no-untyped-call]


def small_enough(name: str, content: bytes) -> tuple[str, bytes]:
    """Zipped where it must be."""
    if len(content) <= _MOST_BYTES:
        return name, content
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    if len(packed.getvalue()) > _MOST_BYTES:
        raise InputError(
            f"At {len(content) / 1e6:.1f} MB the file is too large to download. Choose one area or"
            " fewer sections, or write it with the command alarmwise report."
        )
    return f"{name}.zip", packed.getvalue()
