"""Whatever is proposed keeps the guards on the raw condition, and spares protected alarms."""

import random
from collections import Counter
from dataclasses import replace
from datetime import date

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from analytics.alarm_log import Alarm
from analytics.filters import Design
from analytics.plan import Decision, Policy
from analytics.plan.added_design import AddedDesign
from analytics.plan.changes import Remove, Suppress, replay_changes
from analytics.plan.drafts import draft_plan
from analytics.plan.filter_advice import design_row
from analytics.plan.plans import settle_plan
from analytics.plan.whole_plan import plan_everything
from analytics.rationalization import AlarmRecord, GuardFacts
from analytics.resampling import resample
from analytics.trends import Signal, Trends
from tests.logs import log_of, pulses, spans_in
from tests.slow_timer import episodes_of, journal_behind, scan

DAY_S = 86_400
seeds = st.integers(0, 2**32).map(random.Random)


def raw_condition(chance):
    """Blips, bursts of chatter, and upsets that are solid or broken by brief gaps."""
    spans, now, longest_blip = [], 0, chance.choice([3, 8, 25])
    kinds = ["blip"] * chance.randint(15, 40) + ["burst"] * chance.randint(0, 4)
    kinds += ["solid"] * chance.randint(0, 2) + ["broken"] * chance.choice([0, 0, 1, 2])
    for kind in chance.sample(kinds, len(kinds)):
        now += chance.choice([chance.randint(20, 300), chance.randint(600, 700)])
        count, lasting, gap = {
            "blip": (1, (1, longest_blip), 1),
            "burst": (chance.randint(3, 12), (1, 6), chance.choice([4, 20, 70])),
            "solid": (1, (70, 500), 1),
            "broken": (chance.randint(20, 50), (2, chance.choice([5, 12, 40])), 5),
        }[kind]
        for _ in range(count):
            spans.append((now, now := now + chance.randint(*lasting)))
            now += chance.randint(1, gap)
    return spans


def check_on_delay(raw, on_s, off_s, respond_s):
    active, _, raised_at = scan(raw, on_s, off_s)
    assert on_s <= 30
    assert max(end - start for start, end in raw) >= 60
    for episode in episodes_of(raw):
        first, last = episode[0][0], episode[-1][1]
        shown = next((second for second in raised_at if first <= second <= last), None)
        unseen_s = sum(active[first : last if shown is None else shown])
        assert unseen_s <= 120
        if sum(active[first:last]) >= 300:
            assert shown is not None and shown - first <= 600
        if respond_s:
            assert max(on_s, unseen_s, 0 if shown is None else shown - first) <= respond_s / 10


def planned(journal, present_s, told_by, respond_s):
    """The changes for a journal of the eleventh day."""
    spans = [(start + 10 * DAY_S, end + 10 * DAY_S) for start, end in journal]
    log = log_of({"LI101": spans}).during(10_000 * DAY_S, 20_000 * DAY_S)
    on_s, off_s = map(float, present_s)
    timers = {"on_delay_s": on_s, "off_delay_s": off_s} if told_by == "record" else {}
    log = GuardFacts.of([AlarmRecord("LI101", time_to_respond_s=respond_s, **timers)]).over(log)
    made = [Decision("LI101", "timer", "accepted", (on_s, off_s), implemented=date(1970, 1, 5))]
    draft = draft_plan(log, Policy())
    return settle_plan(log, draft, Policy(), made if told_by == "decision" else []).changes


def test_every_proposed_setting_keeps_the_guards_on_the_raw_condition():
    checked = Counter()

    @settings(max_examples=200)
    @given(
        seeds,
        st.sampled_from([0, 0, 0, 2, 5, 20, 45]),
        st.sampled_from([0, 0, 0, 3, 10, 30, 100]),
        st.sampled_from(["record", "decision", "nobody"]),
        st.sampled_from([None, None, 120.0, 1800.0]),
    )
    def check(chance, on_s, off_s, told_by, respond_s):
        raw = raw_condition(chance)
        if not (journal := journal_behind(raw, on_s, off_s)):
            return
        for row in planned(journal, (on_s, off_s), told_by, respond_s):
            new_on_s, new_off_s = (
                now_s if typed_s is None else int(typed_s)
                for typed_s, now_s in zip(row.setting_s, (on_s, off_s), strict=True)
            )
            assert new_off_s <= 120
            if told_by == "nobody" and (on_s or off_s):
                # Not every timer shows in a log. Then the row must say that it does not know.
                if row.on_delay_s:
                    assert off_s <= 5 and "unknown" in row.present_text
                checked["untold"] += 1
                continue
            assert len(scan(raw, new_on_s, new_off_s)[2]) <= row.after
            if row.on_delay_s:
                check_on_delay(raw, new_on_s, new_off_s, respond_s)
            else:
                now, then = scan(raw, on_s, off_s)[1], scan(raw, new_on_s, new_off_s)[1]
                assert all(after for before, after in zip(now, then, strict=False) if before)
            checked["on-delay" if row.on_delay_s else "behind" if on_s or off_s else "bare"] += 1

    check()
    assert min(checked[kind] for kind in ("on-delay", "behind", "bare", "untold")) >= 5, checked


