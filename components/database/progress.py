"""The progress of the review, by area."""

from typing import Any

import dash_mantine_components as dmc
from dash import html

from analytics.rationalization.records import STATUSES
from analytics.rationalization.summary import AreaProgress, headline, progress_by_area
from analytics.wording import percent
from components import widgets
from components.database.query import PATH, area_conditions, records_in_area
from components.view import View

_MOST_AREAS = 500


def progress_tab(view: View) -> list[Any]:
    catalogue = view.plant.alarms.catalogue()
    areas = progress_by_area(records_in_area(view, catalogue))

    def row(own: AreaProgress) -> list[Any]:
        link = widgets.link(own.area, view.link(PATH, in_=own.area)) if own.area else "No area"
        bar = dmc.Progress(value=100 * own.share_done, flex=1, **{"aria-label": "Reviewed"})
        counts = (own.statuses.total(), *(own.statuses[status] for status in STATUSES))
        share = html.Div([bar, html.Span(percent(own.share_done))], className="share")
        return [link, share, *(f"{count:,}" for count in counts)]

    about = "An alarm is reviewed once it is approved or removed. Choose an area to go on with it."
    if len(areas) > _MOST_AREAS:
        about += f" The first {_MOST_AREAS} of {len(areas):,} areas are listed."
    header = ("Area", "Reviewed", "Alarms", *STATUSES)
    table = widgets.table(header, map(row, areas[:_MOST_AREAS]), range(2, len(header)))
    return [
        widgets.lead(headline(catalogue, catalogue.where(area_conditions(view)))),
        widgets.card("Progress by area", table, about=about),
    ]
