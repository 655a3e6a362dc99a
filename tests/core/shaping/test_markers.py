import numpy as np
import pytest
from members import CONTINUOUS, family_of

from ogive import distribution
from ogive.core.shaping.conversion import as_bezier, as_family
from ogive.core.shaping.markers import dragged, markers

MARKED = [d for d in CONTINUOUS if markers(d)]


def places(d):
    return {marker.label: marker.x for marker in markers(d)}


@pytest.mark.parametrize("d", MARKED, ids=family_of)
def test_a_marker_goes_where_it_is_put_and_the_others_stay(d):
    step = 0.01 * np.diff(d.ppf([0.25, 0.75]))[0]
    for marker in markers(d):
        if marker.kind == "mode" and marker.x == d.support[1]:
            continue  # it can go no further that way
        before, after = places(d), places(dragged(d, marker, marker.x + step))
        assert after[marker.label] == pytest.approx(marker.x + step, abs=1e-6)
        held = {"min", "max"} if marker.kind == "mode" else set(before) - {marker.label, "mode"}
        for label in held & set(before):
            assert after[label] == pytest.approx(before[label], abs=1e-6)


@pytest.mark.parametrize("d", MARKED, ids=family_of)
@pytest.mark.parametrize("way", [-1, 1])
def test_a_wild_drag_stops_short_with_a_valid_curve(d, way):
    step = way * 6 * np.diff(d.ppf([0.25, 0.75]))[0]
    for marker in markers(d):
        after = dragged(d, marker, marker.x + step)
        assert -1e-6 <= (places(after)[marker.label] - marker.x) / step <= 1 + 1e-6


def test_a_curve_without_one_interior_mode_has_no_mode_marker():
    assert "mode" not in places(distribution("beta", alpha=0.7, beta=3))
    assert "mode" not in places(distribution("johnson_sb", gamma=0, delta=0.4, location=0, scale=1))


@pytest.mark.parametrize("d", CONTINUOUS, ids=family_of)
def test_every_curve_converts_to_a_bezier_that_follows_it(d):
    bezier, reported = as_bezier(d)
    x = d.ppf(np.linspace(0.0005, 0.9995, 3000))
    gap = np.abs(bezier.cdf(x) - d.cdf(x)).max()
    assert gap < 0.01
    assert reported == pytest.approx(gap, abs=1e-3)


def test_conversion_keeps_the_ends():
    source = distribution("beta", alpha=2, beta=5, low=3, high=11)
    for family in ("bezier", "johnson_sb"):
        assert as_family(source, family)[0].support == (3, 11)


@pytest.mark.parametrize(
    ("source", "family", "gap"),
    [
        (distribution("normal", mean=10, sd=4), "weibull", 0.01),
        (distribution("johnson_sb", gamma=15, delta=4, location=0, scale=5000), "triangular", 0.03),
        (distribution("lognormal", mu=1, sigma=1), "uniform", 0.2),
        (distribution("poisson", mean=4), "binomial", 0.01),
        (distribution("gamma", shape=3, scale=1), "empirical", 0.01),
    ],
)
def test_another_family_follows_as_near_as_it_can(source, family, gap):
    x = source.ppf(np.linspace(0.01, 0.99, 99))
    assert np.abs(as_family(source, family)[0].cdf(x) - source.cdf(x)).max() < gap
