"""Gathers a report from every page's results. It runs in worker processes."""

from collections.abc import Callable

from analytics.errors import InputError
from components import fault_tasks, flood_tasks, plan_tasks, segment_tasks
from reports import files
from reports.content import Report, Subject, period_text
from reports.filter_section import filter_section
from reports.flood_section import flood_section
from reports.html import sections_html
from reports.sections import Section
from workspace.datasets import Dataset, Scope
from workspace.jobs import Context


def report_file(context: Context, scope: Scope, kind: str) -> tuple[str, bytes]:
    """The file's name and content."""
    workspace = context.workspace
    dataset, inputs = (
        workspace.datasets.get(scope.dataset),
        plan_tasks.PlanInputs.of(workspace, scope),
    )
    sections = _sections(context.during(0, 0.4), dataset, inputs) if kind in files.PRINTABLE else []
    trend_readings = list(filter(None, [dataset.how_read("trends")]))
    if not dataset.log and not inputs.designs:
        first_ms = (
            dataset.first_ms if scope.first_ms is None else max(dataset.first_ms, scope.first_ms)
        )
        last_ms = dataset.last_ms if scope.last_ms is None else min(dataset.last_ms, scope.last_ms)
        period = period_text(dataset.clock, first_ms, last_ms)
        subject = Subject(
            name=dataset.name, simulated=dataset.simulated, period=period, readings=trend_readings
        )
        return files.file_name(subject.title, "html"), sections_html(subject, sections)
    decisions = workspace.decisions.of(scope.dataset)
    plan = context.during(0.4, 0.5).result_of(plan_tasks.plan, inputs, decisions)
    log = plan_tasks.log_of(context, inputs)
    report = Report(
        dataset.name, log, plan, dataset.how_read("log"), scope.area, sections, trend_readings
    )
    content = files.render(report, kind, context.during(0.5, 1).progress)
    return files.file_name(report.subject.title, kind), content


def _floods(context: Context, inputs: plan_tasks.PlanInputs) -> Section:
    study = flood_tasks.study(context, inputs.scope, inputs.flood_choices)
    return flood_section(
        plan_tasks.log_of(context, inputs), study, context.workspace.saved.flood_library()
    )


def _sections(context: Context, dataset: Dataset, inputs: plan_tasks.PlanInputs) -> list[Section]:
    """A section that cannot be made says why, and does not stop the report."""
    designs, _ = plan_tasks.designs_in_scope(context, inputs)
    makers: dict[str, Callable[[Context], Section | None]] = {
        "Floods": lambda part: _floods(part, inputs) if dataset.log else None,
        "Filter designs": lambda _: filter_section(designs) if designs else None,
        "Segments": lambda part: segment_tasks.report_section(part, inputs.scope),
        "Faults": lambda part: fault_tasks.report_section(part, inputs.scope),
    }
    sections = []
    for done, (title, make) in enumerate(makers.items()):
        try:
            sections.append(make(context.during(done / len(makers), (done + 1) / len(makers))))
        except InputError as error:
            sections.append(Section(title, [str(error)]))
    return [section for section in sections if section]
