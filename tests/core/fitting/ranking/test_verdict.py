from dataclasses import replace

import numpy as np
import pytest
from scipy import signal, stats

from ogive import OgiveError, fit, goodness_of_fit
from ogive.core.data.checks import check_data
from ogive.core.data.recording import as_recorded
from ogive.core.data.sample import make_sample
from ogive.core.fitting.goodness.bootstrap import chi_square
from ogive.core.fitting.goodness.resampling import resampler
from ogive.core.fitting.ranking.comparison import ranked
from ogive.core.fitting.ranking.search import compare_all
from ogive.core.fitting.ranking.verdict import verdict

RNG = np.random.default_rng


def checks(values):
    return check_data(make_sample(values), values, np.arange(len(values)) + 2)


def findings(values):
    return {finding.check: finding for finding in checks(values).findings}


def sentence(values):
    return verdict(
        ranked(compare_all(as_recorded(make_sample(values), None), False)), checks(values)
    ).text


def test_p_values_agree_with_scipys_bootstrap():
    values = stats.gamma(12).rvs(80, random_state=3)
    found = goodness_of_fit(fit(values, "normal"), 1999)
    for name in ("ks", "ad", "cvm"):
        peer = stats.goodness_of_fit(stats.norm, values, statistic=name, n_mc_samples=4999, rng=1)
        assert found.p_values[name] == pytest.approx(peer.pvalue, abs=0.05)


def test_p_values_are_seeded_and_never_zero(eruptions):
    found = fit(eruptions, "gamma")
    assert set(goodness_of_fit(found, 99).p_values.values()) == {1 / 100}
    good = fit(RNG(1).gamma(2, 1, 50), "gamma")
    assert (
        goodness_of_fit(good, 99, 5) == goodness_of_fit(good, 99, 5) != goodness_of_fit(good, 99, 6)
    )


def test_the_band_is_as_wide_as_theory_says():
    """At the mean, a fitted normal's CDF has the standard error φ(0)/√n."""
    found = fit(RNG(1).normal(size=400), "normal")
    test = goodness_of_fit(found)
    width = np.interp(
        found.distribution.mean, test.band_x, np.subtract(test.band_high, test.band_low)
    )
    assert width == pytest.approx(2 * 1.96 * 0.3989 / 20, rel=0.1)


def test_chi_square_is_pearsons():
    values = RNG(1).normal(size=100)
    found = fit(values, "normal")
    observed = np.histogram(found.distribution.cdf(values), np.linspace(0, 1, 14))[0]
    assert chi_square(found.distribution, found.sample.steps) == pytest.approx(
        stats.chisquare(observed).statistic
    )


def test_resamples_are_recorded_as_the_data_were():
    values = RNG(1).gamma(9, 3, 300)
    curve = fit(values, "gamma").distribution
    assert (resampler(make_sample(np.round(values / 5) * 5), curve)(RNG(2)).values % 5 == 0).all()
    drawn = resampler(make_sample(np.minimum(values, 30), values > 30), curve)(RNG(2))
    assert drawn.span[1] == 30 and drawn.counts[-1] == pytest.approx(300 * curve.sf(30), abs=30)
    drawn = resampler(make_sample([0, 20, 30], upper=[20, 30, np.inf], counts=[5, 9, 7]), curve)(
        RNG(2)
    )
    assert (drawn.size, drawn.lower.tolist()) == (21, [0, 20, 30])


def test_what_cannot_be_tested_says_why():
    with pytest.raises(OgiveError, match="intervals overlap"):
        goodness_of_fit(fit([1, 2, 3, 4], "normal", upper=[3, 4, 5, 9]))
    with pytest.raises(OgiveError, match="nothing to test"):
        goodness_of_fit(fit([1, 2, 3, 4], "empirical"))


def test_each_kind_of_verdict(eruptions):
    assert sentence(RNG(1).lognormal(1, 0.8, 3000)).startswith("Use the lognormal")
    assert "cannot tell the" in sentence(RNG(1).gamma(20, 1, 25))
    assert sentence(RNG(1).permutation(eruptions)).startswith("Use the Bézier")
    assert "No standard family fits" in sentence(eruptions)
    assert sentence(eruptions).startswith("The values are not independent")


def test_a_rejected_leader_is_recommended_only_with_care():
    values = RNG(2).lognormal(1, 0.8, 300)
    best, *rest = ranked(compare_all(make_sample(values), False))
    rejection = goodness_of_fit(fit(values, "normal"), 99)
    assert verdict([replace(best, assessment=rejection), *rest], checks(values)).text.startswith(
        "Use the lognormal with care"
    )


def test_dependence_and_trend_are_found():
    noise = RNG(1).normal(size=400)
    series = signal.lfilter([1], [1, -0.6], noise)
    assert findings(series)["Independence"].level == "problem"
    assert checks(series).autocorrelations[0] == pytest.approx(
        stats.spearmanr(series[1:], series[:-1])[0], abs=0.01
    )
    assert "rise" in findings(noise + np.linspace(0, 1, 400))["Trend"].text
    assert "sorted" in findings(np.sort(noise))["Order"].text


def test_independent_data_are_seldom_accused():
    accused = [
        any(f.level == "problem" for f in checks(RNG(seed).lognormal(size=100)).findings)
        for seed in range(300)
    ]
    assert np.mean(accused) < 0.04


def test_outliers_are_named_by_row_but_a_long_tail_is_not():
    values = RNG(1).lognormal(0, 1, 500)
    assert findings(values)["Outliers"].level == "fine"
    values[40] = 9999
    assert "9999 (row 42)" in findings(values)["Outliers"].text


@pytest.mark.parametrize("family", ["uniform", "exponential"])
def test_an_end_on_an_observation_does_not_save_a_bad_fit(family):
    found = fit(RNG(1).normal(20, 3, 200), family, shift=True)
    assert found.ad == np.inf
    assert goodness_of_fit(found, 99).p_values["ad"] == 0.01


def test_the_uniform_is_ranked_as_if_its_ends_left_room_for_new_values():
    values = RNG(1).random(30)
    unbiased_width = np.ptp(values) * 31 / 29
    assert fit(values, "uniform").bic == pytest.approx(
        2 * np.log(30) + 60 * np.log(unbiased_width), abs=0.01
    )


def test_zeros_that_stand_apart_are_called_a_mass():
    values = RNG(1).permutation(np.append(np.zeros(50), 20 + RNG(1).gamma(3, 2, 200)))
    assert fit(values, "gamma").ks > 0.15
    assert "a mass of their own" in findings(values)["Zeros"].text
