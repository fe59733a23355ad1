"""What the parts of the Filter design page tell each other, as JSON in the browser.

A request holds the whole question, so that a later change cannot alter what a shown result means.
The store `TRIED` holds a request and, if its search succeeded, the chosen design and threshold.
"""

from typing import Any

from analytics.filters import FilterSettings
from analytics.filters.bench import Bench
from analytics.filters.results import JudgedDesign
from components.job_view import Request
from components.services import own_context
from components.view import View
from usecases import filters as tasks
from usecases.filter_choices import FilterChoices, Target
from usecases.filters import FilterRequest, Labelling
from usecases.signals import SignalChoice

TRIED = "filter-tried"
Tried = dict[str, Any]


def signal_of(request: Request) -> SignalChoice:
    view = View.of(request["search"])
    return SignalChoice.of(view.plant, view.scope, request["signal"])


def choices_of(request: Request) -> FilterChoices:
    view = View.of(request["search"])
    return FilterChoices(view.plant, view.dataset.id, request["signal"])


def target_of(request: Request) -> Target:
    return Target(request["alarm"], request["settings"]["side"])


def question_of(request: Request) -> FilterRequest:
    settings = FilterSettings.from_values(request["settings"])
    return FilterRequest(signal_of(request), Labelling.from_data(request["labels"]), settings)


def tried_design(tried: Tried) -> tuple[Bench, JudgedDesign]:
    bench = tasks.bench(own_context(), question_of(tried["request"]))
    return bench, bench.at_threshold(bench.search.named(tried["design"]), tried["threshold"])
