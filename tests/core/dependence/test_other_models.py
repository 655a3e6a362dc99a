import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from ogive import OgiveError, distribution, read_table
from ogive.core.dependence import matrices, partials, translation, vines
from ogive.core.dependence.arta import (
    ArtaConflict,
    arta,
    observed_autocorrelations,
    suggested_order,
)
from ogive.core.dependence.estimation import estimate_base, normal_scores, sample_correlation
from ogive.core.dependence.norta import Norta
from ogive.core.dependence.pair_copulas import PairShape
from ogive.core.dependence.rank_likelihood import RankChain, _truncated

RNG = np.random.default_rng
NORMAL = distribution("normal", mean=0, sd=1)
GAMMA = distribution("gamma", shape=2, scale=3)


@pytest.fixture(scope="module")
def air(examples):
    table = read_table(examples / "airquality.csv")
    return np.column_stack([table[name] for name in table.names])


def pair(rho, size, seed=1):
    return RNG(seed).multivariate_normal([0, 0], [[1, rho], [rho, 1]], size)


def test_a_binary_column_does_not_bias_the_estimate():
    z = pair(0.6, 8000)
    data = np.column_stack([z[:, 0], z[:, 1] > 0])
    assert np.corrcoef(normal_scores(data).T)[0, 1] == pytest.approx(0.478, abs=0.02)
    assert estimate_base(data, "ab", RNG(1))[0, 1] == pytest.approx(0.6, abs=0.02)


def test_cells_missing_at_random_do_not_either():
    data = pair(0.7, 4000)
    data[RNG(2).random(4000) < 0.3, 1] = np.nan
    assert estimate_base(data, "ab", RNG(1))[0, 1] == pytest.approx(0.7, abs=0.025)


def test_the_rank_likelihood_matches_sbgcop(air, expected):
    draws, wanted = RankChain(air, RNG(1)).run(4000, 10)[400:], expected["copula"]["airquality"]
    assert_allclose(draws.mean(axis=0), wanted["mean"], atol=0.02)
    assert_allclose(draws.std(axis=0), wanted["sd"], atol=0.01)


@pytest.mark.parametrize(
    "limits",
    [(-0.3, 0.8), (-np.inf, 1), (0.2, 4), (-9, -2), (30, np.inf), (12, 12.01), (-np.inf, np.inf)],
)
def test_truncated_normals(limits):
    rng = RNG(1)
    draws = [_truncated(*map(float, limits), rng) for _ in range(3000)]
    assert stats.kstest(draws, stats.truncnorm(*limits).cdf).pvalue > 0.001


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ([[1, 5], [2, 5], [3, 5]], "“b” is constant"),
        ([[1, 2], [2, 1]], "more than 2 rows"),
        (
            [[1, np.nan], [2, np.nan], [3, np.nan], [np.nan, 1], [np.nan, 2], [np.nan, 3]],
            "fewer than 3 rows",
        ),
    ],
)
def test_unusable_rows_are_named(data, cause):
    with pytest.raises(OgiveError, match=cause):
        estimate_base(np.array(data, float), "ab", RNG(1))


def test_sample_correlations_are_scipys():
    rows = pair(0.5, 301).round()
    for measure, peer in (
        ("pearson", stats.pearsonr),
        ("spearman", stats.spearmanr),
        ("kendall", stats.kendalltau),
    ):
        assert sample_correlation(rows, measure)[0, 1] == pytest.approx(peer(*rows.T)[0])


def test_stanfield_matches_mean_covariance_and_skewness_and_reports_kurtosis(air):
    rows = air[~np.isnan(air).any(axis=1), :4]
    moments = translation.column_moments(rows)
    model = translation.stanfield(moments, np.corrcoef(rows.T))
    assert_allclose(model.mixing @ model.mixing.T, np.cov(rows.T, ddof=0))
    drawn = model.sample(1_000_000, 1)
    assert_allclose(drawn.mean(axis=0), rows.mean(axis=0), rtol=0.003)
    assert_allclose(stats.skew(drawn), stats.skew(rows), atol=0.015)
    assert_allclose(stats.kurtosis(drawn) + 3, model.kurtoses, rtol=0.02)
    wanted = stats.kurtosis(rows) + 3
    assert model.kurtoses[0] == pytest.approx(wanted[0]) and (model.kurtoses > wanted + 0.01).any()
    assert (model.kurtoses >= wanted - 1e-9).all()


