"""The map of alarms that come together, with their lags, and those that only repeat another."""

from collections.abc import Sequence
from typing import Any

from analytics.alarms.correlated import CorrelatedPair, Correlations, Redundancy
from analytics.wording import counted, duration, listed
from components import figures, grids, widgets
from components.job_view import JobView, Request
from components.view import View
from reports.palette import ACCENT, faint
from usecases.causes import TrendsAtHand
from usecases.plan import priced_correlations
from workspace.jobs import Job

_TITLE = "Correlated alarms"
_MOST_MAPPED = 30
_MOST_LISTED = 100


def _job(view: View, _: Request) -> Job:
    trends = TrendsAtHand.of(view.plant, view.dataset.id)
    return Job(priced_correlations, (view.scope, view.plant.saved.policy(), trends))


def _render(view: View, _: Request, found: Correlations) -> Any:
    if not found.pairs:
        about = "No two alarms come together more often than chance explains."
        return widgets.card(_TITLE, widgets.notes(found.notes), about=about)
    names = _mapped(found)
    pairs = [pair for pair in found.pairs if {pair.leader, pair.follower} <= set(names)]
    chart = _map(names, pairs)
    about = (
        f"Together more often than chance explains: {counted(len(found.pairs), 'pair')}. A cell"
        " gives the usual lag in seconds from the row's alarm to the column's; ◆ marks a redundant"
        " pair."
    )
    if len(pairs) < len(found.pairs):
        about += f" The map has the {len(names)} alarms of the strongest pairs."
    if len(found.pairs) > grids.MOST_ROWS:
        about += f" The grid has the strongest {grids.MOST_ROWS:,} pairs."
    groups = [
        f"A group of {len(own)}: {listed(list(own))}." for own in found.groups if len(own) > 2
    ]
    height = 150 + 20 * len(chart["data"][0]["z"])
    return widgets.stack(
        widgets.card(
            _TITLE,
            figures.graph("correlated-map", chart, height),
            _pairs(view, found.pairs[: grids.MOST_ROWS]),
            widgets.notes([*groups[:5], *found.notes]),
            about=about,
            actions=grids.download_button("correlated-pairs"),
        ),
        _redundant(view, found.redundancies),
    )


correlated = JobView("correlated", _job, _render, _TITLE)


def _mapped(found: Correlations) -> list[str]:
    """The alarms of the strongest pairs, redundant ones first, each group's side by side."""
    pairs = sorted(found.pairs, key=lambda pair: not pair.redundant)
    names = list(dict.fromkeys(name for pair in pairs for name in (pair.leader, pair.follower)))
    group_of = {name: place for place, group in enumerate(found.groups) for name in group}
    return sorted(names[:_MOST_MAPPED], key=lambda name: group_of.get(name, len(found.groups)))


def _map(names: list[str], pairs: list[CorrelatedPair]) -> figures.Figure:
    known = {(pair.leader, pair.follower): pair for pair in pairs}
    leaders, followers = (sorted(set(own), key=names.index) for own in zip(*known, strict=True))
    cells = [[known.get((leader, follower)) for follower in followers] for leader in leaders]
    trace = {
        "type": "heatmap",
        "z": [[pair and round(pair.strength, 2) for pair in row] for row in cells],
        "text": [
            [f"{'◆' * pair.redundant}{pair.lag_s:.0f}" if pair else "" for pair in row]
            for row in cells
        ],
        **{"texttemplate": "%{text}", "textfont": {"size": 11}, "xgap": 1, "ygap": 1},
        **{"zmin": 0, "zmax": 1, "hoverongaps": False},
        # Pale enough for the text on it in either theme.
        "colorscale": [[0, faint(ACCENT, 0.04)], [1, faint(ACCENT, 0.55)]],
        "colorbar": figures.colour_bar("Strength"),
        "hovertemplate": "%{y}, then %{x} after %{text} s. Strength %{z:.2f}<extra></extra>",
    }

    def alarms(title: str, shown: list[str], **more: Any) -> dict[str, Any]:
        ticks = {
            "tickvals": list(range(len(shown))),
            "ticktext": [figures.plain(name, 24) for name in shown],
        }
        return figures.axis(title, fixedrange=True, **ticks, **more)

    return figures.figure(
        [trace],
        alarms("Follows", followers, tickangle=-40),
        alarms("Comes first", leaders, autorange="reversed"),
    )


def _pairs(view: View, pairs: Sequence[CorrelatedPair]) -> Any:
    rows = [
        {
            "leader": pair.leader,
            "link": view.link("/bad-actors", alarm=pair.leader),
            "follower": pair.follower,
            "lag": pair.lag_s,
            "together": pair.together,
            "chance": round(pair.by_chance, 1),
            "strength": pair.strength,
            "kind": ", ".join(["redundant"] * pair.redundant + ["periodic"] * pair.periodic),
        }
        for pair in pairs
    ]
    columns = [
        grids.link("leader", "Comes first"),
        grids.text("follower", "Follows"),
        grids.number("lag", "Lag", 90, "duration"),
        grids.number("together", "Together"),
        grids.number("chance", "By chance"),
        grids.number("strength", "Strength", kind="percent")
        | {"headerTooltip": "The times together, of the times that either came"},
        grids.text("kind", "Kind", 170, cellRenderer="Tags"),
    ]
    return grids.grid("correlated-pairs", columns, rows, 6)


def _redundant(view: View, found: Sequence[Redundancy]) -> Any:
    if not found:
        return None
    rows = [
        (
            widgets.link(own.alarm, view.link("/bad-actors", alarm=own.alarm)),
            own.kept,
            f"{own.occurrences:,}",
            f"{own.events_alone:,}",
            duration(own.later_s),
        )
        for own in found[:_MOST_LISTED]
    ]
    header = ("Alarm", "Repeats", "Gain: occurrences", "Price: came alone", "Price: longest wait")
    about = "For review: each comes and returns with another alarm, which would stay."
    if len(rows) < len(found):
        about += f" The busiest {len(rows)} of {len(found):,} are listed."
    return widgets.card(
        "Redundant alarms",
        widgets.table(header, rows, [2, 3, 4]),
        about=about,
        actions=widgets.link(
            "Review in the plan", view.link("/recommendations", show="changes"), "button-link"
        ),
    )
