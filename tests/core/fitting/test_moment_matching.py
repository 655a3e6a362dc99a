import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from ogive import OgiveError, match_moments
from ogive.core.fitting.moment_matching import lognormal_kurtosis


def test_johnson_reference_solutions(expected):
    for case in expected["johnson"].values():
        found, wanted = match_moments("johnson", **case["target"]), case["solution"]
        assert found.family == f"johnson_{wanted['type'].lower()}"
        parameters = [wanted[name] for name in ("gamma", "delta", "xi", "lambda")]
        assert_allclose(list(found.parameters.values()), parameters, rtol=1e-8, atol=1e-10)


@pytest.mark.parametrize("skewness", [0, 1e-4, 0.5, -2, 12])
def test_johnson_reaches_every_pair_up_to_both_boundaries(skewness):
    limit, line = skewness**2 + 1, lognormal_kurtosis(skewness)
    for kurtosis in (
        limit + 1e-6,
        (limit + line) / 2,
        line * (1 - 1e-7),
        line,
        line * (1 + 1e-7),
        50 * line,
    ):
        found = match_moments("johnson", mean=3, sd=2, skewness=skewness, kurtosis=kurtosis)
        assert_allclose(found.moments(), [3, 4, skewness, kurtosis], rtol=1e-7, atol=1e-8)


@pytest.mark.parametrize(
    ("family", "peer", "parameters"),
    [
        ("beta", stats.beta(2.5, 4, 1, 8), [2.5, 4, 1, 9]),
        ("beta", stats.beta(0.9, 0.4), [0.9, 0.4, 0, 1]),
        ("johnson", stats.johnsonsu(1, 1.5, 5, 2), [1, 1.5, 5, 2]),
        ("johnson", stats.johnsonsb(-1, 1.2, 3, 10), [-1, 1.2, 3, 10]),
        ("johnson", stats.norm(4, 3), [4, 3]),
    ],
)
def test_recovers_the_curve_that_scipy_took_the_moments_of(family, peer, parameters):
    mean, variance, skewness, excess = peer.stats("mvsk")
    found = match_moments(
        family, mean=mean, sd=np.sqrt(variance), skewness=skewness, kurtosis=excess + 3
    )
    assert_allclose(list(found.parameters.values()), parameters, rtol=1e-5, atol=1e-9)


def test_a_left_tail_on_the_lognormal_line_has_a_negative_scale():
    found = match_moments("johnson", mean=5, sd=2, skewness=-1.625, kurtosis=8.03515625)
    assert (found.family, found.scale) == ("johnson_sl", -1)
    assert found.support[1] == pytest.approx(9)


@pytest.mark.parametrize(
    ("family", "sd", "kurtosis", "cause"),
    [
        ("johnson", 1, 2, "must exceed skewness² \\+ 1"),
        ("johnson", 0, 5, "sd must be above 0"),
        ("johnson", 1, np.nan, "kurtosis must be a finite number"),
        ("beta", 1, 9, "below 4.5"),
        ("johnson_sb", 1, 9, "belongs to the Johnson SU"),
        ("gamma", 1, 9, "not by “gamma”"),
    ],
)
def test_refusals(family, sd, kurtosis, cause):
    with pytest.raises(OgiveError, match=cause):
        match_moments(family, mean=0, sd=sd, skewness=1, kurtosis=kurtosis)
