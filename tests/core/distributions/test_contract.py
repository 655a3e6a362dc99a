"""What every distribution must do."""

import dataclasses
import pickle

import numpy as np
import pytest
from members import CONTINUOUS, DISTRIBUTIONS, MEMBERS, family_of
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, special

from ogive import OgiveError, distribution
from ogive.core.distributions.registry import FAMILIES

every = pytest.mark.parametrize("d", DISTRIBUTIONS, ids=family_of)
every_continuous = pytest.mark.parametrize("d", CONTINUOUS, ids=family_of)
LEVELS = np.array([1e-6, 0.001, 0.05, 0.31, 0.52, 0.77, 0.99, 1 - 1e-6])


def test_every_family_is_covered():
    assert {d.family for d in DISTRIBUTIONS} == set(FAMILIES)


@pytest.mark.parametrize(("d", "peer"), [pair for pair in MEMBERS if pair[1]], ids=family_of)
def test_agrees_with_scipy(d, peer):
    x = peer.ppf(LEVELS)
    assert_allclose(d.ppf(LEVELS), x, rtol=1e-8)
    assert_allclose(d.cdf(x), peer.cdf(x), rtol=1e-7)
    assert_allclose(d.sf(x), peer.sf(x), rtol=1e-7)
    assert_allclose(d.pdf(x), peer.pmf(x) if d.discrete else peer.pdf(x), rtol=1e-7)


@every_continuous
def test_ppf_inverts_cdf(d):
    assert_allclose(d.cdf(d.ppf(LEVELS)), LEVELS, rtol=1e-7)


@every_continuous
def test_pdf_integrates_to_cdf(d):
    low, high = d.ppf([0.1, 0.8])
    assert integrate.quad(d.pdf, low, high, limit=200)[0] == pytest.approx(0.7, abs=1e-7)


@every
def test_moments_agree_with_numerical_integration(d):
    if d.discrete:
        x = np.unique(
            d.ppf(np.append(np.linspace(1e-9, 1, 20_000)[:-1], 1 - np.geomspace(1e-15, 1e-3, 3000)))
        )
        weights = d.pdf(x)
    else:
        z = np.linspace(-8, 8, 2_000_001 if d.has_masses else 40_001)
        x, weights = d.ppf(special.ndtr(z)), np.exp(-z * z / 2)
    mean = np.average(x, weights=weights)
    variance, third, fourth = (np.average((x - mean) ** k, weights=weights) for k in (2, 3, 4))
    wanted = mean, variance, third / variance**1.5, fourth / variance**2
    assert_allclose(d.moments(), wanted, rtol=1e-5, atol=1e-7)


@every
def test_beyond_the_support(d):
    low, high = d.support
    x = [-np.inf, low - 1, high + 1, np.inf, np.nan]
    assert_array_equal(d.cdf(x), [0, 0, 1, 1, np.nan])
    assert_array_equal(d.sf(x), [1, 1, 0, 0, np.nan])
    assert_array_equal(d.pdf(x), [0, 0, 0, 0, np.nan])
    assert_array_equal(d.ppf([0, 1, -0.1, 1.1, np.nan]), [low, high, np.nan, np.nan, np.nan])
    assert not np.isnan(d.pdf([low, high])).any()
    assert d.cdf(high) == pytest.approx(1)


@every
def test_results_take_the_shape_of_the_argument(d):
    for function in (d.pdf, d.cdf, d.sf, d.ppf):
        assert isinstance(function(0.5), float)
        assert function(np.full((2, 3), 0.5)).shape == (2, 3)
        assert function([]).shape == (0,)


@every
def test_samples_are_the_inverse_of_the_streams_uniforms(d):
    uniforms = np.random.default_rng(4).random((50, 2))
    assert_array_equal(d.sample((50, 2), np.random.default_rng(4)), d.ppf(uniforms))


@every_continuous
def test_a_reported_mode_is_the_top_of_the_density(d):
    if (mode := d.peak()) is not None:
        assert d.pdf(mode) >= d.pdf(d.ppf(np.linspace(0.001, 0.999, 2000))).max() * (1 - 1e-12)


@every
def test_is_an_immutable_value(d):
    twin = distribution(d.family, **d.parameters)
    assert twin == d == pickle.loads(pickle.dumps(d))
    assert hash(twin) == hash(d)
    with pytest.raises(dataclasses.FrozenInstanceError):
        setattr(d, next(iter(d.parameters)), 1)


@every
@pytest.mark.parametrize("wrong", [np.nan, np.inf, "many", None])
def test_a_bad_parameter_is_named(d, wrong):
    for name in d.parameters:
        if d.family == "truncated" and (name, wrong) == ("high", np.inf):  # which is no limit
            continue
        if name == "labels" and wrong == "many":  # which is one label, and so too few
            continue
        with pytest.raises(OgiveError, match=name):
            distribution(d.family, **{**d.parameters, name: wrong})


@pytest.mark.parametrize(
    ("family", "parameters", "cause"),
    [
        ("gauss", {}, "no family “gauss”"),
        ("normal", {"mean": 0}, "also needs sd"),
        ("normal", {"mean": 0, "sigma": 1}, "not sigma"),
        ("normal", {"mean": 0, "sd": 0}, "above 0"),
        ("beta", {"alpha": 1, "beta": 1, "low": 2, "high": 2}, "below its high end"),
        ("bezier", {"x": [0, 1, 2], "z": [0, 1]}, "3 values of x but 2"),
        ("bezier", {"x": [0, 1], "z": [0, 0.9]}, "z = 1"),
        ("bezier", {"x": [0, 1, 2], "z": [0, 1.1, 1]}, "falls"),
        ("bezier", {"x": [0, -0.1, 2], "z": [0, 0.5, 1]}, "turns back"),
    ],
)
def test_refusals_name_the_cause(family, parameters, cause):
    with pytest.raises(OgiveError, match=cause):
        distribution(family, **parameters)


@every
def test_the_short_cuts_for_ascending_values_agree(d):
    inside, (low, high) = d.ppf(LEVELS), d.support
    beyond = [-np.inf, low - 1, high + 1, np.inf]
    for values in (inside, [*inside, *beyond], [*inside, low], [*inside, high], beyond):
        x = np.unique(values)
        with np.errstate(all="ignore"):
            assert_array_equal(d.cdf_along(x), d.cdf(x))
            assert_array_equal(d.sf_along(x), d.sf(x))
            assert_array_equal(d.logpdf_along(x), d.logpdf(x))


@every
def test_no_value_skips_a_check_that_it_would_fail(d):
    values = [0.0, 1e-60, 1e-40, 0.5, 1.0, 2.5, 1e40, 1e60, np.inf, np.nan]
    for declared in d.declared():
        for value in filter(declared.plainly_allows, [*values, *(-x for x in values)]):
            assert declared.checked(value, d.label) == value
