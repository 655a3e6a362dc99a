import pytest

from ogive import OgiveError, distribution, posterior, read_table
from ogive.core.posterior.belief import Belief
from ogive.core.posterior.joint import joint_posterior
from ogive.core.posterior.opinions import from_range
from ogive.core.posterior.subject import Subject


def test_a_censored_tail_can_be_averaged_over_families(reference_data):
    fans = read_table(reference_data / "generator_fans.csv")
    families, censored = {"x": ["exponential", "weibull"]}, {"x": fans["event"] == 0}
    found = posterior({"x": fans["time"]}, families, censored=censored)
    assert found.curves["x"].ppf(0.5) > fans["time"].max()


def test_a_uniform_without_data_can_be_made_uncertain():
    curve = distribution("uniform", low=0, high=4)
    belief = Belief(Subject("x", curve).kinds[1], *from_range(curve, 1.7, 2.3))
    means = joint_posterior([Subject("x", curve, None, belief)], [], 2000, 0).parameters["x"][
        "mean"
    ]
    assert (abs(means - 2) < 0.3).mean() == pytest.approx(0.9, abs=0.03)


def test_a_range_that_misses_an_immovable_mean_is_refused():
    with pytest.raises(OgiveError, match="mean is 2 "):
        from_range(distribution("uniform", low=0, high=4), 2.6, 3.2)
