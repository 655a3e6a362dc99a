import numpy as np
import pytest
from scipy import special, stats

import ogive
from ogive.core.posterior.paired.many_rows import compressed_scores
from ogive.core.progress import no_progress

ROWS, RHO = 40_000, 0.6


@pytest.fixture(scope="module")
def normals():
    return np.random.default_rng(3).multivariate_normal([0, 0], [[1, RHO], [RHO, 1]], ROWS)


def test_a_few_rows_have_the_cross_products_of_all(normals):
    rows = stats.gamma(3).ppf(special.ndtr(normals))
    shapes, scales = np.random.default_rng(4).normal(1, 0.007, (2, 30, 2))

    def scores(draw, values):
        return special.ndtri(stats.gamma.cdf(values, 3 * shapes[draw], scale=scales[draw]))

    few = compressed_scores(scores, rows, 30, no_progress)
    got = np.array([few(draw).T @ few(draw) for draw in range(30)])
    exact = np.array([(z := scores(draw, rows)).T @ z for draw in range(30)])
    assert (np.abs(got - exact) < 0.02 * exact.std(axis=0)).all()


@pytest.mark.parametrize("sampler", ["vine", "ranks"])
def test_the_posterior_has_the_large_sample_centre_and_spread(normals, sampler):
    data = {"a": np.exp(normals[:, 0]), "b": normals[:, 1]}
    found = ogive.posterior(
        data, {"a": "lognormal", "b": "normal"}, draws=400, sampler=sampler, seed=1
    )
    drawn, error = found.correlations[:, 0, 1], (1 - RHO**2) / np.sqrt(ROWS)
    assert drawn.mean() == pytest.approx(np.corrcoef(normals.T)[0, 1], abs=error)
    assert drawn.std() == pytest.approx(error, rel=0.15)
