"""One file a page: layout and callbacks, no computation. None of this is public Python."""

from pages import (
    bad_actors,
    data,
    faults,
    filter_design,
    floods,
    overview,
    recommendations,
    segments,
)

PAGES = (
    data.PAGE,
    overview.PAGE,
    bad_actors.PAGE,
    floods.PAGE,
    filter_design.PAGE,
    segments.PAGE,
    faults.PAGE,
    recommendations.PAGE,
)
