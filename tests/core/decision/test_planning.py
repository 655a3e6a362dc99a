from itertools import product

import numpy as np
import pytest
from simulations import QUEUE, linear

from ogive import distribution, posterior, propagate
from ogive.core.decision import information
from ogive.core.decision.calibration import calibrate
from ogive.core.decision.data_plan import Sources, best_plan
from ogive.core.decision.metamodel import Metamodel
from ogive.core.decision.records import Questions
from ogive.core.posterior.model import Posterior
from ogive.core.simulation.inputs import Inputs, World
from ogive.project.decision.data_plan import sources_of

RNG = np.random.default_rng


def test_the_value_of_information():
    value = information.information_value(0.5, 1, 4, 10)
    assert value == pytest.approx(0.144510, abs=1e-6)
    assert information.loss_now(0.5, 1) - value == pytest.approx(0.053287, abs=1e-6)


@pytest.mark.parametrize("cost", [1, 0.03, 0.01, 1e-4, 1e-8])
def test_the_best_size_is_the_best_whole_number(cost):
    sizes = np.arange(20_000)
    best = np.argmax(information.information_value(0.5, 1, 4, sizes) - cost * sizes)
    assert information.best_size(0.5, 1, 4, cost) == best
    assert cost > 1e-6 or information.asymptotic_size(0.5, 1, 4, cost) == pytest.approx(
        best, rel=0.001
    )


@pytest.mark.parametrize("seed", range(25))
def test_a_plan_equals_brute_force(seed):
    rng = RNG(seed)
    sources = Sources(
        tuple("abcd"),
        rng.exponential(size=4) * [1, 1, 1, seed % 2],
        rng.integers(3, 30, 4) * 1.0,
        rng.uniform(1, 6, 4).round(1),
    )
    plans = np.array(list(product(*(range(int(30 / cost) + 1) for cost in sources.costs))))
    plan = best_plan(sources, 30)
    assert plan @ sources.costs <= 30 + 1e-9
    assert sources.left(plan).sum() == pytest.approx(
        sources.left(plans[plans @ sources.costs <= 30 + 1e-9]).sum(axis=1).min(), rel=1e-12
    )


def test_really_adding_the_planned_data_narrows_as_predicted():
    pools, model = RNG(3).normal(size=(2, 2000)), linear([3, 1], 2000)

    def study(counts):
        data = {
            f"x{i}": (pool[:n] - pool[:n].mean()) / pool[:n].std()
            for i, (pool, n) in enumerate(zip(pools, counts, strict=True))
        }
        known = posterior(data, dict.fromkeys(data, "normal"), 2000, coupling="independent")
        return known, propagate(known, model, 4000)

    known, before = study([80, 80])
    sources = sources_of(before, known, Questions(run_cost=1e6))
    plan = best_plan(sources, 400)
    assert plan[0] == pytest.approx(340, abs=10)
    assert study(80 + plan[:2])[1].input_variance == pytest.approx(
        sources.left(plan)[:2].sum(), rel=0.12
    )


def test_metamodels_recover_a_surface_and_its_active_factors():
    rng = RNG(1)
    a, b, idle = rng.uniform(-1, 1, (3, 200))
    model = Metamodel.fit(
        {"a": a, "b": b, "idle": idle}, np.sin(3 * a) + b + rng.normal(0, 0.1, 200)
    )
    assert model.linear.active[:2].min() > 0.99 and model.linear.active[2] < 0.3
    x, (_, mean, _) = model.curve(0, "gaussian")
    truth = np.sin(3 * x) + np.median(b)
    assert np.abs(mean - truth).max() < 0.08
    assert model.gaussian.nugget * model.y.var() == pytest.approx(0.01, rel=0.3)
    assert model.predicted_share("gaussian") > 0.97 > 0.9 > model.predicted_share("linear")
    assert model.next_points(np.array([[0, 0, 0], [3, 0, 0], [0.5, 0, 0]]), 1).chosen == [1]
    alone, honest = model.stand_in(rng.normal(2, 0.1, (200, 3)))
    assert honest[2] - honest[0] > 2 * (alone[2] - alone[0])


def test_the_band_covers_the_surface():
    """One fit's errors are too correlated to judge by, so this takes many."""
    rng, hits = RNG(1), []
    for _ in range(20):
        x = rng.uniform(-1, 1, (160, 2))
        truth = np.sin(3 * x[:, 0]) + x[:, 1]
        model = Metamodel.fit({"a": x[:80, 0], "b": x[:80, 1]}, truth[:80] + rng.normal(0, 0.1, 80))
        low, _, high = model.band(x[80:])
        hits.append((low < truth[80:]) & (truth[80:] < high))
    assert np.mean(hits) == pytest.approx(0.95, abs=0.04)


@pytest.mark.parametrize("bias", [0, 0.5])
def test_calibration_recovers_a_service_rate(bias):
    rng, decisions = RNG(1), QUEUE.defaults({"gap": None}) | {"customers": 2000}

    def waits(rate, count):
        curves = {
            "gap": distribution("exponential", mean=1),
            "service": distribution("exponential", mean=1 / rate),
        }
        inputs = Inputs(World(Posterior(20, curves, {}), []), decisions, rng)
        return np.array([QUEUE(inputs, rng)["mean wait"] for _ in range(count)])

    rates = rng.uniform(1.2, 3, 1000)
    model = Metamodel.fit(
        {"rate": rates[:150]}, np.array([waits(rate, 2).mean() for rate in rates[:150]])
    )
    low, high = np.quantile(
        calibrate(model, rates[:, None], waits(1.6, 20), 0, bias).points, [0.005, 0.995]
    )
    assert low < 1.6 < high
    assert (high - low < 0.12) == (not bias)
