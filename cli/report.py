"""Measure the KPIs, recommend changes, replay them, and write the report."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from analytics.errors import InputError
from cli.output import add_json_argument, print_json, print_lines, print_table, tell, tell_notes
from cli.reading import add_reading_arguments, assignment, clock_options, read_logs, read_options

if TYPE_CHECKING:
    from analytics.alarm_log import AlarmLog
    from analytics.floods.study import FloodStudy
    from analytics.plan import Plan
    from analytics.plan.filter_advice import DesignOnSamples
    from reports.sections import Section


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("logs", nargs="+", type=Path, metavar="LOG")
    parser.add_argument(
        "--trends",
        nargs="+",
        action="extend",
        default=[],
        type=Path,
        metavar="FILE",
        help="design filters for the worst alarms that have a signal in these files",
    )
    parser.add_argument(
        "-o",
        "--output",
        action="append",
        default=[],
        type=Path,
        metavar="FILE",
        help="write a .html, .xlsx or .csv file; may be repeated",
    )
    add_json_argument(parser)
    parser.add_argument("--area", help="only this area")
    parser.add_argument("--from", dest="first", metavar="TIME", help="such as 2025-03-01T06:00")
    parser.add_argument("--to", dest="last", metavar="TIME", help="up to, but not including")
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        type=assignment,
        metavar="NAME=NUMBER",
        help="a setting of the site's policy, such as max_off_delay_s=300",
    )
    add_reading_arguments(parser)


def run(parsed: argparse.Namespace) -> None:
    from analytics.plan import Policy
    from analytics.plan.whole_plan import plan_everything
    from analytics.readers import read_trends
    from reports import files
    from reports.content import Report
    from reports.json_reports import report_json

    policy = Policy.from_values({name: _number(name, text) for name, text in parsed.set})
    outputs = {path: files.format_of(path) for path in parsed.output}
    for path in {path.resolve() for path in outputs} & {
        path.resolve() for path in parsed.logs + parsed.trends
    }:
        raise InputError(f"{path.name} is an input. Give the report another name.")
    options = read_options(parsed)
    result = read_logs(parsed.logs, options)
    log = result.log.narrowed(*result.log.clock.period(parsed.first, parsed.last), parsed.area)
    trends = read_trends(parsed.trends, clock_options(options)) if parsed.trends else None
    tell_notes(trends.reading.all_notes if trends else ())
    plan, study, designs = plan_everything(log, policy, trends.trends if trends else None)
    tell_notes(plan.caveats)
    report = Report(
        result.reading.suggested_name,
        log,
        plan,
        result.reading,
        parsed.area,
        _sections(log, study, designs) if {*files.PRINTABLE} & {*outputs.values()} else (),
        [trends.reading] if trends else (),
    )
    for path, kind in outputs.items():
        files.save(path, files.render(report, kind))
        tell(f"Wrote {path}")
    if parsed.json:
        print_json(report_json(report))
    else:
        _print_plan(plan)


def _sections(
    log: "AlarmLog", study: "FloodStudy | None", designs: "list[DesignOnSamples]"
) -> "list[Section]":
    from analytics.floods import FloodLibrary
    from reports.filter_section import filter_section
    from reports.flood_section import flood_section

    floods = [flood_section(log, study, FloodLibrary())] if study else []
    return [*floods, filter_section(designs)] if designs else floods


def _number(name: str, text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise InputError(f"--set {name} needs a number, not “{text}”.") from None


def _print_plan(plan: "Plan") -> None:
    pairs = zip(plan.kpis, plan.kpis_after, strict=True)
    kpis = [(kpi.name, kpi.target, kpi.text, after.text) for kpi, after in pairs]
    print_table([("KPI", "Target", "Before", "After"), *kpis])
    print_lines("", plan.gain_summary, plan.price_summary, "")
    rows = [
        (row.alarm.name, row.status, row.change, row.before, row.after, row.price.episodes_hidden)
        for row in plan.recommendations
    ]
    if rows:
        print_table(
            [("Alarm", "Status", "Change", "Before", "After", "Episodes hidden"), *rows], 15
        )
