import numpy as np
import pytest
from scipy import optimize, special, stats

from ogive.core.decision.calibration import calibrate
from ogive.core.decision.fresh_draws import SmoothPrior
from ogive.core.decision.inversion import Unmet, inverted
from ogive.core.decision.metamodel import Metamodel

RNG = np.random.default_rng


@pytest.fixture(scope="module")
def plane():
    """The response a + 2b, and 1,000 draws of standard normal a and b."""
    rng = RNG(1)
    points = rng.normal(size=(1000, 2))
    a, b = points[:80].T
    return Metamodel.fit({"a": a, "b": b}, a + 2 * b + rng.normal(0, 0.001, 80)), points


@pytest.mark.parametrize(
    ("seen", "variance", "afresh"), [(1, 4, False), (1, 1e-4, True), (7, 0.25, True)]
)
def test_calibration_gives_the_conjugate_normal_posterior(plane, seen, variance, afresh):
    found = calibrate(*plane, np.array([seen]), variance)
    slopes = np.array([1, 2])
    gain = slopes / (5 + variance)
    assert found.afresh == afresh
    assert len(np.unique(found.points[:, 0])) > 500
    assert found.points.mean(axis=0) == pytest.approx(gain * seen, abs=0.25)
    assert found.points.var(axis=0) == pytest.approx(1 - gain * slopes, rel=0.25)
    assert (found.points @ slopes).var() == pytest.approx(5 * variance / (5 + variance), rel=0.2)
    assert found.surprise == pytest.approx(seen / np.sqrt(5 + variance), abs=0.3)


def test_outputs_far_from_every_draw_are_a_surprise_and_beyond_the_runs(plane):
    found = calibrate(*plane, np.array([12.0]), 0.01)
    assert found.surprise > 4 and found.beyond > 0.9
    assert not calibrate(*plane, np.array([1e90]), 0.01).afresh


def test_a_correlation_drawn_afresh_stays_below_one():
    values = RNG(1).uniform(0, 0.9, 1000)
    model = Metamodel.fit({"r": values[:50]}, values[:50] + RNG(2).normal(0, 0.001, 50))
    found = calibrate(model, values[:, None], np.array([1.05]), 1e-4, floors=np.array([-1.0]))
    assert found.afresh and 0.9 < found.points.max() <= 1


def test_the_smooth_prior_keeps_ridges_sums_and_constants():
    rng = RNG(1)
    shape, mean = rng.gamma(50, size=1000), rng.normal(3, 0.01, 1000)
    draws = np.column_stack([shape, mean / shape, rng.dirichlet([5, 9, 2], 1000), 0 * mean + 0.1])
    prior = SmoothPrior.of(draws, np.array([0, 0, 1, 1, 1, 0], dtype=bool))
    fresh = prior.values(rng.normal(size=(4000, len(prior.heights))))
    assert (fresh[:, 0] * fresh[:, 1]).std() == pytest.approx(0.01, rel=0.1)
    assert stats.kstest(fresh[:, 0], stats.gamma(50).cdf).statistic < 0.04
    assert fresh[:, 2:5].sum(axis=1) == pytest.approx(1) and (fresh[:, 5] == 0.1).all()


def test_inversion_is_the_least_divergent_of_the_weights_that_meet_the_percentiles():
    responses, judged = RNG(1).normal(size=30), {0.1: -0.5, 0.5: 0.3, 0.8: 0.6}
    rows = [np.ones(30), *(responses <= value for value in judged.values())]
    best = optimize.minimize(
        lambda weights: special.rel_entr(weights, 1 / 30).sum(),
        np.full(30, 1 / 30),
        method="SLSQP",
        bounds=[(1e-9, 1)] * 30,
        constraints=optimize.LinearConstraint(np.array(rows), [1, *judged], [1, *judged]),
        tol=1e-12,
    )
    found = inverted(responses, judged)
    assert found.weights == pytest.approx(best.x, abs=1e-5)
    assert found.divergence == pytest.approx(best.fun, abs=1e-8)


def test_inversion_moves_an_input_by_the_half_normal_mean():
    a, b = RNG(1).normal(size=(2, 40_000))
    found = inverted(a + b, {0.1: 0.0})
    # Given a + b > 0, a has mean 1/√π; and the weights are 0.2 and 1.8 times the usual.
    assert a[found.resampled()].mean() == pytest.approx(0.8 / np.sqrt(np.pi), abs=0.02)
    assert found.effective == pytest.approx(40_000 / 1.64, rel=0.02)


@pytest.mark.parametrize(
    ("judged", "words"),
    [
        ({0.5: 20, 0.95: 30}, "put 45% between 20 and 30, and none of the 10 draws"),
        ({0.05: -1}, "put 5% below -1|put 5% below −1"),
        ({0.25: 4, 0.5: 4}, "at 50% must be above the 4 at 25%"),
    ],
)
def test_percentiles_that_cannot_be_met_say_why(judged, words):
    with pytest.raises(Unmet, match=words):
        inverted(np.arange(10.0), judged)
