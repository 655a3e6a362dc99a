import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from ogive import elicit
from ogive.core.elicitation import questions
from ogive.core.elicitation.curves import doubts, dragged, outcome
from ogive.core.elicitation.opinion import Opinion
from ogive.core.errors import OgiveWarning

QUARTILES = (0.25, 0.5, 0.75)


def quartiles(low, first, median, third, high, **fields):
    answers = {"low": low, "0.25": first, "0.5": median, "0.75": third, "high": high}
    return Opinion(answers=tuple(answers.items()), **fields)


def test_a_proportion_keeps_its_tail_and_stays_positive():
    found = elicit("auto", quantiles={0.05: 0.01, 0.5: 0.03, 0.95: 0.10})
    assert found.family == "lognormal" and found.support[0] == 0
    assert_allclose(found.ppf([0.05, 0.5, 0.95]), [0.01, 0.03, 0.10], rtol=0.05)


@pytest.mark.parametrize("values", [(5, 40, 44, 80, 150), (1, 3, 4, 9, 30), (0, 10, 50, 55, 100)])
def test_lopsided_quartiles_are_kept_without_a_spike(values):
    curve = outcome(quartiles(*values)).curve
    assert_allclose(curve.ppf([0, *QUARTILES, 1]), values, rtol=1e-4)
    assert curve.cdf(0.8 * values[1]) > 0.03 and not doubts(quartiles(*values))


def test_judgements_over_many_orders_of_magnitude_are_kept():
    said = quartiles(1e3, 5e4, 15e4, 5e5, 5e7)
    assert_allclose(outcome(said).curve.ppf(QUARTILES), [5e4, 15e4, 5e5], rtol=0.05)
    assert outcome(said).curve.support == pytest.approx((1e3, 5e7), rel=0.01)
    assert "misses" in doubts(quartiles(1e3, 5e4, 15e4, 5e5, 5e7, family="beta"))
    assert dragged(said, "0.75", 2e5, 2e3).given["0.75"] == 2e5
    assert 15e4 < dragged(said, "0.75", 1e5, 1e3).given["0.75"] < 16e4


@pytest.mark.parametrize("unit", [1e-9, 1, 1e12])
@pytest.mark.parametrize(
    ("family", "peer", "limits"),
    [
        ("normal", stats.norm(-3, 2), {}),
        ("lognormal", stats.lognorm(0.8), {"low": 0}),
        ("gamma", stats.gamma(0.8), {"low": 0}),
        ("beta", stats.beta(2, 5), {"low": 0, "high": 1}),
    ],
)
def test_a_plain_family_is_recognised_in_any_unit(family, peer, limits, unit):
    levels = [0.05, 0.25, 0.5, 0.75, 0.95]
    said = dict(zip(levels, unit * peer.ppf(levels), strict=True))
    found = elicit("auto", quantiles=said, **{key: unit * x for key, x in limits.items()})
    assert found.family == family
    assert found.ppf(0.99) == pytest.approx(unit * peer.ppf(0.99), rel=1e-3)


@pytest.mark.parametrize("mode", [0.2, 5, 12, 19])
def test_a_mode_and_a_mean_fix_a_gamma_or_a_weibull(mode):
    gamma = elicit("gamma", low=0, mode=mode, mean=20)
    assert_allclose([gamma.shape, gamma.scale], [20 / (20 - mode), 20 - mode], rtol=1e-6)
    weibull = elicit("weibull", low=0, mode=mode, mean=20)
    k, scale = weibull.shape, weibull.scale
    assert stats.weibull_min(k, 0, scale).mean() == pytest.approx(20)
    assert scale * (1 - 1 / k) ** (1 / k) == pytest.approx(mode, rel=1e-4)


def test_a_mean_that_rests_on_an_unasked_tail_is_warned_of():
    with pytest.warns(OgiveWarning) as caught:
        elicit("johnson", quantiles={0.1: 40, 0.5: 58, 0.6: 62, 0.7: 100, 0.8: 125})
    assert any("nobody was asked" in str(each.message) for each in caught)


def test_a_normal_is_fitted_as_it_is_cut():
    peer = stats.truncnorm(-0.5, 2, 1, 2)
    said = dict(zip(QUARTILES, peer.ppf(QUARTILES), strict=True))
    found = elicit("normal", low=0, high=5, quantiles=said)
    assert found.support == (0, 5)
    assert_allclose([found.curve.mean, found.curve.sd], [1, 2], rtol=1e-5)


@pytest.mark.parametrize("scale", ["number", "count"])
@pytest.mark.parametrize(
    "said", [(0, 0, 1, 2, 8), (0, 0, 0, 1, 5), (1, 2, 2, 2, 4), (0, 0, 0, 0, 3)]
)
def test_a_counts_quartiles_may_tie(said, scale):
    curve = outcome(quartiles(*said, scale=scale)).curve
    assert curve.ppf(QUARTILES).tolist() == list(said[1:4])
    assert said[0] <= curve.support[0] and curve.support[1] <= said[4]


def test_what_a_scale_cannot_hold_is_named():
    assert "whole number" in str(outcome(quartiles(0, 1, 1.5, 2, 8, scale="count")).conflict)
    assert "out of order" in str(outcome(quartiles(0, 3, 2, 4, 8, scale="count")).conflict)
    assert "from 0 to 1" in str(
        outcome(quartiles(0, 0.1, 0.2, 30, 1, scale="probability")).conflict
    )


def test_the_four_questions_are_three_percentiles():
    peer = stats.norm(50, 4)
    said = {"lowest": peer.ppf(0.15), "highest": peer.ppf(0.85), "best": 50, "confidence": 0.7}
    opinion = Opinion("idea", answers=tuple(said.items()))
    assert questions.next_question(Opinion("idea")) == "lowest"
    assert outcome(opinion).curve.ppf(0.99) == pytest.approx(peer.ppf(0.99))
    assert "best guess" in str(outcome(opinion.answered("best", 70)).conflict)


def test_a_dirichlets_own_quartiles_give_it_back():
    alphas = np.array([2.0, 5.0, 13.0])
    said = [
        (f"{part}:{p}", stats.beta(alpha, 20 - alpha).ppf(p))
        for part, alpha in enumerate(alphas)
        for p in QUARTILES
    ]
    opinion = Opinion(answers=tuple(said), scale="shares", parts=("a", "b", "c"))
    assert_allclose(outcome(opinion).dirichlet, alphas, rtol=1e-4)
    assert_allclose(outcome(opinion).curve.probabilities, alphas / 20, rtol=1e-4)
    assert not doubts(opinion) and "one spread" in doubts(opinion.answered("0:0.75", 0.4))


def test_one_unknown_number_is_not_asked_about_in_cases():
    for key in ("0.25", "0.05", "mean", "width", "lowest", "best", "confidence"):
        assert "job" in questions.question(key, "x", "job")
        assert "job" not in questions.question(key, "x", "job", "unknown")
