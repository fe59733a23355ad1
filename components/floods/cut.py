"""The slider of the cut. A cut is tried in the URL, and counts for the plan once it is kept."""

from typing import Any

import dash_mantine_components as dmc
from dash import (
    Input,
    Output,
    State,
    callback,
    ctx,
    html,
    no_update,
    set_props,
)

from components import widgets
from components.floods.groups import choices_at, groups
from components.floods.settings import CUT_FIELD, save_choices, use_choices
from components.job_view import Request
from components.page import call_script
from components.view import View


def chosen_cut(view: View, tried: str | None, found: float) -> float:
    """The URL's cut, or else the one kept, or else the one found."""
    try:
        if 0 <= (cut := float(tried or "")) <= 1:
            return cut
    except ValueError:
        pass
    kept = view.plant.saved.flood_choices(view.dataset.id).clustering.cut
    return found if kept is None else kept


def cut_control(view: View, found: float) -> Any:
    slider = dmc.Slider(
        id="flood-cut",
        value=round(chosen_cut(view, view.query.get("cut"), found), 2),
        min=0,
        max=1,
        step=0.01,
        precision=2,
        thumbLabel="Cut",
        flex=1,
    )
    return widgets.stack(
        widgets.row(
            html.Span(["Cut: ", html.B(id="flood-cut-value")]),
            slider,
            widgets.button("Keep this cut", "flood-keep"),
            widgets.button("Find the cut", "flood-find-cut"),
        ),
        html.P(id="flood-cut-status", className="hint", role="status"),
    )


@callback(
    Output("flood-cut", "value"),
    Output("flood-cut-value", "children"),
    Output("flood-cut-status", "children"),
    Input(groups.request_id, "data"),
    Input("flood-keep", "n_clicks"),
    State("flood-found-cut", "data"),
)
def show_cut(request: Request | None, keep: int | None, found: float) -> Any:
    if request is None:
        return no_update
    view, cut = View.of(request["search"]), request["cut"]
    if keep and ctx.triggered_id == "flood-keep":
        save_choices(view, choices_at(view, cut))
        set_props(CUT_FIELD, {"value": cut})
    used = chosen_cut(view, None, found)
    status = "Floods at least this similar share a cluster. The plan and the reports use " + (
        "this cut." if used == cut else f"{used:.2f} until you keep another."
    )
    return round(cut, 2), f"{cut:.2f}", status


@callback(Input("flood-find-cut", "n_clicks"), State("url", "search"), prevent_initial_call=True)
def find_cut(clicks: int | None, search: str) -> None:
    if clicks:
        use_choices(search, choices_at(View.of(search), None))


call_script("chooseCut", Input("flood-cut", "value"), State(groups.request_id, "data"))
