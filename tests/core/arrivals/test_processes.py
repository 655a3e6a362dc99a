from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, stats

from ogive import OgiveError, fit_arrivals, read_table
from ogive.core.arrivals.checks import cross_validate, simulated_log, tolerance_bands
from ogive.core.arrivals.dispersion import dispersion
from ogive.core.arrivals.fitting import Form, _timed, fit_log
from ogive.core.arrivals.process import Piecewise

RNG = np.random.default_rng


def thinned(rate, horizon, top, rng):
    """Arrivals by thinning, which shares nothing with Ogive's inversion."""
    times = np.sort(rng.uniform(0, horizon, rng.poisson(top * horizon)))
    return times[rng.random(len(times)) * top < rate(times)]


def hump(t):
    return 20 + 15 * np.sin(np.pi * t / 5)


def days(count, seed=1):
    rng = RNG(seed)
    return [thinned(hump, 10, 35, rng) for _ in range(count)]


def test_leemis_is_equation_23():
    process = fit_arrivals([[6, 1], [4]], horizon=10)
    assert_allclose(
        process.mean_value([0, 1, 2.5, 4, 6, 10]), np.array([0, 1, 1.5, 2, 3, 4]) * 3 / 8
    )
    assert_allclose(process.rate([0.5, 5, 11]), [3 / 8, 3 / 16, 0])
    assert_allclose(process.band(10)[1], 1.5 + 1.959964 * np.sqrt(1.5 / 2))


def test_tied_times_keep_every_arrival_and_a_finite_rate():
    process = fit_arrivals([[0, 3, 3, 3, 10]], horizon=10)
    assert process.mean_value(10) == 5
    assert np.isfinite(process.rate([0, 3, 10])).all()
    assert np.mean([len(process.sample(RNG(seed))) for seed in range(2000)]) == pytest.approx(
        5, abs=0.15
    )


def test_unobserved_time_is_not_zero_arrivals():
    rng = RNG(1)
    windows = [(0, 10)] * 20 + [(0, 4)] * 100 + [(7, 10)] * 100
    logs = [
        times[(times >= a) & (times <= b)] for times, (a, b) in zip(days(220), windows, strict=True)
    ]
    t = np.linspace(0, 10, 11)
    truth = [integrate.quad(hump, 0, end)[0] for end in t]
    for method in ("leemis", "multiresolution", "eptmp", "table"):
        assert_allclose(
            fit_arrivals(logs, 10, method, windows=windows).mean_value(t),
            truth,
            rtol=0.03,
            atol=0.8,
        )
    counts = rng.poisson([2, 8], (50, 2)).astype(float)
    counts[:25, 1] = np.nan
    assert_allclose(
        fit_arrivals(counts, edges=[0, 1, 3]).rate([0.5, 2]), np.nanmean(counts, axis=0) / [1, 2]
    )


def test_the_confidence_band_covers():
    truth = integrate.quad(hump, 0, 6)[0]
    bands = np.array([fit_arrivals(days(4, seed), 10).band(6) for seed in range(500)])
    assert np.mean((bands[:, 0] < truth) & (truth < bands[:, 1])) == pytest.approx(0.95, abs=0.025)


def test_samples_follow_the_rate_and_avoid_closed_periods():
    process = Piecewise.from_rates(np.array([0, 1, 2, 3, 4.0]), np.array([0, 30_000, 0, 10_000.0]))
    times = process.sample(RNG(1))
    assert (np.diff(times) >= 0).all() and (process.rate(times) > 0).all()
    assert_allclose(np.histogram(times, range(5))[0], [0, 30_000, 0, 10_000], rtol=0.025)
    assert stats.kstest(np.diff(process.mean_value(times)), "expon").pvalue > 0.01


def test_the_coal_datas_log_linear_fit(examples):
    """The reference values are R's, from the score equation."""
    process = fit_arrivals(
        read_table(examples / "coal_disasters.csv")["year"] - 1851,
        112,
        "eptmp",
        degree=1,
        periods=(),
    )
    assert_allclose(process.coefficients, [1.39155396759993, -0.0183595500655023], rtol=1e-7)
    assert process.loglik == pytest.approx(-58.5981759932508, abs=1e-7)
    assert process.mean_value(112) == pytest.approx(191)


def test_eptmp_finds_its_periods_and_degree():
    def rate(t):
        return np.exp(
            4.5 + t / 200 + 0.6 * np.sin(2 * np.pi * t / 7.3 + 1) + 0.4 * np.sin(2 * np.pi * t)
        )

    process = fit_arrivals(thinned(rate, 100, 450, RNG(1)), 100, "eptmp")
    assert_allclose(process.periods, [7.3, 1], rtol=0.005)
    assert_allclose(process.amplitudes, [0.6, 0.4], atol=0.06)
    assert process.degree == 1
    assert process.mean_value(33.3) == pytest.approx(
        integrate.quad(process.rate, 0, 33.3, limit=300)[0], rel=1e-8
    )
    assert fit_arrivals(RNG(1).uniform(0, 100, 2000), 100, "eptmp").periods == ()


