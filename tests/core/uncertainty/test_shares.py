import numpy as np
import pytest
from numpy.testing import assert_allclose
from simulations import INTERACTING, linear, normal_posterior, of_means

from ogive import OgiveError, posterior, propagate
from ogive.core.errors import OgiveWarning
from ogive.core.uncertainty.records import Runs
from ogive.core.uncertainty.reweighting import reweighted
from ogive.core.uncertainty.shares import contenders

RNG = np.random.default_rng


@pytest.fixture(scope="module")
def three():
    return normal_posterior(3, coupling="independent")


@pytest.mark.parametrize("title", INTERACTING)
def test_interactions_and_curvature_get_their_shapley_shares(three, title):
    response, truth = INTERACTING[title]
    found = propagate(three, of_means(three, response))
    assert_allclose(list(found.shares.values()), truth, atol=0.03)
    assert sum(found.shares.values()) == pytest.approx(1) and found.explained > 0.98


def test_what_no_term_can_follow_is_unexplained_and_widens_the_errors(three):
    # Half of the variance is in a wave too fine to fit.
    model = of_means(three, lambda a, b, c: np.sqrt(2) * np.sin(200 * a) + b)
    with pytest.warns(OgiveWarning, match="account for only"):
        found = propagate(three, model)
    assert found.explained == pytest.approx(0.5, abs=0.07)
    assert sum(found.shares.values()) == pytest.approx(1)
    assert abs(found.shares["x1"] - 0.5) < 2 * found.share_errors["x1"]
    assert len(contenders(found)) > 1


def test_noise_is_not_called_unexplained(three):
    found = propagate(three, of_means(three, lambda a, b, c: a + 0.3 * b, noise=2))
    assert found.explained == 1 and contenders(found) == ["x0"]


def test_equal_inputs_have_no_culprit():
    known = normal_posterior(5, coupling="independent")
    for seed in range(5):
        assert len(contenders(propagate(known, linear([1] * 5), 220, seed))) > 1


def test_a_tails_chance_is_followed_without_a_family():
    data = {"a": RNG(1).exponential(size=100), "b": RNG(2).exponential(size=200)}
    known = posterior(data, draws=300, coupling="independent")
    found = propagate(known, lambda i, rng: sum(d.cdf(3) for d in i.distributions.values()), 600)
    variances = [np.var([known.member(name, k).cdf(3) for k in range(300)]) for name in data]
    assert found.shares["a"] == pytest.approx(variances[0] / sum(variances), abs=0.03)
    assert found.explained > 0.9


def updated(known, new_values):
    """The interval for the input's mean, from one exact run a draw."""
    means, draws = known.parameters["x"]["mean"], np.arange(known.draws)
    runs = Runs(np.append(-1, draws)[:, None], np.zeros(0), draws + 1, {"mean": means})
    return reweighted(runs, "mean", known, "x", new_values).interval


@pytest.mark.parametrize("kind", ["auto", "nonparametric"])
@pytest.mark.parametrize("stretch", [1, 1.25])
def test_new_values_without_a_family_give_the_posterior_of_all_the_values(kind, stretch):
    values = RNG(1).gamma(2, size=100)
    new = stretch * RNG(2).gamma(2, size=20)
    low, mean, high = updated(posterior({"x": values}, kind, 4000), new)
    wanted = posterior({"x": np.append(values, new)}, kind, 4000).parameters["x"]["mean"]
    assert mean == pytest.approx(wanted.mean(), abs=0.15 * wanted.std())
    assert (high - low) / 3.92 == pytest.approx(wanted.std(), rel=0.12)


def test_a_new_value_far_beyond_the_data_is_refused():
    with pytest.raises(OgiveError, match="50 is far beyond"):
        updated(posterior({"x": RNG(1).gamma(2, size=100)}), np.array([1.0, 50.0]))
