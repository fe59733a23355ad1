"""The product's words, as pages and reports explain them, with the site's own numbers."""

from analytics.plan import Policy
from analytics.wording import duration


def kpi_meanings(policy: Policy) -> dict[str, str]:
    """A short line for each KPI, by its key."""
    return {
        "average_rate": "Activations, on average",
        "overloaded_periods": "Share of all 10-minute periods",
        "peak_rate": "Activations, at the busiest",
        "time_in_flood": "With chattering counted in",
        "top_ten_share": "Of all activations",
        "chattering_alarms": f"Came {policy.chatter_count} times within"
        f" {duration(policy.chatter_window_s)}",
        "fleeting_alarms": f"Often gone within {duration(policy.fleeting_s)}",
        "stale_alarms": f"Stood for over {duration(3600 * policy.stale_h)}",
        "high_priority_share": "Shares of the activations whose priority is known",
    }


def glossary(policy: Policy) -> dict[str, str]:
    return {
        "Activation": "A moment at which an alarm comes. All of them together are the load.",
        "Occurrence": "The time for which an alarm stands, from an activation to the next return"
        " to normal.",
        "Episode": "A run of one alarm's occurrences less than"
        f" {duration(policy.episode_gap_s)} apart.",
        "Bad actor": "One of the few alarms that cause much of the load.",
        "Chattering": f"An alarm that came {policy.chatter_count} times within"
        f" {duration(policy.chatter_window_s)}.",
        "Fleeting": f"An alarm that often comes alone and is gone within"
        f" {duration(policy.fleeting_s)}.",
        "Stale": f"An alarm that stood for over {duration(3600 * policy.stale_h)}.",
        "Oscillating": "An alarm that comes at an even beat, as from a badly tuned loop.",
        "Flood": f"It starts with more than {policy.flood_above} activations in 10 minutes, and"
        f" ends with fewer than {policy.flood_ends_below}. The KPIs count every activation. The"
        " study of floods first merges chattering, so it finds fewer and shorter ones.",
        "On-delay": "The alarm is shown once it has been active this long without a break. That"
        " hides short occurrences, and delays all others.",
        "Off-delay": "The alarm clears once it has been normal this long. That hides and delays"
        " nothing, but the alarm stands for longer.",
        "Repeat window": "After an alarm is shown, its repeats are held back for this long. It is"
        " the only timer that a log with no returns can judge.",
        "Replay": "Running a change over the logged history, to see what it would have done.",
        "Gain": "The occurrences that a change removes in the replay.",
        "Price": "What the change costs in the replay: episodes never shown, the wait before one"
        " is shown, and the time added in alarm, for which it stands although normal again.",
        "Guard": "A check that a change hides no lasting upset and dims no safety alarm. What"
        " passes every guard is proposed. The rest needs review, and counts only once accepted.",
        "Cluster": "The floods of one kind: much the same alarms, in much the same order.",
        "Deadband": "How far back past its limit a signal must go before the alarm returns.",
        "FAR and MAR": "The false alarm rate is the share of normal time in alarm. The missed alarm"
        " rate is the share of abnormal time not in alarm.",
    }
