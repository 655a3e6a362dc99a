"""From a stroke of the pencil to a curve."""

import numpy as np
import pytest
from scipy import stats

from ogive import OgiveError, distribution
from ogive.core.shaping.freehand import nearest_to_stroke, stroke_curve


def test_a_stroke_is_scaled_to_an_area_of_one_in_either_direction():
    x, heights, probes = np.array([2.0, 5, 12]), np.array([0.0, 70, 0]), np.linspace(2, 12, 9)
    for drawn in (stroke_curve(x, heights), stroke_curve(x[::-1], heights[::-1])):
        assert drawn.cdf(probes) == pytest.approx(stats.triang(0.3, 2, 10).cdf(probes), abs=1e-4)


def test_the_last_pass_counts_and_nothing_below_the_axis():
    x, heights = np.array([0.0, 10, 10, 5, 5]), np.array([1.0, 1, -1, -1, 0])
    drawn = stroke_curve(x, heights)
    assert drawn.support == (0, 5) and drawn.cdf(1) == pytest.approx(0.2)
    with pytest.raises(OgiveError, match="no area"):
        stroke_curve(x, -np.abs(heights))


@pytest.mark.parametrize(("start", "low"), [(-0.1, 0), (-2, -2)])
def test_only_a_slip_below_zero_is_put_right(start, low):
    assert stroke_curve(np.array([start, 10.0]), np.ones(2)).support == (low, 10)


def test_a_shaky_hand_keeps_the_family_and_a_second_hump_does_not():
    x, present = np.linspace(2, 18, 80), distribution("normal", mean=0, sd=1)
    heights = stats.norm(10, 2).pdf(x) * np.random.default_rng(1).normal(1, 0.05, len(x))
    curve, _ = nearest_to_stroke(stroke_curve(x, heights), present)
    assert (curve.mean, curve.sd) == pytest.approx((10, 2), abs=0.05)
    curve, gap = nearest_to_stroke(stroke_curve(x, heights + stats.norm(15, 1).pdf(x)), present)
    assert curve.family == "bezier" and gap < 0.01
