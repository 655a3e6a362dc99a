import numpy as np
import pytest
from members import TWO_HUMPS
from numpy.testing import assert_allclose
from scipy.interpolate import BPoly

from ogive import OgiveError
from ogive.core.shaping.control_points import (
    moved,
    raised,
    starting_curve,
    with_point,
    without_point,
)


def least_slope(coefficients):
    return (
        BPoly(np.array(coefficients)[:, None], [0, 1]).derivative()(np.linspace(0, 1, 20_001)).min()
    )


def test_a_valid_move_is_exact_even_out_of_order():
    curve = moved(starting_curve(), 2, 6.5, 0.9)
    assert (curve.x[2], curve.z[2]) == (6.5, 0.9)
    assert curve.x[2] > curve.x[3] and curve.z[2] > curve.z[3]


def test_a_point_slides_along_the_edge():
    curve = moved(starting_curve(), 2, 4.7, 50)
    assert curve.x[2] == 4.7
    assert 1 < curve.z[2] < 50
    assert 0 <= least_slope(curve.z) < 1e-3


def test_the_ends_move_the_support_and_push_points_ahead_of_them():
    assert moved(starting_curve(), 0, -3, 0.4).x == (-3, 2, 4, 6, 8, 10)
    assert moved(starting_curve(), 0, 7, 0).support == (7, 10)
    assert moved(starting_curve(), 5, 1, 0).support == (0, 1)
    assert 0 < moved(starting_curve(), 5, -20, 0).support[1] < 1


def test_raising_the_degree_leaves_the_curve_unchanged():
    curve, x = TWO_HUMPS, np.linspace(1.5, 5.2, 300)
    while len(curve.x) < 30:
        curve = raised(curve)
        assert_allclose(curve.cdf(x), TWO_HUMPS.cdf(x), atol=1e-12)
    with pytest.raises(OgiveError, match="at most 30"):
        raised(curve)


def test_a_point_is_added_where_asked_and_deleting_it_restores_the_curve():
    curve, index = with_point(starting_curve(), 5.2, 0.5)
    assert (index, curve.x[index], curve.z[index]) == (3, 5.2, 0.5)
    assert without_point(curve, index) == starting_curve()
    with pytest.raises(OgiveError, match="end points"):
        without_point(curve, 0)


def test_no_sequence_of_edits_makes_an_invalid_cdf():
    rng, curve = np.random.default_rng(1), TWO_HUMPS
    for _ in range(400):
        count, choice = len(curve.x), rng.random()
        x, z = np.mean(curve.support) + rng.normal() * np.ptp(curve.support), rng.normal(0.5, 1.5)
        if choice < 0.15 and count < 14:
            curve = with_point(curve, x, z)[0]
        elif choice < 0.3 and count > 2:
            curve = without_point(curve, rng.integers(1, count - 1))
        else:
            curve = moved(curve, rng.integers(count), x, z)
        assert least_slope(curve.x) > 0
        assert least_slope(curve.z) > -1e-9
