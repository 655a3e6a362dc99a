import numpy as np
import pytest
from members import DISTRIBUTIONS, TWO_HUMPS

from ogive import OgiveError, distribution, elicit, match_moments
from ogive.core.shaping import control_points
from ogive.core.wording import number


@pytest.mark.parametrize("value", [1e308, 1e50, 1e6, 1e-50, 1e-308, -1e308])
def test_an_extreme_parameter_is_refused_or_has_moments(value):
    for member in DISTRIBUTIONS:
        for declared in (p for p in member.declared() if p.is_number):
            try:
                changed = member.changed(**{declared.name: value})
            except OgiveError:
                continue
            with np.errstate(all="ignore"):
                assert not changed.moments().variance < 0, changed


@pytest.mark.parametrize("value", [1e308, -1e308, 1e200])
def test_an_extreme_control_point_is_refused(value):
    for attempt in (
        lambda: distribution("bezier", x=[0, value, 3, 4], z=[0, 0.2, 0.8, 1]),
        lambda: distribution("bezier", x=[0, 1, 3, 4], z=[0, value, 0.8, 1]),
        lambda: control_points.moved(TWO_HUMPS, 5, value, 1),
        lambda: control_points.with_point(TWO_HUMPS, 3, value),
    ):
        with pytest.raises(OgiveError, match="within 1e100 of 0"):
            attempt()


@pytest.mark.parametrize("scale", [1e99, 1e-300])
def test_a_bezier_is_the_same_in_any_unit(scale):
    scaled = TWO_HUMPS.changed(x=np.multiply(TWO_HUMPS.x, scale))
    assert scaled.cdf(3 * scale) == pytest.approx(TWO_HUMPS.cdf(3))
    assert scaled.moments().mean / scale == pytest.approx(TWO_HUMPS.moments().mean)


def test_extreme_moments_and_judgements_are_refused():
    with pytest.raises(OgiveError, match="gamma must be within 1e50"):
        distribution("johnson_su", gamma=1e308, delta=2, location=0, scale=1)
    with pytest.raises(OgiveError, match="sd must be from"):
        match_moments("johnson", mean=0, sd=1e308, skewness=1, kurtosis=4)
    with pytest.raises(OgiveError, match="too far apart"):
        elicit("beta", low=-1e308, high=1e308, mode=0)


def test_a_number_is_worded_beside_any_spread():
    assert (number(1e308, 4, 1e-300), number(0, 4, 5e-324)) == ("1e+308", "0")
