import base64
from dataclasses import replace

import numpy as np

from analytics.filters import Design, Filter
from analytics.plan.added_design import AddedDesign
from analytics.samples import Samples
from reports.filter_section import filter_section
from reports.sections import Chart, Heading, Table

SAMPLES = Samples.evenly(np.random.default_rng(0).normal(60, 2, 200_000), 2.0, ("LI$1$",))
DESIGN = Design("high", 63, 2.0, Filter("median", 5), deadband=0.5, on_delay_s=4)
ADDED = AddedDesign("LI$1$", "%", "LI1.PVHI", DESIGN, 63, "FAR from 7 % to 0 %.")


def blocks_of(added, samples=SAMPLES):
    return filter_section([(added, samples)]).blocks


def only(kind, blocks):
    [block] = [block for block in blocks if isinstance(block, kind)]
    return block


def svg_of(blocks):
    return base64.b64decode(only(Chart, blocks).uri.partition(",")[2]).decode()


def test_a_design_shows_its_settings_its_evidence_and_a_small_chart():
    blocks = blocks_of(ADDED)
    assert only(Heading, blocks).text == "LI1.PVHI: Median + deadband + on-delay"
    assert only(Table, blocks).rows == [
        ["High limit", "63", "%"],
        ["Window", "10", "s"],
        ["Sampled every", "2", "s"],
        ["Deadband", "0.5", "%"],
        ["On-delay", "4", "s"],
    ]
    assert ADDED.evidence in blocks and "For review" not in str(blocks)
    svg = svg_of(blocks)
    assert all(f">{word}<" in svg for word in ("Raw", "Filtered", "Limit")) and len(svg) < 200_000


def test_objections_and_a_moved_limit_are_for_review():
    blocks = blocks_of(replace(ADDED, limit=62, objections=("It misses an upset.",)))
    assert "For review: It misses an upset. The limit moves from 62 %." in blocks
    assert ">Present limit<" in svg_of(blocks)


def test_a_score_has_its_own_axis_and_its_table():
    ratio = Filter("kernel_ratio", 3, knots=(55.0, 65.0), scores=(-8.0, 8.0))
    blocks = blocks_of(replace(ADDED, design=Design("high", 1.5, 2.0, ratio)))
    assert ["Score at 65 %", "8", ""] in only(Table, blocks).rows
    assert ">Threshold of the score<" in svg_of(blocks)


def test_samples_that_no_longer_fit_the_design_do_not_stop_the_report():
    assert ">Filtered<" not in svg_of(blocks_of(ADDED, replace(SAMPLES, step_s=10.0)))
    assert "no good values" in blocks_of(ADDED, Samples.evenly(np.full(50, np.nan)))[-1]
