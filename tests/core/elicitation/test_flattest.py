import numpy as np
import pytest
from scipy import integrate, stats

from ogive import OgiveError, elicit, posterior
from ogive.core.elicitation import curves
from ogive.core.elicitation.opinion import Opinion
from ogive.core.elicitation.questions import next_question
from ogive.core.errors import OgiveWarning

LEVELS = [0.001, 0.2, 0.5, 0.9, 0.999]


@pytest.mark.parametrize(
    ("peer", "given"),
    [
        (stats.uniform(2, 8), "low high"),
        (stats.uniform(2, 8), "low high mean"),
        (stats.truncexpon(2.5, 1, 4), "low high mean"),
        (stats.truncexpon(2.5, 1, 4), "low high mean sd"),
        (stats.truncexpon(500, 0, 1e-6), "low high mean"),
        (stats.truncnorm(-0.5, 3, 1e6, 2), "low high mean sd"),
        (stats.truncnorm(-1e4, 1e4, 5, 2), "low high mean sd"),
        (stats.expon(3, 2), "low mean"),
        (stats.norm(3, 2), "mean sd"),
        (stats.truncnorm(0.5, np.inf, 1, 2), "low mean sd"),
        (stats.truncnorm(-np.inf, 1, 1, 2), "high mean sd"),
    ],
)
def test_the_known_curves_of_maximum_entropy(peer, given):
    facts = dict(zip(("low", "high"), peer.support(), strict=True))
    facts |= {"mean": peer.mean(), "sd": peer.std()}
    curve = elicit("maximum_entropy", **{key: facts[key] for key in given.split()})
    assert curve.ppf(LEVELS) == pytest.approx(peer.ppf(LEVELS), abs=1e-6 * peer.std(), rel=0)


def test_a_wide_sd_gives_a_u_with_more_entropy_than_the_beta_and_a_warning():
    with pytest.warns(OgiveWarning, match="rises towards both limits"):
        curve = elicit("maximum_entropy", low=0, high=1, mean=0.4, sd=0.35)
    moments = [integrate.quad(lambda x, k=k: x**k * curve.pdf(x), 0, 1)[0] for k in range(3)]
    assert moments == pytest.approx([1, 0.4, 0.16 + 0.35**2])
    entropy = integrate.quad(lambda x: -curve.pdf(x) * curve.logpdf(x), 0, 1)[0]
    size = 0.24 / 0.35**2 - 1
    assert entropy > stats.beta(0.4 * size, 0.6 * size).entropy()


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"low": 0, "high": 10, "mean": 2, "sd": 4}, "must be under 4"),
        ({"low": 0, "high": 10, "mean": 12}, "below the maximum"),
        ({"low": 0, "high": 10, "mode": 2}, "not the most likely value"),
        ({"low": 0, "mean": 2, "sd": 3}, "other limit"),
        ({"low": 0, "sd": 3}, "needs a mean"),
        ({"mean": 3}, "needs an sd"),
        ({"low": 0, "high": 1, "mean": 1e-9, "sd": 2e-5}, "too sharp"),
    ],
)
def test_what_has_no_such_curve_is_refused(given, words):
    with pytest.raises(OgiveError, match=words):
        elicit("maximum_entropy", **given)


def test_an_expert_need_not_give_the_sd_and_cannot_drag_it_too_far():
    opinion = curves.with_method(Opinion(), "moments")
    for key, value in {"low": 0, "high": 10, "mean": 2}.items():
        assert next_question(opinion) == key
        opinion = opinion.answered(key, value)
    assert next_question(opinion) is None
    assert curves.outcome(opinion).curve == elicit("maximum_entropy", low=0, high=10, mean=2)
    assert curves.outcome(opinion.answered("sd", 5)).conflict.key == "sd"
    widest = curves.dragged(opinion.answered("sd", 1), "sd", 9, 0.01)
    assert 3.5 < curves.outcome(widest).curve.moments().sd < 4
    assert curves.outcome(curves.dragged(opinion.answered("sd", 3), "mean", 0, 0.01)).curve


def test_such_a_curve_can_be_a_prior():
    prior = elicit("maximum_entropy", low=0, high=10, mean=3, sd=2)
    found = posterior({"x": [5.0, 6, 7, 6]}, "nonparametric", priors={"x": (prior, 40)}, draws=300)
    assert found.parameters["x"]["mean"].mean() == pytest.approx((120 + 24) / 44, abs=0.2)
