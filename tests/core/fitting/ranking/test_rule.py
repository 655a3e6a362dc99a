"""The recommended curve is one that a simulation can use."""

import numpy as np
import pytest
from scipy import stats
from studies.real_fits import activities, breaches

from ogive import OgiveError, distribution, fit, fit_all, goodness_of_fit, read_table
from ogive.core.data.checks import check_data
from ogive.core.data.masses import masses_of
from ogive.core.data.nature import Nature
from ogive.core.data.recording import as_recorded
from ogive.core.data.sample import make_sample
from ogive.core.fitting.fit import fit_sample
from ogive.core.fitting.goodness.distances import largest_gap
from ogive.core.fitting.ranking.comparison import ranked
from ogive.core.fitting.ranking.search import compare_all
from ogive.core.fitting.ranking.verdict import InUse, verdict
from ogive.core.fitting.request import FitRequest
from ogive.core.fitting.rule import judge

RNG = np.random.default_rng


def recommended(values, **options):
    best = fit_all(values, **options)[0]
    assert not best.faults
    return best.distribution


def verdict_on(values, in_use=None, kind=""):
    sample = as_recorded(make_sample(values), None, Nature(kind))
    candidates = ranked(compare_all(sample, False))
    checks = check_data(sample, values, np.arange(len(values)))
    return verdict(candidates, checks, in_use and InUse(in_use, judge(in_use, sample).faults))


def test_a_real_default_value_is_a_mass(reference_data):
    values = activities(reference_data, "machine_shop.csv")["Lapping"]
    curve = recommended(values)
    assert curve.mass(75) == pytest.approx(115 / 370) and not breaches(curve, values)


def test_real_long_tails_keep_their_mean_and_spread(reference_data):
    for values in activities(reference_data, "loan_work_items.csv").values():
        assert not breaches(recommended(values), values)


def test_real_zero_waits_are_a_mass(reference_data):
    curve = recommended(read_table(reference_data / "as_saved" / "many_zero_waits.csv")["queue_s"])
    assert curve.mass(0) == pytest.approx(152 / 300)
    assert curve.support[0] == 0 and not curve.discrete


@pytest.mark.parametrize("step", [1e-12, 0.5])
def test_zeros_stay_a_mass_among_censored_values(step):
    waits = step * np.ceil(RNG(5).exponential(5, 400) / step) * (RNG(6).random(400) < 0.5)
    curve = recommended(np.minimum(waits, 8), censored=waits > 8)
    assert curve.mass(0) == pytest.approx(np.mean(waits == 0), abs=1e-3)


def test_rare_outages_are_kept():
    values = np.append(RNG(1).gamma(2, 1.8, 19_960), RNG(2).gamma(4, 225, 40))
    curve = recommended(values)
    assert curve.moments().mean == pytest.approx(values.mean(), rel=0.02)
    assert curve.sf(100) == pytest.approx(0.002, rel=0.1)


def test_counts_with_extra_zeros_or_none():
    values = RNG(1).poisson(5, 2000) * (RNG(2).random(2000) > 0.6)
    curve = recommended(values)
    assert curve.discrete and curve.mass(0) == pytest.approx(np.mean(values == 0))
    assert curve.rest.mean == pytest.approx(5, abs=0.2)
    values = RNG(1).poisson(1.5, 2000)
    curve = recommended(values[values > 0])
    assert curve.support[0] == 1 and curve.curve.mean == pytest.approx(1.5, abs=0.1)


@pytest.mark.parametrize("classes", [(1, 2, 3, 4, 5), (1, 6, 12, 24, 48), (0.5, 1.25, 2, 4, 10)])
def test_classes_give_only_their_own_values(classes):
    curve = recommended(RNG(1).choice(classes, 300, p=[0.1, 0.3, 0.15, 0.4, 0.05]))
    assert set(curve.sample(2000, 1)) == set(classes)


def test_durations_in_whole_units_are_not_counts():
    values = np.round(RNG(1).gamma(3, 2, 300))
    assert recommended(values).discrete and not recommended(values, kind="duration").discrete
    assert "counts" not in verdict_on(values, kind="duration").text


def test_survivors_outlast_the_rounded_day():
    days = np.round(40 * RNG(1).weibull(1.5, 2000))
    sample = make_sample(np.minimum(days, 30), days > 30).rounded(1)
    truth = distribution("weibull", shape=1.5, scale=40)
    assert largest_gap(truth, sample.steps) < 0.025 and not judge(truth, sample).faults


