"""The recommendations in a report: the first in full, more in a table, and a count of the rest."""

from collections import Counter
from collections.abc import Sequence

from analytics.alarms.present_timers import PresentTimers
from analytics.plan import Plan, Recommendation
from analytics.plan.changes import Timer
from analytics.plan.decisions import editable_values
from analytics.plan.timer_study import delay_curves, shown_ranges_s
from analytics.progress import Progress
from reports import charts
from reports.content import Report
from reports.sections import Block, Caution, Chart, Entry, Facts, Heading, Table

MOST_IN_FULL = 50
MOST_IN_TABLE = 200


def states_summary(plan: Plan) -> str | None:
    """None until someone has decided something."""
    if not any(row.verdict for row in plan.recommendations):
        return None
    counts = Counter(row.standing.lower() for row in plan.recommendations).most_common()
    states = (f"{n:,} {'for review' if state == 'review' else state}" for state, n in counts)
    return f"The recommendations stand at {', '.join(states)}."


def in_plan(report: Report, progress: Progress) -> list[Block]:
    rows = report.plan.changes
    if not rows:
        return ["None. No change within the policy removes enough to be worth making."]
    entries = []
    for done, row in enumerate(rows[:MOST_IN_FULL]):
        progress(done / min(len(rows), MOST_IN_FULL), "Drawing the curves")
        entries.append(_entry(row, str(done + 1), _curves(report, row)))
    return [*entries, *_in_brief(rows, "", "Further changes")]


def for_review(plan: Plan) -> list[Block]:
    rows = sorted(plan.to_review, key=lambda row: row.after - row.before)
    if not rows:
        return []
    return [
        "These need a person's decision, and are not in the plan's figures. The largest replayed"
        " gain comes first.",
        *(_entry(row, f"R{done + 1}", []) for done, row in enumerate(rows[:MOST_IN_FULL])),
        *_in_brief(rows, "R", "More for review"),
    ]


def decisions(report: Report) -> list[Block]:
    """Those that the plan's own entries do not account for, and all that are in doubt."""
    plan = report.plan
    recorded = [row for row in plan.recommendations if not row.replayed and not row.doubts]
    blocks: list[Block] = []
    for title, rows in (
        ("Accepted work, whose gain is not replayed", [r for r in plan.work if not r.doubts]),
        ("Not supported by this data", [row for row in plan.in_doubt if not row.out_of_date]),
        ("Out of date", [row for row in plan.in_doubt if row.out_of_date]),
        ("Implemented, so not replayed", [row for row in recorded if row.implemented]),
        ("Not replayed on this data", [row for row in recorded if not row.implemented]),
        ("On alarms that did not come in this data", report.absent),
    ):
        blocks += [Heading(title), *_decided(rows)] if rows else []
    return blocks


def left_out(plan: Plan) -> list[Block]:
    shown = {id(row) for row in plan.changes + plan.work + plan.to_review}
    rows = [row for row in plan.recommendations if row.replayed and id(row) not in shown]
    return _decided(rows) if rows else []


def _decided(rows: Sequence[Recommendation]) -> list[Block]:
    cells = [
        (row.alarm.name, str(row.change), _state(row), signature_of(row), " ".join(row.doubts))
        for row in rows[:MOST_IN_TABLE]
    ]
    table = Table(("Alarm", "Change", "Status", "Decision", "Why in doubt"), cells)
    return [table.without_empty_columns(), *_rest(len(cells), len(rows))]


def _state(row: Recommendation) -> str:
    return Caution(row.state) if row.doubts else row.state


def signature_of(row: Recommendation) -> str:
    return row.decision.signature if row.decision else ""


def change_and_present(row: Recommendation) -> str:
    return f"{row.change}. {row.present_text}" if row.present else str(row.change)


def _entry(row: Recommendation, number: str, curves: list[Chart]) -> Entry:
    alarm = row.alarm
    about = (
        alarm.description,
        alarm.area,
        alarm.priority and f"Priority {alarm.priority}",
        "values set by hand" if row.edited else "",
    )
    facts = [
        ("Status", _state(row)),
        ("Decision", signature_of(row)),
        ("Now", f"{str(row.present).capitalize()}." if row.present else ""),
        ("Why", row.reason),
        ("Gain", row.gain_text),
        ("Price", row.price_text),
        ("Caution", Caution(row.cautions)),
    ]
    return Entry(
        f"{number}) {alarm.name}: {row.change}",
        " · ".join(filter(None, about)),
        [Facts([fact for fact in facts if fact[1]]), *curves],
    )


def _in_brief(rows: Sequence[Recommendation], prefix: str, title: str) -> list[Block]:
    """Never a gain without its price."""
    cells = [
        (
            f"{prefix}{number}",
            row.alarm.name,
            change_and_present(row),
            _state(row),
            f"{row.before:,} → {row.after:,}",
            f"{row.price_text} {row.cautions}".strip(),
        )
        for number, row in enumerate(rows[MOST_IN_FULL:][:MOST_IN_TABLE], MOST_IN_FULL + 1)
    ]
    if not cells:
        return []
    header = ("No.", "Alarm", "Change", "Status", "Occurrences", "Price and cautions")
    return [
        Heading(title),
        Table(header, cells, (4,)),
        *_rest(MOST_IN_FULL + len(cells), len(rows)),
    ]


def _rest(shown: int, count: int) -> list[Block]:
    text = f"These are the first {shown:,} of {count:,}. The XLSX and CSV files list them all."
    return [Caution(text)] if count > shown else []


def _curves(report: Report, row: Recommendation) -> list[Chart]:
    change, present = row.change, row.present or PresentTimers()
    chosen_s = change.in_all_s if isinstance(change, Timer) else editable_values(change)
    if not chosen_s:
        return []
    longest_on_s, longest_off_s = shown_ranges_s(report.plan.policy, present)
    on_curve, off_curve = delay_curves(
        report.log,
        row.alarm.name,
        max(longest_on_s, 1.2 * chosen_s[0]),
        max(longest_off_s, 1.2 * chosen_s[-1]),
        present,
    )
    curves = [("Repeat window (s)", off_curve, chosen_s[-1])]
    if on_curve is not None:
        curves = [
            ("On-delay alone (s)", on_curve, chosen_s[0]),
            ("Off-delay alone (s)", off_curve, chosen_s[1]),
        ]
    about = f"Occurrences of {row.alarm.name} left by each delay"
    return [Chart(charts.curves_chart(curves), about)]
