"""The two periods of a comparison: in the URL, by default, and in the form that chooses them."""

from dataclasses import astuple, dataclass
from typing import Any

from dash import ALL, MATCH, Input, Output, State, callback, html

from analytics.clock import MINUTE_MS
from analytics.errors import InputError
from analytics.verification.periods import Span, default_periods
from components import widgets
from components.page import navigate
from components.view import PAGE_SEARCH, View, time_in_url
from workspace.datasets import Dataset, Scope
from workspace.plant import Plant
from workspace.scopes import GuardedScope

PATH = "/did-it-work"
_SIDES = ("Before", "After")


@dataclass(frozen=True)
class Choice:
    """Wall times as the header has them. An empty one leaves that side open."""

    dataset: str
    first: str = ""
    before: str = ""

    @classmethod
    def of(cls, span: Span) -> "Choice":
        ends_ms = span.first_ms, span.before_ms + MINUTE_MS - 1
        return cls(
            span.dataset, *(span.clock.wall(ms).isoformat(timespec="minutes") for ms in ends_ms)
        )

    def view(self, area: str | None = None) -> View:
        query = {"dataset": self.dataset, "from": self.first, "to": self.before, "area": area}
        return View({key: value for key, value in query.items() if value})

    def scope(self, plant: Plant, area: str | None) -> GuardedScope:
        dataset = plant.dataset(self.dataset)
        period = dataset.clock.period(self.first or None, self.before or None)
        return plant.scope(dataset, *period, area or None)


def _span(dataset: Dataset, scope: Scope | None = None) -> Span:
    facts = dataset.facts("log")
    ends_ms = facts["first_ms"], facts["last_ms"]
    first_ms, last_ms = scope.within(*ends_ms) if scope else ends_ms
    return Span(dataset.id, dataset.clock, first_ms, last_ms + 1)


def comparable(view: View) -> list[Dataset]:
    """The logs of the same plant."""
    return [dataset for dataset in view.plant.datasets() if dataset.log]


def chosen(view: View) -> tuple[Choice, Choice]:
    """From the URL's `show`, or else around the dataset and period in the header."""
    if "show" in view.query:
        parts = view.query["show"].split(",")
        if len(parts) != 6:
            raise InputError("This address does not name two periods. Open the page anew.")
        return Choice(*parts[:3]), Choice(*parts[3:])
    scope, decisions = view.scope, view.plant.decisions.all()
    before, after = default_periods(
        _span(view.dataset, scope),
        [_span(other) for other in comparable(view) if other.id != scope.dataset],
        [d.implemented for d in decisions if d.implemented],
    )
    return Choice.of(before), Choice.of(after)


def form(view: View) -> Any:
    names = {dataset.id: dataset.name for dataset in comparable(view)}

    def side(name: str, choice: Choice) -> Any:
        dataset = widgets.select(
            {"compared": name, "part": "dataset"},
            f"Dataset {name.lower()}",
            names,
            choice.dataset if choice.dataset in names else None,
        )
        times = [
            widgets.time_field(
                {"compared": name, "part": part},
                label,
                value,
                **{"aria-label": f"{name}: {label.lower()}"},
            )
            for part, label, value in (
                ("first", "From", choice.first),
                ("before", "Up to", choice.before),
            )
        ]
        return html.Div([dataset, *times], className="compared-period")

    sides = [side(name, choice) for name, choice in zip(_SIDES, chosen(view), strict=True)]
    compare = widgets.button("Compare", "compare-periods", primary=True)
    return html.Section(
        [html.Div([*sides, compare], className="compared-periods"), html.Div(id="compare-problem")],
        className="card",
    )


@callback(
    Output({"compared": MATCH, "part": "first"}, "value"),
    Output({"compared": MATCH, "part": "before"}, "value"),
    Input({"compared": MATCH, "part": "dataset"}, "value"),
    PAGE_SEARCH,
    prevent_initial_call=True,
)
def offer_whole_dataset(dataset_id: str, search: str) -> tuple[str, str]:
    try:
        whole = Choice.of(_span(View.of(search).plant.dataset(dataset_id)))
    except InputError:
        return "", ""  # it was deleted meanwhile, which comparing will say
    return whole.first.replace("T", " "), whole.before.replace("T", " ")


@callback(
    Output("compare-problem", "children"),
    Input("compare-periods", "n_clicks"),
    State({"compared": ALL, "part": ALL}, "value"),
    State("page-search", "data"),
    prevent_initial_call=True,
)
def choose_periods(_: int, values: list[str | None], search: str) -> Any:
    texts = [time_in_url(value) for value in values]
    choices = Choice(*texts[:3]), Choice(*texts[3:])
    for side, choice in zip(_SIDES, choices, strict=True):
        try:
            choice.scope(View.of(search).plant, None)
        except InputError as error:
            return widgets.problem(f"{side}: {error}")
    navigate(View.of(search).link(PATH, show=",".join(astuple(choices[0]) + astuple(choices[1]))))
    return None
