"""Masses, mixtures, cut curves, extreme values and categories, in every target."""

import re
import runpy
from pathlib import Path

import numpy as np
import pytest
from members import EXTRA_ZEROS, HEAPED, OUTAGES, TWO_HUMPS, WAITS, pool
from scipy import stats

from ogive import distribution, export, norta
from ogive.formats.exports.export import exported
from ogive.formats.exports.group_module import module_text
from ogive.formats.exports.registry import TITLES

drawn = runpy.run_path(str(Path(__file__).with_name("readers.py")))["drawn"]
D = distribution
RARE_OUTAGES = pool(
    (0.998, D("lognormal", mu=1, sigma=0.6)), (0.002, D("lognormal", mu=6.5, sigma=0.8))
)
WITH_A_TAIL = pool(
    (0.9, D("empirical", values=[0, 1, 2, 5], cumulative=[0, 0.4, 0.4, 1])),
    (0.1, D("exponential", mean=4, shift=5)),
)
CURVES = [
    WAITS,
    HEAPED,
    OUTAGES,
    RARE_OUTAGES,
    WITH_A_TAIL,
    EXTRA_ZEROS,
    pool((0.3, 0), (0.7, D("negative_binomial", successes=2.5, p=0.4))),
    pool((0.3, 0), (0.7, D("gamma", shape=2, scale=3, shift=1))),
    pool((0.3, 3), (0.7, TWO_HUMPS)),
    pool((0.2, 30), (0.8, D("johnson_su", gamma=-0.8, delta=2.3, location=30, scale=5))),
    pool((0.2, 0), (0.8, OUTAGES.cut(1, 20))),
    pool(*((0.03, value) for value in range(1, 13)), (0.64, D("beta", alpha=2, beta=3, high=15))),
    D("poisson", mean=1.5).cut(1),
    D("normal", mean=3, sd=2).cut(0, 7),
    D("normal", mean=0, sd=1).cut(4),
    D("exponential", mean=3, shift=1).cut(2, 9),
    D("weibull", shape=1.5, scale=4).cut(None, 5),
    D("loglogistic", shape=5, scale=2, shift=1).cut(3),
    D("gumbel", location=3, scale=2).cut(1),
    D("gumbel", location=9, scale=2),
    D("gev", location=9, scale=2, shape=0.2),
    D("gev", location=19, scale=2, shape=-0.3),
    D("gev", location=9, scale=2, shape=0),
]
LABELS = ['=1+1"), x', "it's {x} \\", "<b>é"]
CATEGORIES = D("categories", labels=[*LABELS, "never"], probabilities=[0.5, 0.3, 0.2, 0])


@pytest.mark.parametrize("target", TITLES)
def test_the_cdf_masses_and_mean_come_back_from_every_target(target):
    for curve in CURVES:
        found = exported(curve, target, "min")
        values, moments = np.sort(np.round(drawn(found.text, target), 6)), curve.moments()
        root, context = np.sqrt(len(values)), (curve.label, found.text[:200])
        x = curve.ppf(np.linspace(0.001, 0.999, 300))
        gap = np.abs(np.searchsorted(values, x, "right") / len(values) - curve.cdf(x)).max()
        assert gap < 2.1 / root and found.error <= 0.001, context
        assert curve.support[0] <= values[0] and values[-1] <= curve.support[1], context
        for value in getattr(curve, "masses", ()):
            assert abs((values == value).mean() - curve.mass(value)) < 2 / root, context
        assert abs(values.mean() - moments.mean) < 4 * moments.sd / root, context
        assert found.mean == pytest.approx(moments.mean, rel=2e-4), context
        assert found.sd == pytest.approx(moments.sd, rel=0.03), context


def test_what_a_target_can_say_is_exact():
    assert export(WAITS, "arena") == "DISC(0.25,0, 1.0,1)*GAMM(3.0, 2.0)"
    assert export(WAITS, "jaamsim", unit="min") == (
        "(uniform(0, 1) < 0.25 ? (0.0[min]) : (gamma(6.0[min], 2.0)))"
    )
    assert {t for t in TITLES if exported(HEAPED, t).error} == {"simul8", "scipy"}
    assert {t for t in TITLES if exported(OUTAGES, t).error} == {"simul8", "scipy", "arena"}
    cut = D("normal", mean=3, sd=2).cut(0, 7)
    exact = {t for t in TITLES if not exported(cut, t).error}
    assert exact == {"excel", "risk", "r", "numpy", "salabim"}


