"""One file a page: layout and callbacks, no computation. None of this is public Python."""

from pages import bad_actors, data, overview, recommendations

PAGES = (data.PAGE, overview.PAGE, bad_actors.PAGE, recommendations.PAGE)
