"""A recommendation as JSON. Its keys are a contract: add, but never rename or remove."""

from dataclasses import asdict
from typing import Any

from analytics.alarms.present_timers import PresentDelay
from analytics.plan import Recommendation
from analytics.plan.changes import RepeatWindow
from analytics.plan.evidence import counted_by


def change_json(row: Recommendation) -> dict[str, Any]:
    now = row.present
    return {
        "alarm": row.alarm.name,
        "action": row.action,
        "status": row.status,
        "in_plan": row.in_plan and row.is_change,
        "alarms": counted_by(row),
        "on_delay_s": row.on_delay_s,
        "off_delay_s": row.off_delay_s,
        "window_s": row.change.window_s if isinstance(row.change, RepeatWindow) else 0.0,
        "present": {"on_delay": _delay(now.on), "off_delay": _delay(now.off)} if now else None,
        "setting": dict(zip(("on_delay_s", "off_delay_s"), row.setting_s, strict=True))
        if now
        else None,
        "before": row.before,
        "after": row.after,
        "change": str(row.change),
        "reason": row.reason,
        "price": asdict(row.price),
        "price_text": row.price_text,
        "cautions": [*row.doubts, *row.objections, *row.remarks],
    }


def _delay(delay: PresentDelay) -> dict[str, Any]:
    return {"seconds": None if delay.source == "unknown" else delay.seconds, "source": delay.source}
