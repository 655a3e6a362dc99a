import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, signal, stats

from ogive import OgiveError, fit
from ogive.core.fitting.bezier import curve


def mixture():
    rng = np.random.default_rng(1)
    return np.concatenate([rng.normal(10, 1.5, 6000), rng.normal(18, 2.5, 4000)])


def humps(distribution):
    density = distribution.pdf(np.linspace(*distribution.support, 4001))
    return len(signal.find_peaks(np.pad(density, 1), prominence=0.05 * density.max())[0])


@pytest.mark.parametrize(
    ("name", "points", "reference"),
    [
        ("faithful", 6, 6.0e-5),
        ("faithful", 11, 3.0e-5),
        ("mixture", 6, 8.6e-5),
        ("mixture", 11, 9.5e-7),
    ],
)
def test_errors_are_near_those_of_an_unsmoothed_fit(eruptions, name, points, reference):
    values = np.sort(eruptions if name == "faithful" else mixture())
    found = fit(values, "bezier", points=points).distribution
    assert len(found.x) == points
    misses = found.cdf(values) - (np.arange(len(values)) + 0.5) / len(values)
    assert np.mean(misses**2) <= 1.5 * reference


def test_the_chosen_number_of_points_finds_the_humps(eruptions):
    rng = np.random.default_rng(2)
    three = rng.normal(np.repeat([0, 6, 12], 300))
    for values, wanted in ((rng.normal(size=500), 1), (eruptions, 2), (mixture(), 2), (three, 3)):
        assert humps(fit(values, "bezier").distribution) == wanted


@pytest.mark.parametrize("step", [0.5, 1, 2])
def test_rounded_data_make_no_spikes(step):
    values = np.round(np.random.default_rng(3).gamma(6, 1.5, 2000) / step) * step
    found = fit(values, "bezier").distribution
    assert humps(found) == 1
    assert found.pdf(np.linspace(*found.support, 4001)).max() < 1.2 * 0.117  # the gamma's peak


@pytest.mark.parametrize(
    "values", [[1, 1, 1, 1, 1, 2, 3, 7], [0, 0, 0, 1, 2, 5, 9, 30, 200, 4], [-4, -3, -1, 0, 0]]
)
def test_the_support_holds_every_value_and_does_not_cross_zero(values):
    found = fit(values, "bezier")
    low, high = found.distribution.support
    assert low <= min(values) and max(values) <= high
    assert low * high >= 0
    assert np.isfinite(found.loglik)


@pytest.mark.parametrize(("factor", "offset"), [(1e-6, 0), (1e6, 0), (1, 1e6)])
def test_follows_a_change_of_unit(eruptions, factor, offset):
    plain, moved = (fit(v, "bezier").distribution for v in (eruptions, eruptions * factor + offset))
    assert_allclose(moved.cdf(eruptions * factor + offset), plain.cdf(eruptions), atol=1e-4)


def test_each_method_is_best_by_its_own_measure(eruptions):
    values = np.sort(eruptions)
    fits = {
        method: fit(values, "bezier", method, points=6) for method in ("ols", "l1", "linf", "mle")
    }
    middles = (stats.rankdata(values) - 0.5) / len(values)
    gaps = {
        method: np.abs(found.distribution.cdf(values) - middles) for method, found in fits.items()
    }
    assert min(gaps, key=lambda method: np.mean(gaps[method] ** 2)) == "ols"
    assert min(gaps, key=lambda method: gaps[method].mean()) == "l1"
    assert min(gaps, key=lambda method: gaps[method].max()) == "linf"
    assert max(fits, key=lambda method: fits[method].loglik) == "mle"


def test_moments_and_percentiles_are_matched(eruptions):
    wanted = eruptions.mean(), eruptions.var(), stats.skew(eruptions), stats.kurtosis(eruptions) + 3
    assert_allclose(fit(eruptions, "bezier", "moments").distribution.moments(), wanted, rtol=1e-5)
    curve = fit(eruptions, "bezier", "percentiles").distribution
    levels = np.arange(1, len(curve.x)) / len(curve.x)
    assert_allclose(curve.cdf(np.quantile(eruptions, levels, method="hazen")), levels, atol=1e-5)
    assert "only comes near" in fit(eruptions, "bezier", "moments", points=2).notes[0]


@pytest.mark.parametrize("method", ["l1", "linf", "mle", "moments", "percentiles"])
def test_every_method_chooses_enough_points_for_two_humps(eruptions, method):
    assert humps(fit(eruptions, "bezier", method).distribution) == 2


def test_ends_can_be_locked(eruptions):
    assert fit(eruptions, "bezier", fixed={"low": 1, "high": 6}).distribution.support == (1, 6)
    with pytest.raises(OgiveError, match="must hold the data"):
        fit(eruptions, "bezier", fixed={"low": 2})


def test_analytic_gradients_agree_with_differences():
    vector = curve.join(np.array([0, 0.3, 0.2, 0.8, 1]), np.array([0, 0.1, 0.7, 0.6, 1]))
    values = np.linspace(0.05, 0.95, 7)
    numeric = optimize.approx_fprime(vector, lambda v: curve.cdf_at(v, values)[0])
    assert_allclose(curve.cdf_at(vector, values)[1], numeric, atol=1e-6)
    numeric = optimize.approx_fprime(vector, lambda v: np.log(curve.density_at(v, values)[0]))
    assert_allclose(curve.density_at(vector, values)[1], numeric, atol=1e-5)
    numeric = optimize.approx_fprime(vector, lambda v: curve.roughness(v, 0.2, 1).value)
    assert_allclose(curve.roughness(vector, 0.2, 1).gradient, numeric, rtol=1e-4)


@pytest.mark.parametrize(
    ("points", "cause"), [(1, "2 to 30"), (31, "2 to 30"), (2.5, "2 to 30"), (9, "Too few")]
)
def test_impossible_numbers_of_points(points, cause):
    with pytest.raises(OgiveError, match=cause):
        fit([1, 2, 3, 5, 8], "bezier", points=points)
