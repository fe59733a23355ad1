"""Watch many signals with one alarm, and name the signals to blame."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING, Any

from analytics.wording import listed
from cli.fault_runs import add_run_arguments, naming_file, read_first, setting_values
from cli.output import print_json, print_lines, print_table, tell_notes
from cli.reading import read_samples

if TYPE_CHECKING:
    from analytics.faults import Model, PeriodSettings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_run_arguments(parser, "false_alarm_percent=0.1")
    parser.add_argument(
        "--normal", required=True, metavar="FILE", help="normal operation, to learn from"
    )
    parser.add_argument(
        "--calibrate",
        metavar="FILE",
        help="other normal data that sets the limit; default: held-out parts of --normal",
    )
    parser.add_argument(
        "--method",
        choices=("robust", "l1", "pca", "dpca"),
        default="robust",
        help="the robust whitened model (the default), the L1 projection, PCA or dynamic PCA",
    )


def run(parsed: argparse.Namespace) -> None:
    from analytics.faults import ModelSettings, PeriodSettings, fit_model

    values = setting_values(parsed, [*ModelSettings.specs(), *PeriodSettings.specs()])
    periods = PeriodSettings(**{n: values.pop(n) for n in PeriodSettings.specs() if n in values})
    settings = ModelSettings(**values)
    normal = read_first(parsed.normal, parsed)
    calibration = None
    if parsed.calibrate is not None:
        with naming_file(parsed.calibrate):
            calibration = read_samples(
                Path(parsed.calibrate), parsed, parsed.signals and normal.names
            )[0]
    fit = fit_model(normal, settings, parsed.method, calibration=calibration)
    tell_notes(fit.notes)
    files = [_monitored(file, parsed, fit.model, periods) for file in parsed.trends]
    if parsed.json:
        about = {"method": parsed.method, "signals": fit.model.names, "notes": fit.notes}
        return print_json({"files": files, **about, "too_short": fit.model.too_short})
    print_lines(fit.summary)
    for one in files:
        print_lines("", f"{one['file']}: {one['summary']}")
        rows = [
            (p["first_row"], p["last_row"], p["start"], f"{p['peak']:.1f}", listed(p["signals"], 5))
            for p in one["abnormal"]
        ]
        if rows:
            print_table([("First row", "Last row", "Start", "Peak / limit", "Signals"), *rows], 10)
    return None


def _monitored(
    file: str, parsed: argparse.Namespace, model: "Model", settings: "PeriodSettings"
) -> dict[str, Any]:
    from analytics.faults import monitor

    with naming_file(file):
        samples = read_samples(Path(file), parsed, model.names)[0]
        found = monitor(samples, model, settings)
    notes = [note for note in found.notes if note not in model.notes]
    tell_notes(f"{file}: {note}" for note in notes)
    rows = samples.stored_rows
    abnormal = [
        {
            "first_row": int(rows[period.first_row]),
            "last_row": int(rows[period.last_row]),
            "signals": list(period.signals),
            "shares": period.shares,
            "peak": period.peak,
            "start": samples.clock.iso(samples.time_ms[period.first_row]),
            "end": samples.clock.iso(samples.time_ms[period.last_row]),
        }
        for period in found.periods
    ]
    return {"file": file, "abnormal": abnormal, "summary": found.summary, "notes": notes}
