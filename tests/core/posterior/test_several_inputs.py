import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import special, stats

from ogive import OgiveError, distribution, posterior, read_table
from ogive.core.arrivals.log import Log
from ogive.core.arrivals.process import Piecewise
from ogive.core.dependence.pair_copulas import PairShape
from ogive.core.dependence.vines import VineModel
from ogive.core.posterior.paired.correlations import vine_draws
from ogive.core.posterior.paired.tails import tail_draws
from ogive.core.posterior.rates import rate_draws
from ogive.core.progress import no_progress

RNG = np.random.default_rng


def normals(rho, rows, size=2):
    return RNG(1).multivariate_normal(np.zeros(size), rho + (1 - rho) * np.eye(size), rows)


def of(columns, family, **options):
    data = dict(zip("abcdefgh", np.transpose(columns), strict=False))
    return posterior(data, dict.fromkeys(data, family), **options)


def test_a_pair_follows_scipys_inverse_wishart():
    z = normals(0.8, 12)
    ours = vine_draws(lambda _: z, z.shape, 4000, RNG(1), no_progress)[:, 0, 1]
    theirs = stats.invwishart(12, z.T @ z).rvs(4000, RNG(2))
    assert (
        stats.ks_2samp(ours, theirs[:, 0, 1] / np.sqrt(theirs[:, 0, 0] * theirs[:, 1, 1])).pvalue
        > 0.001
    )


def test_the_vine_gives_valid_matrices_around_the_sample_correlation():
    z = normals(0.5, 400, 6)
    found = of(np.exp(z), "lognormal", coupling="two_stage").correlations
    assert found.shape == (1000, 6, 6)
    assert np.linalg.eigvalsh(found).min() > 0
    assert_allclose(found.mean(axis=0), np.corrcoef(z.T), atol=0.01)
    assert_allclose(found[:, 0, 1].std(), (1 - np.corrcoef(z.T)[0, 1] ** 2) / 20, rtol=0.1)


def test_air_quality_matches_sbgcop(expected, reference_data):
    case = expected["copula"]["airquality"]
    table = read_table(reference_data / case["file"])
    found = of(np.column_stack([table[name] for name in case["columns"]]), "nonparametric")
    assert found.groups[0].method == "the rank likelihood"
    assert_allclose(found.correlations.mean(axis=0), case["mean"], atol=0.02)
    assert_allclose(found.correlations.std(axis=0), case["sd"], atol=0.02)


def test_a_binary_column_does_not_bias_the_correlation():
    z = normals(0.6, 1000)
    found = of(np.column_stack([special.ndtr(z[:, 0]), z[:, 1] > 0]), "nonparametric").correlations[
        :, 0, 1
    ]
    assert found.mean() == pytest.approx(0.6, abs=0.06)
    assert found.std() == pytest.approx(0.028, abs=0.005)


@pytest.mark.parametrize("family", ["normal", "nonparametric"])
@pytest.mark.parametrize("rho", [0.8, -0.8])
def test_joint_draws_give_a_sum_its_standard_error(family, rho):
    z = normals(rho, 200)
    found = of(z, family, draws=4000).parameters
    assert (found["a"]["mean"] + found["b"]["mean"]).std() == pytest.approx(
        stats.sem(z.sum(axis=1)), rel=0.07
    )


@pytest.mark.parametrize("rho", [0.8, -0.8])
def test_few_draws_keep_the_means_correlation(rho):
    z = normals(rho, 100)
    found = [of(z, "normal", draws=400, seed=seed).parameters for seed in range(10)]
    drawn = [np.corrcoef(each["a"]["mean"], each["b"]["mean"])[0, 1] for each in found]
    assert np.mean(drawn) == pytest.approx(np.corrcoef(z.T)[0, 1], abs=0.02)


@pytest.mark.parametrize("family", ["johnson_sl", ["gamma", "lognormal"]])
def test_ridges_and_averages_are_coupled_too(family):
    found = of(np.exp(normals(0.8, 100) / 2), family, draws=400).marginals
    assert np.corrcoef(found["a"].features[:, 0], found["b"].features[:, 0])[0, 1] > 0.65


