"""What the targets refuse or get wrong, and the text therefore avoids."""

import re
import runpy
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from members import DISTRIBUTIONS

from ogive import OgiveError, distribution, export
from ogive.core.arrivals.calendar import Calendar
from ogive.project.exports import export_item
from ogive.project.state import Arrivals, Group, Input, Project

drawn = runpy.run_path(str(Path(__file__).with_name("readers.py")))["drawn"]
D = distribution
MORNING = Arrivals(
    "1", "a", calendar=Calendar(opens=8, closes=11), method="table", interval=1.5, rates=(100, 400)
)


def test_nothing_in_jaamsim_shares_a_stream_or_a_name():
    assert export(D("weibull", shape=2, scale=3), "jaamsim") == "1.0*weibull(3.0, 2.0, -1)"
    project = Project(arrivals=(MORNING, replace(MORNING, id="2", name="b")))
    text = "\n".join(export_item(project, item, "jaamsim").text for item in project.arrivals)
    assert len(set(re.findall(r"Define \w+ { (\w+) }", text))) == 4
    assert re.findall(r"RandomSeed { (\d+) }", text) == ["1001", "1002"]


def test_jaamsims_beta_is_never_called():
    for curve in (D("beta", alpha=2, beta=0.3), D("pearson6", shape1=0.3, shape2=9, scale=8)):
        text = export(curve, "jaamsim")
        assert "beta" not in text
        assert drawn(text, "jaamsim").mean() == pytest.approx(curve.moments().mean, rel=0.04)


@pytest.mark.parametrize("target", ["jaamsim", "arena", "anylogic", "excel", "r"])
def test_negative_whole_numbers_are_equally_likely(target):
    values = drawn(export(D("discrete_uniform", low=-2, high=5), target, unit="min"), target)
    assert [(values == k).mean() for k in range(-2, 6)] == pytest.approx([1 / 8] * 8, abs=0.01)


def test_counts_keep_their_unit_in_jaamsim():
    assert export(D("poisson", mean=4), "jaamsim", unit="min") == "1.0[min]*poisson(4.0)"
    assert export(D("poisson", mean=4), "jaamsim") == "poisson(4.0)"
    for curve in DISTRIBUTIONS:
        has_unit = "[h]" in export(curve, "jaamsim", unit="h")
        assert has_unit == (curve.family != "categories"), curve.label


@pytest.mark.parametrize("target", ["excel", "risk"])
def test_no_formula_passes_excels_length(target):
    with pytest.raises(OgiveError, match="too long for an Excel formula"):
        export(D("negative_binomial", successes=2.5, p=0.03), target)
    wordy = D("categories", labels=[f"{k:0200}" for k in range(50)], probabilities=[0.02] * 50)
    assert all(len(export(curve, target)) <= 8192 for curve in [wordy, *DISTRIBUTIONS])


@pytest.mark.parametrize(
    ("target", "place"),
    [
        ("arena", slice(0, None, 2)),
        ("simio", slice(1, None, 2)),
        ("jaamsim", slice(0, 6)),
        ("risk", slice(6, None)),
    ],
)
def test_cumulative_probabilities_rise_across_a_gap(target, place):
    gaps = D("empirical", values=[0, 1, 2, 5, 6, 9], cumulative=[0, 0.4, 0.4, 0.5, 0.5, 1])
    text = export(gaps, target)
    levels = np.array(re.findall(r"\d+\.\d+", text), dtype=float)[place]
    assert len(levels) >= 4 and (np.diff(levels) > 0).all() and levels[-1] <= 1
    values = drawn(text, target)
    assert (gaps.pdf(values) > 0).all()


def exported_process(target, **changes):
    item = replace(MORNING, **changes)
    return export_item(Project(arrivals=(item,)), item, target)


def test_simul8s_slots_are_times_of_day():
    morning = "0.0\tclosed\n8.0\t0.01\n9.5\t0.0025\n11.0\tclosed"
    assert exported_process("simul8").text == morning
    week = Calendar("week", opens=8, closes=11, weekdays=(0, 2))
    days = exported_process("simul8", calendar=week, rates=(100, 400, 50, 50)).text.split("\n\n")
    assert days[:2] == [f"Day 1\n{morning}", "Day 2\n0.0\tclosed"] and len(days) == 7
    assert days[2] == "Day 3\n0.0\tclosed\n8.0\t0.02\n9.5\t0.02\n11.0\tclosed"


def test_a_night_keeps_its_place_on_the_clock():
    night = Calendar(opens=23, closes=26)
    slots = exported_process("simul8", calendar=night).text
    assert slots == "0.0\t0.01\n0.5\t0.0025\n2.0\tclosed\n23.0\t0.01"
    assert "Its time 0 is 23:00." in exported_process("arena", calendar=night).notes


def test_only_a_formula_with_let_asks_for_a_recent_excel():
    for curve, has_let in (
        (D("triangular", low=0, mode=1, high=3), True),
        (D("exponential", mean=1), False),
    ):
        item = Input("1", "x", distribution=curve)
        found = export_item(Project(inputs=(item,)), item, "excel")
        assert ("LET(" in found.text) == ("2021" in " ".join(found.notes)) == has_let


def test_only_a_correlated_member_is_said_to_lose_its_correlation():
    inputs = tuple(Input(key, key, distribution=D("exponential", mean=1)) for key in "123")
    group = Group("4", tuple("123"), ((1, 0.5, 0), (0.5, 1, 0), (0, 0, 1)))
    project = Project(inputs=inputs, vectors=(group,))
    notes = [" ".join(export_item(project, item, "arena").notes) for item in inputs]
    assert ["correlation" in note for note in notes] == [True, True, False]
