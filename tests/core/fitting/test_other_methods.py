import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

from ogive import fit
from ogive.core.data.sample import make_sample

VALUES = np.sort(stats.johnsonsu(-1, 1.5, 9, 2).rvs(150, random_state=1))
POSITIONS = np.arange(1, 151) / 151


@pytest.mark.parametrize(("method", "norm"), [("l1", np.mean), ("linf", np.max)])
def test_norm_fits_are_as_good_as_a_simplex_search(method, norm):
    def loss(parameters):
        return norm(np.abs(stats.johnsonsu.cdf(VALUES, *parameters) - POSITIONS))

    found = list(fit(VALUES, "johnson_su", method).distribution.parameters.values())
    for start in ([-1, 1.5, 9, 2], found):
        assert loss(found) <= optimize.minimize(loss, start, method="Nelder-Mead").fun * 1.001


@pytest.mark.parametrize(
    ("family", "levels"),
    [("johnson", [0.058, 0.3, 0.7, 0.942]), ("weibull", [0.25, 0.75]), ("exponential", [0.5])],
)
def test_percentiles_are_matched(family, levels):
    found = fit(VALUES, family, "percentiles").distribution
    assert_allclose(found.ppf(levels), np.quantile(VALUES, levels, method="hazen"), rtol=1e-5)


@pytest.mark.parametrize(
    "family", ["gamma", "weibull", "lognormal", "loglogistic", "pearson5", "normal", "uniform"]
)
def test_two_moments_are_matched(family):
    assert_allclose(
        fit(VALUES, family, "moments").distribution.moments()[:2],
        [VALUES.mean(), VALUES.var()],
        rtol=1e-6,
    )


def test_the_beta_can_end_at_the_extremes():
    found = fit(VALUES, "beta", "moments_extremes").distribution
    assert found.support == (VALUES[0], VALUES[-1])
    assert_allclose(found.moments()[:2], [VALUES.mean(), VALUES.var(ddof=1)])


def test_the_empirical_interpolates_as_numpy_does():
    levels = np.linspace(0, 1, 37)
    assert_allclose(fit(VALUES, "empirical").distribution.ppf(levels), np.quantile(VALUES, levels))
    assert fit([1] * 50 + [2, 3, 10], "empirical").distribution.cdf(1.001) > 0.94
    grouped = fit([0, 5, 20], "empirical", upper=[5, 10, 40], counts=[1, 2, 1]).distribution
    assert grouped.parameters == {
        "values": (0, 5, 10, 20, 40),
        "cumulative": (0, 0.25, 0.75, 0.75, 1),
    }


def test_the_censored_empirical_cdf_is_kaplan_and_meiers():
    values, censored = VALUES.round(1), np.random.default_rng(1).random(150) < 0.3
    steps = make_sample(values, censored).steps
    reference = stats.ecdf(stats.CensoredData.right_censored(values, censored)).cdf
    assert_allclose(steps.after, reference.evaluate(steps.right))


def test_overlapping_intervals_get_turnbulls_estimate():
    """The likelihood p·p·(p + q)·q is greatest at p = 2/3."""
    steps = make_sample([0, 0, 0, 2], upper=[1, 1, 3, 3]).steps
    assert_allclose([steps.left, steps.right, steps.after], [[0, 2], [1, 3], [2 / 3, 1]], atol=1e-6)


def test_least_squares_allow_for_censoring():
    lives = stats.weibull_min(2, 0, 10).ppf(np.arange(1, 400) / 400)
    found = fit(np.minimum(lives, 9), "weibull", "dwls", censored=lives > 9).distribution
    assert_allclose([found.shape, found.scale], [2, 10], rtol=1e-3)
