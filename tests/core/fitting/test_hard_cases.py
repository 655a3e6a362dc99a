"""The kinds of input on which other fitting tools have failed their users."""

import numpy as np
import pytest
from scipy import stats

from ogive import OgiveError, fit, fit_all, goodness_of_fit
from ogive.core.fitting import fit as fitting
from ogive.core.fitting.ranking.comparison import CONTINUOUS


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("tied", [False, True])
def test_a_handful_of_values_get_a_fit_that_holds_them_or_a_reason(seed, tied):
    rng = np.random.default_rng(seed)
    values = (
        np.array([4, 4, 4, 4, 4, *rng.integers(5, 30, 3)], float) if tied else rng.gamma(2, 3, 10)
    )
    fits = fit_all(values, shift=True, rounding=0)
    assert len(fits) + len(fits.failures) == len(CONTINUOUS)
    assert not any("broke down" in reason or "nan" in reason for reason in fits.failures.values())
    for found in fits:
        low, high = found.distribution.support
        assert low <= values.min() and values.max() <= high
        assert np.isfinite(found.loglik)


@pytest.mark.parametrize(
    ("peer", "family", "limit"),
    [
        (stats.lognorm(0.5), "beta", "gamma"),
        (stats.t(6), "johnson_sb", "normal"),
        (stats.beta(5, 2), "gamma", "normal"),
        (stats.beta(2, 9), "pearson6", "gamma"),
        (stats.beta(2, 9), "johnson_su", "johnson_sl"),
    ],
)
def test_a_runaway_is_named_and_its_limit_offered(peer, family, limit):
    found = fit(peer.ppf(np.arange(1, 300) / 300), family, shift=True)
    assert found.limit.family == limit
    assert any("run away" in note for note in found.notes)


@pytest.mark.parametrize(
    "peer", [stats.weibull_min(1.5, 10, 3), stats.weibull_min(6, 100, 30), stats.gamma(1.7, 50, 2)]
)
def test_a_free_shift_is_never_less_likely_than_the_truth(peer):
    for seed in range(50):
        values = peer.rvs(200, random_state=seed)
        found = fit(values, peer.dist.name.removesuffix("_min"), shift=True)
        assert found.loglik >= peer.logpdf(values).sum()


def test_a_singular_shift_is_not_taken_for_a_fit():
    values = stats.weibull_min(0.6, 10, 3).rvs(200, random_state=1)
    found = fit(values, "weibull", shift=True)
    assert "grows for ever" in found.notes[0]
    assert found.distribution.shift < values.min()
    assert found.distribution.shape == pytest.approx(0.6, abs=0.08)


@pytest.mark.parametrize("shape", [2000, 1e9])
def test_a_huge_gamma_shape(shape):
    values = stats.gamma(shape).rvs(500, random_state=1)
    found = fit(values, "gamma")
    assert found.distribution.shape == pytest.approx(values.mean() ** 2 / values.var(), rel=0.01)
    assert found.loglik == pytest.approx(fit(values, "normal").loglik, abs=1)


@pytest.mark.parametrize("family", ["gamma", "weibull", "beta", "johnson", "triangular", "bezier"])
def test_one_more_value_among_65000_changes_little(family):
    values = np.random.default_rng(1).gamma(3, 2, 65_537)
    points = 7 if family == "bezier" else None
    fewer, more = (
        fit(v, family, shift=True, points=points).distribution for v in (values[:-1], values)
    )
    assert np.abs(fewer.cdf(values[:500]) - more.cdf(values[:500])).max() < 3e-4


@pytest.mark.parametrize("family", ["gamma", "weibull", "lognormal"])
def test_zeros_are_counted_and_taken_as_small(family):
    values = np.round(stats.gamma(0.8, 0, 10).rvs(3000, random_state=1))
    found = fit(values, family)
    assert f"{np.sum(values == 0)} values of exactly 0" in found.notes[0]
    curve = found.distribution
    assert found.loglik == pytest.approx(
        np.log(curve.cdf(values + 0.5) - curve.cdf(values - 0.5)).sum()
    )
    assert family != "gamma" or curve.shape == pytest.approx(0.8, abs=0.05)


def test_zeros_among_unrounded_values_lie_below_the_least_of_them():
    values = np.append(stats.gamma(2).rvs(100, random_state=1), [0, 0])
    found = fit(values, "gamma")
    curve = found.distribution
    assert found.loglik == pytest.approx(
        curve.logpdf(values[:100]).sum() + 2 * np.log(curve.cdf(values[:100].min()))
    )
    assert goodness_of_fit(found, 19).resamples == 19


def test_coarse_rounding_does_not_bias_the_fit():
    values = np.round(stats.norm(10, 0.6).rvs(20_000, random_state=1))
    assert fit(values, "normal").distribution.sd > 0.65
    assert fit_all(values, ["normal"])[0].distribution.sd == pytest.approx(0.6, abs=0.01)


def test_masses_are_ranked_only_against_masses():
    counts = stats.poisson(3).rvs(300, random_state=1)
    fits = fit_all(counts)
    assert fits[0].distribution.family == "poisson"
    for found in fits:
        masses = found.distribution.cdf(counts + 0.5) - found.distribution.cdf(counts - 0.5)
        assert found.loglik == pytest.approx(np.log(masses).sum())
    assert not any(found.distribution.discrete for found in fit_all(counts, rounding=0))
    forced = fit_all(counts + 100, ["poisson", "normal"], rounding=0)
    assert forced[-1].distribution.family == "poisson"


def test_one_family_that_throws_does_not_stop_the_others(monkeypatch):
    real = fitting.fit_sample
    monkeypatch.setattr(
        fitting, "fit_sample", lambda s, r, p: 1 / 0 if r.family == "gamma" else real(s, r, p)
    )
    fits = fit_all([-1.5, 2.25, 3.1, 5.77, 8.3], ["gamma", "weibull", "normal"])
    assert [found.distribution.family for found in fits] == ["normal"]
    assert "ZeroDivisionError" in fits.failures["gamma"]
    assert "Estimate a shift" in fits.failures["weibull"]
    with pytest.raises(OgiveError, match="no family"):
        fit_all([1, 2, 3], ["gauss"])
