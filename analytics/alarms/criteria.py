"""What counts as good and as bad. Defaults follow public summaries of ISA-18.2 and EEMUA 191."""

from dataclasses import dataclass

from analytics.errors import InputError
from analytics.settings import Group, Settings

_target = Group("KPI targets").setting
_meaning = Group("Definitions").setting


@dataclass(frozen=True, kw_only=True)
class Criteria(Settings):
    target_rate: float = _target(
        1.0, "Average rate", "per 10 min", "What one operator can take for good.", 0.01, 1000
    )
    highest_rate: float = _target(
        2.0, "Highest average rate", "per 10 min", "Still manageable up to here.", 0.01, 1000
    )
    target_peak: int = _target(10, "Most in 10 minutes", "", "In the busiest period.", 1, 10_000)
    target_busy_percent: float = _target(
        1.0, "Overloaded periods", "%", "10-minute periods above the flood rate.", 0.01, 100
    )
    target_flood_percent: float = _target(1.0, "Time in flood", "%", "Of all time.", 0.01, 100)
    target_top_ten_percent: float = _target(
        5.0, "Share of the top ten", "%", "Of all activations, at most.", 0.01, 100
    )
    target_stale: int = _target(5, "Stale alarms", "", "Fewer than this on any day.", 1, 10_000)
    target_medium_percent: float = _target(
        15.0, "Middle priority", "%", "The lowest takes what the other two leave.", 0, 100
    )
    target_high_percent: float = _target(5.0, "Top priority", "%", "Of all activations.", 0, 100)

    flood_above: int = _meaning(
        10, "A flood starts above", "per 10 min", "More overloads an operator.", 1, 10_000
    )
    flood_ends_below: int = _meaning(
        5, "A flood ends below", "per 10 min", "Until then the flood goes on.", 1, 10_000
    )
    chatter_count: int = _meaning(
        3, "Chattering: activations", "", "This many within the window.", 2, 100
    )
    chatter_window_s: float = _meaning(
        60.0, "Chattering: window", "s", "Also the quiet that a fleeting alarm has.", 1, 3600
    )
    fleeting_s: float = _meaning(
        10.0, "Fleeting: lasts at most", "s", "Sources say 1 s or 10 s.", 0, 600
    )
    stale_h: float = _meaning(24.0, "Stale: stands over", "h", "Without a break.", 0.1, 8760)
    oscillation_spread: float = _meaning(
        0.15, "Oscillating: spread under", "", "Deviation over mean of five cycles.", 0.01, 0.5
    )
    oscillation_count: int = _meaning(
        8, "Oscillating: activations", "", "This many evenly spaced in a row.", 6, 100
    )
    longest_oscillation_min: float = _meaning(
        180.0, "Oscillating: longest cycle", "min", "Slower is routine, not a loop.", 1, 10_080
    )
    episode_gap_s: float = _meaning(
        600.0, "Episode: gaps under", "s", "Occurrences this close are one upset.", 1, 86_400
    )
    sustained_s: float = _meaning(
        300.0, "Sustained episode", "s", "Active this long in all.", 1, 86_400
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.highest_rate < self.target_rate:
            raise InputError("The highest average rate cannot be under the target average rate.")
        if self.flood_ends_below > self.flood_above + 1:
            raise InputError("A flood cannot end at a higher rate than it starts at.")
        if self.target_medium_percent + self.target_high_percent > 100:
            raise InputError("The shares of the middle and the top priority add up to over 100 %.")
