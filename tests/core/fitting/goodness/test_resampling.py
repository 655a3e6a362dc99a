import numpy as np
import pytest
from scipy import stats

from ogive import OgiveError, distribution, fit, goodness_of_fit
from ogive.core.data.sample import make_sample
from ogive.core.fitting.goodness.bootstrap import censored_chi_square
from ogive.core.fitting.goodness.resampling import resampler

RNG = np.random.default_rng
WEIBULL = distribution("weibull", shape=1.5, scale=10)


def test_a_greatest_value_that_is_not_censored_leaves_no_unit_without_a_limit():
    sample = make_sample([*range(1, 10), 9.5], [0, 1] * 4 + [1, 0])
    draw = resampler(sample, distribution("uniform", low=100, high=101))
    drawn = [draw(RNG(seed)) for seed in range(50)]
    assert all(each.censored.all() for each in drawn)
    assert 9.5 < max(each.span[1] for each in drawn) < 15


def test_one_limit_for_all_holds_when_rounded_values_tie_with_it():
    lives = WEIBULL.sample(4000, 1)
    sample = make_sample(np.minimum(lives, 8).round(), lives > 8)
    drawn = resampler(sample, WEIBULL)(RNG(2))
    assert drawn.span[1] == 8
    assert drawn.weights[drawn.censored].sum() == pytest.approx(WEIBULL.sf(8), abs=0.02)


def test_censored_counts_stay_whole():
    counts = [1, 2, 2, 3, 3, 4, 4, 5, 6]
    sample = make_sample(counts, [0, 0, 1, 0, 1, 0, 0, 1, 0])
    draw = resampler(sample, distribution("poisson", mean=9))
    assert all(draw(RNG(seed)).whole for seed in range(20))


def test_values_under_a_detection_limit_are_resampled_as_such():
    lives = WEIBULL.sample(2000, 1)
    sample = make_sample(np.where(lives < 3, 0, lives), upper=np.maximum(lives, 3))
    drawn = resampler(sample, WEIBULL)(RNG(2))
    assert (drawn.lower[0], drawn.upper[0]) == (0, 3) and drawn.exact[1:].all()
    assert drawn.weights[0] == pytest.approx(WEIBULL.cdf(3), abs=0.02)


def test_a_value_on_a_locked_end_can_be_tested():
    found = fit([*RNG(1).beta(2, 1, 40), 1], "beta", fixed={"low": 0, "high": 1})
    assert goodness_of_fit(found, 19).resamples == 19


def test_an_interval_among_exact_values_cannot_be_tested():
    with pytest.raises(OgiveError, match="among exact values"):
        goodness_of_fit(fit([1, 2, 3, 5], "normal", upper=[1, 2, 4, 5]))


def test_chi_square_of_tied_values_does_not_measure_their_rounding():
    values = RNG(1).normal(10, 2, 2000).round()
    assert goodness_of_fit(fit(values, "normal"), 19).statistics["chi2"] < stats.chi2(12).ppf(0.99)


def test_chi_square_of_censored_values_keeps_its_degrees_of_freedom():
    """About 90 uncensored values make 13 cells, and nothing is estimated."""
    rng, found = RNG(1), []
    for _ in range(300):
        lives, limits = WEIBULL.sample(200, rng), rng.uniform(0, 15, 200)
        sample = make_sample(np.minimum(lives, limits), lives > limits)
        found.append(censored_chi_square(WEIBULL, sample))
    assert np.mean(found) == pytest.approx(13, abs=1)


def test_chi_square_rejects_a_wrong_family_under_censoring():
    lives, limits = RNG(1).lognormal(2, 1, 1500), RNG(2).uniform(0, 40, 1500)
    found = fit(np.minimum(lives, limits), "weibull", censored=lives > limits)
    assert goodness_of_fit(found, 39).p_values["chi2"] == 1 / 40
