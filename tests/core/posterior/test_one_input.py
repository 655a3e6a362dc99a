import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, special, stats

from ogive import OgiveError, distribution, posterior, read_table
from ogive.core.data.sample import make_sample
from ogive.core.posterior.chains import diagnose, run_until_good
from ogive.core.posterior.metropolis import Metropolis
from ogive.core.posterior.nonparametric.dirichlet import Weighing, weight_draws
from ogive.core.posterior.opinions import from_range, imagined, with_moments
from ogive.core.posterior.parametric import normal_approximation, target_for
from ogive.core.progress import no_progress

RNG = np.random.default_rng
X = RNG(1).gamma(3, 2, 15)
COUNTS = RNG(1).poisson(3, 15)


def drawn(values, family, draws=4000, **options):
    options = {name: {"x": value} for name, value in options.items()}
    return posterior({"x": values}, {"x": family}, draws, **options).marginals["x"]


def follows(values, law):
    return stats.kstest(values, law.cdf).pvalue > 0.001


def grid_means(log_density, first, second):
    a, b = np.meshgrid(first, second, indexing="ij")
    weights = special.softmax(log_density(a, b))
    means = np.array([(weights * a).sum(), (weights * b).sum()])
    return means, np.sqrt([(weights * a * a).sum(), (weights * b * b).sum()] - means**2)


@pytest.mark.parametrize(
    ("values", "family", "fixed", "name", "law"),
    [
        (X, "exponential", {}, "mean", stats.invgamma(15, scale=X.sum())),
        (X, "normal", {}, "mean", stats.t(14, X.mean(), stats.sem(X))),
        (X, "lognormal", {}, "mu", stats.t(14, np.log(X).mean(), stats.sem(np.log(X)))),
        (COUNTS, "poisson", {}, "mean", stats.gamma(COUNTS.sum() + 0.5, scale=1 / 15)),
        (COUNTS, "geometric", {}, "p", stats.beta(15, COUNTS.sum() + 0.5)),
        (
            COUNTS,
            "binomial",
            {"trials": 10},
            "p",
            stats.beta(COUNTS.sum() + 0.5, 150.5 - COUNTS.sum()),
        ),
    ],
)
def test_conjugate_draws_follow_their_closed_form(values, family, fixed, name, law):
    assert follows(drawn(values, family, fixed=fixed).parameters[name], law)


def test_an_opinion_is_the_normal_gamma_prior():
    found = drawn(X, "normal", priors=(distribution("normal", mean=10, sd=2), 5)).parameters
    alpha = (5 - 1) / 2 + 15 / 2
    beta = 5 * 4 / 2 + 15 * X.var() / 2 + 5 * 15 * (X.mean() - 10) ** 2 / (2 * 20)
    assert follows(found["sd"] ** -2, stats.gamma(alpha, scale=1 / beta))
    assert follows(
        found["mean"], stats.t(2 * alpha, (50 + X.sum()) / 20, np.sqrt(beta / alpha / 20))
    )


def test_mean_about_ten_worth_five_is_an_inverse_gamma_prior():
    found = drawn(X, "exponential", priors=(distribution("exponential", mean=10), 5))
    assert follows(found.parameters["mean"], stats.invgamma(20, scale=50 + X.sum()))


def test_the_gamma_agrees_with_quadrature():
    def density(a, b):
        return sum(stats.gamma.logpdf(x, np.exp(a), scale=np.exp(b)) for x in X) + a

    means, sds = grid_means(density, np.linspace(-2, 5, 300), np.linspace(-4, 4, 300))
    logs = np.log(list(drawn(X, "gamma", 20_000).parameters.values()))
    assert_allclose(logs.mean(axis=1), means, atol=0.015)
    assert_allclose(logs.std(axis=1), sds, rtol=0.03)


def test_a_censored_weibull_agrees_with_quadrature():
    limited, censored = np.minimum(X, 7), X > 7

    def density(a, b):
        law = stats.weibull_min(np.exp(a), scale=np.exp(b))
        return (
            sum(
                law.logsf(x) if c else law.logpdf(x) for x, c in zip(limited, censored, strict=True)
            )
            - a**2 / 18
        )

    means, sds = grid_means(density, np.linspace(-2, 3, 200), np.linspace(0, 5, 300))
    found = drawn(limited, "weibull", 6000, censored=censored)
    logs = np.log(list(found.parameters.values()))
    assert found.diagnosis.good
    assert (np.abs(logs.mean(axis=1) - means) < 0.12 * sds).all()
    assert_allclose(logs.std(axis=1), sds, rtol=0.12)


def test_a_censored_exponential_counts_only_failures(reference_data):
    table = read_table(reference_data / "generator_fans.csv")
    time, event = (table[name] for name in table.names[:2])
    found = drawn(time, "exponential", censored=1 - event)
    assert follows(found.parameters["mean"], stats.invgamma(12, scale=time.sum()))


