"""What a search found: the table of designs, the delays, and the data that it rests on."""

from dataclasses import asdict
from typing import Any

from analytics.filters import FilterSearch
from analytics.filters.distributions import Distribution
from analytics.filters.results import JudgedDesign
from components import figures, grids, widgets
from components.filters import charts

GRID = "filter-designs"
_FIGURES = {
    "far": ("FAR", "percent", "The share of normal samples in alarm"),
    "mar": ("MAR", "percent", "The share of abnormal samples not in alarm"),
    "delay_s": ("Delay", "duration", "The mean time from the start of an upset to the alarm"),
    "alarms": ("Alarms", "count", "Activations in labelled data"),
    "false_activations": ("False", "count", "Activations in normal data"),
}
_WIDTHS = {"delay_s": 68}
_GROUPS = {
    "replayed": "Replayed on all labelled data",
    "held_out": "Replayed on held-out data",
    "predicted": "Predicted",
}


def standing(search: FilterSearch, judged: JudgedDesign) -> str:
    words = {
        "suggested limit" if search.limit_suggested else "present": judged.name == search.raw.name,
        "recommended": judged.name == search.recommended.name,
        "best at the present limit": judged == search.keeping_limit != search.recommended,
        "ruled out": bool(judged.objections),
    }
    return ", ".join(word for word, holds in words.items() if holds)


def in_order(search: FilterSearch) -> list[JudgedDesign]:
    """The raw limit, the recommended design, and then the allowed ones before the rest."""
    first = (search.raw, search.recommended, search.keeping_limit)
    return sorted(search.designs, key=lambda one: (one not in first, bool(one.objections)))


def designs_card(search: FilterSearch, chosen: str) -> Any:
    name = grids.text("name", "Design", minWidth=210, tooltipField="setting") | {
        "cellRenderer": "Cautioned",
        "cellClass": "prose",
        "wrapText": True,
        "autoHeight": True,
    }
    groups = [
        {
            "headerName": title,
            "children": [
                grids.number(
                    f"{group}_{key}",
                    header,
                    _WIDTHS.get(key, 58),
                    kind,
                    filter=False,
                    headerTooltip=about,
                )
                | ({"cellClass": "ag-right-aligned-cell group-start"} if key == "far" else {})
                for key, (header, kind, about) in _FIGURES.items()
                if key != "false_activations" or group == "replayed"
            ],
        }
        for group, title in _GROUPS.items()
    ]
    for_download = [grids.text(key, key.title(), hide=True) for key in ("setting", "objections")]
    grid = grids.grid(
        GRID,
        [name, *groups, *for_download],
        [_row(search, one) for one in in_order(search)],
        options=grids.ONE_ROW | {"headerHeight": 28},
        getRowId="params.data.name",
        selectedRows={"ids": [chosen]},
        style={"height": min(360, 64 + 52 * len(search.designs))},
    )
    return widgets.card(
        "Designs",
        grid,
        about="The best of each kind; choose a row to try it. FAR is normal time in alarm, and MAR"
        " abnormal time not in alarm. Go by the replay: predictions assume independent samples.",
        actions=grids.download_button(GRID),
    )


def _row(search: FilterSearch, judged: JudgedDesign) -> dict[str, Any]:
    row: dict[str, Any] = {
        f"{group}_{key}": value
        for group in _GROUPS
        for key, value in asdict(getattr(judged, group)).items()
        if key in _FIGURES
    }
    return row | {
        "predicted_alarms": round(judged.predicted.alarms),
        "name": judged.name,
        "setting": judged.description,
        "cautions": standing(search, judged).capitalize(),
        "objected": bool(judged.objections),
        "objections": " ".join(judged.objections),
    }


def data_cards(search: FilterSearch) -> Any:
    delays = (
        figures.graph("filter-delays", charts.delay_chart(search), 290)
        if search.delays
        else widgets.hint("No smoothing filter is offered, or none fits within the delay limit.")
    )
    distributions = charts.distributions_chart(search)
    return widgets.stack(
        widgets.columns(
            widgets.card(
                "Delay against filter length",
                delays,
                about="Each filter alone, at the raw limit. The level line is the delay limit.",
            ),
            widgets.card(
                "Normal and abnormal data",
                figures.graph("filter-distributions", distributions, 290),
                about="The less they overlap, the better any alarm can do.",
            ),
        ),
        widgets.folded(
            "Statistical tests of the data",
            widgets.columns(_tests(search), widgets.notes(search.distributions.conclusions)),
        ),
    )


def _tests(search: FilterSearch) -> Any:
    both = {"Normal": search.distributions.normal, "Abnormal": search.distributions.abnormal}
    facts = {word: _facts(one) for word, one in both.items() if one}
    names = dict.fromkeys(name for own in facts.values() for name in own)
    rows = [[name, *(own.get(name, "–") for own in facts.values())] for name in names]
    return widgets.table(["", *facts], rows, numbers=(1, 2))


def _facts(one: Distribution) -> dict[str, str]:
    return {
        "Samples": f"{one.samples:,}",
        "Worth as independent samples": f"{one.independent_samples:,}",
        "Mean": f"{one.mean:.5g}",
        "Standard deviation": f"{one.deviation:.3g}",
        "Autocorrelation, one sample apart": f"{one.autocorrelation[0]:.2f}"
        if one.autocorrelation
        else "–",
    } | {
        check.name: ("Yes" if check.passed else "No")
        + (" (p < 0.01)" if check.p_value < 0.01 else f" (p = {check.p_value:.2f})")
        for check in one.checks
    }
