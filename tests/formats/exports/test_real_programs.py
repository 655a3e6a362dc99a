"""Exported text, executed by R and by LibreOffice Calc, which reads Excel's formulas."""

import re
import shutil
import subprocess

import numpy as np
import openpyxl
import pytest
from members import DISTRIBUTIONS
from numpy.testing import assert_allclose

from ogive import distribution
from ogive.formats.exports.export import exported, exported_rates
from ogive.formats.exports.target import Rates

needs_r = pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
needs_calc = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")

SHIFTABLE = {d.family: d for d in reversed(DISTRIBUTIONS) if "shift" in d.parameters}
FAMILIES = {d.family: d for d in reversed(DISTRIBUTIONS) if d.family != "pool"}
CURVES = [
    *DISTRIBUTIONS,
    *(d.changed(shift=shift) for d in SHIFTABLE.values() for shift in (0, 2.5, -40)),
    distribution("gamma", shape=0.2, scale=1e-7),
    distribution("pearson6", shape1=2, shape2=0.15, scale=3),
    distribution("pearson6", shape1=0.5, shape2=2, scale=3),
    distribution("pearson6", shape1=3, shape2=2e6, scale=1e6),
    distribution("johnson_sl", gamma=0.5, delta=2, location=-4, scale=-3),
    distribution("normal", mean=1.7e9 + 0.3, sd=0.5),
    distribution("uniform", low=1e10 + 4, high=1e10 + 34),
    distribution("triangular", low=-9, mode=-7, high=-1),
    distribution("empirical", values=[-3, 1, 2, 5], cumulative=[0, 0.4, 0.4, 1]),
    distribution("poisson", mean=900),
    distribution("binomial", trials=5000, p=0.4),
    distribution("discrete_uniform", low=0, high=5e9),
    distribution("discrete", values=[3], probabilities=[1]),
    distribution("discrete", values=np.arange(-200, 200) / 8, probabilities=np.full(400, 1 / 400)),
    *(d.cut(*d.ppf([0.2, 0.9])) for d in FAMILIES.values()),
    distribution(
        "categories", labels=['a"), q("', "b\\", "é 😀{x}"], probabilities=[0.5, 0.3, 0.2]
    ),
]
LEVELS = np.concatenate([[1e-4], (np.arange(23) + 1 / np.pi) / 23, [1 - 1e-4]])
DRAWS = 100_000


def in_r(expressions, folder):
    lines = [f"set.seed(1); n <- {DRAWS}"]
    lines += [f"x <- {text}\nwriteBin(as.double(x), '{i}')" for i, text in enumerate(expressions)]
    (folder / "draw.R").write_text("\n".join(["options(warn = 2)", *lines, ""]), "utf-8")
    subprocess.run(["Rscript", "--vanilla", "draw.R"], cwd=folder, check=True)
    return [np.fromfile(folder / str(i)) for i in range(len(expressions))]


def numbers_in_r(curve):
    text = exported(curve, "r").text
    if curve.family != "categories":
        return text
    labels = (f"intToUtf8(c({','.join(str(ord(c)) for c in label)}))" for label in curve.labels)
    return f"match({text}, c({', '.join(labels)}))"


def in_calc(formulas, folder):
    """Each formula's values, with `LEVELS` in the place of each RAND()."""
    book = openpyxl.Workbook()
    book.active.append(["level", *(f"formula {i}" for i in range(len(formulas)))])
    for row, level in enumerate(LEVELS, 2):
        cells = [without_let(text.replace("RAND()", f"A{row}")) for text in formulas]
        # A workbook's file marks the functions that came with Excel 2010.
        book.active.append([level, *(re.sub(r"[A-Z.]+\.INV", r"_xlfn.\g<0>", c) for c in cells)])
    book.save(folder / "formulas.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    convert = ["--headless", "--convert-to", "xlsx", "--outdir", "done", "formulas.xlsx"]
    subprocess.run(["soffice", profile, *convert], cwd=folder, check=True)
    sheet = openpyxl.load_workbook(folder / "done" / "formulas.xlsx", data_only=True).active
    return list(sheet.iter_cols(min_col=2, min_row=2, values_only=True))


def without_let(formula):
    """LibreOffice has LET only from 24.8, so each name gives way to what it stands for."""
    formula = formula.removeprefix("=")
    if not formula.startswith("LET("):
        return f"={formula}"
    parts, depth = [""], 0
    for character in formula[4:-1]:
        depth += (character in "({") - (character in ")}")
        if character == "," and not depth:
            parts.append("")
        else:
            parts[-1] += character
    body = parts.pop()
    while parts:
        value, name = parts.pop().strip(), parts.pop().strip()
        body = re.sub(rf"\b{name}\b", value, body)
    return f"={body.strip()}"


def chosen_at(pool, level):
    """What a pool's formula gives if every one of its uniforms is `level`."""
    left = 1.0
    for part, chance in [*pool.masses.items(), *pool.humps]:
        if level < chance / left:
            return part if np.isscalar(part) else part.ppf(level)
        left -= chance
    raise AssertionError("The last part takes what is left.")


@pytest.fixture(scope="module")
def from_r(tmp_path_factory):
    return in_r([numbers_in_r(curve) for curve in CURVES], tmp_path_factory.mktemp("r"))


@pytest.fixture(scope="module")
def from_calc(tmp_path_factory):
    formulas = [exported(curve, "excel").text for curve in CURVES]
    return in_calc(formulas, tmp_path_factory.mktemp("calc"))


each_curve = pytest.mark.parametrize("index", range(len(CURVES)), ids=[d.family for d in CURVES])


@needs_r
@each_curve
def test_r_draws_from_the_curve(from_r, index):
    curve, values = CURVES[index], np.sort(from_r[index])
    assert len(values) == DRAWS and np.isfinite(values).all()
    x = curve.ppf(np.linspace(0.001, 0.999, 300))
    gap = np.abs(np.searchsorted(values, x, "right") / DRAWS - curve.cdf(x)).max()
    assert gap < 2.1 / np.sqrt(DRAWS) + exported(curve, "r").error


@needs_r
def test_r_draws_arrivals_at_their_rates(tmp_path):
    rates = Rates(np.array([0, 8, 9.5, 11, 13, 14, 24]), np.array([0, 4e4, 1e4, 0, 9e4, 0]), "h")
    (times,) = in_r([exported_rates(rates, "r").text], tmp_path)
    assert (np.diff(times) >= 0).all()
    assert_allclose(np.histogram(times, rates.edges)[0], np.diff(rates.totals), rtol=0.03)


@needs_calc
@each_curve
def test_a_spreadsheet_inverts_the_curve(from_calc, index):
    curve, found = CURVES[index], exported(CURVES[index], "excel")
    cells = from_calc[index]
    if curve.family == "categories":
        cells = [curve.labels.index(cell) + 1 for cell in cells]
    assert not [value for value in cells if isinstance(value, str)]
    values = np.array(cells, dtype=float)
    if found.text.startswith("=IF(RAND()"):
        assert_allclose(values, [chosen_at(curve, level) for level in LEVELS], rtol=1e-6)
        return
    assert found.text.count("RAND()") == 1
    mirrored = curve.family == "johnson_sl" and curve.scale < 0
    levels = 1 - LEVELS if mirrored else LEVELS
    if curve.discrete:
        assert_allclose(values, curve.ppf(levels), rtol=0, atol=0)
    else:
        assert_allclose(curve.cdf(values), levels, rtol=0, atol=found.error + 1e-5)
