import runpy
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from ogive import OgiveError, distribution, export, norta
from ogive.core.arrivals.calendar import Calendar
from ogive.formats.exports.export import exported, exported_rates
from ogive.formats.exports.group_module import module_text
from ogive.formats.exports.registry import TITLES
from ogive.project.arrivals.source import Source
from ogive.project.exports import rates_of
from ogive.project.state import Arrivals

READERS = runpy.run_path(str(Path(__file__).with_name("readers.py")))
read_back, drawn, python_names = (READERS[name] for name in ("read_back", "drawn", "python_names"))
D = distribution
CURVES = [
    D("exponential", mean=3),
    D("exponential", mean=3, shift=2),
    D("gamma", shape=2.5, scale=3, shift=1),
    D("weibull", shape=1.5, scale=4, shift=-1),
    D("weibull", shape=1.5, scale=4),
    D("lognormal", mu=-1, sigma=0.6, shift=1),
    D("normal", mean=20, sd=3),
    D("normal", mean=-2, sd=3),
    D("uniform", low=2, high=7),
    D("triangular", low=1, mode=2, high=8),
    D("beta", alpha=0.7, beta=4, low=1, high=6),
    D("loglogistic", shape=5, scale=2, shift=1),
    D("pearson5", shape=6, scale=9, shift=1),
    D("pearson6", shape1=3, shape2=7, scale=2, shift=1),
    D("johnson_sb", gamma=-0.8, delta=1.3, location=2, scale=5),
    D("johnson_su", gamma=-0.8, delta=2.3, location=30, scale=5),
    D("johnson_sl", gamma=0.5, delta=2, location=1, scale=3),
    D("johnson_sl", gamma=0.5, delta=2, location=40, scale=-3),
    D("bezier", x=[0, 1, 1.5, 6], z=[0, 0.1, 0.9, 1]),
    D("empirical", values=[0, 1, 2, 5], cumulative=[0, 0.4, 0.4, 1]),
    D(
        "pool",
        components=[D("normal", mean=20, sd=1), D("gamma", shape=3, scale=2)],
        weights=[1, 2],
    ),
    D("poisson", mean=3.5),
    D("poisson", mean=900),
    D("binomial", trials=12, p=0.3),
    D("negative_binomial", successes=2.5, p=0.4),
    D("negative_binomial", successes=3, p=0.4),
    D("geometric", p=0.3),
    D("discrete_uniform", low=2, high=6),
    D("discrete", values=[4, 1, 2.5], probabilities=[0.2, 0.1, 0.7]),
]
MORNING = Arrivals(
    "1", "a", calendar=Calendar(opens=8, closes=11), method="table", interval=1.5, rates=(100, 300)
)


@pytest.mark.parametrize("target", TITLES)
def test_every_family_comes_back_from_every_target(target):
    for curve in CURVES:
        if target == "ciw" and curve.cdf(-1e-9) > 1e-4:
            with pytest.raises(OgiveError, match="Ciw draws nothing below 0"):
                export(curve, target)
            continue
        found = exported(curve, target, "min")
        values, x = np.sort(drawn(found.text, target)), curve.ppf(np.linspace(0.001, 0.999, 300))
        gap = np.abs(np.searchsorted(values, x, "right") / len(values) - curve.cdf(x)).max()
        assert gap < 2.1 / np.sqrt(len(values)), found.text[:200]
        assert found.error <= 0.001
        moments = curve.moments()
        assert (found.mean, found.sd) == pytest.approx(
            (moments.mean, moments.sd), abs=0.02 * moments.sd
        )


def test_arenas_conventions():
    assert export(D("gamma", shape=2, scale=3, shift=-1), "arena") == "(-1.0) + GAMM(3.0, 2.0)"
    assert (
        export(D("discrete", values=[1, 2], probabilities=[0.3, 0.7]), "arena")
        == "DISC(0.3,1.0, 1.0,2.0)"
    )
    assert export(D("exponential", mean=2), "jaamsim", unit="hours") == "exponential(2.0[h])"


