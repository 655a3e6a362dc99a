import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal, stats

from ogive import OgiveError, distribution, elicit
from ogive.core.elicitation import curves, questions, roulette
from ogive.core.elicitation.opinion import Opinion
from ogive.core.errors import OgiveWarning
from ogive.core.roots import roots


@pytest.mark.parametrize(
    ("mode", "shapes"), [(1, (32 / 17, 77 / 17)), (0, (1, 4)), (5, (4, 1)), (2.5, (4, 4))]
)
def test_the_three_point_beta(mode, shapes):
    found = elicit("beta", low=0, mode=mode, high=5)
    assert_allclose([found.alpha, found.beta], shapes)
    assert elicit("pert", low=0, mode=mode, high=5).moments().mean == pytest.approx(
        (4 * mode + 5) / 6
    )
    assert elicit("triangular", low=0, mode=mode, high=5).moments().mean == pytest.approx(
        (mode + 5) / 3
    )


@pytest.mark.filterwarnings("ignore:The curve")
def test_least_squares_are_never_worse_than_shelfs(expected):
    for case in expected["elicitation"].values():
        quantiles = dict(zip(case["probs"], case["values"], strict=True))
        for family, wanted in case["fits"].items():
            # SHELF's normal ignores the limits, where Ogive would cut it there.
            low, high = (None, None) if family == "normal" else (case["lower"], case["upper"])
            found = elicit(family, low=low, high=high, quantiles=quantiles)
            assert np.sum((found.cdf(case["values"]) - case["probs"]) ** 2) <= wanted["ssq"]
            for name in set(wanted) - {"ssq"}:
                assert found.parameters[name] == pytest.approx(
                    case["polished"][family][name], rel=1e-4
                )


def test_a_named_family_keeps_its_parameters_and_is_warned_of_beyond_a_limit():
    with pytest.warns(OgiveWarning, match="beyond the limits"):
        found = elicit("gamma", low=0, high=60, quantiles={0.25: 20, 0.5: 30, 0.75: 45})
    assert found.family == "gamma" and found.sf(60) > 0.05


def test_the_pool_matches_shelfs(expected):
    case = expected["linear_pool"]["two_experts"]
    experts = [
        distribution("beta", alpha=e["alpha"], beta=e["beta"], low=0, high=100)
        for e in case["experts"]
    ]
    pool = distribution("pool", components=experts, weights=case["weights"])
    assert_allclose(
        pool.cdf(case["quantiles"]), case["quantile_probs"], atol=2e-3
    )  # SHELF interpolates
    peers = [stats.beta(e["alpha"], e["beta"], 0, 100) for e in case["experts"]]
    assert_allclose(
        np.mean([peer.cdf(pool.ppf(case["quantile_probs"])) for peer in peers], axis=0),
        case["quantile_probs"],
    )


@pytest.mark.parametrize(
    ("family", "peer", "limits"),
    [
        ("beta", stats.beta(2, 5, 3, 10), {"low": 3, "high": 13}),
        ("johnson", stats.johnsonsb(1, 1.5, 3, 10), {"low": 3, "high": 13}),
        ("johnson", stats.lognorm(0.5, 3), {"low": 3}),
        ("johnson", stats.johnsonsu(1, 1.5, 3, 10), {}),
        ("normal", stats.norm(-1e6, 3), {}),
        ("gamma", stats.gamma(0.7, 0, 1e-5), {}),
        ("lognormal", stats.lognorm(1.5, 2, 9), {"low": 2}),
        ("weibull", stats.weibull_min(3, 0, 40), {"low": 0, "high": 500}),
    ],
)
def test_a_familys_own_quantiles_give_it_back(family, peer, limits):
    levels = [0.05, 0.25, 0.5, 0.75, 0.95]
    found = elicit(family, **limits, quantiles=dict(zip(levels, peer.ppf(levels), strict=True)))
    assert_allclose(found.cdf(peer.ppf([0.01, 0.4, 0.99])), [0.01, 0.4, 0.99], atol=1e-6)


def test_other_subsets():
    assert_allclose(list(elicit("gamma", mean=6, sd=3).parameters.values()), [4, 1.5, 0], rtol=1e-6)
    assert_allclose(
        list(elicit("normal", mode=6, width=3.919928).parameters.values()), [6, 1], rtol=1e-6
    )
    found = elicit("lognormal", low=1, mode=3, quantiles={0.95: 12})
    assert_allclose([found.peak(), found.ppf(0.95)], [3, 12], rtol=1e-6)
    assert elicit("uniform", low=1, high=2).support == (1, 2)
    assert elicit("triangular", low=0, high=9, mean=4).mode == pytest.approx(3)


