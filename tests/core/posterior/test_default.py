"""The posterior that assumes no family, and those of curves with masses, humps or limits."""

import numpy as np
import pytest
import truths
from scipy import stats

from ogive import OgiveError, fit, posterior, propagate
from ogive.core.posterior.belief import Belief
from ogive.core.posterior.evidence import series_inflation
from ogive.core.posterior.joint import joint_posterior
from ogive.core.posterior.subject import Subject

RNG = np.random.default_rng


def means(values, family="auto", draws=400, **options):
    return posterior({"x": values}, {"x": family}, draws, **options).parameters["x"]["mean"]


def covers(drawn, truth):
    low, high = np.quantile(drawn, [0.025, 0.975])
    return low <= truth <= high


@pytest.mark.parametrize(
    ("truth", "size", "mean"),
    [
        (truths.long_jobs, 50, 1),
        (truths.zeros, 200, 1),
        (truths.left_tail, 50, 1),
        (truths.counts, 50, 3),
        (truths.days, 200, 1),
        (truths.series, 300, 1),
    ],
)
def test_the_mean_is_covered_on_truths_outside_the_model(truth, size, mean):
    rng = RNG(1)
    assert np.mean([covers(means(truth(rng, size), seed=k), mean) for k in range(200)]) >= 0.91


def test_the_interval_is_not_much_wider_than_students():
    rng, widths = RNG(1), []
    for seed in range(40):
        values = truths.gamma(rng, 50)
        spread = np.ptp(np.quantile(means(values, seed=seed), [0.025, 0.975]))
        widths.append(spread / (2 * 2.01 * stats.sem(values)))
    assert 1 < np.mean(widths) < 1.5


@pytest.mark.parametrize("family", ["auto", "nonparametric"])
def test_masses_stay_masses(family):
    values = 12 * truths.zeros(RNG(1), 200)
    known = posterior({"x": values}, family, 300)
    members = [known.member("x", k) for k in range(300)]
    assert np.mean([m.mass(0) for m in members]) == pytest.approx(np.mean(values == 0), abs=0.01)
    own = [member.moments().mean for member in members]
    assert own == pytest.approx(known.parameters["x"]["mean"], rel=1e-4)
    assert np.mean(own) == pytest.approx(values.mean(), rel=0.04)


def test_draws_pass_the_data_but_not_the_limits():
    values = 100 * RNG(1).beta(8, 2, 60)
    known = posterior({"x": values}, draws=300, limits={"x": (0, 100)})
    lows, highs = np.array([known.member("x", k).support for k in range(300)]).T
    assert 0 <= lows.min() < values.min() - 5 and values.max() < highs.max() <= 100


def test_counts_stay_whole_and_classes_stay_their_own():
    known = posterior({"n": truths.counts(RNG(1), 80), "c": RNG(1).integers(1, 5, 80)}, draws=100)
    counts, classes = (
        np.concatenate([known.member(name, k).values for k in range(100)]) for name in "nc"
    )
    assert (counts == np.round(counts)).all() and counts.min() == 0
    assert set(classes) == {1, 2, 3, 4}


def test_categories_have_a_dirichlet():
    known = posterior({"x": ["a"] * 150 + ["b"] * 50}, draws=4000)
    drawn, beta = known.parameters["x"]["b"], stats.beta(50.5, 150.5)
    assert (drawn.mean(), drawn.std()) == pytest.approx((beta.mean(), beta.std()), rel=0.04)
    assert known.member("x", 0).labels == ("a", "b")


@pytest.mark.parametrize("family", ["auto", "normal"])
def test_whole_days_give_the_t_interval_of_their_means(family):
    rng = RNG(1)
    days = rng.permutation(np.repeat(np.arange(12), 30))
    values = 50 + rng.normal(0, 2, 12)[days] + rng.normal(size=360)
    wanted = stats.t.ppf(0.975, 11) * stats.sem(np.bincount(days, values) / 30)
    labels = [f"day {day}" for day in days]
    drawn = means(values, family, 4000, blocks={"x": labels})
    assert np.ptp(np.quantile(drawn, [0.025, 0.975])) / 2 == pytest.approx(wanted, rel=0.15)


