"""What is done for speed alone gives the answers of the plain way."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

from ogive import fit
from ogive.core.data.sample import make_sample
from ogive.core.distributions.families.bezier import Bezier
from ogive.core.distributions.families.gamma import Gamma
from ogive.core.fitting.bezier import curve, residuals
from ogive.core.fitting.bezier.step import constrained_step
from ogive.core.fitting.goodness.distances import distances
from ogive.core.fitting.methods.repeated import likelihood_of

X, Z = np.array([0, 0.6, 0.2, 0.8, 1]), np.array([0, 0.1, 0.7, 0.6, 1])


@pytest.mark.parametrize("size", [1, 2, 5, 12])
def test_the_constrained_step_meets_the_conditions_of_a_minimum(size):
    rng = np.random.default_rng(size)
    for _ in range(30):
        root, normals = rng.normal(size=(size, size)), rng.normal(size=(size, 60))
        normals[:, 30:] = normals[:, :30] + 1e-4 * normals[:, 30:]
        point, gradient = rng.normal(size=size), 30 * rng.normal(size=size)
        hessian, floors = root @ root.T, point @ normals - rng.random(60)
        found, promised = constrained_step(point, gradient, hessian, 0.01, normals, floors)
        step, slack = found - point, found @ normals - floors
        assert slack.min() > -1e-9
        binding = normals * (slack < 1e-8)
        assert optimize.nnls(binding, gradient + hessian @ step + 0.01 * step)[1] < 1e-7
        assert promised == pytest.approx(-gradient @ step - step @ hessian @ step / 2)


@pytest.mark.parametrize(("curvature", "floors"), [(1.0, [1.0, 1.0]), (-1.0, [-1.0, -1.0])])
def test_no_step_is_promised_where_there_is_no_minimum(curvature, floors):
    arguments = np.array([[curvature]]), 0.0, np.array([[1.0, -1.0]]), np.array(floors)
    assert np.isnan(constrained_step(np.zeros(1), np.ones(1), *arguments)[1])


def test_the_compiled_cdf_is_the_curves_in_any_order_and_beyond_the_ends():
    values = np.append(np.random.default_rng(1).uniform(-0.1, 1.1, 300), [0, 1, 1e-12])
    found = curve.cdf_at(curve.join(X, Z), values)[0]
    assert_allclose(found, Bezier(tuple(X), tuple(Z)).cdf(values), atol=1e-13)


def test_the_compiled_model_is_the_sum_of_its_parts():
    vector, (values, levels, roots) = curve.join(X, Z), np.random.default_rng(2).random((3, 40))
    cdf, jacobian = curve.cdf_at(vector, values)
    gaps, jacobian = roots * (cdf - levels), roots[:, None] * jacobian
    rough = curve.roughness(vector, 0.2, 0.01)
    value, gradient, hessian = residuals.penalised_squares(
        residuals.node_bases(5), np.array([values, levels, roots]), 0.2, 0.01, vector
    )
    assert value == pytest.approx(gaps @ gaps + rough.value)
    assert_allclose(gradient, 2 * gaps @ jacobian + rough.gradient)
    assert_allclose(hessian, 2 * jacobian.T @ jacobian + rough.hessian)


def test_the_repeated_likelihood_is_scipys_far_into_the_tail():
    lower, upper = np.array([0.5, 1, 2, 3, 80]), np.array([0.5, 2, 4, np.inf, 81])
    peer = stats.gamma(2, scale=1.5)
    expected = peer.logpdf(0.5) + np.log(peer.sf(lower[1:]) - peer.sf(upper[1:])).sum()
    height = likelihood_of(make_sample(lower, upper=upper))
    assert height(Gamma(2, 1.5)) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("size", [24_000, 30_001])
def test_distances_taken_in_blocks_are_the_textbook_ones(size):
    values, peer = np.sort(np.random.default_rng(3).gamma(2, 1.5, size)), stats.gamma(2, scale=1.5)
    found = distances(Gamma(2, 1.5), make_sample(values).steps)
    odd = 2 * np.arange(size) + 1
    ad = -size - odd @ (peer.logcdf(values) + peer.logsf(values)[::-1]) / size
    ks, cvm = stats.kstest(values, peer.cdf), stats.cramervonmises(values, peer.cdf)
    assert_allclose(found, [ks.statistic, cvm.statistic, ad], rtol=1e-6)


def test_a_johnson_su_for_rounded_values_with_light_tails_is_as_likely_as_the_normal():
    rng = np.random.default_rng(5)
    for _ in range(8):
        values = np.round(20 * rng.beta(0.6, 0.8, 15))
        normal = fit(values, "normal", rounding=1).loglik
        assert fit(values, "johnson_su", rounding=1).loglik > normal - 1e-4


def test_a_beta_for_rounded_values_is_no_less_likely_than_with_its_high_end_locked():
    rng = np.random.default_rng(6)
    for _ in range(4):
        values = np.round(rng.gamma(0.7, 8, 400))
        free = fit(values, "beta", rounding=1).loglik
        for high in (150, 400):
            assert free > fit(values, "beta", rounding=1, fixed={"high": high}).loglik - 1e-4


def test_a_johnson_for_rounded_values_is_as_likely_as_a_simplex_can_make_it():
    values = np.round(np.random.default_rng(4).gamma(3, 5, 300))
    found = fit(values, "johnson_sb", rounding=1)

    def loss(parameters):
        peer = stats.johnsonsb(*parameters)
        return -np.log(peer.cdf(values + 0.5) - peer.cdf(values - 0.5)).sum()

    start = list(found.distribution.parameters.values())
    with np.errstate(all="ignore"):
        best = optimize.minimize(loss, start, method="Nelder-Mead").fun
    assert found.loglik == pytest.approx(-best, abs=1e-5)
