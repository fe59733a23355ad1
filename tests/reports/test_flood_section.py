import pytest

from analytics.floods import FloodLibrary
from analytics.floods.study import FloodChoices, study_floods
from reports.flood_section import flood_section
from reports.sections import Chart, Heading, Table
from tests.analytics.floods.made_up import flooded, names


def test_recurring_floods_come_with_their_names_patterns_and_rules():
    log = flooded([names("P"), names("V"), names("P"), names("P")])
    study = study_floods(log, FloodChoices())
    library = FloodLibrary().with_floods("Pump trip", study.floods, ["1"], "Low suction", "")
    blocks = flood_section(log, study, library).blocks
    largest, kinds, pattern, rules = (block.rows for block in blocks if isinstance(block, Table))
    assert "and 3 are of one kind that keeps coming back." in blocks[0]
    assert blocks[0].endswith("came 3 times, and began with P0 in 3 of them.")
    assert [row[-1] for row in largest] == ["Pump trip", "Like no other", "Pump trip", "Pump trip"]
    assert kinds == [("1", "Pump trip", "P0", "3", "1.00")]
    assert Heading("Cluster 1: Pump trip") in blocks and "Cause: Low suction" in blocks
    assert pattern[1] == ("P1", "100 %", "10 s", "0 %")
    [(trigger, _, gain, price)] = rules
    assert (trigger, gain) == ("P0", "Hides 33 of the followers' 33 occurrences.")
    assert "longest 5 min" in price and "never came without a flood" in price


@pytest.mark.parametrize(
    ("alarms", "lead", "advice", "charts"),
    [(3, "There is no flood", "Try a lower limit", 0), (12, "There is one", "longer period", 1)],
)
def test_no_flood_or_one_says_what_to_try(alarms, lead, advice, charts):
    log = flooded([names("P", alarms)])
    blocks = flood_section(log, study_floods(log, FloodChoices()), FloodLibrary()).blocks
    assert blocks[0].startswith(lead)
    assert any(advice in block for block in blocks if isinstance(block, str))
    assert sum(isinstance(block, Chart) for block in blocks) == charts
