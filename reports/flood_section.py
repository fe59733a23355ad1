"""The report's section on floods: which keep coming back, what starts each, what could be done."""

import numpy as np

from analytics.alarm_log import AlarmLog
from analytics.floods import FloodLibrary, MatchSettings, find_patterns, match_floods, suggest_rules
from analytics.floods import summary as words
from analytics.floods.flood import FloodSet
from analytics.floods.patterns import Pattern
from analytics.floods.rules import SuggestedRules
from analytics.floods.study import FloodStudy
from analytics.wording import counted, duration, listed, percent
from reports.charts import as_uri, new_figure, show_dates
from reports.palette import ACCENT, QUIET
from reports.sections import Block, Chart, Heading, Section, Table, note_on_rest

_MOST_ROWS = 15
_MOST_DETAILED = 6


def flood_section(log: AlarmLog, study: FloodStudy, library: FloodLibrary) -> Section:
    floods, clusters = study.floods, study.clusters
    patterns = find_patterns(floods, study.similarity, clusters)
    headline = words.headline(floods, clusters, len(log.activations))
    blocks: list[Block] = [headline + words.commonest(floods, patterns)]
    notes = [*floods.notes]
    if floods:
        matches = match_floods(floods, library, MatchSettings(study.similarity.settings)).matches
        names = words.cluster_names(matches, clusters)
        blocks += [_timeline(log, study), Heading("The largest floods"), _largest(study, names)]
        if patterns:
            blocks += [Heading("Floods that keep coming back"), _kinds(floods, patterns, names)]
            blocks += note_on_rest(_MOST_ROWS, len(patterns), "clusters")
        for pattern in patterns[:_MOST_DETAILED]:
            blocks += _pattern(pattern, names.get(pattern.cluster), library)
    if len(floods) > 1:
        blocks += _rules(suggest_rules(log, floods, clusters))
        notes += [
            f"Floods are compared by {words.method_in_words(study.similarity.settings.method)}"
            f" and joined by {study.tree.settings.linkage} linkage at a similarity of"
            f" {clusters.cut:.2f}.",
            *study.similarity.notes,
        ]
    if notes:
        blocks += [Heading("Notes on floods"), *notes]
    return Section("Floods", blocks)


def _timeline(log: AlarmLog, study: FloodStudy) -> Chart:
    floods, clusters = study.floods.floods, study.clusters
    starts = log.clock.datetimes(np.array([flood.start_ms for flood in floods]))
    sizes = np.array([flood.activations for flood in floods])
    recurs = clusters.sizes[clusters.numbers - 1] > 1
    with new_figure(2.1) as figure:
        axes = figure.subplots()
        for chosen, marker, colour, label in (
            (recurs, "o", ACCENT, "Keeps coming back"),
            (~recurs, "x", QUIET, "Like no other"),
        ):
            if chosen.any():
                axes.plot(starts[chosen], sizes[chosen], marker, color=colour, ms=4, label=label)
        axes.set(ylabel="Activations in the flood", ylim=(0, 1.1 * sizes.max()))
        axes.set(xlim=log.clock.datetimes(np.array([log.first_ms - 1000, log.last_ms + 1000])))
        show_dates(axes)
        figure.legend(loc="outside upper right", ncols=2)
        return Chart(as_uri(figure), "Each flood by its start and its number of activations")


def _largest(study: FloodStudy, names: dict[int, str]) -> Table:
    floods, clusters = study.floods, study.clusters
    pairs = zip(floods.floods, clusters.numbers.tolist(), strict=True)
    rows = [
        (
            flood.id,
            floods.clock.text(flood.start_ms),
            flood.area,
            duration(words.facts_of(flood).lasts_s),
            f"{flood.activations:,}",
            names.get(number)
            or (str(number) if clusters.sizes[number - 1] > 1 else "Like no other"),
        )
        for flood, number in sorted(pairs, key=lambda pair: -pair[0].activations)[:10]
    ]
    header = ("Flood", "Start", "Area", "Lasts", "Activations", "Cluster")
    return Table(header, rows, (3, 4)).without_empty_columns()


def _kinds(floods: FloodSet, patterns: tuple[Pattern, ...], names: dict[int, str]) -> Table:
    rows = [
        (
            str(pattern.cluster),
            names.get(pattern.cluster, "Not named"),
            words.opener(floods, pattern),
            f"{len(pattern.flood_ids):,}",
            f"{pattern.mean_similarity:.2f}",
        )
        for pattern in patterns[:_MOST_ROWS]
    ]
    return Table(("Cluster", "Name", "Usually starts with", "Floods", "Similarity"), rows, (3, 4))


def _pattern(pattern: Pattern, name: str | None, library: FloodLibrary) -> list[Block]:
    blocks: list[Block] = [Heading(f"Cluster {pattern.cluster}" + (f": {name}" if name else ""))]
    if name:
        entry = library.entry(name)
        told = (("Cause", entry.cause), ("Response", entry.response))
        blocks += [f"{what}: {text}" for what, text in told if text]
    blocks.append(
        f"{counted(len(pattern.flood_ids), 'flood')}, of which flood {pattern.typical_id} is the"
        f" most typical. More than half of them share {counted(len(pattern.steps), 'alarm')}."
    )
    rows = [
        (step.alarm, percent(step.share), duration(step.after_s), percent(step.first_share))
        for step in pattern.steps[:_MOST_ROWS]
    ]
    header = ("Alarm", "In floods", "After the start", "Comes first")
    blocks += [Table(header, rows, (1, 2, 3))] if rows else []
    return [*blocks, *note_on_rest(_MOST_ROWS, len(pattern.steps), "alarms")]


def _rules(found: SuggestedRules) -> list[Block]:
    rows = [
        (
            own.rule.trigger,
            f"{listed(list(own.rule.followers))}, for {duration(own.rule.hold_s)}",
            words.rule_gain(own),
            " ".join([words.rule_price(own), *words.rule_cautions(own)]),
        )
        for own in found.rules[:_MOST_ROWS]
    ]
    blocks: list[Block] = [Heading("Suppression rules, for review")]
    if rows:
        blocks += [
            "Each rule is replayed by itself on the whole log. That one alarm has always followed"
            " another does not show that it needs no response of its own.",
            Table(("When this comes", "Hold back", "Gain", "Price"), rows),
        ]
    return [*blocks, *note_on_rest(_MOST_ROWS, len(found.rules), "rules"), *found.notes]
