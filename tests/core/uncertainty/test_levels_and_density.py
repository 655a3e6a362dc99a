from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from simulations import linear, normal_posterior

from ogive import OgiveError, posterior, propagate
from ogive.core.simulation.simulator import Simulator
from ogive.core.uncertainty import designs, intervals
from ogive.core.uncertainty.analysis import analysed, at_level
from ogive.core.uncertainty.anova import Cells
from ogive.core.uncertainty.conduct import conduct
from ogive.core.uncertainty.density import response_density
from ogive.core.uncertainty.evenness import evenly_ordered
from ogive.core.uncertainty.records import Design

RNG = np.random.default_rng
VALUES = RNG(1).exponential(size=12)


def noisy_mean(inputs, rng):
    return inputs.distributions["x"].moments().mean + rng.normal(0, 0.1)


@pytest.mark.parametrize("level", [0.5, 0.8, 0.99])
def test_any_level_gives_the_inverse_gammas_interval(level):
    known = posterior({"x": VALUES}, "exponential", 2000)
    found = propagate(known, noisy_mean, 4000, level=level)
    law = stats.invgamma(12, scale=VALUES.sum())
    tail = (1 - level) / 2
    assert found.level == level
    assert_allclose(law.cdf(found.interval), [tail, 1 - tail], atol=0.06 * tail**0.5)
    assert_allclose(found.density[1], law.pdf(found.density[0]), atol=0.1 * law.pdf(law.median()))


@pytest.mark.parametrize("level", [0, 1, 80, "0.8", None, np.nan])
def test_an_impossible_level_is_refused(level):
    with pytest.raises(OgiveError, match="The level must be"):
        propagate(normal_posterior(1), linear([1]), level=level)


@pytest.mark.parametrize(
    ("family", "design", "model"),
    [
        ("exponential", Design(runs=300), noisy_mean),
        ("weibull", Design(runs=300), noisy_mean),
        ("exponential", Design("nested", inner=2, levels=(20,)), noisy_mean),
        ("exponential", Design(runs=100), lambda inputs, rng: 1.0),
    ],
)
def test_finished_runs_give_what_a_study_at_that_level_would(family, design, model):
    known = posterior({"x": VALUES}, family, 200)
    runs = conduct(designs.begun(design, known, {}, 1), design, known, Simulator(known, model), 1)
    (usual,) = analysed(runs, design, known)
    (wanted,) = analysed(runs, replace(design, level=0.8), known)
    moved = at_level(usual, runs, design, 0.8)
    assert moved.intervals == wanted.intervals
    assert moved.interval == pytest.approx(wanted.interval) != usual.interval
    assert at_level(moved, runs, design, 0.95).interval == pytest.approx(usual.interval)
    plug_in = runs.outputs["output"][runs.scenarios == 0]
    if plug_in.std():
        t = stats.t.interval(0.8, len(plug_in) - 1, plug_in.mean(), stats.sem(plug_in))
        assert moved.intervals["plug_in"][::2] == pytest.approx(t)


def test_a_level_beyond_the_draws_goes_beyond_them():
    means = stats.norm.ppf(np.arange(1, 101) / 101)
    assert intervals.by_percentiles(means, 1.0, 0.999)[2] == pytest.approx(3.2905, abs=1e-3)


def cells_of(responses, sds, rng):
    values = responses[:, None] + np.reshape(sds, (-1, 1)) * rng.normal(size=(len(responses), 2))
    return Cells.of(np.repeat(np.arange(1, len(responses) + 1), 2), values.ravel())


def test_the_density_shows_two_humps_that_noise_had_blurred():
    rng = RNG(1)
    cells = cells_of(rng.choice([-1, 1], 2000) + rng.normal(0, 0.4, 2000), 0.9, rng)
    x, density = response_density(cells)
    truth = (stats.norm.pdf(x, -1, 0.4) + stats.norm.pdf(x, 1, 0.4)) / 2
    blurred = stats.gaussian_kde(cells.means)(x)
    assert np.trapezoid(density, x) == pytest.approx(1, abs=0.01)
    assert np.trapezoid(abs(density - truth), x) < np.trapezoid(abs(blurred - truth), x) / 2


def test_the_density_allows_for_noise_that_grows_with_the_mean():
    rng, law = RNG(1), stats.lognorm(0.8)
    responses = law.rvs(1000, random_state=rng)
    x, density = response_density(cells_of(responses, 0.4 * responses, rng))
    assert np.trapezoid(abs(density - law.pdf(x)), x) < 0.15


@pytest.mark.parametrize(("count", "spread", "sd"), [(30, 1, 1), (500, 0, 1), (500, 0, 0)])
def test_no_density_is_given_where_no_shape_can_be_seen(count, spread, sd):
    assert response_density(cells_of(RNG(1).normal(0, spread, count), sd, RNG(2))) is None


def test_quasi_random_draws_cut_the_error_of_a_mean_and_of_a_variance():
    known = normal_posterior(2, draws=400, coupling="independent")
    responses = 2 * known.parameters["x0"]["mean"] - known.parameters["x1"]["mean"]
    responses = (responses - responses.mean()) / responses.std()
    orders = [evenly_ordered(known, np.arange(400), RNG(seed)) for seed in range(20)]
    assert sorted(orders[0]) == list(range(400))
    first = responses[np.array(orders)[:, :50]]
    # Of 50 independent normal draws, the squared errors are 1/50 and 2/49.
    assert np.mean(first.mean(axis=1) ** 2) < 0.1 / 50
    assert np.mean((first.var(axis=1, ddof=1) - 1) ** 2) < 0.5 * 2 / 49
    assert np.mean(first**4) == pytest.approx(np.mean(responses**4), rel=0.15)


def test_a_few_hundred_draws_of_a_normal_response_show_a_normal_density():
    errors = []
    for rng in map(RNG, range(8)):
        x, density = response_density(cells_of(rng.normal(size=250), 0.7, rng))
        errors.append(np.trapezoid(abs(density - stats.norm.pdf(x)), x))
    assert np.mean(errors) < 0.17
