import numpy as np

from analytics.filters import design_filter
from analytics.samples import Samples


def test_the_summary_itself_says_when_no_design_is_of_much_use():
    noise = np.random.default_rng(0).normal(size=3000)
    labels = (np.arange(3000) % 500 >= 400).astype(np.int8)
    assert "poorly" in design_filter(Samples.evenly(noise), labels).summary
    assert "poorly" not in design_filter(Samples.evenly(noise + 4 * labels), labels).summary