def test_the_truth_passes_under_heavy_random_censoring():
    truth, failed = distribution("weibull", shape=1.5, scale=10), 0
    for seed in range(60):
        lives, limits = truth.sample(150, seed), RNG(seed + 99).exponential(8, 150)
        sample = make_sample(np.minimum(lives, limits), lives > limits)
        failed += bool(judge(fit_sample(sample, FitRequest("weibull")).distribution, sample).faults)
    assert failed <= 3


def test_one_failure_after_every_survivor_has_no_maximum():
    values, censored = [510, 640, 705, 820, 950], [1, 1, 1, 1, 0]
    fits = fit_all(values, censored=censored)
    assert fits[0].distribution.mean == pytest.approx(sum(values), rel=1e-3)
    assert "no maximum" in fits.failures["weibull"]
    with pytest.raises(OgiveError, match="Only one value"):
        fit(values, "empirical", censored=censored)


def test_stated_limits_hold_and_slips_are_left_out():
    values = RNG(1).normal(90, 8, 3000)
    best = fit_all(np.append(values[values < 100], [-5, 250]), limits=(0, 100))[0]
    assert best.distribution.cdf([0, 100]) == pytest.approx([0, 1], abs=1e-9) and not best.faults
    assert best.size == (values < 100).sum() and "2 values are left out" in best.sample.notes[0]


@pytest.mark.parametrize("truth", [stats.gamma(3), stats.lognorm(0.6), stats.expon()])
def test_clean_samples_get_a_plain_family(truth):
    assert all(fit_all(truth.rvs(200, random_state=seed))[0].request.is_plain for seed in range(4))


@pytest.mark.parametrize("step", [0.01, 0.1, 1, 3])
@pytest.mark.parametrize(
    "truth", [stats.gamma(0.5, 0, 10), stats.norm(20, 2), stats.lognorm(1, 0, 5)]
)
def test_rounding_alone_makes_no_mass(truth, step):
    for size in (50, 300, 5000):
        samples = [step * np.round(truth.rvs(size, random_state=seed) / step) for seed in range(5)]
        recorded = [as_recorded(make_sample(x), None, Nature("measure")) for x in samples]
        assert sum(bool(masses_of(sample)) for sample in recorded) <= 1


@pytest.mark.parametrize("seed", range(4))
def test_the_last_resort_has_the_datas_mean_and_a_stated_tail(seed):
    values = RNG(seed).pareto(0.9, 40 * 4**seed)
    found = fit_sample(make_sample(values), FitRequest("empirical", tail=True))
    assert found.distribution.moments().mean == pytest.approx(values.mean(), rel=1e-4)
    assert not breaches(found.distribution, values) and found.distribution.sf(values.max()) > 0
    assert "is exponential and averages" in found.notes[0]


@pytest.mark.parametrize(
    ("family", "first", "second"),
    [
        ("normal", stats.norm(0, 1), stats.norm(5, 2)),
        ("gamma", stats.gamma(2), stats.gamma(30, 0, 0.5)),
        ("lognormal", stats.lognorm(0.3), stats.lognorm(0.5, 0, 6)),
    ],
)
@pytest.mark.parametrize("censoring", [np.inf, 0.85])
def test_a_mixture_is_at_least_as_likely_as_its_truth(family, first, second, censoring):
    values = np.append(first.rvs(350, random_state=1), second.rvs(150, random_state=2))
    limit = np.quantile(values, censoring) if censoring < 1 else np.inf
    seen = values[values <= limit]
    found = fit(np.minimum(values, limit), family, censored=values > limit, humps=2)
    true = np.log(0.7 * first.pdf(seen) + 0.3 * second.pdf(seen)).sum()
    if len(seen) < 500:
        true += (500 - len(seen)) * np.log(0.7 * first.sf(limit) + 0.3 * second.sf(limit))
    assert true <= found.loglik < true + 10
    assert found.distribution.weights[0] == pytest.approx(0.7, abs=0.05)


