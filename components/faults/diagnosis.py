"""Which fault the selected period is: the ranked references, and the query over its locus."""

import math
from typing import Any

import dash_mantine_components as dmc
import numpy as np
from dash import html

from analytics.arrays import Floats, Ints
from analytics.faults.naming import Naming
from analytics.faults.study import FaultStudy
from analytics.faults.tracking import Locus
from analytics.wording import with_unit
from components import figures, widgets
from components.faults import state
from components.job_view import JobView, Request
from components.trends.panels import Panel, stacked
from components.view import View
from reports.palette import ACCENT, QUIET
from usecases import faults as tasks
from workspace.jobs import Job

_MOST_SIGNALS, _PANEL_PX, _WINDOWS_AROUND = 3, 80, 5
_NO_LIBRARY = (
    "The library has no run of these signals yet. Save this period under the name of its cause,"
    " and its like will be recognised."
)


def _job(view: View, request: Request) -> Job:
    references = tasks.References.of(view.plant, state.choices(view).locus)
    return Job(tasks.naming, (view.plant.id, request["key"], int(request["place"]), references))


def _render(view: View, request: Request, naming: Naming | None) -> Any:
    if naming is None:
        return widgets.hint(_NO_LIBRARY)
    study, settings = state.study_of(request["key"]), state.choices(view).locus
    found = naming.diagnosis
    rows = [
        (match.label, f"{match.difference:.3f}", f"{match.relative:,.2f}")
        for match in found.ranking
    ]
    ranking = widgets.stack(
        html.P(html.B(naming.verdict), id="fault-verdict"),
        widgets.table(["Reference", "Difference", "× usual"], rows, (1, 2)),
        widgets.hint(
            "The smaller the difference, the better a reference fits. Beyond"
            f" {settings.unknown_above:g} × what is usual for it, it does not fit. The best"
            f" difference is {found.inseparability:.2f} of the second best; near 1 the two cannot"
            " be told apart."
        ),
        widgets.notes(found.notes),
    )
    return html.Div([ranking, _loci(study, request["place"], naming)], className="fault-split")


diagnosing = JobView("fault-naming", _job, _render)


def _loci(study: FaultStudy, place: int, naming: Naming) -> Any:
    tabs, panels = [], []
    for number, locus in enumerate(naming.loci.values()):
        chart = figures.graph(f"fault-locus-{number}", *_locus_chart(study, place, locus))
        tabs.append(dmc.TabsTab(locus.label, value=str(number)))
        panels.append(dmc.TabsPanel(chart, value=str(number)))
    end = study.found.clock.text(study.found.time_ms[naming.diagnosis.clearest_row])
    return html.Div(
        [
            dmc.Tabs([dmc.TabsList(tabs), *panels], value="0", keepMounted=False),
            widgets.hint(f"The window that ends at {end}, drawn where it fits the reference best."),
        ]
    )


def _trace(name: str, rows: Ints, values: Floats, **look: Any) -> figures.Trace:
    y = [None if math.isnan(value) else value for value in values.tolist()]
    shared = {"type": "scatter", "hovertemplate": f"{name}: %{{y:.4~g}}<extra></extra>"}
    return {"name": name, "legendgroup": name, "x": rows.tolist(), "y": y, **shared, **look}


def _locus_chart(study: FaultStudy, place: int, locus: Locus) -> tuple[figures.Figure, int]:
    blamed = [name for name in study.found.periods[place].signals if name in locus.names]
    matched, reach = locus.reference_rows, _WINDOWS_AROUND * len(locus.query)
    around = np.arange(max(matched[0] - reach, 0), min(matched[-1] + reach, len(locus.reference)))
    panels = []
    for name in (blamed or list(locus.names))[:_MOST_SIGNALS]:
        at, unit = locus.names.index(name), study.found.units[study.found.names.index(name)]
        reference, thin = locus.reference[:, at], {"color": QUIET, "width": 1}
        marks = {"color": ACCENT, "symbol": "diamond", "size": 7}
        traces = [
            _trace("Reference", around, reference[around], mode="lines", line=thin),
            _trace("Best fit", matched, reference[matched], mode="lines", line=thin | {"width": 4}),
            _trace("This period", matched, locus.query[:, at], mode="markers", marker=marks),
        ]
        panels.append(Panel(with_unit(name, unit), _PANEL_PX, figures.axis(nticks=4), traces))
    chart, height = stacked(panels, figures.axis("Sample of the reference", showgrid=False))
    return chart, height + 16
