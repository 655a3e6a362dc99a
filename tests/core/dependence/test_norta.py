import numpy as np
import pytest
from members import DISTRIBUTIONS, TWO_HUMPS, family_of
from numpy.testing import assert_allclose
from scipy import special, stats

from ogive import OgiveError, distribution, norta
from ogive.core.dependence import matrices, partials
from ogive.core.dependence.matching import all_pairs, base_from_same_side
from ogive.core.dependence.norta import match
from ogive.core.dependence.score_maps import score_map

EXPONENTIAL = distribution("exponential", mean=3)
UNIFORM = distribution("uniform", low=0, high=1)
LOGNORMAL = distribution("lognormal", mu=0, sigma=1)
COIN = distribution("binomial", trials=1, p=0.5)
POISSON = distribution("poisson", mean=1.5)


def base(first, second, target, measure="pearson"):
    return norta([first, second], target, measure).base_correlation[0, 1]


@pytest.mark.parametrize(
    ("target", "wanted"), [(-0.6, -0.909213), (-0.5, -0.723768), (0.5, 0.546599), (0.9, 0.914852)]
)
def test_two_exponentials(target, wanted):
    assert base(EXPONENTIAL, EXPONENTIAL, target) == pytest.approx(wanted, abs=1e-6)


@pytest.mark.parametrize("r", [-0.3, 0, 0.4, 0.97, 1])
def test_closed_forms(r):
    assert base(UNIFORM, UNIFORM, r) == pytest.approx(2 * np.sin(np.pi * r / 6), abs=1e-8)
    assert base(LOGNORMAL, LOGNORMAL, r) == pytest.approx(np.log1p(r * (np.e - 1)), abs=1e-8)
    assert base(COIN, COIN, r) == pytest.approx(np.sin(np.pi * r / 2), abs=1e-7)
    assert base(COIN, COIN, r, "kendall") == pytest.approx(np.sin(np.pi * r / 2), abs=1e-7)
    assert base(LOGNORMAL, TWO_HUMPS, r, "spearman") == pytest.approx(
        2 * np.sin(np.pi * r / 6), abs=1e-8
    )
    assert base(LOGNORMAL, TWO_HUMPS, r, "kendall") == pytest.approx(
        np.sin(np.pi * r / 2), abs=1e-8
    )


def test_reference_values(expected):
    names = {"n": "trials", "prob": "p", "size": "successes"}
    for case in expected["norta"].values():
        marginals = [
            distribution(**{names.get(k, k): v for k, v in m.items()}) for m in case["marginals"]
        ]
        for target, wanted in zip(case["target"], case["base_recomputed"], strict=True):
            assert base(*marginals, target, case["measure"].split(":")[0]) == pytest.approx(
                wanted, abs=1e-4
            )


def test_an_unattainable_target_shows_the_range():
    with pytest.raises(OgiveError, match=r"between -0\.6449 and 1"):
        norta([EXPONENTIAL] * 2, -0.7)
    wild = all_pairs([LOGNORMAL, distribution("lognormal", mu=0, sigma=5)], "pearson")
    wanted = np.expm1([-5, 5]) / np.sqrt(np.expm1(1) * np.expm1(25))
    assert_allclose([wild.low[0], wild.high[0]], wanted, rtol=1e-6)


@pytest.mark.parametrize("d", [d for d in DISTRIBUTIONS if d.family != "categories"], ids=family_of)
def test_any_marginal_reaches_its_target_and_can_equal_itself(d):
    vectors = norta([d, POISSON, TWO_HUMPS], [[1, 0.4, -0.3], [0.4, 1, 0], [-0.3, 0, 1]]).sample(
        100_000, 1
    )
    assert_allclose(matrices.upper(np.corrcoef(vectors.T)), [0.4, -0.3, 0], atol=0.012)
    assert all_pairs([d, d], "pearson").high[0] == pytest.approx(1, abs=1e-5)


