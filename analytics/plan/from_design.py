"""From a design of a search to an entry of the plan."""

from collections.abc import Callable, Iterable

from analytics.alarm_log import Alarm
from analytics.alarms.sides import limit_word, side_of
from analytics.filters.figures import Figures
from analytics.filters.results import FilterSearch, JudgedDesign
from analytics.filters.settings import Side
from analytics.plan.added_design import AddedDesign
from analytics.wording import duration, percent

_INNER_LIMITS = ("H", "HI", "HIGH", "L", "LO", "LOW")


def added_design(
    search: FilterSearch, judged: JudgedDesign, alarm: str | None, labels_from: str
) -> AddedDesign:
    """`labels_from` completes "Labels from …", such as "the column “Fault”"."""
    raw = search.raw
    against = "a suggested limit" if search.limit_suggested else "the present limit"
    evidence = (
        f"Replayed against the raw signal at {against}: {_changes(raw.replayed, judged.replayed)}."
        f" On held-out data: {_changes(raw.held_out, judged.held_out)}. Labels from {labels_from}."
    )
    return AddedDesign(
        search.signal,
        search.unit,
        alarm,
        judged.design,
        search.present_limit,
        evidence,
        objections_to(search, judged),
    )


def objections_to(search: FilterSearch, judged: JudgedDesign) -> tuple[str, ...]:
    """The design's own, and those to the labels that it was judged on."""
    found = list(judged.objections)
    if search.labels_guessed:
        found.append("The labels are only a first guess, which flatters every design.")
    if judged.replayed.mar is None:
        found.append("It was judged on normal data alone, so MAR is unknown.")
    return tuple(found)


def _changes(before: Figures, after: Figures) -> str:
    figures: tuple[tuple[str, float | None, float | None, Callable[[float], str]], ...] = (
        ("false activations", before.false_activations, after.false_activations, "{:,}".format),
        ("FAR", before.far, after.far, percent),
        ("MAR", before.mar, after.mar, percent),
        ("longest delay", before.longest_delay_s, after.longest_delay_s, duration),
    )
    return ", ".join(
        f"{name} from {words(old)} to {words(new)}"
        for name, old, new, words in figures
        if old is not None and new is not None
    )


def fitting_alarm(alarms: Iterable[Alarm], side: Side) -> str | None:
    """Of one signal's alarms, that on this side: the high alarm before the high-high."""
    own = list(alarms)
    fitting = [alarm for alarm in own if side_of(alarm) == side]
    fitting.sort(key=lambda alarm: limit_word(alarm) not in _INNER_LIMITS)
    return next((a.name for a in fitting or [a for a in own if not a.identifier]), None)
