"""The work of `alarmwise report`."""

import argparse
import time
from dataclasses import replace
from pathlib import Path

from analytics.alarms.periodic import PeriodicKpis
from analytics.clock import DAY_MS
from analytics.errors import InputError
from analytics.plan import Plan
from cli.output import print_json, print_lines, print_table, tell, tell_notes
from cli.reading import existing_files
from cli.report_source import Source, opened_plant, site_name
from reports import files
from reports.choices import SECTIONS, checked_sections
from reports.json_reports import report_json
from reports.periodic_tables import BRIEF_HEADER, brief_cells, periodic_json
from reports.response_sheets import sheets_document
from usecases import reporting

_PERIOD = "{period}"


def write_reports(parsed: argparse.Namespace) -> None:
    parsed.logs, parsed.trends = existing_files(parsed.logs), existing_files(parsed.trends)
    _check(parsed)
    with opened_plant(parsed) as plant:
        has_report = parsed.logs or (
            parsed.dataset and (parsed.output or not parsed.response_sheets)
        )
        if has_report:
            (_kpi_report if parsed.every else _alarm_report)(parsed, Source(parsed, plant))
        if parsed.response_sheets:
            if plant is None:
                raise InputError("The workspace has no plant but the demo. Name it with --plant.")
            sheets = reporting.sheets_of(plant, parsed.area)
            document = sheets_document(sheets, site_name(parsed, plant), parsed.area)
            tell_notes([sheets.summary])
            for path in parsed.response_sheets:
                _save(path, files.write_document(document, files.format_of(path)))
            if parsed.json and not has_report:
                print_json({"response_sheets": [record.name for record in sheets.records]})


def _check(parsed: argparse.Namespace) -> None:
    """Before anything is read or written."""
    dated = any(_PERIOD in path.name for path in parsed.output)
    for is_wrong, message in (
        (
            not (parsed.logs or parsed.dataset) and (parsed.output or not parsed.response_sheets),
            "Name a LOG to read, or a --dataset of a --workspace.",
        ),
        (parsed.plant and not parsed.workspace, "--plant needs --workspace."),
        (parsed.dataset and not parsed.workspace, "--dataset needs --workspace."),
        (parsed.trends and not parsed.logs, "--trends needs a LOG. A dataset has its own."),
        (parsed.response_sheets and not parsed.workspace, "--response-sheets needs --workspace."),
        (parsed.periods is not None and not parsed.every, "--last needs --every week or month."),
        (dated and not parsed.every, f"{_PERIOD} in a file's name needs --every week or month."),
        (parsed.every and parsed.trends, "The KPI report of --every takes no --trends."),
        (parsed.every and parsed.sections, "The KPI report of --every takes no --sections."),
    ):
        if is_wrong:
            raise InputError(message)
    _chosen(parsed)
    for path in parsed.output:
        files.format_of(path)
    for path in parsed.response_sheets:
        files.format_of(path, files.PRINTABLE)
        if path.resolve() in map(Path.resolve, parsed.output):
            raise InputError(f"{path.name} cannot be both the report and the response sheets.")
    _spare_inputs(parsed, parsed.output + parsed.response_sheets)


def _spare_inputs(parsed: argparse.Namespace, outputs: list[Path]) -> None:
    for path in {*map(Path.resolve, outputs)} & {*map(Path.resolve, parsed.logs + parsed.trends)}:
        raise InputError(f"{path.name} is an input. Give the report another name.")


def _chosen(parsed: argparse.Namespace) -> tuple[str, ...]:
    return checked_sections(SECTIONS if parsed.sections is None else parsed.sections.split(","))


def _save(path: Path, written: files.Written) -> None:
    files.save(path, written.content)
    tell_notes(written.notes)
    tell(f"Wrote {path}")


def _kpi_report(parsed: argparse.Namespace, source: Source) -> None:
    request, reading = source.kpi_request(), source.heading.reading
    study = reporting.kpis_by_period(source.run, request)
    if parsed.periods and not parsed.last:
        study = replace(study, notes=[*_if_out_of_date(study), *study.notes])
    tell_notes(study.notes)
    subject = reporting.kpi_subject(source.run, request, source.heading, study)
    latest = study.periods[study.latest].name.replace(" ", "-")
    paths = [path.with_name(path.name.replace(_PERIOD, latest)) for path in parsed.output]
    _spare_inputs(parsed, paths)
    for path in paths:
        _save(path, files.write_periodic(subject, study, files.format_of(path)))
    if parsed.json:
        print_json(
            periodic_json(study)
            | {"notes": [*(reading.all_notes if reading else ()), *study.notes]}
        )
        return
    rows = [
        (period.label, *(cell.removeprefix("✗ ") for cell in brief_cells(measured)))
        for period, measured in zip(study.periods, study.whole, strict=True)
    ]
    print_table([(study.every.title(), *BRIEF_HEADER), *rows], len(rows))
    print_lines("", study.summary)


def _if_out_of_date(study: PeriodicKpis) -> list[str]:
    """A scheduler whose export has stopped would otherwise repeat old news unnoticed."""
    last = study.periods[-1]
    days = (time.time() * 1000 - last.before_ms) / DAY_MS
    if not study.clock.has_dates or days < (8 if study.every == "week" else 32):
        return []
    return [f"The last full {study.every} with data, {last.name}, ended {days:,.0f} days ago."]


def _alarm_report(parsed: argparse.Namespace, source: Source) -> None:
    request = source.report_request(_chosen(parsed))
    outputs = {path: files.format_of(path) for path in parsed.output}
    printed = {kind in files.PRINTABLE for kind in outputs.values()}
    if not request.has_plan and printed == {True} and not parsed.json:
        for path, kind in outputs.items():
            _save(path, reporting.report_file(source.run, request, kind)[1])
        return
    report = reporting.alarm_report(source.run, request, any(printed))
    tell_notes(report.plan.caveats)
    for path, kind in outputs.items():
        _save(path, files.write_report(report, kind))
    if parsed.json:
        print_json(report_json(report))
    else:
        _print_plan(report.plan)


def _print_plan(plan: Plan) -> None:
    pairs = zip(plan.kpis, plan.kpis_after, strict=True)
    kpis = [(kpi.name, kpi.target, kpi.text, after.text) for kpi, after in pairs]
    print_table([("KPI", "Target", "Before", "After"), *kpis])
    if plan.activations:
        print_lines("", plan.problems_summary, plan.outlook.summary, "")
        problems = [(p.title, p.activations, p.course) for p in plan.problems]
        print_table([("Problem", "Activations", "Course"), *problems], 10)
    print_lines("", plan.gain_summary, plan.price_summary, "")
    rows = [
        (
            row.alarm.name,
            row.state.lower() if row.verdict else row.status,
            row.change,
            *((row.before, row.after, row.price.episodes_hidden) if row.replayed else "---"),
        )
        for row in plan.recommendations
    ]
    if rows:
        print_table(
            [("Alarm", "Status", "Change", "Before", "After", "Episodes hidden"), *rows], 15
        )
