"""Maximum likelihood against R, scipy, closed forms and the truth."""

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import optimize, stats

from ogive import OgiveError, distribution, fit, read_table

TRUTHS = [
    distribution("exponential", mean=2, shift=5),
    distribution("gamma", shape=3, scale=2, shift=5),
    distribution("weibull", shape=2.2, scale=3, shift=5),
    distribution("lognormal", mu=1, sigma=0.6, shift=5),
    distribution("loglogistic", shape=4, scale=3, shift=5),
    distribution("pearson5", shape=5, scale=9, shift=5),
    distribution("pearson6", shape1=4, shape2=6, scale=3, shift=5),
    distribution("normal", mean=5, sd=2),
    distribution("uniform", low=5, high=9),
    distribution("triangular", low=5, mode=6, high=11),
    distribution("beta", alpha=2.5, beta=4, low=5, high=12),
    distribution("johnson_sb", gamma=1, delta=1.2, location=5, scale=9),
    distribution("johnson_su", gamma=-1, delta=1.5, location=5, scale=2),
    distribution("johnson_sl", gamma=-1, delta=2, location=15, scale=-1),
]
every_truth = pytest.mark.parametrize("truth", TRUTHS, ids=lambda d: d.family)


def is_regular(found):
    return not any("grows for ever" in note for note in found.notes)


def test_continuous_fits_match_r(expected, reference_data):
    for case in expected["continuous"].values():
        values = read_table(reference_data / case["file"])[case["column"]]
        for family, wanted in case["fits"].items():
            found = fit(values, family)
            assert found.loglik == pytest.approx(wanted["loglik"], abs=1e-6)
            for name in set(wanted) & set(found.distribution.parameters):
                assert found.distribution.parameters[name] == pytest.approx(wanted[name], rel=1e-6)
            ad = wanted["ad"] or wanted.get("ad_log_tail", np.inf)
            assert_allclose(
                [found.ks, found.cvm, found.ad], [wanted["ks"], wanted["cvm"], ad], rtol=1e-5
            )


def test_count_fits_match_r(expected, reference_data):
    case = expected["counts"]["traffic_accidents"]
    values = read_table(reference_data / case["file"])[case["column"]]
    for family, wanted in case["fits"].items():
        assert fit(values, family).loglik == pytest.approx(wanted["loglik"], abs=1e-6)
    size = case["fits"]["negative_binomial"]["size"]
    assert fit(values, "negative_binomial").distribution.successes == pytest.approx(size, rel=1e-6)


def test_censored_fits_match_r(expected, reference_data):
    case = expected["censored"]["generator_fans"]
    table = read_table(reference_data / case["file"])
    for family, wanted in case["fits"].items():
        found = fit(table["time"], family, censored=table["event"] == 0)
        assert found.loglik == pytest.approx(wanted["loglik"], abs=1e-6)
        for name in set(wanted) - {"loglik"}:
            assert found.distribution.parameters[name] == pytest.approx(wanted[name], rel=1e-3)


@every_truth
@given(seed=st.integers(0, 10_000), size=st.sampled_from([30, 100, 700]))
def test_a_regular_fit_is_never_less_likely_than_the_truth(truth, seed, size):
    values = truth.sample(size, seed)
    assume(truth.family != "johnson_sl" or stats.skew(values) < 0)
    found = fit(values, truth.family, shift=True)
    assume(is_regular(found))
    assert found.loglik >= truth.logpdf(values).sum() - 1e-6


@every_truth
@pytest.mark.parametrize(("factor", "offset"), [(1e-6, 0), (1e6, 0), (1, 1e6)])
def test_fits_follow_a_change_of_unit(truth, factor, offset):
    values = truth.sample(200, 1)
    plain, moved = (fit(v, truth.family, shift=True) for v in (values, values * factor + offset))
    assert_allclose(
        moved.distribution.cdf(values * factor + offset), plain.distribution.cdf(values), atol=1e-4
    )
    assert moved.loglik + 200 * np.log(factor) == pytest.approx(plain.loglik, abs=1e-4)


@every_truth
@pytest.mark.parametrize("recorded", ["rounded", "censored", "grouped"])
def test_coarse_data_are_never_less_likely_than_the_truth(truth, recorded):
    values, limit = truth.sample(300, 2), float(truth.ppf(0.8))
    if recorded == "rounded":
        found = fit(np.round(values * 2) / 2, truth.family, shift=True, rounding=0.5)
        lower = np.round(values * 2) / 2 - 0.25
        wanted = np.log(truth.cdf(lower + 0.5) - truth.cdf(lower)).sum()
    elif recorded == "censored":
        found = fit(np.minimum(values, limit), truth.family, shift=True, censored=values > limit)
        wanted = np.where(values > limit, np.log(0.2), truth.logpdf(values)).sum()
    else:
        counts, edges = np.histogram(values, 9)
        found = fit(edges[:-1], truth.family, shift=True, upper=edges[1:], counts=counts)
        wanted = counts @ np.log(np.diff(truth.cdf(edges)))
    assert wanted - 1e-6 <= found.loglik < wanted + 8


