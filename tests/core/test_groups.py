"""Tests of whether groups differ, beside scipy's, and the pools that follow."""

import numpy as np
import pytest
from scipy import stats
from studies.pooling import SHAPES, is_split, pools_of, rate

from ogive.core.data import groups


def tallied(parts):
    values = np.concatenate(parts)
    weights = np.ones(len(values))
    classes = groups.quantity_classes(values, weights)
    of_row = np.repeat(np.arange(len(parts)), list(map(len, parts)))
    return groups.tally(classes, of_row, len(parts), weights), classes.means


def test_the_test_of_level_agrees_with_kruskal_and_wallis_among_ties():
    rng = np.random.default_rng(1)
    parts = [rng.poisson(mean, 400).astype(float) for mean in (3, 3.2, 3.4)]
    counts, means = tallied(parts)
    theirs = stats.kruskal(*parts).statistic
    assert groups.evidence(counts, means)["level"].statistic == pytest.approx(theirs, rel=0.03)
    assert groups.explained(counts, means) == pytest.approx((theirs - 2) / (1200 - 3))


def test_the_test_of_categories_agrees_with_the_likelihood_ratio_test():
    counts = np.array([[300.0, 200, 100], [250, 240, 130]])
    theirs = stats.chi2_contingency(counts, lambda_="log-likelihood")
    ours = groups.evidence(counts, None)["shares"]
    assert ours.freedom == theirs.dof
    assert ours.statistic == pytest.approx(theirs.statistic, rel=0.005)


def test_a_shift_has_the_gap_of_kolmogorov_and_smirnov():
    rng = np.random.default_rng(2)
    parts = [rng.normal(mean, 1, 20_000) for mean in (0, 0.5)]
    counts, means = tallied(parts)
    gap = groups.share_gaps(counts[0], counts[1:], means)[0]
    assert gap == pytest.approx(stats.ks_2samp(*parts).statistic, abs=0.003)


def test_zeros_keep_a_class_of_their_own():
    rng = np.random.default_rng(3)
    values = rng.exponential(1, 5000) * (rng.random(5000) < 0.7)
    classes = groups.quantity_classes(values, np.ones(5000))
    assert np.array_equal(classes.of_row == 0, values == 0)


@pytest.mark.parametrize("shape", SHAPES)
def test_like_groups_are_seldom_split(shape):
    assert rate(lambda rng: [SHAPES[shape](rng, n) for n in (8, 30, 300)], is_split, 100) <= 3


def test_groups_with_one_centre_are_split_by_their_spread():
    rng = np.random.default_rng(4)
    parts = [rng.normal(10, sd, 300) for sd in (1, 2, 1)]
    found = groups.p_values(groups.evidence(*tallied(parts)))
    assert min(found, key=found.get) == "spread"
    assert pools_of(parts) == [[0, 2], [1]]


def test_a_sure_but_trivial_difference_is_pooled():
    rng = np.random.default_rng(5)
    parts = [rng.exponential(mean, 200_000) for mean in (1, 1.03, 1.3)]
    assert groups.p_value(groups.evidence(*tallied(parts[:2]))) < 1e-6
    assert pools_of(parts) == [[0, 1], [2]]


def test_rare_long_values_that_move_the_mean_split_but_one_typo_does_not():
    rng = np.random.default_rng(6)
    usual, other = rng.gamma(4, 1, (2, 5000))
    assert pools_of([usual, other + 60 * (rng.random(5000) < 0.02)]) == [[0], [1]]
    assert pools_of([usual, np.append(other, 1e6)]) == [[0, 1]]


def test_a_tiny_group_joins_the_nearest_pool():
    rng = np.random.default_rng(7)
    parts = [rng.normal(10, 1, 200), rng.normal(20, 1, 200), np.array([19.0, 24.0])]
    assert pools_of(parts) == [[0], [1, 2]]
