import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special, stats

from ogive.core.dependence.bounds import Bounds
from ogive.core.dependence.priors import CorrelationPrior
from ogive.core.dependence.rank_likelihood import RankChain
from ogive.core.posterior.paired.censoring import pulls_on_mean
from ogive.core.posterior.paired.correlations import vine_draws
from ogive.core.posterior.paired.tails import with_prior
from ogive.core.progress import no_progress

RNG = np.random.default_rng
QUANTILES = [0.05, 0.5, 0.95]


def matrix(rho):
    return np.array([[1, rho], [rho, 1.0]])


def correlations(covariances):
    return covariances[:, 0, 1] / np.sqrt(covariances[:, 0, 0] * covariances[:, 1, 1])


def test_the_chain_is_the_prior_given_the_order_that_the_intervals_allow():
    """Against rejection: draws from the prior are kept if their rows fall in that order."""
    rng, inf = RNG(1), np.inf
    lower = np.array([[1, 5], [2, 1], [1.5, 4], [3, -inf]], dtype=float)
    upper = np.array([[1, 5], [2, 4.5], [inf, 4], [3, 2]], dtype=float)
    prior = CorrelationPrior(matrix(0.4), 2)
    rho = correlations(stats.invwishart.rvs(5, 2 * matrix(0.4), 400_000, rng))
    x, noise = rng.standard_normal((2, 4, len(rho)))
    y = rho * x + np.sqrt(1 - rho**2) * noise
    fits = (x[0] < x[1]) & (x[1] < x[3]) & (x[0] < x[2])
    fits &= (y[1] < y[0]) & (y[2] < y[0]) & (y[3] < y[2])
    drawn = RankChain(lower, rng, Bounds(lower, upper), prior).run(20_000, 3)[:, 0, 1]
    assert_allclose(np.quantile(drawn, QUANTILES), np.quantile(rho[fits], QUANTILES), atol=0.03)


def test_half_censored_columns_give_the_correlation_of_the_unseen_values():
    rng = RNG(2)
    scores = rng.multivariate_normal([0, 0], matrix(0.7), 1000)
    stops = rng.normal(size=scores.shape)
    seen = np.minimum(scores, stops)
    chain = RankChain(seen, rng, Bounds(seen, np.where(scores > stops, np.inf, scores)))
    assert np.corrcoef(seen.T)[0, 1] < 0.4
    assert chain.run(400)[100:, 0, 1].mean() == pytest.approx(np.corrcoef(scores.T)[0, 1], abs=0.04)


def test_every_sampler_nears_the_exact_posterior_when_the_prior_contradicts_the_rows():
    """With the variances unknown, both have the form of a sample correlation's likelihood."""
    z, prior = (
        RNG(3).multivariate_normal([0, 0], matrix(0.2), 300),
        CorrelationPrior(matrix(0.8), 300),
    )
    r, grid = np.corrcoef(z.T)[0, 1], np.linspace(-0.99, 0.99, 4000)
    heights = 0
    for count, seen in ((300, r), (300, 0.8)):
        heights += count / 2 * np.log(1 - grid**2) - count * np.log(1 - grid * seen)
    exact = grid[np.searchsorted(np.cumsum(special.softmax(heights)), QUANTILES)]
    alone = vine_draws(lambda _: z, z.shape, 1000, RNG(4), no_progress)
    for drawn in (
        vine_draws(lambda _: z, z.shape, 1000, RNG(4), no_progress, prior),
        with_prior(alone, 300, "D", prior, RNG(5)),
        RankChain(z, RNG(6), None, prior).run(1200)[200:],
    ):
        assert_allclose(np.quantile(drawn[:, 0, 1], QUANTILES), exact, atol=0.015)
    assert prior.estimate(matrix(r), 300)[0, 1] == pytest.approx(exact[1], abs=0.003)


def test_pulls_on_a_censored_mean_are_the_derivatives_of_kaplan_and_meiers_area():
    values = np.sort(RNG(7).exponential(size=12))
    ended = np.arange(12) % 3 != 1

    def area(weights):
        surviving = np.cumprod(1 - ended * weights / np.cumsum(weights[::-1])[::-1])
        return surviving[:-1] @ np.diff(values)

    slopes = [(area(1 + 1e-6 * step) - area(np.ones(12))) / 1e-6 for step in np.eye(12)]
    assert_allclose(pulls_on_mean(values, np.where(ended, values, np.inf)), slopes, atol=1e-5)
