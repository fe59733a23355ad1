"""What a flood study found, in the same words on the page, in reports and on the command line."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from analytics.clock import SECOND_MS
from analytics.floods.clustering import Clusters
from analytics.floods.flood import Flood, FloodSet
from analytics.floods.matching import Match
from analytics.floods.patterns import Pattern
from analytics.floods.rules import SuggestedRule
from analytics.floods.settings import METHODS, Method
from analytics.wording import counted, duration, percent


def method_in_words(method: Method) -> str:
    return METHODS[method].lower()


@dataclass(frozen=True)
class FloodFacts:
    """A flood without its alarms."""

    id: str
    area: str
    start_ms: int
    lasts_s: float
    activations: int
    different_alarms: int


def facts_of(flood: Flood) -> FloodFacts:
    lasts_s = (flood.end_ms - flood.start_ms) / SECOND_MS
    return FloodFacts(
        flood.id, flood.area, flood.start_ms, lasts_s, flood.activations, flood.different_alarms
    )


def headline(floods: FloodSet, clusters: Clusters, activations: int) -> str:
    """`activations` are those of the whole log."""
    if not floods:
        return "There is no flood in this period."
    share = percent(sum(flood.activations for flood in floods.floods) / max(activations, 1))
    if len(floods) == 1:
        return f"There is one flood, which holds {share} of all activations."
    recurring = clusters.sizes[clusters.sizes > 1]
    text = f"{len(floods):,} floods hold {share} of all activations"
    if not len(recurring):
        return f"{text}, and no two of them are alike."
    kinds = "one kind that keeps" if len(recurring) == 1 else f"{len(recurring):,} kinds that keep"
    joined = "all" if recurring.sum() == len(floods) else f"{recurring.sum():,}"
    return f"{text}, and {joined} are of {kinds} coming back."


def opener(floods: FloodSet, pattern: Pattern) -> str:
    """The alarm that most often comes first, with its description. Empty if there is none."""
    first = pattern.first_alarms[0].alarm if pattern.first_alarms else ""
    about = next((alarm.description for alarm in floods.alarms if alarm.name == first), "")
    return f"{first} ({about})" if about else first


def commonest(floods: FloodSet, patterns: Sequence[Pattern]) -> str:
    """Follows the headline: where to start looking for a cause."""
    if not patterns or not patterns[0].first_alarms:
        return ""
    pattern = patterns[0]
    count = len(pattern.flood_ids)
    opened = round(pattern.first_alarms[0].first_share * count)
    return (
        f" The commonest kind came {count:,} times, and began with {opener(floods, pattern)}"
        f" in {opened:,} of them."
    )


def common_name(matches: Sequence[Match]) -> str | None:
    """The name that more than half of the floods have."""
    [(label, count)] = Counter(match.label for match in matches).most_common(1)
    return label if 2 * count > len(matches) else None


def cluster_names(matches: Sequence[Match], clusters: Clusters) -> dict[int, str]:
    """By number, for the clusters that have one. `matches` are those of all the floods."""
    return {
        number: name
        for number in range(1, len(clusters.sizes) + 1)
        if (name := common_name([matches[place] for place in clusters.members(number)]))
    }


def rule_gain(suggested: SuggestedRule) -> str:
    effect = suggested.effect
    return (
        f"Hides {effect.withheld.hidden:,} of the followers'"
        f" {counted(effect.follower_occurrences, 'occurrence')}."
    )


def rule_price(suggested: SuggestedRule) -> str:
    effect = suggested.effect
    withheld, longest_s = effect.withheld, effect.withheld.longest_hidden_s
    longest = "" if longest_s is None else f" (longest {duration(longest_s)})"
    parts = [f"{counted(withheld.hidden, 'occurrence')} never shown{longest}."]
    if withheld.delayed:
        late = duration(withheld.longest_delay_s)
        parts.append(f"{withheld.delayed:,} shown up to {late} late.")
    if alone := effect.triggers_without_flood:
        parts.append(
            f"The trigger came with no flood {alone:,} of {counted(effect.triggers, 'time')},"
            f" which hid {counted(effect.withheld_without_flood.hidden, 'occurrence')}."
        )
    else:
        parts.append("The trigger never came without a flood.")
    if others := suggested.other_floods_with_trigger:
        parts.append(f"It would act in {counted(others, 'flood')} of other kinds too.")
    return " ".join(parts)


def rule_cautions(suggested: SuggestedRule) -> list[str]:
    spared = [f"{name} stays in view: it {why}." for name, why in suggested.protected]
    return [*spared, *suggested.effect.notes]


def verdict(match: Match) -> str:
    if match.label is None:
        return "Unknown"
    return f"{match.label} (tentative)" if match.tentative else match.label
