import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import ogive
from ogive.core.dependence.bezier import fitting, shaping, surface
from ogive.core.dependence.bounds import Bounds
from ogive.core.errors import OgiveWarning

RNG = np.random.default_rng
LEVELS = np.linspace(0.01, 0.99, 15)


def fgm(theta):
    """Degree 2 is the Farlie–Gumbel–Morgenstern copula, uv(1 + θ(1 − u)(1 − v))."""
    return np.array([[1 + theta, 1 - theta], [1 - theta, 1 + theta]]) / 4


def valley(size, rng):
    x = rng.normal(size=size)
    return x, x**2 + 0.3 * rng.normal(size=size)


@pytest.mark.parametrize("degree", [2, 7, 48])
def test_density_inversion_and_correlation_are_the_closed_forms_at_any_elevation(degree):
    weights, u, v = surface.elevated(fgm(0.8), degree), LEVELS, LEVELS[::-1] ** 3
    assert_allclose(surface.density(weights, u, v), 1 + 0.8 * np.outer(1 - 2 * u, 1 - 2 * v))
    given_u = v + 0.8 * (1 - 2 * u) * v * (1 - v)
    assert_allclose(surface.second_levels(weights, u, given_u), v, rtol=1e-10)
    assert surface.spearman(weights) == pytest.approx(0.8 / 3)


def test_the_correlation_of_two_coins_is_the_closed_form():
    coin = ogive.distribution("binomial", trials=1, p=0.5)
    assert surface.spearman(fgm(0.8), (coin, coin)) == pytest.approx(0.8 / 4)


def test_y_is_least_where_x_is_middling_and_the_curves_are_kept():
    x, y = valley(400, RNG(1))
    curves = ogive.distribution("exponential", mean=2), ogive.distribution("poisson", mean=30)
    u, v = ogive.bezier_pair(x, y, marginals=curves).sample(20_000, RNG(2)).T
    assert stats.kstest(u, "expon", (0, 2)).pvalue > 0.01
    assert_allclose([v.mean(), v.var()], 30, rtol=0.03)
    assert abs(stats.spearmanr(u, v).statistic) < 0.12
    wanted = stats.spearmanr(np.abs(x), y).statistic
    distance = np.abs(stats.rankdata(u) - len(u) / 2)
    assert stats.spearmanr(distance, v).statistic == pytest.approx(wanted, abs=0.06)


def test_cross_validation_finds_no_detail_in_noise_and_own_curves_keep_zeros():
    rng = RNG(3)
    x, y = rng.gamma(2, size=400) * (rng.random(400) < 0.6), rng.poisson(3, 400).astype(float)
    y[:5] = np.nan
    pair = ogive.bezier_pair(x, y)
    drawn = pair.sample(5000, 1)
    assert pair.degree <= 3 and pair.sample(0).shape == (0, 2)
    assert (drawn[:, 0] == 0).mean() == pytest.approx((x == 0).mean(), abs=0.02)
    assert set(drawn[:, 1]) <= set(y)


def test_a_known_surface_is_recovered_through_censoring():
    rng = RNG(4)
    u = rng.random(4000)
    rows = np.column_stack([u, surface.second_levels(fgm(0.9), u, rng.random(4000))])
    stops = rng.uniform(0, 2, rows.shape)
    cells = Bounds(np.minimum(rows, stops), np.where(rows > stops, np.inf, rows))
    assert surface.spearman(fitting.fitted_weights(cells, rng, 2)) == pytest.approx(0.3, abs=0.04)


def test_a_pull_makes_a_valley_and_holds_the_margins():
    weights = shaping.pulled(shaping.like_normal(0), (0.5, 0.9), (0.5, 0.1))
    for axis in (0, 1):
        assert_allclose(weights.sum(axis=axis), 1 / len(weights), rtol=1e-12)
    left, middle, right = surface.second_levels(
        weights, np.array([0.05, 0.5, 0.95]), np.full(3, 0.5)
    )
    assert weights.min() >= 0 and middle < left - 0.2 and left == pytest.approx(right)


@pytest.mark.parametrize("base", [-0.9, 0.4])
def test_shaping_starts_from_the_normal_copulas_correlation(base):
    wanted = 6 / np.pi * np.arcsin(base / 2)
    assert surface.spearman(shaping.like_normal(base)) == pytest.approx(wanted, abs=1e-4)


def test_a_link_too_tight_for_the_surface_is_warned_of():
    x = RNG(5).normal(size=200)
    with pytest.warns(OgiveWarning, match="rank correlation is 1.00"):
        ogive.bezier_pair(x, x, degree=8)


@pytest.mark.parametrize(
    ("x", "options", "cause"),
    [
        (np.arange(19.0), {}, "equally long"),
        (np.ones(20), {}, "“x” is constant"),
        ([np.inf] * 20, {}, "“x”: Values must be finite"),
        ([1, 2, 3, 4] + [np.nan] * 16, {}, "needs 10 rows"),
        (np.arange(20.0), {"degree": 2.5}, "whole number from 1 to 48"),
        (np.arange(20.0), {"marginals": ["gamma", "gamma"]}, "two distributions"),
    ],
)
def test_refusals_name_the_cause(x, options, cause):
    with pytest.raises(ogive.OgiveError, match=cause):
        ogive.bezier_pair(x, np.arange(20.0) % 7, **options)
