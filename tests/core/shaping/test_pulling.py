"""A curve that is pulled follows, changes little elsewhere, and keeps its pins."""

import numpy as np
import pytest
from members import DISTRIBUTIONS, OUTAGES, TWO_HUMPS, family_of
from scipy.optimize import approx_fprime

from ogive import OgiveError, distribution, fit
from ogive.core.distributions.families.pool import Pool, with_masses
from ogive.core.shaping import control_points
from ogive.core.shaping.pins import Pin, spread_of
from ogive.core.shaping.pulling import Goal, Pull, holding
from ogive.core.shaping.rescaling import range_of, rescaled

PULLED = [d for d in DISTRIBUTIONS if d.family not in ("categories", "discrete_uniform")]
SKETCH = control_points.starting_curve()
every = pytest.mark.parametrize("curve", PULLED, ids=family_of)


def dragged(curve, side, start, stop, pins=()):
    pull = Pull(curve, side, start[0], pins)
    for x, y in np.linspace(start, stop, 9)[1:]:
        found = pull.to(x, y)
    return found, pull


def grabbed(curve, level):
    x = float(curve.ppf(level))
    return x + 0.2 * spread_of(curve) if curve.mass(x) and not curve.discrete else x


@every
@pytest.mark.parametrize("level", [0.3, 0.65])
def test_the_cdf_follows_and_comes_back(curve, level):
    x = grabbed(curve, level)
    start = x, float(curve.cdf(x))
    stop = x if curve.discrete else x + 0.03 * spread_of(curve), start[1] - 0.03
    found, pull = dragged(curve, "cdf", start, stop)
    assert found.cdf(stop[0]) == pytest.approx(stop[1], abs=0.002)
    probes = curve.ppf([0.1, 0.5, 0.9])
    assert pull.to(*start, steps=10).cdf(probes) == pytest.approx(curve.cdf(probes), abs=0.003)


@every
def test_the_density_follows(curve):
    x = grabbed(curve, 0.7)
    height = float(curve.pdf(x))
    found, _ = dragged(curve, "pdf", (x, height), (x, 0.9 * height))
    assert found.pdf(x) == pytest.approx(0.9 * height, rel=0.01)


def test_a_peak_that_is_pulled_sideways_moves():
    normal = distribution("normal", mean=10, sd=2)
    top = float(normal.pdf(10))
    found, _ = dragged(normal, "pdf", (10, top), (13, top))
    assert (found.mean, found.sd) == pytest.approx((13, 2), rel=0.01)


def test_a_tail_that_is_pulled_up_leaves_the_hump_near_its_place():
    gamma = distribution("gamma", shape=3, scale=2)
    x = float(gamma.ppf(0.95))
    found, _ = dragged(gamma, "pdf", (x, float(gamma.pdf(x))), (x, 2 * float(gamma.pdf(x))))
    assert found.moments().sd > gamma.moments().sd and found.peak() < 1.5 * gamma.peak()


def test_a_bezier_changes_most_where_it_is_pulled():
    curve = control_points.raised(control_points.raised(control_points.raised(SKETCH)))
    x, far = curve.ppf([0.2, 0.85])
    found, _ = dragged(curve, "cdf", (x, 0.2), (x, 0.28))
    assert abs(found.cdf(far) - 0.85) < 0.015 and found.support == curve.support


def test_a_mixture_gives_hump_by_hump():
    height = float(OUTAGES.pdf(16))
    found, _ = dragged(OUTAGES, "pdf", (16, height), (20, height))
    assert found.components[0] == OUTAGES.components[0]
    assert found.components[1].moments().mean > 20


