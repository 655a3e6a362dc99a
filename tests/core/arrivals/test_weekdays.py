import numpy as np
import pytest

from ogive.core.arrivals.weekdays import with_shared_shape

EDGES, WEEKS = np.arange(169.0), 4
SHAPE = 4 + 2 * np.sin(np.arange(24) / 24 * 2 * np.pi)
ALIKE = np.outer([1.2, 1, 1, 1, 1.1, 0.7, 0.6], SHAPE).ravel()
ODD_SUNDAY = np.concatenate([ALIKE[:144], 0.6 * np.roll(SHAPE, 12)])


def draws_for(truth, seed):
    rng = np.random.default_rng(seed)
    counts = rng.poisson(WEEKS * truth).astype(float)
    own = rng.standard_gamma(counts + 0.003, (200, 168)) / WEEKS
    return own, with_shared_shape(own, counts, np.full(168, float(WEEKS)), EDGES, 24.0)


def test_like_days_lose_the_noise_that_would_lengthen_queues():
    own, shared = np.array([draws_for(ALIKE, seed) for seed in range(20)]).transpose(1, 0, 2, 3)
    # Each is the variance that is added to an hour's arrivals, beside the Poisson's own.
    assert np.mean((own - ALIKE) ** 2 / ALIKE) == pytest.approx(2 / WEEKS, rel=0.1)
    assert np.mean((shared - ALIKE) ** 2 / ALIKE) < 0.6 / WEEKS
    by_day = (each.reshape(-1, 7, 24).sum(axis=2) for each in (own, shared))
    np.testing.assert_allclose(*by_day)


@pytest.mark.parametrize("truth", [ALIKE, ODD_SUNDAY])
def test_the_hours_rates_are_still_covered(truth):
    covered = []
    for seed in range(30):
        low, high = np.quantile(draws_for(truth, seed)[1], [0.025, 0.975], axis=0)
        covered.append((low <= truth) & (truth <= high))
    assert np.mean(covered) > 0.92 and np.mean(covered, axis=0)[144:].mean() > 0.85