def test_the_uniforms_ends_have_their_pareto_tails():
    x = RNG(2).uniform(2, 5, 200)
    gap = drawn(x, "uniform").parameters["high"] - x.max()
    assert np.median(gap) == pytest.approx(np.ptp(x) * np.log(2) / 200, rel=0.15)


def test_gene_linkage():
    def height(point):
        t = point[0]
        return 125 * np.log(2 + t) + 38 * np.log1p(-t) + 34 * np.log(t) if 0 < t < 1 else -np.inf

    chains = Metropolis(height, np.array([0.5]), np.array([[0.2]]), RNG(1))
    draws, diagnosis = run_until_good(chains.advance, ["θ"], 20_000, 80, no_progress)
    assert diagnosis.good
    assert (draws.mean(), draws.std()) == pytest.approx((0.622806, 0.050940), abs=0.002)


@pytest.mark.parametrize(
    "truth",
    [
        distribution("beta", alpha=2, beta=4, low=1, high=5),
        distribution("johnson_sb", gamma=0.5, delta=1, location=1, scale=5),
        distribution("johnson_sl", gamma=0.5, delta=1.5, location=1, scale=1),
        distribution("johnson_su", gamma=0.5, delta=1.5, location=1, scale=5),
    ],
    ids=lambda d: d.family,
)
def test_chains_settle_around_the_truth(truth):
    found = drawn(truth.sample(300, 1), truth.family, 1000)
    assert found.diagnosis.good
    for name, values in found.parameters.items():
        assert values.min() < truth.parameters[name] < values.max()
    levels = [found.member(k).cdf(truth.ppf(0.5)) for k in range(1000)]
    assert 0.015 < np.std(levels) < 0.5 / np.sqrt(300) * 1.1


@pytest.mark.parametrize("fixed", [{}, {"delta": 1.5}])
def test_the_johnson_su_agrees_with_importance_sampling(fixed):
    """The lean and the tail weight come from their documented priors."""
    x, rng, count = stats.johnsonsu(0.5, 1.5, 1, 5).rvs(25, random_state=1), RNG(2), 100_000
    spread = stats.iqr(x, interpolation="hazen") / 1.349
    angle = np.arctanh(rng.uniform(-1, 1, count))
    delta = np.full(count, 1.5) if fixed else rng.exponential(2, count) ** -0.5
    median = np.median(x) + spread * rng.uniform(-1, 1, count)
    log_slope = rng.uniform(-2, 1, count)
    scale = spread * np.exp(log_slope) * delta / np.cosh(angle)
    law = stats.johnsonsu(angle * delta, delta, median + scale * np.sinh(angle), scale)
    weights = special.softmax(
        law.logpdf(x[:, None]).sum(axis=0)
        + stats.cauchy.logpdf(median, x.min(), 10 * spread)
        + stats.norm.logpdf(log_slope, 0, 10)
    )
    found = drawn(x, "johnson_su", fixed=fixed).parameters | fixed
    ours = stats.johnsonsu(*(found[name] for name in ("gamma", "delta", "location", "scale")))
    for level in (0.02, 0.5, 0.9):
        wanted = np.quantile(
            law.ppf(level), [0.1, 0.5, 0.9], weights=weights, method="inverted_cdf"
        )
        assert_allclose(
            stats.ecdf(ours.ppf(level)).cdf.evaluate(wanted), [0.1, 0.5, 0.9], atol=0.04
        )


def test_the_mode_and_curvature_are_the_closed_forms():
    modes, sds = normal_approximation(drawn(X, "exponential", 200))
    assert modes["mean"] == pytest.approx(X.sum() / 16, rel=1e-4)
    assert sds["mean"] == pytest.approx(X.sum() / 16 / 4, rel=1e-2)


def test_diagnosis_knows_an_autoregression_and_chains_that_disagree():
    states = RNG(1).normal(size=(4, 20_000, 1))
    for step in range(1, 20_000):
        states[:, step] += 0.8 * states[:, step - 1]
    assert diagnose(states, ["a"]).effective[0] == pytest.approx(80_000 / 9, rel=0.12)
    states[0] += 1
    assert not diagnose(states, ["a"]).good


def test_progress_stays_a_fraction_when_the_draws_need_more_rounds():
    rng, fractions = RNG(1), []

    def advance(progress):
        progress(1)
        return rng.normal(size=(4, 50, 1))

    assert len(np.unique(run_until_good(advance, ["a"], 1000, 2, fractions.append)[0])) == 1000
    assert max(fractions) == pytest.approx(1)