@pytest.mark.parametrize("curve", [SKETCH, TWO_HUMPS, OUTAGES], ids=family_of)
@pytest.mark.parametrize("side", ["cdf", "pdf"])
def test_a_wild_mouse_leaves_a_valid_curve(curve, side):
    rng, (low, high) = np.random.default_rng(1), range_of(curve)
    pull = Pull(curve, side, float(curve.ppf(0.4)))
    for _ in range(60):
        found = pull.to(rng.uniform(2 * low - high, 2 * high - low), rng.uniform(-1, 2))
        assert (np.diff(found.cdf(np.linspace(low, high, 200))) >= -1e-9).all()


@pytest.mark.parametrize(
    "curve", [SKETCH, OUTAGES, distribution("gamma", shape=3, scale=2)], ids=family_of
)
@pytest.mark.parametrize(("kind", "percent"), [("mean", 0), ("percentile", 90)])
def test_a_pin_holds_while_the_rest_follows(curve, kind, percent):
    pin, x = Pin.on(curve, kind, percent), float(curve.ppf(0.2))
    found, _ = dragged(curve, "cdf", (x, 0.2), (x, 0.27), [pin])
    assert Pin.on(found, kind, percent).value == pytest.approx(pin.value, rel=1e-3)
    assert found.cdf(x) == pytest.approx(0.27, abs=0.003)


def test_pins_that_settle_a_family_leave_it_where_it_is():
    curve = distribution("exponential", mean=5)
    found, _ = dragged(curve, "cdf", (2, float(curve.cdf(2))), (2, 0.6), [Pin.on(curve, "mean")])
    assert found.mean == pytest.approx(5, rel=1e-3)


def test_a_moved_point_is_made_up_for_elsewhere():
    moved = control_points.moved(SKETCH, 2, 3.0, 0.4)
    held = holding(moved, [Pin.on(SKETCH, "mean")], 3.0)
    assert held.moments().mean == pytest.approx(SKETCH.moments().mean, rel=1e-3) and held != SKETCH
    with pytest.raises(OgiveError, match="the high end pinned"):
        holding(control_points.moved(SKETCH, 5, 12, 1), [Pin.on(SKETCH, "high")], 12)


@pytest.mark.parametrize("curve", [d for d in DISTRIBUTIONS if not d.discrete], ids=family_of)
def test_rescaling_keeps_the_shape(curve):
    found, (low, high) = rescaled(curve, 60, 480), range_of(curve)
    levels = np.array([0.05, 0.4, 0.9])
    assert range_of(found) == pytest.approx((60, 480))
    assert found.ppf(levels) == pytest.approx(60 + 420 * (curve.ppf(levels) - low) / (high - low))


@pytest.mark.parametrize("across", [-0.4, 0.4])
def test_a_peak_that_is_pressed_down_and_aside_makes_no_spike(eruptions, across):
    curve = fit(eruptions, "bezier", points=6).distribution
    pull, height = Pull(curve, "pdf", 4.42), float(curve.pdf(4.42))
    for share in np.linspace(0, 1, 23)[1:]:
        found = pull.to(4.42 + across * share, height - 0.2 * share, 1)
    assert found.pdf(4.42 + across) == pytest.approx(height - 0.2, abs=0.02)
    assert found.pdf(np.linspace(1.6, 5.1, 3000)).max() < 1


@pytest.mark.parametrize("masses", [{}, {0.0: 0.3}])
def test_a_humps_slopes_are_those_of_the_whole_mixture(masses):
    humps = [distribution("gamma", shape=shape, scale=1.0) for shape in (4, 12, 30)]
    curve = with_masses(masses, Pool(tuple(humps), (0.2, 0.5, 0.3)))
    body = Pull(curve, "pdf", 11.0)._body
    goals = [Goal("pdf", 10.0, 0.05, 30.0), Goal("cdf", 10.0, 0.4, 2.0)]
    vector = np.array([0.1, -0.2, 0.3])

    def misses(at):
        return body.misses(body.whole(at), goals)

    expected = approx_fprime(vector, misses, 1e-7)
    assert body.slopes(vector, goals, misses(vector)) == pytest.approx(expected, rel=1e-3)
