"""One alarm's past: its oscillations, durations, gaps and events."""

from typing import Any

from analytics.clock import NO_TIME
from analytics.plan.timer_study import AlarmStudy
from analytics.wording import counted, percent
from components import figures, grids, widgets
from components.alarms import timer_charts
from components.view import View

_MOST_EVENTS = 2000


def history_cards(view: View, study: AlarmStudy) -> list[Any]:
    return [_oscillations(view, study), _histograms(study), _events(view, study.alarm.name)]


def _oscillations(view: View, study: AlarmStudy) -> Any:
    found, clock = study.oscillations, view.dataset.clock
    if "oscillating" not in study.diagnoses:
        return None
    rows = [
        {
            "start": clock.text(start),
            "end": clock.text(end),
            "cycle": cycle,
            "count": count,
            "saved": saved,
        }
        for start, end, cycle, count, saved in zip(
            found.start_ms, found.end_ms, found.cycle_s, found.occurrences, found.saved, strict=True
        )
    ]
    columns = [
        grids.text("start", "From"),
        grids.text("end", "To"),
        grids.number("cycle", "Cycle", kind="duration"),
        grids.number("count", "Occurrences", 130),
        grids.number("saved", "Saved"),
    ]
    saved = int(found.saved.sum())
    return widgets.card(
        "Oscillation",
        grids.grid("oscillations", columns, rows[-_MOST_EVENTS:], 5),
        about=f"It came at an even beat in {counted(len(found), 'stretch', 'stretches')}. Keeping"
        f" the first four alarms of each and one standing alarm for the rest would save"
        f" {counted(saved, 'activation')} ({percent(saved / study.activations)}).",
        actions=grids.download_button("oscillations"),
    )


def _histograms(study: AlarmStudy) -> Any:
    gap = "From a return to the next activation" if study.on_curve else "Between activations"
    gaps = figures.graph("gaps", timer_charts.histogram_chart(study.gaps, gap), 230)
    lengths = figures.graph(
        "durations", timer_charts.histogram_chart(study.durations, "Duration"), 230
    )
    return widgets.columns(
        widgets.card("How long it stands", lengths) if study.on_curve else None,
        widgets.card("How soon it comes again", gaps),
    )


def _events(view: View, name: str) -> Any:
    log = view.log
    everything = log.occurrences.of(log.number_of(name))
    runs = everything[-_MOST_EVENTS:]
    starts, ends = (log.clock.texts(times) for times in (runs.start_ms, runs.end_ms))
    rows = [
        {
            "start": starts[i],
            "end": ends[i] if runs.returned[i] else "no return",
            "duration": (runs.end_ms[i] - runs.start_ms[i]) / 1000 if runs.returned[i] else None,
            "ack": (runs.ack_ms[i] - runs.start_ms[i]) / 1000
            if runs.ack_ms[i] != NO_TIME
            else None,
        }
        for i in reversed(range(len(runs)))
    ]
    columns = [
        grids.text("start", "Came"),
        grids.text("end", "Returned"),
        grids.number("duration", "Duration", 160, "duration"),
        grids.number("ack", "Acknowledged after", 190, "duration"),
    ]
    about = f"{counted(len(everything), 'occurrence')}, newest first."
    if len(runs) < len(everything):
        about += f" The latest {len(runs):,} are listed; choose a period to see earlier ones."
    grid = grids.grid("events", grids.filled(columns, rows), rows)
    return widgets.card("Events", grid, about=about, actions=grids.download_button("events"))