PROTECTIONS = (
    ({"priority": "Urgent", "level": "high"}, None),
    ({"priority": "Urgent", "level": "high"}, {"priority": "Low", "status": "Approved"}),
    ({"priority": "7", "level": None, "may_be_top_priority": True}, None),
    ({"alarm_class": "SIS"}, {"alarm_class": "Process", "status": "Approved"}),
    ({"identifier": "PVHH"}, None),
    ({"description": "Compressor trip"}, None),
    ({}, {"alarm_class": "Safety"}),
    ({}, {"priority": "Critical"}),
    ({}, {"severity": "Severe", "time_to_respond_s": 600.0}),
)
SPELLINGS = (
    lambda tag: (tag, tag),
    lambda tag: (tag, tag.lower()),
    lambda tag: (f"Crude/{tag}", tag),
    lambda tag: (tag, f"Crude/{tag}"),
    lambda tag: (f"Crude/{tag}", f"CDU/{tag}"),
    lambda tag: (f"edge:{tag}", tag),
    lambda tag: (tag, tag.replace("FI", "\N{FULLWIDTH LATIN CAPITAL LETTER F}I-")),
)


def random_plant(chance, has_returns):
    """Alarms that follow one another in floods, repeat each other, chatter and are fleeting."""
    spans, records, protected = {}, [], set()
    floods = [20_000 * n + chance.randint(0, 3000) for n in range(1, 7)]
    for number in range(14):
        if number % 4 != 1:
            own = [(start + 3 * number, start + 3 * number + 70) for start in floods]
            if number % 4 == 2:
                own += pulses(130_000 + 50 * number, 20, 1500 + number, 2)
            if number % 4 == 3:
                own += pulses(130_000 + 900 * number, 20, 9, 2)
            if number % 4 == 0 and number:
                own += [(t, t + 40) for t in chance.sample(range(170_000, 300_000, 900), 25)]
        alarm = Alarm(f"FI{100 + number}", "PVHI", "Crude", priority="Low", level="low")
        if number and chance.random() < 0.5:
            logged, recorded = chance.choice(PROTECTIONS)
            tag, as_recorded = chance.choice(SPELLINGS)(alarm.tag)
            alarm = replace(alarm, tag=tag, **logged)
            protected.add(alarm.name)
            if recorded:
                records.append(AlarmRecord(as_recorded, chance.choice(["PVHI", "hi"]), **recorded))
        spans[alarm] = [(start, end if has_returns else None) for start, end in sorted(own)]
    return log_of(spans, 310_000, has_returns=has_returns), GuardFacts.of(records), protected


def designed_for(log, number):
    """The row of an on-delay that was designed on the alarm's trend."""
    name, values = log.alarms[number].name, np.zeros(log.last_ms // 1000)
    for start, end in spans_in(log)[name]:
        values[int(start) : int(end)] = 1
    samples = resample(Trends((Signal("PV", 1000 * np.arange(len(values)), values),)))
    added = AddedDesign("PV", "", name, Design("high", 0.5, 1.0, on_delay_s=3), 0.5, "")
    return design_row(log, added, samples, Policy())


def test_no_proposed_change_hides_or_delays_a_protected_alarm():
    dimmed = Counter()

    @settings(max_examples=40)
    @given(seeds, st.booleans())
    def check(chance, has_returns):
        log, facts, protected = random_plant(chance, has_returns)
        plan = plan_everything(log, Policy(), None, facts)
        # Rules and removals await a person, and even then they may not touch a protected alarm.
        rows = [
            row
            for row in plan.recommendations
            if row.in_plan or isinstance(row.change, Suppress | Remove)
        ]
        if has_returns:
            designed = designed_for(facts.over(log), chance.choice([2, 6, 10]))
            rows += [designed] if designed.status == "proposed" else []
        for row in rows:
            alone = replay_changes(log, [(row.alarm.name, row.change)])
            lost = _dimmed(log, alone)
            assert not lost & protected, row
            dimmed[row.action] += bool(lost)
        together = replay_changes(log, [(row.alarm.name, row.change) for row in rows])
        assert not _dimmed(log, together) & protected

    check()
    paths = "timer", "repeat_window", "filter", "suppress", "remove_redundant"
    assert min(dimmed[action] for action in paths) >= 5, dimmed


def _dimmed(log, after):
    """The alarms that at some activation would not have been on the screen."""
    shown = spans_in(after)

    def is_on_screen(name, second):
        starts, ends = np.array([(a, b or a) for a, b in shown.get(name, [])]).reshape(-1, 2).T
        return ((starts <= second) & (second <= ends)).any()

    return {
        name
        for name, own in spans_in(log).items()
        if not all(is_on_screen(name, start) for start, _ in own)
    }
