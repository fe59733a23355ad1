"""One file a page: layout and callbacks, no computation. None of this is public Python."""

from pages import bad_actors, data, floods, overview, recommendations

PAGES = (data.PAGE, overview.PAGE, bad_actors.PAGE, floods.PAGE, recommendations.PAGE)
