"""Filter design: from a trend to an alarm setting, with its false and missed alarm rates."""

from analytics.filters.design import Design, Filter
from analytics.filters.guess import guess_labels
from analytics.filters.replay import apply_design
from analytics.filters.results import FilterSearch
from analytics.filters.search import design_filter
from analytics.filters.settings import FilterSettings

__all__ = [
    "Design",
    "Filter",
    "FilterSearch",
    "FilterSettings",
    "apply_design",
    "design_filter",
    "guess_labels",
]