def test_translation_recovers_a_multivariate_johnson():
    truth = Norta(
        (
            distribution("johnson_su", gamma=-1, delta=3, location=0, scale=1),
            distribution("johnson_sb", gamma=1, delta=1, location=0, scale=9),
        ),
        np.array([[1, 0.6], [0.6, 1]]),
    )
    rows = truth.sample(100_000, 1)
    found = translation.johnson_translation(translation.column_moments(rows), np.eye(2), rows)
    assert [marginal.family for marginal in found.marginals] == ["johnson_su", "johnson_sb"]
    assert found.base_correlation[0, 1] == pytest.approx(0.6, abs=0.01)


@pytest.mark.parametrize("vine", ["C", "D"])
def test_a_vine_of_normal_pairs_is_norta(vine):
    chosen = matrices.symmetric(np.array([0.7, -0.4, 0.2, 0.5, -0.6, 0.3]), 4)
    drawn = vines.VineModel((NORMAL,) * 4, vine, chosen, {}).sample(40_000, 1)
    assert_allclose(np.corrcoef(drawn.T), partials.from_partials(chosen, vine), atol=0.015)


@pytest.mark.parametrize("family", ["t", "clayton", "gumbel", "two_tailed"])
@pytest.mark.parametrize("flipped", [False, True])
def test_pairs_have_the_stated_tau_and_tails(family, flipped):
    shape = PairShape(family, flipped, balance=0.3)
    for partial in (-0.7, 0.7):
        assert vines.bicop(shape, partial).tau == pytest.approx(2 / np.pi * np.arcsin(partial))
    assert vines.tail_coefficients(shape, 0.7) == pytest.approx(
        np.diag(vines.bicop(shape, 0.7).taildep)
    )


@pytest.mark.parametrize("vine", ["C", "D"])
def test_families_are_chosen_from_data(vine):
    chosen = matrices.symmetric(np.array([0.7, 0.5, -0.6]), 3)
    shapes = {(0, 1): PairShape("clayton"), (1, 2): PairShape("gumbel", flipped=True)}
    rows = vines.VineModel((GAMMA,) * 3, vine, chosen, shapes).sample(1500, 1)
    found, found_shapes = vines.fit_vine(rows, vine, RNG(1))
    assert found_shapes == shapes
    assert_allclose(found, chosen, atol=0.05)


def test_a_vine_is_fitted_to_discrete_columns_without_bias():
    z = pair(0.6, 2500)
    assert vines.fit_vine(np.column_stack([z[:, 0], z[:, 1] > 0]), "C", RNG(1))[0][
        0, 1
    ] == pytest.approx(0.6, abs=0.05)


def test_arta_has_its_marginal_and_autocorrelations_across_blocks():
    model = arta(GAMMA, [0.6, 0.2, -0.1], "pearson")
    series = np.concatenate(list(model.blocks(iter([7] * 3 + [300_000]), RNG(1))))
    assert_allclose(series, model.sample(300_021, RNG(1)))
    assert_allclose(
        observed_autocorrelations(series, "pearson", 6), model.autocorrelations(6), atol=0.008
    )
    assert_allclose(model.autocorrelations(3), [0.6, 0.2, -0.1], atol=1e-8)
    assert stats.kstest(series[::30], GAMMA.cdf).pvalue > 0.01
    assert suggested_order(series[:5000]) == 3


def test_arta_is_stationary_from_its_first_value():
    model = arta(NORMAL, [0.95, 0.85], "pearson")
    starts = np.array([model.sample(2, RNG(seed)) for seed in range(2000)])
    assert_allclose(np.cov(starts.T), [[1, 0.95], [0.95, 1]], atol=0.09)


@pytest.mark.parametrize(
    ("target", "cause"), [([-0.9], "lies between -0.8"), ([0.9, 0], "lag 2 contradicts")]
)
def test_impossible_autocorrelations_come_with_possible_ones(target, cause):
    with pytest.raises(ArtaConflict, match=cause) as caught:
        arta(GAMMA, target, "pearson")
    assert_allclose(
        arta(GAMMA, caught.value.nearest, "pearson").autocorrelations(len(target)),
        caught.value.nearest,
    )
