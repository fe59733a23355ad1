"""The time and size of each report at a large site's scale, on simulated data."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from analytics.alarm_log import Alarm, AlarmLog, Occurrences
from analytics.alarms import measure_kpis
from analytics.alarms.periodic import periodic_kpis
from analytics.clock import DAY_MS
from analytics.demo import simulate_plant
from analytics.plan import Policy, make_plan
from analytics.rationalization import AlarmRecord
from reports import files
from reports.content import Report, periodic_subject
from reports.response_sheets import MOST_SHEETS, Sheets, sheets_document

EVENTS, ALARMS, AREAS, DAYS, RECOMMENDATIONS = 10_000_000, 50_000, 40, 364, 5000


def large_log() -> AlarmLog:
    """Each alarm comes once in each hundredth of the year, for a minute."""
    each, first_ms = EVENTS // 2 // ALARMS, 20_094 * DAY_MS
    slot_ms = DAYS * DAY_MS // each
    late_ms = np.random.default_rng(0).integers(0, slot_ms - 60_000, (ALARMS, each))
    start_ms = (first_ms + np.arange(each) * slot_ms + late_ms).ravel()
    runs = Occurrences.between(np.repeat(np.arange(ALARMS), each), start_ms, start_ms + 60_000)
    alarms = tuple(Alarm(f"T{n}", "HI", f"Area {n % AREAS}", level="low") for n in range(ALARMS))
    return AlarmLog(alarms, runs, first_ms, first_ms + DAYS * DAY_MS - 1, simulated=True)


def show(name: str, write: Callable[[str], files.Written], kinds: tuple[str, ...]) -> None:
    for kind in kinds:
        start = time.perf_counter()
        size = len(write(kind).content)
        print(f"{name}, {kind}: {time.perf_counter() - start:.1f} s, {size / 1e6:.2f} MB")


def main() -> None:
    log = large_log()
    start = time.perf_counter()
    measure_kpis(log)
    once = time.perf_counter()
    study = periodic_kpis(log, "week", Policy())
    print(
        f"KPIs of {EVENTS:,} events: {once - start:.1f} s at once, and"
        f" {time.perf_counter() - once:.1f} s for {len(study.periods)} weeks in {AREAS} areas"
    )
    subject = periodic_subject("Large", log, study, None, None, "")
    show("Weekly KPI report", partial(files.write_periodic, subject, study), files.FORMATS)

    demo = simulate_plant().log
    plan = make_plan(demo)
    rows = [
        replace(plan.recommendations[n % len(plan.recommendations)]) for n in range(RECOMMENDATIONS)
    ]
    report = Report("Large", demo, replace(plan, recommendations=rows), None)
    show(f"{len(rows):,} recommendations", partial(files.write_report, report), files.FORMATS)

    sentence = "Check the level in the field, start the spare pump and tell the shift supervisor."
    record = AlarmRecord("", cause=sentence, consequence=sentence, operator_action=sentence)
    records = [replace(record, tag=f"T{n}", area=f"Area {n % AREAS}") for n in range(MOST_SHEETS)]
    document = sheets_document(Sheets.of(records), "", None)
    show(f"{len(records):,} sheets", partial(files.write_document, document), files.PRINTABLE)


if __name__ == "__main__":
    main()
