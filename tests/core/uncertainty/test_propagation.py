import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from simulations import linear, normal_posterior, true_shares

from ogive import OgiveError, nested_variance, posterior, propagate, read_table
from ogive.core.errors import OgiveWarning
from ogive.core.simulation.simulator import Simulator
from ogive.core.uncertainty import designs, intervals
from ogive.core.uncertainty.analysis import analysed
from ogive.core.uncertainty.anova import Cells
from ogive.core.uncertainty.conduct import conduct
from ogive.core.uncertainty.records import Design
from ogive.core.uncertainty.reweighting import reweighted

RNG = np.random.default_rng


def studied(found, model, design):
    runs = conduct(designs.begun(design, found, {}, 1), design, found, Simulator(found, model), 1)
    return runs, analysed(runs, design, found)[0]


@pytest.mark.parametrize("name", ["pastes", "dyestuff", "dyestuff2"])
def test_nested_components_match_r(name, expected, reference_data):
    case = expected["variance_components"][name]
    values = read_table(reference_data / case["file"])[case["response"]].reshape(case["design"])
    assert_allclose(nested_variance(values), list(case["anova"].values()), rtol=1e-9)


@pytest.mark.parametrize("outputs", [[[1, 2], [3]], [[1], [2]], [[1, np.nan], [1, 2]], 3])
def test_unbalanced_outputs_are_refused(outputs):
    with pytest.raises(OgiveError):
        nested_variance(outputs)


def test_a_linear_model_has_its_known_answer():
    known, weights = normal_posterior(3, 0.8), [2, 1, 0]
    found = propagate(known, linear(weights), 6000)
    responses = 2 * known.parameters["x0"]["mean"] + known.parameters["x1"]["mean"]
    assert found.input_variance == pytest.approx(responses.var(), rel=0.12)
    assert found.stochastic_variance == pytest.approx(responses.var(), rel=0.2)
    assert np.mean(
        (found.interval[0] < responses) & (responses < found.interval[1])
    ) == pytest.approx(0.95, abs=0.02)
    assert_allclose(
        [found.shares["x0"], found.shares["x1"]], true_shares(known, weights)[:2], atol=0.05
    )
    assert found.shares["x2"] == found.shares["dependence"] == 0
    assert found.shared_data / found.input_variance == pytest.approx(3.2 / 8.2, abs=0.1)


def test_dependence_takes_the_blame_for_a_correlation():
    def model(inputs, rng):
        drawn = inputs.sample(500)
        return np.corrcoef(drawn["x0"], drawn["x2"])[0, 1]

    found = propagate(normal_posterior(3, 0.3), model)
    assert found.shares["dependence"] > 0.95
    assert found.pair_shares["x0 and x2"] > 0.9


def test_an_unresolved_variance_gives_a_warning_and_a_wide_interval():
    with pytest.warns(OgiveWarning, match="too small to resolve"):
        found = propagate(normal_posterior(1), lambda inputs, rng: rng.normal())
    assert found.interval[0] < -0.1 and found.interval[1] > 0.1


def test_a_skewed_response_keeps_its_percentiles():
    known = posterior({"x": RNG(1).exponential(size=8)}, {"x": "exponential"})
    found = propagate(known, lambda inputs, rng: inputs.sample(200)["x"].mean() ** 2)
    assert_allclose(
        found.interval, np.quantile(known.parameters["x"]["mean"] ** 2, [0.025, 0.975]), rtol=0.15
    )


def test_the_shape_is_the_responses_and_not_the_outputs():
    rng = RNG(1)
    values = (rng.gamma(4, size=(40_000, 1)) / 2 + rng.exponential(1.5, (40_000, 6))).ravel()
    cells = Cells.of(np.repeat(np.arange(1, 40_001), 6), values)
    assert intervals.shape_of(cells, cells.between - cells.noise) == pytest.approx(
        (1, 4.5), rel=0.1
    )


def test_batch_means_widen_the_interval_of_a_chain():
    values = np.repeat(RNG(1).normal(size=40), 25)
    low, _, high = intervals.for_mean(values, dependent=True)
    assert high - low == pytest.approx(4.2 / np.sqrt(40), rel=0.3)
    assert intervals.for_mean(values)[::2] == pytest.approx(
        stats.t.interval(0.95, 999, values.mean(), stats.sem(values))
    )


def test_the_nested_design_finds_each_component():
    known = normal_posterior(2, coupling="independent")
    runs, found = studied(known, linear([2, 1]), Design("nested", inner=3, branches=45))
    wanted = [w * w * known.parameters[f"x{i}"]["mean"].var() for i, w in enumerate([2, 1])]
    assert found.components["x0"] == pytest.approx(wanted[0], rel=0.5)
    assert found.components["x1"] == pytest.approx(wanted[1], rel=0.25)
    assert len(set(designs.seeds_of(1, np.arange(len(runs.scenarios))).tolist())) == len(
        runs.scenarios
    )


def test_families_are_blamed_for_a_far_tail():
    known = posterior({"x": RNG(1).gamma(4, size=200)}, {"x": ["gamma", "lognormal", "weibull"]})
    families = np.array(known.marginals["x"].families)
    tails = np.array([known.member("x", k).ppf(0.9999) for k in range(1000)])
    _, found = studied(
        known,
        lambda inputs, rng: inputs.distributions["x"].ppf(0.9999) + rng.normal(),
        Design("families", 6000, 2, 3),
    )
    within = sum(
        np.mean(families == name) * tails[families == name].var() for name in set(families)
    )
    assert found.components["parameters"] == pytest.approx(within, rel=0.25)
    assert found.components["model"] == pytest.approx(tails.var() - within, rel=0.5, abs=0.1)
    assert found.components["stochastic"] == pytest.approx(1, rel=0.1)


def test_many_replications_give_the_perfect_fidelity_interval():
    known = normal_posterior(1, draws=400)
    _, found = studied(known, linear([1], 2000), Design("direct", 2000, 5))
    assert_allclose(
        found.intervals["perfect"][::2],
        np.quantile(known.parameters["x0"]["mean"], [0.025, 0.975]),
        atol=0.02,
    )
    assert found.intervals["plug_in"][2] - found.intervals["plug_in"][0] < 0.01


def test_reweighting_equals_the_posterior_with_the_new_data():
    values = RNG(1).exponential(size=70)
    known = posterior({"x": values[:50]}, {"x": "exponential"})
    runs, _ = studied(known, lambda inputs, rng: inputs.sample(500)["x"].mean(), Design())
    law = stats.invgamma(70, scale=values.sum())
    low, mean, high = reweighted(runs, "output", known, "x", values[50:]).interval
    assert (mean, (high - low) / 3.92) == pytest.approx((law.mean(), law.std()), abs=0.012)


@pytest.mark.parametrize(
    ("model", "cause"),
    [
        (lambda i, r: 1 / 0, "ZeroDivisionError"),
        (lambda i, r: np.nan, "nan"),
        (lambda i, r: None, "returned None"),
    ],
)
def test_a_failure_names_its_run_and_seed(model, cause):
    with pytest.raises(OgiveError, match=rf"Run 1 \(seed \d+\) failed: .*{cause}"):
        propagate(normal_posterior(1), model)
