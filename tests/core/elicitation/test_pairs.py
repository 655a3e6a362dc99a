from itertools import combinations

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy import stats

from ogive import OgiveError, distribution, elicit
from ogive.core.elicitation.judgements import Conflict, implied
from ogive.core.elicitation.pairs import feasible_range, solve_pair
from ogive.core.errors import OgiveWarning

BETA_KEYS = ("mode", "mean", "variance", "0.1", "0.5", "0.8")
JOHNSON_KEYS = ("mode", "mean", "sd", "width", "0.1", "0.5", "0.8")


def recovers(curve, keys):
    wanted = [(key, implied(curve, key)) for key in keys]
    assume("mode" not in keys or 3.001 < implied(curve, "mode") < 12.999)
    assume(abs(curve.moments().skewness) > 1e-3)
    solutions = solve_pair(curve.family, *curve.support, *wanted)
    for found in solutions:
        assert [implied(found, key) for key in keys] == pytest.approx(
            [v for _, v in wanted], abs=1e-6
        )
    return solutions


@pytest.mark.parametrize("keys", list(combinations(BETA_KEYS, 2)), ids="+".join)
@given(a=st.floats(-0.7, 4.5), b=st.floats(-0.7, 4.5))
def test_any_pair_of_a_beta_is_recovered(keys, a, b):
    assert recovers(distribution("beta", alpha=np.exp(a), beta=np.exp(b), low=3, high=13), keys)


@pytest.mark.parametrize("keys", list(combinations(JOHNSON_KEYS, 2)), ids="+".join)
@given(gamma=st.floats(-2.5, 2.5), delta=st.floats(0.4, 6))
def test_any_pair_of_a_johnson_sb_is_recovered(keys, gamma, delta):
    assert recovers(
        distribution("johnson_sb", gamma=gamma, delta=delta, location=3, scale=10), keys
    )


def test_ranges_match_closed_forms():
    """A unimodal beta's mean lies between its mode and the middle, and sd² < m(1 − m)."""
    assert feasible_range("beta", 0, 10, ("mode", 2), "mean") == pytest.approx((2, 5), abs=1e-4)
    assert feasible_range("beta", 0, 10, ("mean", 2), "sd") == pytest.approx((0, 4), abs=5e-3)
    assert feasible_range("beta", 0, 10, ("sd", 4), "mean") == pytest.approx((2, 8), abs=1e-4)
    assert feasible_range("beta", 0, 10, ("mode", 2), "variance") == pytest.approx(
        (0, 100 / 12), abs=1e-4
    )


def test_an_impossible_pair_names_the_range_and_a_value_that_works():
    with pytest.raises(Conflict, match="mean must lie between 2 and 5; it is 7") as caught:
        elicit("beta", low=0, high=10, mode=2, mean=7)
    assert elicit(
        "beta", low=0, high=10, mode=2, mean=caught.value.nearest
    ).peak() == pytest.approx(2)


def test_two_curves_give_the_more_concentrated_and_a_warning():
    curves = solve_pair("beta", 0, 1, ("mode", 0.2), ("0.25", 0.18))
    assert len(curves) == 2
    for curve in curves:
        assert stats.beta.cdf(0.18, curve.alpha, curve.beta) == pytest.approx(0.25)
    with pytest.warns(OgiveWarning, match="More than one"):
        found = elicit("beta", low=0, high=1, mode=0.2, quantiles={0.25: 0.18})
    assert found.moments().sd == min(curve.moments().sd for curve in curves)


@pytest.mark.parametrize("family", ["beta", "johnson_sb"])
def test_a_symmetric_pair_names_the_missing_judgement(family):
    with pytest.raises(OgiveError, match="judgement of spread is missing"):
        elicit(family, low=0, high=10, mode=5, mean=5)