def test_multiresolution_recovers_a_trend_and_two_nested_cycles():
    weekly = np.array([1.2, 1.1, 1.0, 1.0, 1.1, 0.7, 0.5])

    def rate(t):
        return (
            (300 + 20 * (t // 7))
            * weekly[(t % 7).astype(int)]
            * (1 + 0.8 * np.sin(2 * np.pi * t) ** 3)
        )

    process = fit_arrivals(thinned(rate, 80, 1200, RNG(1)), 80, "multiresolution", cycles=[1, 7])
    t = np.linspace(0, 80, 8000, endpoint=False) + 0.005
    assert np.mean(np.abs(process.rate(t) / rate(t) - 1)) < 0.06
    assert process.mean_value(80) == pytest.approx(80 * rate(t).mean(), rel=0.01)
    assert process.degrees[0] == 2
    assert_allclose(
        np.gradient(process.mean_value(t), t)[50::100], process.rate(t)[50::100], rtol=0.01
    )
    assert fit_arrivals(RNG(1).uniform(0, 80, 3000), 80, "multiresolution", cycles=[1]).degrees == (
        1,
        1,
    )


def test_a_random_volume_reproduces_the_dispersion():
    rng = RNG(1)
    logs = [rng.uniform(0, 1, rng.poisson(200 * rng.gamma(25, 1 / 25))) for _ in range(300)]
    totals = list(map(len, logs))
    assert dispersion(_timed(logs, 1, None)).ratio == pytest.approx(
        np.var(totals, ddof=1) / np.mean(totals)
    )
    process = fit_arrivals(logs, 1, random_volume=True)
    assert np.std([len(process.sample(rng)) for _ in range(3000)]) == pytest.approx(
        np.std(totals), rel=0.05
    )


def test_each_day_of_a_cycle_has_its_own_volume():
    process = replace(
        Piecewise.from_rates(np.array([0, 2.0]), np.array([500.0])), volume_cv=0.3, day=1.0
    )
    totals = np.array([np.histogram(process.sample(RNG(seed)), range(3))[0] for seed in range(600)])
    assert_allclose(np.cov(totals.T) / (500 + 150**2), np.eye(2), atol=0.15)


@pytest.mark.parametrize("method", ["leemis", "eptmp"])
def test_cross_validation_passes_a_poisson_log_and_catches_batches(method):
    def p_value(logs):
        log = _timed(logs, 10, None)
        return cross_validate(log, Form(method), fit_log(log, Form(method)), RNG(1), 99).p_value

    assert p_value(days(3)) > 0.05
    assert p_value([np.minimum(np.append(times, times + 1e-4), 10) for times in days(3)]) == 0.01


def test_tolerance_bands_have_the_poisson_width():
    log, form = _timed(days(5), 10, None), Form("table", edges=(0, 5, 10))
    fitted = fit_log(log, form)
    rates, means = tolerance_bands(log, form, fitted, np.array([0, 5, 10.0]), RNG(1))
    assert means[1, -1] - means[0, -1] == pytest.approx(
        2 * 1.645 * np.sqrt(fitted.mean_value(10) / 5), rel=0.2
    )
    assert rates[0, 0] < fitted.rate(1) < rates[1, 0]
    assert len(simulated_log(fitted, log, RNG(1)).realisations) == 5


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"realizations": [[1], [2, 11]], "horizon": 10}, "Realisation 2, entry 2"),
        ({"realizations": [[1, -2]], "edges": [0, 1, 2]}, "entry 2 is -2"),
        ({"realizations": [[], []], "horizon": 10}, "no arrivals"),
        ({"realizations": [[1]]}, "horizon"),
        ({"realizations": [[1]], "horizon": 10, "method": "magic"}, "not by “magic”"),
        (
            {"realizations": [[1]], "horizon": 10, "method": "multiresolution", "cycles": [2, 5]},
            "must nest",
        ),
        (
            {"realizations": [[1]], "horizon": 10, "method": "table", "interval": 0},
            "interval above 0",
        ),
        (
            {"realizations": [[1]], "horizon": 10, "method": "eptmp", "degree": 6, "periods": []},
            "too few arrivals",
        ),
    ],
)
def test_bad_input_is_named(arguments, cause):
    with pytest.raises(OgiveError, match=cause):
        fit_arrivals(**arguments)
