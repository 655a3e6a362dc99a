import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

from ogive import OgiveError, fit


def squares(cdf, values, weighted):
    """The objective as the paper writes it, one term for each observation."""
    n = len(values)
    i = np.arange(1, n + 1)
    weights = (n + 1) ** 2 * (n + 2) / (i * (n - i + 1)) if weighted else 1
    return np.sum(weights * (cdf(np.sort(values)) - i / (n + 1)) ** 2)


def test_beta_moments_follow_equations_4_and_5_past_a_tied_extreme():
    values = np.array([2, 2, 3, 4, 4.5, 5, 6, 9, 10])
    found = fit(values, "beta", "moments").distribution
    assert found.support == (1, 11)
    assert_allclose(found.moments()[:2], [values.mean(), values.var(ddof=1)])


def test_johnson_moments_are_the_samples_and_left_out_values_are_named(eruptions):
    found = fit(eruptions, "johnson", "moments")
    wanted = eruptions.mean(), eruptions.var(), stats.skew(eruptions), stats.kurtosis(eruptions) + 3
    assert_allclose(found.distribution.moments(), wanted, rtol=1e-9)
    low, high = found.distribution.support
    assert (
        f"leaves out {np.sum((eruptions < low) | (eruptions > high))} observed values"
        in found.notes[0]
    )


@pytest.mark.parametrize("method", ["ols", "dwls"])
@pytest.mark.parametrize(
    ("family", "peer", "truth"),
    [
        ("beta", stats.beta, (2.5, 4, 1, 8)),
        ("johnson_sb", stats.johnsonsb, (1, 1.2, 3, 10)),
        ("johnson_su", stats.johnsonsu, (-1, 1.5, 5, 2)),
    ],
)
def test_least_squares_reach_the_minimum_that_a_simplex_search_finds(method, family, peer, truth):
    values = np.round(peer(*truth).rvs(300, random_state=5), 1)  # with ties

    def objective(parameters):
        low, high = peer.support(*parameters)
        holds = low < values.min() - 0.001 and values.max() + 0.001 < high
        return (
            squares(lambda x: peer.cdf(x, *parameters), values, method == "dwls") if holds else 1e9
        )

    simplex = optimize.minimize(objective, truth, method="Nelder-Mead")
    found = fit(values, family, method).distribution
    assert squares(found.cdf, values, method == "dwls") <= simplex.fun * (1 + 1e-6)


@pytest.mark.parametrize(
    ("peer", "family"),
    [
        (stats.johnsonsb(0.5, 0.8), "johnson_sb"),
        (stats.johnsonsu(0.5, 1.1), "johnson_su"),
        (stats.lognorm(0.6, 3), "johnson_sl"),
        (stats.norm(3, 2), "normal"),
    ],
)
def test_johnson_picks_its_subfamily(peer, family):
    assert fit(peer.ppf(np.arange(1, 400) / 400), "johnson", "dwls").distribution.family == family


@pytest.mark.parametrize("family", ["beta", "johnson", "bezier"])
@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ([], "no values"),
        ([np.nan, np.nan], "no values"),
        ([3] * 20, "All 20 values are 3"),
        ([1, 2], "Too few values"),
        ([1, 2, 3, np.inf, 5, 6], "finite: see entry 4"),
        (["a", "b"], "must hold numbers"),
        ([[1, 2], [3, 4]], "one column"),
    ],
)
def test_unusable_data_are_refused_with_the_cause(family, values, cause):
    with pytest.raises(OgiveError, match=cause):
        fit(values, family)


def test_an_unknown_method_lists_the_known_ones(eruptions):
    with pytest.raises(OgiveError, match=r"dwls.*not by “magic”"):
        fit(eruptions, "beta", "magic")
