"""Write the alarm report, the weekly or monthly KPIs, or the operators' response sheets."""

import argparse
from pathlib import Path

from cli.flags import add_plant_argument, add_set_argument
from cli.output import add_json_argument
from cli.reading import add_reading_arguments


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("logs", nargs="*", type=Path, metavar="LOG", help="may hold * and ?")
    parser.add_argument(
        "--trends",
        nargs="+",
        action="extend",
        default=[],
        type=Path,
        metavar="FILE",
        help="find deadbands, filters and states in these files' signals",
    )
    parser.add_argument(
        "-o",
        "--output",
        action="append",
        default=[],
        type=Path,
        metavar="FILE",
        help="write a .pdf, .html, .xlsx or .csv file; may be repeated",
    )
    add_json_argument(parser)
    parser.add_argument("--area", help="only this area")
    parser.add_argument("--from", dest="first", metavar="TIME", help="such as 2025-03-01T06:00")
    parser.add_argument("--to", dest="last", metavar="TIME", help="up to, but not including")
    add_set_argument(parser, "a setting of the site's policy, such as max_off_delay_s=300")
    parser.add_argument(
        "--site", metavar="NAME", help="for the title, in place of the plant's name"
    )
    parser.add_argument(
        "--sections",
        metavar="A,B",
        help="only these: summary, problems, kpis, bad-actors, changes, review, decisions,"
        " left-out, floods, filters, method, settings, input, sign-off",
    )
    parser.add_argument(
        "--workspace",
        type=Path,
        metavar="DIR",
        help="use the plant's name, policy, decisions, alarm database and saved choices",
    )
    add_plant_argument(parser)
    parser.add_argument(
        "--dataset",
        metavar="NAME",
        help="report on this dataset of the workspace, as its page does; with a LOG, take its"
        " mapping, flood settings and filter designs",
    )
    parser.add_argument(
        "--response-sheets",
        action="append",
        default=[],
        type=Path,
        metavar="FILE",
        help="write the workspace's response sheets as .pdf or .html; needs no LOG",
    )
    group = parser.add_argument_group("the KPI report, in place of the plan")
    group.add_argument(
        "--every",
        choices=("week", "month"),
        help="KPIs by area and period; {period} in a FILE becomes the latest, such as 2025-W10",
    )
    group.add_argument(
        "--last", dest="periods", type=int, metavar="N", help="only the last N full periods"
    )
    add_reading_arguments(parser)


def run(parsed: argparse.Namespace) -> None:
    from cli.report_writing import write_reports

    write_reports(parsed)
