"""One file a page: layout and callbacks, no computation. None of this is public Python."""

from pages import (
    alarm_database,
    bad_actors,
    data,
    did_it_work,
    faults,
    filter_design,
    floods,
    overview,
    recommendations,
    reporting,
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
    alarm_database.PAGE,
    did_it_work.PAGE,
    reporting.PAGE,
)
