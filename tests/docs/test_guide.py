"""The guide's figures are those of the public log that it follows."""

from analytics.floods.study import FloodChoices, study_floods
from analytics.plan import Policy, make_plan
from analytics.readers import read_alarm_log
from analytics.wording import duration, percent
from tests.docs.manual import PAGES


def test_the_guide_s_figures_are_those_of_its_log(shared_data):
    log = read_alarm_log([shared_data / "alarms" / "telecom_wireless.csv"]).log
    plan, timid = make_plan(log), make_plan(log, Policy(max_on_delay_s=0))
    kpis = {kpi.key: kpi.text for kpi in plan.kpis}
    rows = {row.alarm.name: row for row in plan.changes}
    held, waited = rows["15.2"], rows["38.5"]
    study = study_floods(log, FloodChoices())
    numbers = study.clusters.numbers.tolist()
    sizes = [size for number in set(numbers) if (size := numbers.count(number)) > 1]
    phrases = [
        f"{plan.activations:,} activations of {len(log.alarms)} alarms",
        f"got {kpis['average_rate']} alarms",
        f"meets {sum(kpi.verdict == 'meets' for kpi in plan.kpis)} of",
        f"{kpis['chattering_alarms']} alarms chatter",
        f"had {kpis['peak_rate']}.",
        f"`{plan.bad_actors[0].alarm.name}` | None helps | {plan.bad_actors[0].occurrences:,}",
        *(f"{row.change} | {row.before} → {row.after}" for row in (held, waited)),
        f"{duration(held.price.added_in_alarm_s)} added",
        f"{waited.price.episodes_hidden} episodes are never shown",
        f"{len(numbers)} floods, of which {sum(sizes)} are of {len(sizes)} kinds",
        f"its {max(sizes)} floods",
        f"{len(plan.changes)} changes would have cut {plan.activations:,}",
        f"activations to {plan.activations_after:,}",
        f"remove {percent(plan.holdout.fitted.removed_share)} there",
        f"and {percent(plan.holdout.later.removed_share)} of the rest",
        f"removes {percent(1 - timid.activations_after / timid.activations)} of the activations",
    ]
    guide = " ".join(PAGES["guide.md"].text.split())
    assert [phrase for phrase in phrases if " ".join(phrase.split()) not in guide] == []
    assert (timid.price.episodes_hidden, held.price.episodes_hidden) == (0, 0)