@pytest.mark.parametrize(
    ("quantiles", "humps"),
    [
        ({0.25: 25, 0.5: 30, 0.75: 40}, 1),
        ({0.05: 6, 0.25: 9, 0.5: 12, 0.75: 17, 0.95: 30}, 1),
        ({0.1: 15, 0.25: 20, 0.4: 25, 0.6: 70, 0.75: 75, 0.9: 80}, 2),
        ({0.5: 30}, 1),
    ],
)
def test_the_bezier_honours_every_judgement_smoothly(quantiles, humps):
    found = elicit("bezier", low=0, high=100, quantiles=quantiles)
    assert found.support == (0, 100)
    assert_allclose(found.cdf(list(quantiles.values())), list(quantiles), atol=1e-6)
    density = found.pdf(np.linspace(0, 100, 2000))
    assert len(signal.find_peaks(np.pad(density, 1), prominence=0.05 * density.max())[0]) == humps


def test_probabilities_of_0_and_1_are_limits():
    assert elicit("beta", quantiles={0: 2, 0.25: 4, 0.75: 7, 1: 12}).support == (2, 12)


@pytest.mark.parametrize(
    ("family", "judgements", "cause"),
    [
        (
            "beta",
            {"low": 5, "high": 2, "mode": 3},
            r"maximum \(2\) must be above the minimum \(5\)",
        ),
        (
            "beta",
            {"low": 0, "high": 9, "mode": 12},
            r"most likely value \(12\) must be at most the maximum",
        ),
        (
            "gamma",
            {"quantiles": {0.25: 9, 0.5: 7}},
            r"25% point \(9\) must be below the median \(7\)",
        ),
        ("beta", {"low": 0, "quantiles": {0.25: 1, 0.5: 7}}, "both a minimum and a maximum"),
        ("gamma", {"mean": 3}, "needs 2 judgements"),
        ("gamma", {"mean": 3, "mode": 5}, "No gamma has this"),
        ("gamma", {"quantiles": {0.25: -1, 0.5: 7}}, "starts at 0"),
        ("normal", {"mean": 3, "sd": -1}, "above 0"),
        ("normal", {"sd": 1, "width": 4}, "not where it lies"),
        ("normal", {"quantiles": {25: 1, 50: 2}}, "from 0 to 1"),
        ("normal", {"mean": "3", "sd": 1}, "finite number"),
        ("poisson", {"mean": 3}, "not by “poisson”"),
    ],
)
def test_contradictions_are_named(family, judgements, cause):
    with pytest.raises(OgiveError, match=cause):
        elicit(family, **judgements)


def test_chips_become_probabilities():
    opinion = Opinion("roulette", answers=(("low", 0), ("high", 50)), chips=(0, 2, 5, 3, 0))
    assert roulette.chip_points(opinion) == [(20, 0.2), (30, 0.7)]
    assert_allclose(curves.outcome(opinion).curve.cdf([20, 30]), [0.2, 0.7], atol=1e-7)


def test_chips_in_one_bin_are_explained_and_narrower_bins_offered():
    opinion = Opinion("roulette", answers=(("low", 0), ("high", 50)), chips=(0, 0, 9, 0, 0))
    assert "one bin" in str(curves.outcome(opinion).conflict)
    assert roulette.narrowed(opinion).given == {"low": 10, "high": 40}


def test_limits_are_asked_first_and_feedback_is_what_was_not_said():
    assert Opinion("percentiles", levels=(0.25, 0.5, 0.95)).asked == (
        "low",
        "high",
        "0.5",
        "0.95",
        "0.25",
    )
    curve = distribution("uniform", low=0, high=100)
    assert questions.implications(curve, Opinion(), "job", "min")[0] == "1 job in 20 is over 95 min"
    said = questions.implications(curve, Opinion("percentiles", levels=(0.05, 0.95)), "job", "")
    assert not any("in 20" in line for line in said)


def test_many_roots_at_once():
    targets = np.array([1e-9, 2, 27, 5000])
    assert_allclose(
        roots(lambda x: x**3 - targets, np.zeros(4), np.full(4, 10)),
        [1e-3, 2 ** (1 / 3), 3, np.nan],
        rtol=1e-7,
    )


@pytest.mark.parametrize("values", [(1, 3, 10), (-10, -3, -1), (1000, 1010, 1020.5), (1, 2, 3)])
def test_a_johnson_without_limits_meets_three_percentiles(values):
    curve = elicit("johnson", quantiles=dict(zip((0.1, 0.5, 0.9), values, strict=True)))
    assert curve.cdf(values) == pytest.approx([0.1, 0.5, 0.9], abs=1e-6)