def test_a_tables_error_is_as_stated():
    found = exported(CURVES[18], "scipy")
    x = np.linspace(0, 6, 100_001)
    assert np.abs(
        eval(found.text, {"stats": stats}).cdf(x) - CURVES[18].cdf(x)
    ).max() == pytest.approx(found.error, rel=0.02)


def test_unverified_syntax_is_said_to_be():
    assert not exported(CURVES[2], "simio").verified and exported(CURVES[0], "simio").verified
    with pytest.raises(OgiveError, match="no target “Arena”"):
        export(CURVES[0], "Arena")


def test_rates_go_out_in_each_targets_units():
    daily = rates_of(Source(MORNING, None))
    assert exported_rates(daily, "arena").text == "0.0\t8.0\n100.0\t1.5\n300.0\t1.5\n0.0\t13.0"
    assert_allclose(
        np.loadtxt(exported_rates(daily, "simio").text.splitlines())[15:23],
        [0, *[100] * 3, *[300] * 3, 0],
    )
    assert "{ 11.0 h 600.0 } { 24.0 h 600.0 }" in exported_rates(daily, "jaamsim").text
    times = eval(exported_rates(daily, "numpy").text, python_names("numpy"))
    assert_allclose(np.histogram(times, [0, 8, 9.5, 11, 24])[0], [0, 150, 450, 0], rtol=0.25)
    dates = eval(exported_rates(daily, "ciw").text, python_names("ciw")).dates
    assert_allclose(np.histogram(dates[1:], [0, 8, 9.5, 11, 24])[0], [0, 150, 450, 0], rtol=0.25)
    minutes = Arrivals(
        "1",
        "a",
        calendar=Calendar("none", False, 0, 60),
        unit="min",
        method="table",
        interval=30,
        rates=(1, 2),
    )
    assert exported_rates(rates_of(Source(minutes, None)), "arena").text == "60.0\t0.5\n120.0\t0.5"


def test_the_module_stands_alone_and_keeps_names_as_text():
    names, module = ['"""); raise SystemExit #', "{b}\n"], {}
    exec(module_text(names, norta([CURVES[2], CURVES[21]], [[1, 0.6], [0.6, 1]])), module)
    first, second = (module["sample"](100_000, 1)[name] for name in names)
    assert np.corrcoef(first, second)[0, 1] == pytest.approx(0.6, abs=0.01)
    assert (first.mean(), second.mean()) == pytest.approx((8.5, 3.5), rel=0.01)


def test_a_curve_far_from_zero_keeps_its_spread():
    assert export(D("uniform", low=1e12, high=1e12 + 30), "arena") == (
        "UNIF(1000000000000.0, 1000000000030.0)"
    )
    assert export(D("normal", mean=1 / 3, sd=1), "arena") == "NORM(0.3333333333, 1.0)"


def test_no_line_is_too_long_for_rs_console():
    text = export(D("discrete", values=np.arange(-999, 1001) / 7, probabilities=[5e-4] * 2000), "r")
    assert max(map(len, text.splitlines())) < 4095 < len(text)
    assert read_back(text, "r", np.random.default_rng(1)).std() == pytest.approx(82.5, rel=0.02)


def test_no_formula_is_too_long_for_excel():
    tiny = D("bezier", x=np.array([0, 1, 1.5, 6]) * 1e-200, z=[0, 0.1, 0.9, 1])
    with pytest.raises(OgiveError, match="too long for an Excel formula"):
        export(tiny, "excel")


@pytest.mark.parametrize(
    ("curve", "cause"),
    [
        (D("triangular", low=0, mode=1, high=1e308), "too large or too small"),
        (D("exponential", mean=1e-320), "too large or too small"),
        (D("johnson_su", gamma=-1e40, delta=1, location=0, scale=1), "too extreme"),
    ],
)
def test_numbers_that_overflow_are_not_written(curve, cause):
    with pytest.raises(OgiveError, match=cause):
        export(curve, "simio" if curve.family == "johnson_su" else "r")
