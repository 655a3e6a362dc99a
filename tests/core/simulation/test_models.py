import numpy as np
import pytest
from scipy import stats
from simulations import ASSEMBLY, QUEUE, assembly_inputs

from ogive import OgiveError, distribution, propagate
from ogive.core.dependence.pair_copulas import PairShape
from ogive.core.posterior.model import GroupPosterior, Posterior
from ogive.core.simulation.builtin.queue import TIME_RATIO
from ogive.core.simulation.builtin.registry import BUILT_IN
from ogive.core.simulation.formula import Formula, identifier
from ogive.core.simulation.inputs import Inputs, World

EXPONENTIAL = distribution("exponential", mean=1)
UNIFORM = distribution("uniform", low=0, high=1)


def mean_of(model, known, runs, output=None, **decisions):
    found = propagate(
        known, model, runs, output=output, decisions=model.defaults(known.curves) | decisions
    )
    return pytest.approx(
        found.mean, abs=3.5 * np.sqrt(found.mean_variance + 0.04**2 * (model is ASSEMBLY))
    )


@pytest.mark.parametrize(
    ("rho", "profit"), [(0, -21.14), (0.3, -17.55), (0.6, -13.33), (0.9, -7.69)]
)
def test_assemble_to_order_profits(rho, profit):
    assert profit == mean_of(ASSEMBLY, assembly_inputs(rho), 6000)


@pytest.mark.parametrize(
    ("service", "servers", "wait"),
    [
        (distribution("exponential", mean=0.7), 1, 0.7**2 / 0.3),
        (
            distribution("gamma", shape=4, scale=0.175),
            1,
            0.7**2 * 1.25 / 0.6,
        ),  # Pollaczek-Khinchine
        (distribution("exponential", mean=1.4), 2, 1.4 * 0.7**2 / (1 - 0.7**2)),
    ],
)
def test_queues_wait_as_theory_says(service, servers, wait):
    known = Posterior(100, {"gap": EXPONENTIAL, "service": service}, {})
    assert wait == mean_of(
        QUEUE, known, 200, servers=servers, customers=3000, **{"warm-up customers": 300}
    )


def test_inventory_fill_rates():
    known = Posterior(
        100,
        dict.fromkeys("ab", EXPONENTIAL),
        {},
        (GroupPosterior(("a", "b"), np.array([[1, 0.6], [0.6, 1]])),),
    )
    model = BUILT_IN["inventory"]({"Demands": ("a", "b")})
    assert mean_of(model, known, 1000) == 0.9
    both = stats.multivariate_normal(cov=known.groups[0].base).cdf([stats.norm.ppf(0.9)] * 2)
    assert both == mean_of(model, known, 1000, "order fill rate")


def test_a_network_takes_its_longest_path():
    model = BUILT_IN["network"]({"Activities": ("a", "b", "c")}, "c after a, b")
    assert mean_of(model, Posterior(100, dict.fromkeys("abc", UNIFORM), {}), 300) == 2 / 3 + 1 / 2
    for text, cause in (
        ("a after b\nb after a", "circle"),
        ("a after z", "“z” is not"),
        ("a b", "should read"),
    ):
        with pytest.raises(OgiveError, match=cause):
            BUILT_IN["network"]({"Activities": ("a", "b")}, text).check()


def test_inputs_keep_their_tails_and_autocorrelation():
    group = GroupPosterior(
        ("a", "b"), np.array([[1, 0.7], [0.7, 1]]), shapes={(0, 1): PairShape("clayton")}
    )
    known = Posterior(
        100, dict.fromkeys("abc", UNIFORM), {}, (group,), series={"c": np.array([0.8])}
    )
    inputs = Inputs(World(known, []), {}, np.random.default_rng(1))
    a, b, c = inputs.sample(40_000).values()
    assert np.mean(b[a < 0.02] < 0.02) > 0.6 > 0.2 > np.mean(b[a > 0.98] > 0.98)
    assert np.corrcoef(c[1:], c[:-1])[0, 1] == pytest.approx(6 / np.pi * np.arcsin(0.4), abs=0.015)
    assert set(next(inputs.rows())) == set("abc")


def test_a_formula_has_named_lines_and_decisions():
    formula = Formula.parse(
        "sold = min(the_demand, stock)\n late = 1 if 0.2 < sold^2 <= 1 and not stock > 5 else 0",
        ["the demand", "other"],
        ["stock"],
    )
    known = Posterior(100, {"the demand": UNIFORM}, {})
    assert formula.reads == {"the_demand": "the demand"}
    assert propagate(known, formula, 400, decisions={"stock": 0.5}).mean == pytest.approx(
        0.375, abs=0.003
    )
    assert propagate(
        known, formula, 400, output="late", decisions={"stock": 0.5}
    ).mean == pytest.approx(1 - 0.2**0.5, abs=0.01)


@pytest.mark.parametrize(
    "text",
    [
        "__import__('os')",
        "a.real",
        "a[0]",
        "(lambda: 1)()",
        "import os",
        "'x'",
        "[a for a in a]",
        "open(a)",
        "b",
        "1 +",
        "",
        "(" * 900,
        "min(a)",
        "1" + "0" * 400,
    ],
)
def test_anything_else_is_refused(text):
    with pytest.raises(OgiveError):
        Formula.parse(text, ["a"], [])


@pytest.mark.parametrize("name", ["2nd shift", "class", "durée (min)", "x²", "=1+1", "µ"])
def test_every_name_has_a_spelling(name):
    assert Formula.parse(identifier(name), [name], []).reads == {identifier(name): name}


@pytest.mark.parametrize(
    ("gap", "service", "ratio", "cause"),
    [
        (1e308, 1, 1, "arrival times overflow"),
        (1, 1, 1e308, "arrival times overflow"),
        (1, 1e307, 1, "A service time came out as"),
    ],
)
def test_a_queue_names_what_overflows(gap, service, ratio, cause):
    curves = {"gap": UNIFORM.changed(high=gap), "service": UNIFORM.changed(high=service)}
    with pytest.raises(OgiveError, match=cause):
        mean_of(QUEUE, Posterior(100, curves, {}), 20, **{TIME_RATIO: ratio})


@pytest.mark.parametrize(("ratio", "unstable"), [(1e308, False), (1e-300, True)])
def test_a_queues_stability_is_judged_at_any_ratio_of_units(ratio, unstable):
    known = Posterior(100, {"gap": EXPONENTIAL.changed(mean=9), "service": EXPONENTIAL}, {})
    assert bool(QUEUE.caution(known, {"servers": 1, TIME_RATIO: ratio})) == unstable


def test_a_network_that_overflows_is_refused():
    model = BUILT_IN["network"]({"Activities": ("a", "b")}, "b after a")
    known = Posterior(100, dict.fromkeys("ab", UNIFORM.changed(high=1e308)), {})
    with pytest.raises(OgiveError, match="“duration” came out as inf"):
        mean_of(model, known, 20)


def test_rows_of_no_inputs_are_refused_and_not_awaited_for_ever():
    inputs = Inputs(World(Posterior(100, {}, {}), []), {}, np.random.default_rng(1))
    with pytest.raises(OgiveError, match="no input with a distribution"):
        next(inputs.rows())
