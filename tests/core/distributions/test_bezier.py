import numpy as np
import pytest
from members import TWO_HUMPS
from numpy.testing import assert_allclose
from scipy.interpolate import BPoly

from ogive import OgiveError, distribution


def test_the_cdf_is_the_curve_that_scipy_draws():
    t = np.linspace(0, 1, 501)
    x, z = (BPoly(np.array(c)[:, None], [0, 1]) for c in (TWO_HUMPS.x, TWO_HUMPS.z))
    assert_allclose(TWO_HUMPS.cdf(x(t)), z(t), atol=1e-13)
    assert_allclose(
        TWO_HUMPS.pdf(x(t)[1:-1]), (z.derivative()(t) / x.derivative()(t))[1:-1], rtol=1e-9
    )


def test_validity_is_decided_on_the_whole_curve():
    """z = (0, a, 1 − a, 1) has the slope 1.5(1 − a) at its middle, and more everywhere else."""
    x = [0, 1, 2, 3]
    assert distribution("bezier", x=x, z=[0, 1, 0, 1]).pdf(1.5) == pytest.approx(0, abs=1e-9)
    with pytest.raises(OgiveError, match="falls"):
        distribution("bezier", x=x, z=[0, 1 + 1e-7, -1e-7, 1])


def test_a_slope_that_touches_zero_off_any_grid_is_valid():
    root = 1 / np.pi
    z = (
        BPoly(np.array([[root**2], [-root * (1 - root)], [(1 - root) ** 2]]), [0, 1])
        .antiderivative()
        .c[:, 0]
    )
    curve = distribution("bezier", x=[0, 1, 2, 3], z=z / z[-1])
    assert curve.pdf(3 * root) == pytest.approx(0, abs=1e-12)
    levels = curve.cdf(3 * root) + np.array([-1e-9, 0, 1e-9])
    assert_allclose(curve.cdf(curve.ppf(levels)), levels, atol=1e-14)


def test_a_distant_origin_costs_no_accuracy():
    far = distribution("bezier", x=np.array(TWO_HUMPS.x) + 1e9, z=TWO_HUMPS.z)
    assert_allclose(far.moments()[1:], TWO_HUMPS.moments()[1:], rtol=1e-6)