def test_an_opinion_is_not_coupled_with_the_rows():
    z, priors = normals(0.8, 40), dict.fromkeys("ab", (distribution("normal", mean=0, sd=1), 160))
    found = of(z, "normal", draws=4000, priors=priors).parameters
    assert np.corrcoef(found["a"]["mean"], found["b"]["mean"])[0, 1] == pytest.approx(
        np.cov(z.T)[0, 1] * 40 / 200, abs=0.05
    )


def test_ends_that_no_row_pulls_on_stay_independent():
    found = of(special.ndtr(normals(0, 100)), "uniform").parameters
    ends = np.column_stack([*found["a"].values(), *found["b"].values()])
    assert np.abs(stats.spearmanr(ends).statistic[:2, 2:]).max() < 0.12


def test_coupling_only_reorders_each_marginal():
    x = np.exp(normals(0.8, 100))
    joint, papers = (of(x, "gamma", coupling=way).parameters for way in ("joint", "two_stage"))
    assert_array_equal(np.sort(joint["b"]["shape"]), np.sort(papers["b"]["shape"]))
    assert abs(np.corrcoef(papers["a"]["scale"], papers["b"]["scale"])[0, 1]) < 0.1
    assert np.corrcoef(joint["a"]["scale"], joint["b"]["scale"])[0, 1] > 0.4


def test_unpaired_columns_may_differ_in_length():
    data, families = {"a": [1, 2, 4], "b": [1, 3]}, {"a": "exponential", "b": "exponential"}
    assert_array_equal(posterior(data, families, coupling="independent").correlations[5], np.eye(2))
    with pytest.raises(OgiveError, match="differ in length"):
        posterior(data, families)


@pytest.mark.parametrize("vine", ["C", "D"])
def test_tail_draws_recover_a_vine(vine):
    partials = np.array([[1, 0.7, -0.5], [0.7, 1, 0.4], [-0.5, 0.4, 1]])
    shapes = {
        (0, 1): PairShape("t", freedom=3),
        (0, 2): PairShape("clayton"),
        (1, 2): PairShape("gumbel"),
    }
    rows = VineModel((distribution("normal", mean=0, sd=1),) * 3, vine, partials, shapes).sample(
        800, 1
    )
    found, tails = tail_draws(rows, vine, shapes, 500, RNG(1), no_progress)
    assert_allclose(found.mean(axis=0), partials, atol=0.06)
    assert 0.01 < found[:, 0, 1].std() < 0.04
    assert 2.2 <= np.median([each[0, 1].freedom for each in tails.shapes]) < 5


def test_tail_draws_from_many_rows_err_as_much_as_they_say():
    shapes, normal = {(0, 1): PairShape("gumbel")}, distribution("normal", mean=0, sd=1)
    model = VineModel((normal, normal), "C", np.array([[1, 0.6], [0.6, 1]]), shapes)
    errors = []
    for seed in range(6):
        found = tail_draws(model.sample(50_000, seed), "C", shapes, 200, RNG(seed), no_progress)[0]
        errors.append((found[:, 0, 1].mean() - 0.6) / found[:, 0, 1].std())
    assert np.abs(errors).max() < 3


def test_rates_have_gamma_posteriors():
    times, edges = np.sort(RNG(1).uniform(0, 1, 30)), np.array([0.0, 1, 2])
    log = Log(2.0, np.arange(3), np.zeros(3), np.full(3, 2.0), times, np.arange(30) % 3)
    found = rate_draws(log, edges, Piecewise.from_rates(edges, np.array([10.0, 0])), 4000, RNG(1))
    assert stats.kstest(found.rates[:, 0], stats.gamma(30.25, scale=1 / 3).cdf).pvalue > 0.001
    assert found.worth == 3


@pytest.mark.parametrize(
    ("columns", "options", "cause"),
    [
        (normals(0, 50)[:, [0, 1, 0]], {}, "“c” duplicates “a”"),
        (normals(0, 4, 5), {}, "5 inputs need more than 5 rows"),
        (np.column_stack([np.arange(9), np.ones(9)]), {}, "“b”.*constant"),
        (normals(0, 50), {"coupling": "loose"}, "coupling must be"),
        (normals(0, 50), {"draws": 0}, "draws must be"),
    ],
)
def test_bad_columns_are_named(columns, options, cause):
    with pytest.raises(OgiveError, match=cause):
        of(columns, "normal", **options)
