"""The alarm system's KPIs beside their targets."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from analytics.alarm_log import AlarmLog, Level
from analytics.alarms import nuisance
from analytics.alarms.criteria import Criteria
from analytics.alarms.load import average_rate, measure_load
from analytics.clock import DAY_MS
from analytics.wording import duration, percent

Verdict = Literal["meets", "acceptable", "misses", "unknown"]
_VERDICT_WORDS: dict[Verdict, str] = {
    "meets": "Meets the target",
    "acceptable": "Above target, but manageable",
    "misses": "Misses the target",
    "unknown": "Cannot be judged",
}
_PRIORITY_TOLERANCE = 0.05


@dataclass(frozen=True)
class Kpi:
    key: str
    name: str
    value: float | None
    """Shares are fractions. None where the log cannot tell."""
    text: str
    target: str
    verdict: Verdict
    verdict_text: str


def _kpi(key: str, name: str, value: float, text: str, target: str, good: bool | Verdict) -> Kpi:
    verdict: Verdict = good if isinstance(good, str) else "meets" if good else "misses"
    return Kpi(key, name, value, text, target, verdict, _VERDICT_WORDS[verdict])


def _unless(lack: str | None, kpi: Kpi) -> Kpi:
    if lack is None:
        return kpi
    return Kpi(kpi.key, kpi.name, None, "–", kpi.target, "unknown", f"Unknown: {lack}")


def measure_kpis(log: AlarmLog, criteria: Criteria | None = None) -> list[Kpi]:
    criteria = criteria or Criteria()
    lack = None if log.covered_ms() or len(log.activations) else "the period has no data"
    return [
        *(_unless(lack, kpi) for kpi in _load_kpis(log, criteria)),
        _top_ten(log, criteria),
        *_nuisance_kpis(log, criteria),
        _priorities(log, criteria),
    ]


def rate_text(rate: float) -> str:
    return f"{rate:,.1f}" if rate >= 9.995 else f"{rate:.2f}"


def _beside(value: float, text: str, *targets: float) -> str:
    """With more digits where the rounded figure would seem to contradict its verdict."""
    figure, space, unit = text.partition(" ")
    if figure in "<>":
        return text
    for digits in range(2, 7):
        shown = float(figure.replace(",", ""))
        if all(np.sign(shown - one) == np.sign(round(value - one, 6)) for one in targets):
            break
        figure = f"{value:,.{digits}f}"
    return figure + space + unit


def _share_text(share: float, target_percent: float) -> str:
    return _beside(100 * share, percent(share), target_percent)


def _load_kpis(log: AlarmLog, criteria: Criteria) -> list[Kpi]:
    load, rate = measure_load(log, criteria), average_rate(log)
    busy, flood = load.share(load.overloaded), load.share(load.in_flood)
    peak = int(load.counts.max())
    manageable: Verdict = "acceptable" if rate <= criteria.highest_rate else "misses"
    return [
        _kpi(
            "average_rate",
            "Average in 10 minutes",
            rate,
            _beside(rate, rate_text(rate), criteria.target_rate, criteria.highest_rate),
            f"{criteria.target_rate:g}; at most {criteria.highest_rate:g}",
            rate <= criteria.target_rate or manageable,
        ),
        _kpi(
            "overloaded_periods",
            f"10-minute periods over {criteria.flood_above}",
            busy,
            _share_text(busy, criteria.target_busy_percent),
            f"under {criteria.target_busy_percent:g} %",
            100 * busy < criteria.target_busy_percent,
        ),
        _kpi(
            "peak_rate",
            "Most in 10 minutes",
            peak,
            f"{peak:,}",
            f"at most {criteria.target_peak}",
            peak <= criteria.target_peak,
        ),
        _kpi(
            "time_in_flood",
            "Time in flood",
            flood,
            _share_text(flood, criteria.target_flood_percent),
            f"under {criteria.target_flood_percent:g} %",
            100 * flood < criteria.target_flood_percent,
        ),
    ]


def _top_ten(log: AlarmLog, criteria: Criteria) -> Kpi:
    share = int(np.sort(log.counts)[-10:].sum()) / max(len(log.activations), 1)
    target = criteria.target_top_ten_percent
    name, good = "Share of the top ten", 100 * share <= target
    kpi = _kpi(
        "top_ten_share", name, share, _share_text(share, target), f"at most {target:g} %", good
    )
    return _unless(None if len(log.activations) else "no alarm came", kpi)


def _nuisance_kpis(log: AlarmLog, criteria: Criteria) -> list[Kpi]:
    chattering = int(np.count_nonzero(nuisance.chatter_bursts(log, criteria)))
    fleeting = int(nuisance.is_fleeting(log, nuisance.fleeting_occurrences(log, criteria)).sum())
    stale = nuisance.most_stale_on_a_day(log, criteria)
    no_returns = None if log.has_returns else "the log has no returns"
    too_coarse = None if nuisance.can_see_fleeting(log, criteria) else "the stamps are too coarse"
    too_short = not stale and log.last_ms - log.first_ms <= nuisance.stale_after_ms(criteria)
    stale_kpi = _kpi(
        "stale_alarms",
        "Stale alarms, worst day",
        stale,
        f"{stale:,}",
        f"under {criteria.target_stale}",
        stale < criteria.target_stale,
    )

    def wanted_none(word: str, count: int) -> Kpi:
        return _kpi(f"{word}_alarms", f"{word.title()} alarms", count, f"{count:,}", "0", not count)

    return [
        wanted_none("chattering", chattering),
        _unless(no_returns or too_coarse, wanted_none("fleeting", fleeting)),
        _unless(no_returns or ("the period is too short" if too_short else None), stale_kpi),
    ]


def priority_shares(log: AlarmLog) -> dict[Level, float]:
    """Of the activations whose priority is known. Empty if none is."""
    counts = log.counts_by_level
    total = sum(counts.values())
    return {level: count / total for level, count in counts.items()} if total else {}


def priority_targets(criteria: Criteria) -> dict[Level, float]:
    medium, high = criteria.target_medium_percent / 100, criteria.target_high_percent / 100
    return {"low": 1 - medium - high, "medium": medium, "high": high}


def _priorities(log: AlarmLog, criteria: Criteria) -> Kpi:
    shares, targets = priority_shares(log), priority_targets(criteria)

    def mix(by_level: dict[Level, float]) -> str:
        return " / ".join(f"{100 * share:.0f}" for share in by_level.values()) + " %"

    kpi = _kpi(
        "high_priority_share",
        f"{' / '.join(log.level_names.values()).capitalize()} priority",
        shares.get("high", 0.0),
        mix(shares),
        mix(targets),
        all(abs(share - targets[level]) <= _PRIORITY_TOLERANCE for level, share in shares.items()),
    )
    return _unless(None if shares else "no priorities are known", kpi)


def kpi_caveats(log: AlarmLog) -> list[str]:
    """Where the log is not what the targets were set for."""
    caveats = []
    length_ms = log.covered_ms()
    if missing_ms := log.last_ms - log.first_ms - length_ms:
        caveats.append(f"The rates leave out {duration(missing_ms / 1000)} with no data.")
    if length_ms < 29.5 * DAY_MS:
        caveats.append(
            f"The targets hold over at least 30 days, and this covers {duration(length_ms / 1000)}."
        )
    areas = {log.alarms[n].area for n in np.flatnonzero(log.counts)} - {""}
    if len(areas) > 1:
        caveats.append(
            f"The targets hold for one operator position, and this covers {len(areas)} areas."
            " If they have operators of their own, judge each area alone."
        )
    elif not log.areas:
        caveats.append("The targets hold for one operator position. The log names no areas.")
    return caveats


def kpi_summary(log: AlarmLog, kpis: list[Kpi]) -> str:
    if kpis[0].verdict == "unknown":
        return "The log has no data for this period."
    judged = [kpi for kpi in kpis if kpi.verdict != "unknown"]
    met = sum(kpi.verdict == "meets" for kpi in judged)
    state = {"meets": "within the target", "acceptable": "above the target, but manageable"}
    return (
        f"Operators got {kpis[0].text} alarms in 10 minutes on average, which is"
        f" {state.get(kpis[0].verdict, 'more than one operator can manage')}."
        f" The system meets {met} of {len(judged)} targets."
    )