def test_dirichlet_masses_are_betas():
    found = drawn(
        [1, 1, 1, 2, 2, 5],
        "nonparametric",
        priors=(distribution("discrete_uniform", low=1, high=5), 5),
    )
    assert follows([found.member(k).pdf(1) for k in range(4000)], stats.beta(4, 7))
    assert follows(found.masses[:, 3], stats.beta(1, 10))


def test_the_process_weighs_its_base_against_the_data():
    base = distribution("uniform", low=20, high=30)
    found = drawn(X, "nonparametric", priors=(base, 5))
    assert follows(found.masses[:, found.atoms < 19].sum(axis=1), stats.beta(15, 5))
    assert np.mean([found.member(k).moments().mean for k in range(500)]) == pytest.approx(
        0.75 * X.mean() + 0.25 * 25, abs=0.3
    )


def test_many_values_keep_the_means_variance():
    x = RNG(1).exponential(size=50_000)
    means = drawn(x, "nonparametric", 2000).parameters["mean"]
    assert means.mean() == pytest.approx(x.mean(), abs=5e-4)
    assert means.std() == pytest.approx(stats.sem(x), rel=0.06)


def test_censored_masses_average_to_kaplan_meier():
    censored = np.arange(15) % 3 == 1
    found = weight_draws(make_sample(X, censored), None, Weighing(discrete=False), 20_000, RNG(1))
    estimate = stats.ecdf(stats.CensoredData.right_censored(X, censored)).cdf
    assert_allclose(
        np.cumsum(found.masses.mean(axis=0))[:-1], estimate.evaluate(found.atoms[:-1]), atol=0.006
    )


def test_family_probabilities_match_integration_in_any_unit():
    def evidence(power, family):
        if family == "exponential":
            return (
                np.log(
                    integrate.quad(
                        lambda c: np.exp(
                            power * stats.expon.logpdf(X, scale=np.exp(c)).sum() + 40 * power
                        ),
                        -5,
                        12,
                    )[0]
                )
                - 40 * power
            )
        n, logs = 15 * power, np.log(X)
        return (
            -n * logs.mean()
            + special.gammaln((n - 1) / 2)
            - (n - 1) / 2 * np.log(np.pi * n * logs.var())
            - np.log(n) / 2
        )

    names = ["exponential", "lognormal"]
    wanted = special.softmax([evidence(1, name) - evidence(0.2, name) for name in names])
    for unit in (1, 3600):
        found = drawn(X * unit, names, 2000)
        assert_allclose([found.probabilities[name] for name in names], wanted, rtol=0.03)
    assert found.families.count("lognormal") / 2000 == pytest.approx(wanted[1], abs=0.02)


def test_opinions_are_set_by_their_moments():
    found = with_moments(distribution("weibull", shape=2, scale=3), 10, 1).moments()
    assert (found.mean, found.sd) == pytest.approx((10, 1))
    opinion, worth = from_range(distribution("normal", mean=0, sd=10), 8, 12)
    assert (opinion.mean, worth) == pytest.approx((10, (1.645 * 10 / 2) ** 2), rel=1e-3)
    with pytest.raises(OgiveError, match="No beta with these limits has mean 7"):
        with_moments(distribution("beta", alpha=2, beta=2), 7)


@pytest.mark.parametrize(
    ("values", "family", "options", "cause"),
    [
        ([3, 3, 3], "normal", {}, "All 3 values are 3"),
        ([3, 3, 3], "nonparametric", {}, "“x”.* 3"),
        ([1, 2, 3, 4], "weibull", {"censored": [0, 1, 1, 1]}, "improper"),
        ([1, 2, 3], "cauchy", {}, "no family “cauchy”"),
        (
            X,
            "gamma",
            {"priors": (distribution("normal", mean=0, sd=1), 5)},
            "no such gamma can take",
        ),
        (X, "gamma", {"priors": 5}, "a distribution and its worth"),
        ([1.5, 2, 3], ["gamma", "normal"], {}, "five uncensored values"),
    ],
)
def test_what_has_no_posterior_is_named(values, family, options, cause):
    with pytest.raises(OgiveError, match=cause):
        drawn(values, family, **options)


def test_an_opinion_wholly_outside_the_limits_is_named():
    curve = distribution("triangular", low=0, mode=1, high=2)
    with pytest.raises(OgiveError, match="No triangular"):
        target_for(curve, None, imagined(distribution("uniform", low=5, high=9), 5), {})


@pytest.mark.parametrize("family", ["gamma", "weibull"])
def test_an_opinion_beyond_the_floats_is_refused(family):
    with pytest.raises(OgiveError, match="with these limits has mean"):
        with_moments(distribution(family, shape=2, scale=3), 6, 1e308)
    with pytest.raises(OgiveError, match="too narrow"):
        from_range(distribution("normal", mean=0, sd=1), -1e-300, 1e-300)
