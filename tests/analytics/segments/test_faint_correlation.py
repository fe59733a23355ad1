import pytest

from analytics.samples import NORMAL
from analytics.segments import Expectation, find_turning_points, to_labels
from analytics.segments.examples import yu_example


@pytest.mark.parametrize("shared_noise", [True, False])
def test_a_signal_that_ramps_alone_is_not_excused_by_a_faint_correlation(shared_noise):
    for seed in range(40):
        samples = yu_example(seed, shared_noise=shared_noise).samples
        found = find_turning_points(samples, expected=[Expectation("x1", "x2", 1)])
        assert (to_labels(found.segments, len(samples))[380:530] == NORMAL).mean() < 0.2, seed
