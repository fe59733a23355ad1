"""The guide's figures are those of the public log that it follows."""

from analytics.floods.study import FloodChoices, study_floods
from analytics.plan import Policy, make_plan
from analytics.plan.first_steps import first_steps
from analytics.readers import read_alarm_log
from analytics.wording import duration, percent
from tests.docs.manual import PAGES


def test_the_guide_s_figures_are_those_of_its_log(shared_data):
    log = read_alarm_log([shared_data / "alarms" / "telecom_wireless.csv"]).log
    plan, timid = make_plan(log), make_plan(log, Policy(max_on_delay_s=0))
    kpis = {kpi.key: kpi.text for kpi in plan.kpis}
    steps = first_steps(plan)
    timer = steps[-1].row
    study = study_floods(log, FloodChoices())
    numbers = study.clusters.numbers.tolist()
    sizes = [size for number in set(numbers) if (size := numbers.count(number)) > 1]
    phrases = [
        f"{plan.activations:,} activations of {len(log.alarms)} alarms",
        f"got {kpis['average_rate']} alarms",
        f"meets {sum(kpi.verdict == 'meets' for kpi in plan.kpis)} of",
        f"{kpis['chattering_alarms']} alarms chatter",
        f"had {kpis['peak_rate']}.",
        *(f"{step.problem.title} | {step.problem.activations:,} |" for step in steps),
        f"on-delay of {timer.on_delay_s:g} s on `{timer.alarm.name}`",
        f"from {timer.before} to {timer.after} occurrences",
        f"{timer.price.episodes_hidden} episodes are never shown",
        f"active for {duration(timer.price.longest_hidden_episode_s)}",
        f"{len(numbers)} floods, of which {sum(sizes)} are of {len(sizes)} kinds",
        f"whose {max(sizes)} floods",
        f"{len(plan.changes)} changes would have cut {plan.activations:,}",
        f"activations to {plan.activations_after:,}",
        f"remove {percent(plan.holdout.fitted.removed_share)} there",
        f"and {percent(plan.holdout.later.removed_share)} of the rest",
    ]
    guide = " ".join(PAGES["guide.md"].text.split())
    assert [phrase for phrase in phrases if " ".join(phrase.split()) not in guide] == []
    assert (timid.price.episodes_hidden, timid.price.longest_wait_s) == (0, 0)