@pytest.mark.parametrize(
    "curve",
    [
        RARE_OUTAGES,
        pool((0.5, 0), (0.5, RARE_OUTAGES)),
        D("lognormal", mu=0, sigma=2.5).cut(0.1),
        D("gev", location=9, scale=2, shape=0.7).cut(8),
        pool((0.999, TWO_HUMPS), (0.001, D("pearson5", shape=1.3, scale=900))),
    ],
)
def test_a_table_keeps_the_mean_of_a_heavy_tail(curve):
    table = eval(export(curve, "scipy"), {"stats": stats})
    assert table.mean() == pytest.approx(curve.moments().mean, rel=2e-4)
    assert table.sf(100) == pytest.approx(curve.sf(100), rel=0.05)


def test_a_table_says_when_there_is_no_mean_to_keep():
    wild = D("gev", location=9, scale=2, shape=1.2)
    assert "no finite mean" in " ".join(exported(wild, "simul8").notes)


def test_an_experts_pool_is_a_table():
    assert exported(OUTAGES, "r", of_experts=True).text.startswith("approx(")
    assert export(pool((1, D("uniform", low=1, high=3)), (1, TWO_HUMPS)), "r").startswith("approx(")


@pytest.mark.parametrize("target", ["numpy", "salabim"])
def test_labels_stay_text_in_python(target):
    values = drawn(export(CATEGORIES, target), target)
    shares = [(values == label).mean() for label in LABELS]
    assert shares == pytest.approx([0.5, 0.3, 0.2], abs=0.03) and set(values) == set(LABELS)


def test_labels_stay_text_in_spreadsheets_and_r():
    array = '{"=1+1""), x","it\'s {x} \\","<b>é"}'
    assert export(CATEGORIES, "excel") == f"=LOOKUP(RAND(), {{0.0,0.5,0.8}}, {array})"
    assert export(CATEGORIES, "risk").startswith(f"=INDEX({array}, RiskDiscrete({{1.0,2.0,3.0}}")
    assert export(CATEGORIES, "r").startswith(r"""c("=1+1\"), x", "it's {x} \\", "<b>é")[""")
    broken = exported(D("categories", labels=["a\n=b", "c"], probabilities=[0.5, 0.5]), "excel")
    assert "\n" not in broken.text and "2 is “c”" in broken.notes[0]


@pytest.mark.parametrize(
    "target", ["arena", "simio", "anylogic", "flexsim", "simul8", "jaamsim", "scipy", "ciw"]
)
def test_a_target_with_only_numbers_is_told_which_label_is_which(target):
    found = exported(CATEGORIES, target, "min")
    key = {label: int(place) for place, label in re.findall(r"(\d) is “(.*?)”", found.notes[0])}
    values = drawn(found.text, target)
    shares = [(values == key[label]).mean() for label in LABELS]
    assert shares == pytest.approx([0.5, 0.3, 0.2], abs=0.03) and "min" not in found.text


def test_the_module_keeps_masses_rare_humps_and_labels():
    kinds = D("categories", labels=LABELS[:2], probabilities=[0.7, 0.3])
    curves, module = [HEAPED, RARE_OUTAGES, kinds, EXTRA_ZEROS], {}
    exec(module_text("abcd", norta(curves, np.eye(4))), module)
    found = module["sample"](400_000, 1)
    assert [(found["a"] == x).mean() for x in (1, 7.5)] == pytest.approx([0.1, 0.3], abs=0.002)
    assert [(found["c"] == x).mean() for x in LABELS] == pytest.approx([0.7, 0.3, 0], abs=0.003)
    assert (found["d"] == 0).mean() == pytest.approx(EXTRA_ZEROS.mass(0), abs=0.003)
    z = np.linspace(-6, 6, 400_001)
    outages = np.interp(z, module["OWN_SCORES"].get("b", module["SCORES"]), module["TABLES"][1][0])
    mean = np.average(outages, weights=stats.norm.pdf(z))
    assert mean == pytest.approx(RARE_OUTAGES.moments().mean, rel=0.001)
