"""The JSON of the command line. Its keys are a contract: add, but never rename or remove."""

from dataclasses import asdict
from typing import Any

from analytics.alarm_log import AlarmLog
from analytics.alarms.profiles import AlarmProfile
from analytics.causes.problem import Problem
from analytics.plan import Plan
from analytics.plan.holdout import Trial
from analytics.plan.outlook import Outlook
from analytics.readers.reading import Reading
from analytics.trends import Trends
from reports.change_json import change_json
from reports.content import Report


def inspection_json(content: AlarmLog | Trends, reading: Reading) -> dict[str, Any]:
    own: dict[str, Any]
    if isinstance(content, AlarmLog):
        own = {"kind": "alarms", **reading.counts, "occurrences": len(content.occurrences)}
        own |= {
            "not_annunciated": reading.not_annunciated.total,
            "not_annunciated_by": reading.not_annunciated.by_reason,
            "events": reading.events,
            "priorities": content.counts_by_level,
            "gaps": _gaps(content),
        }
    else:
        own = {
            "kind": "trends",
            "signals": {signal.name: signal.summary() for signal in content.signals},
            "text_columns": [text.name for text in content.texts],
        }
    return {
        **own,
        "first": content.clock.iso(content.first_ms),
        "last": content.clock.iso(content.last_ms),
        "rows_read": reading.rows_read,
        "rows_used": reading.rows_used,
        "set_aside": [
            {"reason": group.reason, "rows": group.rows} for group in reading.set_aside_by_reason
        ],
        "columns": reading.columns,
        "notes": reading.all_notes,
    }


def _gaps(log: AlarmLog) -> list[dict[str, str]]:
    return [{"from": log.clock.iso(first), "to": log.clock.iso(end)} for first, end in log.gaps]


def report_json(report: Report) -> dict[str, Any]:
    log, plan = report.log, report.plan
    return {
        "first": log.clock.iso(log.first_ms),
        "last": log.clock.iso(log.last_ms),
        "gaps": _gaps(log),
        "activations": plan.activations,
        "activations_after": plan.activations_after,
        "activations_after_all": plan.outlook.after_all,
        "activations_after_repairs": plan.outlook.after_repairs,
        "later": _outlook(plan.later) if plan.later else None,
        "problems": [_problem(problem) for problem in plan.problems],
        "occurrences": plan.occurrences,
        "occurrences_after": plan.occurrences_after,
        "kpis": {kpi.key: kpi.value for kpi in plan.kpis},
        "kpis_after": {kpi.key: kpi.value for kpi in plan.kpis_after},
        "verdicts": {kpi.key: kpi.verdict for kpi in plan.kpis},
        "bad_actors": [_bad_actor(plan, actor) for actor in plan.bad_actors],
        "recommendations": [change_json(row) for row in plan.recommendations],
        "price": asdict(plan.price),
        "holdout": _trial(plan.holdout.later) if plan.holdout else None,
        "policy": asdict(plan.policy),
        "notes": [*(report.reading.all_notes if report.reading else ()), *plan.caveats],
    }


def _bad_actor(plan: Plan, actor: AlarmProfile) -> dict[str, Any]:
    name = actor.alarm.name
    seen, problem = plan.settings_seen.get(name), plan.problem_of(name)
    return {
        "alarm": name,
        "count": actor.activations,
        "diagnoses": actor.diagnoses,
        "cause": problem and problem.cause,
        "limit_seen": seen and seen.limit,
        "deadband_seen": seen and seen.deadband,
        "limit_range_seen": seen and seen.limit_range,
    }


def _problem(problem: Problem) -> dict[str, Any]:
    keys = "cause", "alarms", "activations", "evidence", "remedy", "course", "period_s", "leader"
    state = problem.state and problem.state.name
    return {key: getattr(problem, key) for key in keys} | {"state": state}


def _outlook(later: Outlook) -> dict[str, Any]:
    return {
        "activations": later.today,
        "activations_after": later.after_proposed,
        "activations_after_all": later.after_all,
        "activations_after_repairs": later.after_repairs,
        "in_largest_problems": later.in_largest,
    }


def _trial(trial: Trial) -> dict[str, Any]:
    return {
        "occurrences": trial.occurrences,
        "removed": trial.removed,
        "episodes_hidden": trial.episodes_hidden,
        "longest_wait_s": trial.longest_wait_s,
        "failing_guards": trial.failing,
    }
