"""Gathers a report from every page's results. It runs in worker processes."""

from components import tasks
from reports import files
from reports.content import Report
from workspace.datasets import Scope
from workspace.jobs import Context


def report_file(context: Context, scope: Scope, kind: str) -> tuple[str, bytes]:
    """The file's name and content."""
    workspace = context.workspace
    settled = context.during(0, 0.2).result_of(
        tasks.plan, scope, workspace.saved.policy(), workspace.records.decisions(scope.dataset)
    )
    dataset = context.workspace.datasets.get(scope.dataset)
    log = context.workspace.datasets.log(scope)
    report = Report(dataset.name, log, settled, dataset.how_read("log"), scope.area)
    content = files.render(report, kind, context.during(0.2, 1).progress)
    return files.file_name(report.title, kind), content
