import numpy as np
import pytest
from simulations import normal_posterior

from ogive import OgiveError, distribution, posterior, propagate, read_table
from ogive.core.simulation.simulator import Simulator
from ogive.core.uncertainty import designs
from ogive.core.uncertainty.analysis import analysed
from ogive.core.uncertainty.conduct import conduct
from ogive.core.uncertainty.records import Design
from ogive.formats.outputs import with_outputs


@pytest.fixture(scope="module")
def two():
    return normal_posterior(2, coupling="independent")


def test_a_nested_interval_allows_for_its_few_outer_draws(two):
    def model(inputs, rng):
        curves = inputs.distributions
        return 3 * curves["x0"].mean + curves["x1"].mean + rng.normal(0, 0.1)

    truth = 3 * two.parameters["x0"]["mean"] + two.parameters["x1"]["mean"]
    design, contents, variances = Design("nested", inner=2, branches=5), [], []
    for seed in range(400):
        begun = designs.begun(design, two, {}, seed, plug_in=False)
        (found,) = analysed(conduct(begun, design, two, Simulator(two, model), seed), design, two)
        contents.append(np.mean((found.interval[0] < truth) & (truth < found.interval[1])))
        variances.append(found.input_variance)
    assert 0.93 < np.mean(contents) < 0.97
    assert np.mean(variances) == pytest.approx(truth.var(), rel=0.08)


def test_a_constant_has_no_variance_from_rounding(two):
    found = propagate(two, lambda inputs, rng: 0.1, 200)
    assert found.interval == (0.1, 0.1)
    assert not (found.input_variance or found.mean_variance or any(found.shares.values()))


def test_the_largest_outputs_allowed_are_summarised(two):
    found = propagate(two, lambda inputs, rng: 1e99 * inputs.sample(99)["x0"].mean(), 400)
    assert np.isfinite(found.interval).all() and found.shares["x0"] > 0.9


@pytest.mark.parametrize(
    ("model", "options", "cause"),
    [
        (lambda _, rng: 1e200 * rng.random(), {}, "too large to summarise"),
        (lambda _, rng: {"x": 1} | ({"y": 2} if rng.random() < 0.9 else {}), {}, "gave no “y”"),
        (lambda _, rng: 1, {"decisions": {"stock": "many"}}, "dictionary of numbers"),
        (lambda _, rng: 1, {"runs": 200.5}, "whole number"),
    ],
)
def test_what_cannot_be_analysed_is_named(two, model, options, cause):
    with pytest.raises(OgiveError, match=cause):
        propagate(two, model, **({"runs": 200} | options))


@pytest.mark.parametrize(
    "options",
    [
        {"priors": 3},
        {"priors": {"a": (distribution("exponential", mean=3), "five")}},
        {"fixed": {"a": 3}},
        {"families": {"a": None}},
        {"families": {"a": []}},
    ],
)
def test_a_posteriors_arguments_of_the_wrong_type_are_named(options):
    with pytest.raises(OgiveError, match="must be"):
        posterior({"a": [1.5, 2, 4]}, **({"families": {"a": "exponential"}} | options))


def test_a_design_with_too_few_draws_for_an_interval_is_refused(two):
    with pytest.raises(OgiveError, match="needs 5 draws"):
        designs.begun(Design("direct", 200, 150), two, {}, 0)


def test_a_later_import_keeps_earlier_outputs_and_failures(two, tmp_path):
    runs = designs.begun(Design("direct", 20, 2), two, {}, 0)
    for part in ("1,1.5\n2,\n3,3.5\n", "3,\n4,4.5\n5,5.5\n"):
        (tmp_path / "part.csv").write_text("run,y\n" + part)
        runs = with_outputs(runs, read_table(tmp_path / "part.csv"), 0, [])
    np.testing.assert_array_equal(runs.outputs["y"][:5], [1.5, np.nan, 3.5, 4.5, 5.5])
    assert [failure.run for failure in runs.failures] == [1]