def test_truncated_values_give_the_populations_curve():
    values = RNG(1).gamma(3, 4, 30_000)
    seen = values[values > 8]
    found = fit(seen, "gamma", truncated=(8, None))
    shape, scale = found.distribution.shape, found.distribution.scale
    assert (shape, scale) == pytest.approx((3, 4), rel=0.07) and not found.faults
    peer = stats.gamma(shape, 0, scale)
    assert found.loglik == pytest.approx((peer.logpdf(seen) - peer.logsf(8)).sum())
    with pytest.raises(OgiveError, match="outside that"):
        fit(values, "gamma", truncated=(8, None))


@pytest.mark.parametrize(("rounded", "record"), [("down", np.floor), ("up", np.ceil)])
def test_rounding_down_or_up_leaves_no_bias(rounded, record):
    found = fit(4 * record(RNG(1).gamma(3, 4, 20_000) / 4), "gamma", rounded=rounded)
    assert found.distribution.moments().mean == pytest.approx(12, rel=0.01) and not found.faults


def test_shares_and_weights_give_the_curve_of_their_counts():
    lower, upper, counts = [0, 2, 4, 8], [2, 4, 8, 20], np.array([31, 95, 52, 22])
    whole = fit(lower, "gamma", upper=upper, counts=counts).distribution.parameters
    for weights in (counts / 200, counts / 2, counts * 0.37):
        found = fit(lower, "gamma", upper=upper, counts=weights)
        assert found.distribution.parameters == pytest.approx(whole, rel=1e-3)


@pytest.mark.parametrize("shape", [None, -0.3, 0.0, 0.3])
def test_extreme_value_fits_are_as_likely_as_scipys(shape):
    peer = stats.gumbel_r if shape is None else stats.genextreme
    values = stats.genextreme(-(shape or 0), 10, 2).rvs(300, random_state=1)
    theirs = peer.logpdf(values, *peer.fit(values, loc=10, scale=2)).sum()
    assert fit(values, "gumbel" if shape is None else "gev").loglik > theirs - 1e-4


@pytest.mark.parametrize(
    ("options", "truth"),
    [
        ({"masses": [0]}, lambda rng: rng.gamma(2, 1, 150) * (rng.random(150) < 0.6)),
        ({"humps": 2}, lambda rng: rng.gamma(9, rng.choice([1, 4], 150))),
        ({"truncated": (1, None)}, lambda rng: (x := rng.gamma(4, 1, 150))[x > 1]),
    ],
)
def test_a_true_composed_curve_is_seldom_rejected(options, truth):
    fits = [fit(truth(RNG(seed)), "gamma", **options) for seed in range(6)]
    chances = [goodness_of_fit(found, 19).p_values["cvm"] for found in fits]
    assert 0.2 < np.mean(chances) < 0.85


def test_the_verdict_is_about_the_curve_in_use():
    values = RNG(1).gamma(2, 3, 300)
    found = verdict_on(values, fit(values, "normal").distribution)
    assert found.text.startswith("The normal ") and "negative value" in found.text
    assert found.doubtful and found.offer.distribution.family == "gamma"
    assert "negative" not in verdict_on(values).text


def test_a_heavier_tail_that_fails_only_on_its_sd_is_offered():
    found = verdict_on(stats.fisk(1.9).rvs(3000, random_state=2))
    assert found.offer.distribution.family == "loglogistic" and "heavier tail" in found.text


def test_slight_dependence_does_not_lead():
    noise = RNG(1).normal(size=5001)
    text = verdict_on(20 + noise[1:] + 0.15 * noise[:-1]).text
    assert text.startswith("Use the ") and "too slightly" in text


def test_text_is_fitted_as_categories():
    curve = recommended(["b", "a", None, "b", "", "b"])
    assert (curve.labels, curve.probabilities) == (("a", "b"), (0.25, 0.75))


def test_many_equal_values_are_a_constant():
    assert recommended(np.full(277, 60.0)).support == (60, 60)


def test_a_mean_that_one_long_job_decides_is_not_missed_in_silence():
    values = np.append(RNG(6).lognormal(0, 1.5, 24), 300)
    best = fit_all(values)[0].distribution
    shortfall = 1 - best.moments().mean / values.mean()
    found = verdict_on(values)
    assert shortfall > 0.2 and found.doubtful
    assert f"its mean is {shortfall:.0%} below the data’s" in found.text
    assert found.offer.distribution.moments().mean == pytest.approx(values.mean(), rel=0.05)
