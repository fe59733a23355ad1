"""A recommendation as JSON. Its keys are a contract: add, but never rename or remove."""

from dataclasses import asdict
from typing import Any

from analytics.plan import Recommendation
from analytics.plan.changes import RepeatWindow


def change_json(row: Recommendation) -> dict[str, Any]:
    return {
        "alarm": row.alarm.name,
        "action": row.action,
        "status": row.status,
        "on_delay_s": row.on_delay_s,
        "off_delay_s": row.off_delay_s,
        "window_s": row.change.window_s if isinstance(row.change, RepeatWindow) else 0.0,
        "before": row.before,
        "after": row.after,
        "change": str(row.change),
        "reason": row.reason,
        "price": asdict(row.price),
        "cautions": [*row.objections, *row.remarks],
    }
