import numpy as np
import pytest

import ogive

X, NOISE = np.random.default_rng(1).normal(size=(2, 150))
Y = 0.7 * X + np.sqrt(1 - 0.7**2) * NOISE


def drawn(y=Y, **options):
    return ogive.posterior({"x": X, "y": y}, "normal", 300, **options).correlations[:, 0, 1]


def test_a_column_that_is_stopped_halfway_keeps_its_correlation():
    found = drawn(np.minimum(Y, 0), censored={"y": Y > 0})
    assert found.mean() == pytest.approx(np.corrcoef(X, Y)[0, 1], abs=2 * found.std())
    assert found.std() > drawn().std()


def test_a_firm_prior_prevails_in_its_own_measure():
    assert drawn(correlation_prior=(-0.5, 1e5)).mean() == pytest.approx(-0.5, abs=0.005)
    alone = drawn(correlation_prior=([[1, 0.5], [0.5, 1]], 1e5, "kendall"), coupling="independent")
    assert alone.mean() == pytest.approx(np.sin(np.pi / 4), abs=0.005)


@pytest.mark.parametrize(
    ("prior", "cause"),
    [
        (0.5, "a matrix and its worth"),
        ((np.eye(3), 5), "2 × 2 matrix"),
        ((1, 5), "function of the others"),
        ((0.5, np.nan), "worth from 1"),
        ((0.5, 5, "mine"), "mine"),
    ],
)
def test_a_bad_prior_is_refused_by_name(prior, cause):
    with pytest.raises(ogive.OgiveError, match=cause):
        drawn(correlation_prior=prior)