@pytest.mark.parametrize("truth", TRUTHS[1:], ids=lambda d: d.family)
def test_any_parameter_can_be_locked(truth):
    values = truth.sample(200, 3)
    free = fit(values, truth.family, shift=True)
    for name, value in truth.parameters.items():
        found = fit(values, truth.family, fixed={name: value}, shift=True)
        assert found.distribution.parameters[name] == pytest.approx(value)
        assert truth.logpdf(values).sum() - 1e-6 <= found.loglik <= free.loglik + 1e-6


@pytest.mark.parametrize("family", ["beta", "johnson_sb", "johnson", "triangular"])
@pytest.mark.parametrize("method", ["mle", "dwls"])
def test_either_bound_can_be_locked(family, method):
    values = stats.beta(2, 3).rvs(200, random_state=1)
    assert fit(values, family, method, fixed={"low": -0.1}).distribution.support[0] == -0.1
    assert fit(values, family, method, fixed={"high": 1.1}).distribution.support[
        1
    ] == pytest.approx(1.1)


def test_beta_with_known_ends_matches_scipy():
    values = stats.beta(0.6, 3, 2, 5).rvs(200, random_state=1)
    found = fit(values, "beta", fixed={"low": 2, "high": 7}).distribution
    assert_allclose(
        [found.alpha, found.beta], stats.beta.fit(values, floc=2, fscale=5)[:2], rtol=1e-6
    )


def test_interval_censoring_matches_scipy():
    rng = np.random.default_rng(1)
    values = rng.weibull(1.8, 150) * 10
    lower, upper = values * rng.uniform(0.5, 1, 150), values * rng.uniform(1, 1.5, 150)
    shape, _, scale = stats.weibull_min.fit(
        stats.CensoredData.interval_censored(lower, upper), floc=0
    )
    found = fit(lower, "weibull", upper=upper).distribution
    assert_allclose([found.shape, found.scale], [shape, scale], rtol=1e-3)


def test_the_censored_exponential_has_its_closed_form_at_any_size():
    rng = np.random.default_rng(1)
    lives, limits = rng.exponential(5, 20_000), rng.uniform(0, 9, 20_000)
    found = fit(np.minimum(lives, limits), "exponential", censored=lives > limits)
    assert found.distribution.mean == pytest.approx(
        np.minimum(lives, limits).sum() / np.sum(lives <= limits), rel=1e-5
    )


def test_counts_stand_for_repeated_values():
    tallied, listed = (
        fit([1, 2, 4, 7], "gamma", counts=[3, 0, 5, 2]),
        fit([1] * 3 + [4] * 5 + [7] * 2, "gamma"),
    )
    assert (tallied.distribution, tallied.ad) == (listed.distribution, listed.ad)


def test_whole_number_families():
    values = stats.binom(15, 0.6).rvs(400, random_state=1)
    best = max(
        range(values.max(), 60),
        key=lambda n: stats.binom.logpmf(values, n, values.mean() / n).sum(),
    )
    assert fit(values, "binomial").distribution.trials == best
    assert fit(values, "binomial", fixed={"trials": 20}).distribution.p == pytest.approx(
        values.mean() / 20
    )
    assert fit(values, "discrete_uniform").distribution.support == (values.min(), values.max())
    assert fit(values, "discrete").distribution.pdf(9) == pytest.approx(np.mean(values == 9))
    with pytest.raises(OgiveError, match="Use the Poisson"):
        fit(values, "negative_binomial")


def test_censored_counts():
    values = stats.poisson(5).rvs(300, random_state=1)

    def loss(mean):
        return -np.where(
            values > 6, stats.poisson.logsf(6, mean), stats.poisson.logpmf(values, mean)
        ).sum()

    found = fit(np.minimum(values, 6), "poisson", censored=values > 6)
    assert found.loglik == pytest.approx(
        -optimize.minimize_scalar(loss, bounds=(1, 9)).fun, abs=1e-6
    )


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"fixed": {"rate": 1}}, "no “rate” to lock"),
        ({"fixed": {"shape": -1}}, "shape must be above 0"),
        ({"fixed": {"shift": 2.5}}, "starts at 2.5, above 2 observed values"),
        ({"censored": [1] * 5}, "Every value is censored"),
        ({"censored": [0, 2, 0, 0, 0]}, "0 or 1: see entry 2"),
        ({"counts": [1, 1, -1, 1, 1]}, "0 or more: see entry 3"),
        ({"upper": [2, 3, 1, 6, 9]}, "below its lower end: see entry 3"),
        ({"counts": [1, 2]}, "2 entries for 5 values"),
        ({"rounding": -1}, "rounding step"),
        ({"points": 4}, "Only a Bézier"),
        ({"method": "moments", "censored": [0, 0, 0, 0, 1]}, "no moments"),
    ],
)
def test_bad_options_are_named(options, cause):
    with pytest.raises(OgiveError, match=cause):
        fit([1, 2, 3, 5, 8], "gamma", **options)


@pytest.mark.parametrize("seed", [600, 769, 843])
def test_a_triangle_passes_a_distant_local_maximum(seed):
    truth = distribution("triangular", low=5, mode=6, high=11)
    values = truth.sample(100, seed)
    assert fit(values, "triangular").loglik > truth.logpdf(values).sum()
