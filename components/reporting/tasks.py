"""Gathers a report from every page's results. It runs in worker processes."""

from collections.abc import Callable
from dataclasses import dataclass

from analytics.alarms.periodic import PeriodicKpis, periodic_kpis
from analytics.alarms.periods import Every
from analytics.errors import InputError
from analytics.floods import FloodLibrary
from analytics.plan import Policy
from analytics.plan.recommendation import Decision
from components.faults import tasks as fault_tasks
from components.floods import tasks as flood_tasks
from components.plan import tasks as plan_tasks
from components.segments import tasks as segment_tasks
from reports import files
from reports.choices import SECTIONS
from reports.content import Report, Subject, period_text, periodic_subject
from reports.document import Document
from reports.files import Written
from reports.response_sheets import Sheets, sheets_document
from reports.sections import Section
from workspace.datasets import Dataset, Scope
from workspace.folder import Workspace
from workspace.jobs import Context

Named = tuple[str, Written]


@dataclass(frozen=True)
class ReportOrder:
    """All that the alarm report needs from SQLite, which the web server reads."""

    inputs: plan_tasks.PlanInputs
    decisions: tuple[Decision, ...]
    flood_library: FloodLibrary
    site: str
    chosen: tuple[str, ...]

    @classmethod
    def of(
        cls, workspace: Workspace, scope: Scope, site: str, chosen: tuple[str, ...]
    ) -> "ReportOrder":
        inputs = plan_tasks.PlanInputs.of(workspace, scope)
        decisions = workspace.decisions.of(scope.dataset)
        return cls(inputs, decisions, workspace.saved.flood_library(), site, chosen)


def report_file(context: Context, order: ReportOrder, kind: str) -> Named:
    inputs, scope = order.inputs, order.inputs.scope
    dataset = context.workspace.datasets.get(scope.dataset)
    sections = _sections(context.during(0, 0.4), dataset, order) if kind in files.PRINTABLE else []
    if not dataset.log and not inputs.designs:
        if kind not in files.PRINTABLE:
            raise InputError("This dataset has no alarm log and no filter design, so no changes.")
        subject = _trends_subject(dataset, scope, order.site)
        document = Document.closed(subject, sections, order.chosen)
        return files.file_name(subject.title, kind), files.write_document(document, kind)
    report = Report(
        dataset.name,
        plan_tasks.log_of(context, inputs),
        context.during(0.4, 0.5).result_of(plan_tasks.plan, inputs, order.decisions),
        dataset.how_read("log"),
        scope.area,
        sections,
        list(filter(None, [dataset.how_read("trends")])),
        order.site,
        order.chosen,
    )
    written = files.write_report(report, kind, context.during(0.5, 1).progress)
    return files.file_name(report.subject.title, kind), written


def _trends_subject(dataset: Dataset, scope: Scope, site: str) -> Subject:
    return Subject(
        name=dataset.name,
        site=site,
        simulated=dataset.simulated,
        period=period_text(dataset.clock, *scope.within(dataset.first_ms, dataset.last_ms)),
        readings=list(filter(None, [dataset.how_read("trends")])),
    )


def _sections(context: Context, dataset: Dataset, order: ReportOrder) -> list[Section]:
    """A section that cannot be made says why, and does not stop the report."""
    from reports.filter_section import filter_section  # matplotlib is slow to import
    from reports.flood_section import flood_section

    inputs = order.inputs

    def floods(part: Context) -> Section:
        study = flood_tasks.study(part, inputs.scope, inputs.flood_choices)
        return flood_section(plan_tasks.log_of(part, inputs), study, order.flood_library)

    designs, _ = plan_tasks.designs_in_scope(context, inputs)
    makers: dict[str, Callable[[Context], Section | None]] = {
        "floods": lambda part: floods(part) if dataset.log else None,
        "filters": lambda _: filter_section(designs) if designs else None,
        "segments": lambda part: segment_tasks.report_section(part, inputs.scope, inputs.facts),
        "faults": lambda part: fault_tasks.report_section(part, inputs.scope),
    }
    names = [name for name in makers if name in order.chosen]
    sections = []
    for done, name in enumerate(names):
        part = context.during(done / len(names), (done + 1) / len(names))
        try:
            sections.append(makers[name](part))
        except InputError as error:
            sections.append(Section(SECTIONS[name], [str(error)]))
    return [section for section in sections if section]


@dataclass(frozen=True)
class KpiOrder:
    scope: Scope
    policy: Policy
    every: Every
    last: int | None


def kpis_by_period(context: Context, order: KpiOrder) -> PeriodicKpis:
    context.progress(0, "Loading the log")
    log = context.workspace.datasets.log(order.scope)
    return periodic_kpis(log, order.every, order.policy, order.last, context.progress)


def kpi_file(context: Context, order: KpiOrder, site: str, kind: str) -> Named:
    study = context.during(0, 0.6).result_of(kpis_by_period, order)
    datasets, scope = context.workspace.datasets, order.scope
    dataset, log = datasets.get(scope.dataset), datasets.log(scope)
    subject = periodic_subject(dataset.name, log, study, dataset.how_read("log"), scope.area, site)
    context.progress(0.6, "Drawing the trends")
    name = files.file_name(f"KPIs {study.periods[study.latest].name} {subject.title}", kind)
    return name, files.write_periodic(subject, study, kind)


def sheets_file(context: Context, sheets: Sheets, site: str, area: str | None, kind: str) -> Named:
    context.progress(0.3, "Laying out the sheets")
    written = files.write_document(sheets_document(sheets, site, area), kind)
    return files.file_name(f"response sheets {area or site}", kind), written