@pytest.mark.parametrize(
    ("measure", "peer"), [("spearman", stats.spearmanr), ("kendall", stats.kendalltau)]
)
@pytest.mark.parametrize("other", [COIN, EXPONENTIAL], ids=family_of)
def test_rank_measures_allow_for_ties_as_scipy_does(measure, peer, other):
    vectors = norta([POISSON, other], -0.55, measure).sample(200_000, 1)
    assert peer(*vectors.T)[0] == pytest.approx(-0.55, abs=0.005)


@pytest.mark.parametrize("d", DISTRIBUTIONS, ids=family_of)
def test_the_fast_map_errs_by_under_1e_9_in_probability(d):
    z = np.random.default_rng(1).uniform(-7, 7, 50_000)
    fast, exact = score_map(d)(z), d.from_scores(z)
    assert np.abs(d.cdf(fast) - d.cdf(exact)).max() < 1e-9
    assert d.support[0] <= fast.min() and fast.max() <= d.support[1]


def test_which_matrix_fails_is_said_and_a_repair_is_never_silent():
    contradictory = [[1, 0.9, 0.9], [0.9, 1, -0.9], [0.9, -0.9, 1]]
    with pytest.raises(OgiveError, match="target matrix is not positive definite"):
        norta([UNIFORM] * 3, contradictory)
    with pytest.raises(OgiveError, match="target matrix is valid, but the base"):
        norta([EXPONENTIAL] * 3, -0.45)
    found = match([EXPONENTIAL] * 3, matrices.checked_matrix(-0.45, 3), "pearson")
    vectors = norta([EXPONENTIAL] * 3, -0.45, repair=True).sample(200_000, 1)
    assert_allclose(np.corrcoef(vectors.T), found.repaired, atol=0.006)


def test_the_nearest_matrix_is_highams():
    found = matrices.nearest_valid(np.array([[1, 1, 0], [1, 1, 1], [0, 1, 1.0]]))
    assert_allclose(matrices.upper(found), [0.7607, 0.1573, 0.7607], atol=1.5e-3)


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        ([[1, 2], [2, 1]], "from −1 to 1"),
        ([[1, 0.2], [0.3, 1]], "mirror"),
        ([[2e-1, 0], [0, 1]], "must be 1"),
        (np.eye(3), "2 × 2"),
        ("high", "numbers"),
    ],
)
def test_a_malformed_matrix_is_named(matrix, cause):
    with pytest.raises(OgiveError, match=cause):
        norta([UNIFORM] * 2, matrix)


def test_infinite_variance_has_only_rank_correlations():
    heavy = distribution("loglogistic", shape=1.5, scale=1)
    with pytest.raises(OgiveError, match=r"infinite variance.*Spearman"):
        norta([heavy, UNIFORM], 0.5)
    assert base(heavy, UNIFORM, 0.5, "spearman") == pytest.approx(2 * np.sin(np.pi / 12))


def test_the_chance_of_the_same_side():
    rho = base_from_same_side(0.8)
    z = np.random.default_rng(1).multivariate_normal([0, 0], [[1, rho], [rho, 1]], 200_000)
    assert np.mean(np.prod(special.ndtr(z) - 0.5, axis=1) > 0) == pytest.approx(0.8, abs=0.003)


def test_the_c_vine_of_biller_and_corlu():
    found = partials.from_partials(matrices.checked_matrix(0.3, 4), "C")
    assert_allclose(matrices.upper(found), [0.3, 0.3, 0.3, 0.363, 0.363, 0.42033])


@pytest.mark.parametrize("vine", ["C", "D"])
def test_any_partials_are_valid_and_are_those_of_the_precision_matrix(vine):
    chosen = matrices.symmetric(np.random.default_rng(1).uniform(-0.9, 0.9, 21), 7)
    correlation = partials.from_partials(chosen, vine)
    assert np.linalg.eigvalsh(correlation)[0] > 0
    assert_allclose(partials.to_partials(correlation, vine), chosen, atol=1e-9)
    for i, j in zip(*np.triu_indices(7, 1), strict=True):
        among = [i, j, *partials.given(vine, i, j)]
        precision = np.linalg.inv(correlation[np.ix_(among, among)])
        assert -precision[0, 1] / np.sqrt(precision[0, 0] * precision[1, 1]) == pytest.approx(
            chosen[i, j]
        )
