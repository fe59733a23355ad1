"""What the words mean, from any page."""

from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, State, callback, html

from analytics.errors import InputError
from analytics.plan import Policy
from components import widgets
from components.view import View
from reports.glossary import glossary

_TITLE = "What the words mean"


def glossary_dialog() -> Any:
    dialog = dmc.Modal(
        id="glossary", title=_TITLE, size=860, closeButtonProps={"aria-label": "Close"}
    )
    return html.Div([widgets.button(_TITLE, "glossary-open", fullWidth=True, px=4), dialog])


@callback(
    Output("glossary", "children"),
    Output("glossary", "opened"),
    Input("glossary-open", "n_clicks"),
    State("url", "search"),
    prevent_initial_call=True,
)
def explain_words(_: int, search: str) -> tuple[Any, bool]:
    try:
        policy = View.of(search).plant.saved.policy()
    except InputError:  # there is no plant
        policy = Policy()
    return widgets.facts(glossary(policy)), True
