"""What the parts of the Filter design page tell each other, as JSON in the browser.

A request holds the whole question, so that a later change cannot alter what a shown result means.
The store `TRIED` holds a request and, if its search succeeded, the chosen design and threshold.
"""

from typing import Any

from analytics.filters import FilterSettings
from analytics.filters.bench import Bench
from analytics.filters.results import JudgedDesign
from components.filters import tasks
from components.filters.tasks import Labelling, Question
from components.job_view import Request
from components.services import workspace
from components.trends.data import SignalChoice
from components.view import View

TRIED = "filter-tried"
Tried = dict[str, Any]


def signal_of(request: Request) -> SignalChoice:
    return SignalChoice.of(workspace(), View.of(request["search"]).scope, request["signal"])


def question_of(request: Request) -> Question:
    settings = FilterSettings.from_values(request["settings"])
    return Question(signal_of(request), Labelling.from_data(request["labels"]), settings)


def tried_design(tried: Tried) -> tuple[Bench, JudgedDesign]:
    bench = tasks.bench(workspace(), question_of(tried["request"]))
    return bench, bench.at_threshold(bench.search.named(tried["design"]), tried["threshold"])
