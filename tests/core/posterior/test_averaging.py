import numpy as np
import pytest
from scipy import stats

from ogive import OgiveError, distribution, posterior
from ogive.core.data.sample import make_sample
from ogive.core.errors import OgiveWarning
from ogive.core.posterior.averaging import odds
from ogive.core.posterior.averaging.bezier import bezier_draws
from ogive.core.progress import no_progress

RNG = np.random.default_rng
GAMMA = RNG(1).gamma(4, size=100)
HUMPS = np.concatenate([RNG(1).normal(3, 0.5, 120), RNG(2).normal(6, 0.7, 80)])


def averaged(values, families, draws=20, **options):
    return posterior({"x": values}, {"x": families}, draws, **options).marginals["x"]


def test_prior_weights_multiply_the_odds():
    equal = averaged(GAMMA, ["gamma", "lognormal"]).probabilities
    found = averaged(GAMMA, {"gamma": 1, "lognormal": 9, "normal": 0}).probabilities
    assert set(found) == {"gamma", "lognormal"}
    wanted = 9 * equal["lognormal"] / equal["gamma"]
    assert found["lognormal"] / found["gamma"] == pytest.approx(wanted)


def test_laplaces_form_is_near_the_exponentials_exact_factor():
    (target,) = odds.candidates(["exponential"], make_sample(GAMMA), None, no_progress).values()
    exact = stats.gamma.logpdf(3, 3) - stats.gamma.logpdf(100, 100) + np.log(3 / 100)
    exact += 0.97 * stats.expon.logpdf(GAMMA, scale=GAMMA.mean()).sum()
    assert odds.approximate_log_factor(target, no_progress) == pytest.approx(exact, abs=0.05)


@pytest.mark.parametrize(
    ("values", "winners"),
    [
        (GAMMA, {"gamma"}),
        (HUMPS, {"two_normals"}),
        (RNG(1).beta(1.5, 1.5, 400) + 1, {"beta", "johnson_sb"}),
        (stats.johnsonsu.rvs(0, 0.9, 60, size=400, random_state=1), {"johnson_su"}),
    ],
)
def test_the_true_family_wins_in_any_unit(values, winners):
    priors = dict.fromkeys(
        ["gamma", "beta", "johnson_sb", "johnson_su", "bezier", "two_normals"], 1
    )
    first, second = (
        odds.probabilities(
            odds.candidates(list(priors), make_sample(unit * values), None, no_progress),
            no_progress,
            priors,
        )
        for unit in (1, 3600)
    )
    assert max(first, key=first.get) in winners
    assert first == pytest.approx(second, abs=0.02)


def test_a_beziers_draws_vary_as_the_mean_of_its_data_does():
    curve = distribution("bezier", x=[0, 1, 2, 6, 10], z=[0, 0.5, 0.4, 0.9, 1])
    values = curve.sample(400, RNG(1))
    drawn = bezier_draws(curve, make_sample(values), 500, RNG(1), no_progress).parameters["mean"]
    assert drawn.mean() == pytest.approx(values.mean(), abs=0.3 * stats.sem(values))
    assert drawn.std() == pytest.approx(stats.sem(values), rel=0.1)


def test_mixtures_that_share_rows_err_together():
    other = HUMPS + RNG(3).normal(0, 0.5, 200)
    known = posterior({"x": HUMPS, "y": other}, {"x": ["two_normals"], "y": ["bezier"]}, 150)
    means = [[known.member(name, k).moments().mean for k in range(150)] for name in "xy"]
    assert np.corrcoef(means)[0, 1] == pytest.approx(np.corrcoef(HUMPS, other)[0, 1], abs=0.05)


def test_a_family_that_cannot_take_the_data_is_named():
    with pytest.warns(OgiveWarning, match="cannot weigh bezier"):
        found = averaged(GAMMA, ["exponential", "bezier"], censored={"x": GAMMA > 6})
    assert found.probabilities == {"exponential": 1}


@pytest.mark.parametrize(
    ("families", "cause"),
    [
        ({"gamma": -1}, "0 or more"),
        ({"gamma": np.nan}, "0 or more"),
        ({"gamma": "1"}, "0 or more"),
        ({"gamma": 0}, "At least one"),
        (["uniform"], "cannot be averaged over"),
    ],
)
def test_bad_weights_are_refused(families, cause):
    with pytest.raises(OgiveError, match=cause):
        averaged(GAMMA, families)
