"""Correlations of marginals that have masses, are mixtures or are cut, checked by simulation."""

import numpy as np
import pytest
from members import EXTRA_ZEROS, HEAPED, OUTAGES, WAITS, pool
from scipy import stats

from ogive import distribution, norta
from ogive.core.dependence.arta import arta
from ogive.core.dependence.estimation import estimate_base
from ogive.core.dependence.matching import all_pairs
from ogive.core.dependence.norta import Norta
from ogive.core.dependence.pair_copulas import PairShape
from ogive.core.dependence.score_maps import score_map
from ogive.core.dependence.vines import VineModel
from ogive.core.errors import OgiveError

MOSTLY_ZERO = pool((0.7, 0), (0.3, distribution("gamma", shape=2, scale=3)))
CUT = distribution("normal", mean=3, sd=2).cut(2, 7)
HALVES = pool((0.3, 0.5), (0.7, distribution("poisson", mean=2)))
PAIRS = {
    "two with zeros": (MOSTLY_ZERO, WAITS),
    "heaps and humps": (HEAPED, OUTAGES),
    "zeros and counts": (MOSTLY_ZERO, EXTRA_ZEROS),
    "cut and a mass between counts": (CUT, HALVES),
}
MEASURED = {
    "pearson": stats.pearsonr,
    "spearman": stats.spearmanr,
    "kendall": stats.kendalltau,
}


@pytest.mark.parametrize("pair", PAIRS)
@pytest.mark.parametrize("measure", MEASURED)
@pytest.mark.parametrize("target", [-0.25, 0.6])
def test_norta_meets_its_target(pair, measure, target):
    vectors = norta(PAIRS[pair], [[1, target], [target, 1]], measure).sample(100_000, 1)
    assert MEASURED[measure](*vectors.T)[0] == pytest.approx(target, abs=0.01)


@pytest.mark.parametrize("pair", PAIRS)
@pytest.mark.parametrize("measure", ["pearson", "spearman"])
def test_the_attainable_range_is_that_of_sorted_values(pair, measure):
    levels = (np.arange(100_000) + 0.5) / 100_000
    x, y = (marginal.ppf(levels) for marginal in PAIRS[pair])
    found = all_pairs(PAIRS[pair], measure)
    expected = MEASURED[measure](x, y[::-1])[0], MEASURED[measure](x, y)[0]
    assert (found.low[0], found.high[0]) == pytest.approx(expected, abs=0.002)


@pytest.mark.parametrize("marginal", [MOSTLY_ZERO, HEAPED, OUTAGES, CUT, HALVES])
def test_the_fast_map_from_scores_agrees_with_the_quantiles(marginal):
    z = np.random.default_rng(2).standard_normal(20_000)
    fast, exact = score_map(marginal)(z), marginal.ppf(stats.norm.cdf(z))
    assert fast == pytest.approx(exact, abs=1e-5)
    assert (marginal.mass(fast) == marginal.mass(exact)).all()


@pytest.mark.parametrize("measure", ["pearson", "spearman"])
@pytest.mark.parametrize("marginal", [MOSTLY_ZERO, OUTAGES, CUT])
def test_a_series_meets_its_autocorrelation(marginal, measure):
    series = arta(marginal, [0.5], measure).sample(200_000, np.random.default_rng(3))
    assert MEASURED[measure](series[1:], series[:-1])[0] == pytest.approx(0.5, abs=0.01)


def test_a_vine_with_tails_keeps_the_masses():
    partials = np.array([[1, 0.6], [0.6, 1]])
    model = VineModel((MOSTLY_ZERO, HEAPED), "C", partials, {(0, 1): PairShape("gumbel")})
    waits, heaped = model.sample(20_000, 4).T
    assert (np.mean(waits == 0), np.mean(heaped == 7.5)) == pytest.approx((0.7, 0.3), abs=0.01)
    assert stats.spearmanr(waits, heaped)[0] > 0.4


def test_masses_do_not_weaken_an_estimate():
    rows = Norta((MOSTLY_ZERO, WAITS), np.array([[1, 0.7], [0.7, 1]])).sample(3000, 5)
    base = estimate_base(rows, "ab", np.random.default_rng(6), has_masses=True)
    assert base[0, 1] == pytest.approx(0.7, abs=0.03)


def test_two_categories_can_be_correlated_and_three_cannot():
    two = distribution("categories", labels=["no", "yes"], probabilities=[0.6, 0.4])
    three = distribution("categories", labels=list("abc"), probabilities=[0.5, 0.3, 0.2])
    target = [[1, 0.4], [0.4, 1]]
    vectors = norta([two, CUT], target).sample(100_000, 7)
    assert stats.pearsonr(*vectors.T)[0] == pytest.approx(0.4, abs=0.01)
    with pytest.raises(OgiveError, match="categories have no order"):
        norta([three, CUT], target)
