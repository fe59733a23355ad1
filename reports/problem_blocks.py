"""The largest problems in a report, each on half a page at most."""

import numpy as np

from analytics.alarms.kpis import rate_text
from analytics.causes.picture import Picture, picture_of
from analytics.causes.problem import Problem
from analytics.clock import Clock
from analytics.plan import Plan, Recommendation
from analytics.plan.outlook import STEPS
from analytics.wording import counted, listed
from reports import charts
from reports.content import Report
from reports.palette import ACCENT, ATTENTION, QUIET, QUIET_FILL
from reports.sections import Block, Chart, Entry, Facts, Quiet, Table

MOST_PROBLEMS, _MOST_CURES = 10, 3


def largest_problems(report: Report) -> list[Block]:
    plan = report.plan
    if not plan.activations:
        return []
    problems = [problem for problem in plan.problems[:MOST_PROBLEMS] if problem.activations]
    return [
        f"{plan.problems_summary} {plan.outlook.summary}",
        Chart(_waterfall(plan), "Alarms in 10 minutes, from today to what would be left"),
        *([plan.later.summary_as_later] if plan.later else []),
        *(_entry(report, problem, number) for number, problem in enumerate(problems, 1)),
    ]


def _entry(report: Report, problem: Problem, number: int) -> Entry:
    plan, picture = report.plan, picture_of(report.log, problem)
    cures = [row for row in plan.cures_of(problem) if row.standing not in ("Rejected", "Replaced")]
    firsts = list({row.action: row for row in reversed(cures)}.values())[::-1]
    shown = sorted(firsts, key=cures.index)[:_MOST_CURES]
    facts = [("Evidence", problem.evidence), ("Remedy", problem.remedy)]
    facts += [("Alarms", listed(list(problem.alarms), 6))] if problem.alarms[1:] else []
    blocks: list[Block] = [Facts(facts), Chart(_lanes(picture, plan.clock), picture.caption)]
    if shown:
        blocks.append(Table(("Cure", "Gain", "Price", "Status"), [*map(_cure, shown)]))
    if more := len(cures) - len(shown):
        blocks.append(Quiet(f"The lists of changes have {counted(more, 'more cure')} for it."))
    return Entry(f"P{number}) {problem.title}", plan.load_text(problem), blocks)


def _cure(row: Recommendation) -> tuple[str, ...]:
    price = " ".join([row.price_text, *(own for own in row.objections if "sustained" in own)])
    return f"{row.alarm.name}: {row.change}", row.gain_text, price, row.state


def _waterfall(plan: Plan) -> str:
    bottoms, tops = np.array(plan.outlook.bars).T
    with charts.new_figure(1.9) as figure:
        axes, target = figure.subplots(), plan.policy.target_rate
        colours = [QUIET_FILL, ACCENT, (ACCENT, 0.5), "white", QUIET_FILL]
        bars = axes.bar(STEPS, tops - bottoms, 0.6, bottoms, color=colours)
        bars[3].set(edgecolor=ACCENT, hatch="////")
        texts = [f"{'−' * (0 < at < 4)}{rate_text(own)}" for at, own in enumerate(tops - bottoms)]
        axes.bar_label(bars, texts, padding=2)
        axes.axhline(target, color=ATTENTION, ls="--", lw=1.3, label=f"Target ({target:g})")
        axes.set(ylabel="In 10 minutes", ylim=(0, 1.15 * max(tops[0], target)))
        axes.legend(loc="upper right")
        return charts.as_uri(figure)


def _lanes(picture: Picture, clock: Clock) -> str:
    count = len(picture.lanes)
    with charts.new_figure(height_in := 0.32 + 0.17 * count, fitted=False) as figure:
        axes = figure.add_axes((0.27, 0.26 / height_in, 0.71, 1 - 0.3 / height_in))
        for place, lane in enumerate(picture.lanes):
            starts, ends = clock.datetimes(lane.start_ms), clock.datetimes(lane.end_ms)
            colour = ACCENT if lane.is_state else QUIET
            axes.hlines([place] * len(starts), starts, ends, color=colour, linewidth=8)
        axes.set_xlim(
            *clock.datetimes(
                np.array([picture.first_ms, max(picture.last_ms, picture.first_ms + 1000)])
            )
        )
        axes.set_yticks(range(count), [charts.short_label(lane.label) for lane in picture.lanes])
        axes.set_ylim(count - 0.5, -0.5)
        charts.show_dates(axes)
        return charts.as_uri(figure)