@pytest.mark.parametrize(
    ("labels", "cause"), [([1, 2], "2 labels of blocks for 60"), ([7] * 60, "one day")]
)
def test_blocks_that_cannot_serve_are_named(labels, cause):
    with pytest.raises(OgiveError, match=cause):
        means(RNG(1).random(60), blocks={"x": labels})


def test_a_series_is_discounted_by_all_its_lags():
    assert series_inflation([0.5]) == pytest.approx(3)
    assert series_inflation([0.0, 0.5]) == pytest.approx(3)  # two interleaved series


def test_correlated_columns_err_together():
    scores = RNG(1).multivariate_normal([0, 0], [[1, 0.8], [0.8, 1]], 4000)
    drawn = posterior({"a": scores[:, 0], "b": scores[:, 1]}).parameters
    assert np.corrcoef(drawn["a"]["mean"], drawn["b"]["mean"])[0, 1] == pytest.approx(0.8, abs=0.1)


def mean_of_x(inputs, rng):
    return inputs.sample(200)["x"].mean()


def test_what_breaks_the_promise_is_said():
    def studied(values, family="auto", **options):
        return propagate(posterior({"x": values}, family, 200, **options), mean_of_x, 400)

    values = truths.gamma(RNG(1), 200)
    assert studied(values).sure and not studied(values).warnings
    for found, words in (
        (studied(values[:12]), "only 12 values"),
        (studied(values, blocks={"x": np.arange(200) // 50}), "only 4 days"),
        (studied(np.minimum(values, 1), censored={"x": values > 1}), "can only guess"),
        (studied(truths.series(RNG(1), 400), "gamma"), "its posterior ignores"),
        (studied(truths.two_humps(RNG(1), 400), "gamma"), "miss its data"),
    ):
        assert not found.sure and words in " ".join(found.warnings)


def test_an_event_never_seen_has_an_interval_all_the_same():
    known = posterior({"x": truths.gamma(RNG(1), 100)}, draws=200)
    found = propagate(known, lambda inputs, _: np.mean(inputs.sample(50)["x"] > 1e6), 400)
    assert found.interval == pytest.approx((0, stats.beta.ppf(0.975, 1, 100))) and not found.sure


def parameters_of(found):
    subject = Subject("x", found.distribution, found.sample, Belief("parametric"))
    return joint_posterior([subject], [], 400, 0)


def test_a_mass_and_its_curve_have_their_own_posteriors():
    values = np.append(np.zeros(60), RNG(1).exponential(5, 140))
    drawn = parameters_of(fit(values, "exponential", masses=[0])).parameters["x"]
    assert stats.kstest(drawn["chance of 0"], stats.beta(60.5, 140.5).cdf).pvalue > 0.01
    assert stats.kstest(drawn["mean"], stats.invgamma(140, 0, values.sum()).cdf).pvalue > 0.01


def test_a_mixtures_share_is_as_unsure_as_a_binomials():
    values = np.append(RNG(1).normal(0, 1, 300), RNG(2).normal(12, 1, 100))
    drawn = parameters_of(fit(values, "normal", humps=2)).parameters["x"]["share of hump 2"]
    assert (drawn.mean(), drawn.std()) == pytest.approx((0.25, (0.1875 / 400) ** 0.5), rel=0.1)


def test_truncation_and_cuts_are_allowed_for():
    values = 8 + RNG(1).exponential(5, 300)  # an exponential forgets where it was cut
    exact = stats.invgamma(300, 0, (values - 8).sum())
    for option in ("truncated", "limits"):
        known = parameters_of(fit(values, "exponential", **{option: (8, None)}))
        drawn = known.parameters["x"]["mean"]
        assert (drawn.mean(), drawn.std()) == pytest.approx((exact.mean(), exact.std()), rel=0.12)
        assert known.member("x", 0).support[0] == (8 if option == "limits" else 0)


def test_extra_zeros_stay_whole_in_every_draw():
    values = truths.extra_zeros(RNG(1), 400)
    known = parameters_of(fit(values, "poisson", masses=[0]))
    members = [known.member("x", k) for k in range(100)]
    assert all(member.discrete for member in members)
    assert np.mean([m.moments().mean for m in members]) == pytest.approx(values.mean(), rel=0.03)
