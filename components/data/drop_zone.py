"""Where files are dropped. `assets/upload.js` sends them, and puts their ids in `uploaded`."""

from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html

from components import widgets


def drop_zone(invitation: str, about: str) -> Any:
    progress = [
        html.Span(id="upload-step"),
        dmc.Progress(id="upload-progress", value=0, flex=1, **{"aria-label": "Upload"}),
        widgets.button("Cancel", "upload-cancel"),
    ]
    return widgets.stack(
        html.Button([html.B(invitation), html.Span(about)], id="drop-zone"),
        html.Div(progress, id="upload-status", className="message", role="status", hidden=True),
        html.Div(id="upload-problem", className="message problem", role="alert", hidden=True),
        dcc.Store("uploaded"),
    )
