"""The table of all inputs, and the three ways of taking it away."""

import ast
import csv
import io
import re
import shutil
import subprocess
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
import simpy
from members import TWO_HUMPS, WAITS
from scipy import stats

import ogive
from ogive.core.arrivals.calendar import Calendar
from ogive.core.data.findings import Checks, Finding
from ogive.formats.exports.names import identifiers
from ogive.formats.exports.registry import TITLES
from ogive.project import edits
from ogive.project.arrivals.edits import add_arrivals
from ogive.project.state import Comparison, DataLink, Dataset, Group, Project
from ogive.views.input.table import input_rows
from ogive.views.input.table_exports import labelled_text, module_for, save_workbook

GAMMA = ogive.distribution("gamma", shape=2, scale=3)
ROUTE = ogive.distribution("categories", labels=["X-ray", "=Home"], probabilities=[0.3, 0.7])
ODD_NAMES = [
    *("=1+1", '"=2+2"', "<r>a & b</r>", 'a"""\nraise SystemExit', "a\\u000a b\tc", "{x}"),
    *("class", "rng", "np", "c", "rgamma", "_stream", "2nd", "待ち", "Café", "cafe"),
]


def project_of(curves, unit=""):
    project = Project()
    for name, curve in curves.items():
        project = edits.add_input(project, name, distribution=curve, unit=unit)
    return project


def with_arrivals(project, **fields):
    fields = {"calendar": Calendar(opens=8, closes=10), "rates": (5.0, 20.0), **fields}
    return add_arrivals(project, method="table", interval=1.0, **fields)


@pytest.fixture
def clinic():
    curves = {"Triage time": GAMMA, "Wait": WAITS, "Rest": TWO_HUMPS, "Route": ROUTE}
    return with_arrivals(edits.add_input(project_of(curves, "min"), "Cleaning"))


def inputs_class(project):
    names = {}
    exec(module_for(project)[0], names)
    return names["Inputs"]


def test_every_input_and_arrival_process_has_a_row(clinic):
    arrivals, triage, _, _, route, cleaning = input_rows(clinic, "arena")
    assert (arrivals.mean, arrivals.brief_expression) == ("25 a day", "Rate table of 4 lines")
    assert (triage.curve, triage.mean, triage.expression) == ("Gamma", "6 min", "GAMM(3.0, 2.0)")
    assert route.mean == "70% “=Home”"
    assert (cleaning.distribution, cleaning.refusal) == (None, "It has no curve yet.")


def test_only_a_changed_row_is_worked_out_again(clinic):
    before = input_rows(clinic, "arena")
    after = input_rows(edits.change_input(clinic, "1", distribution=WAITS), "arena")
    assert [old is new for old, new in zip(before, after, strict=True)].count(False) == 1
    assert after[1].expression == after[2].expression


def test_rows_warn_of_misfits_failed_checks_stale_fits_and_negative_times(tmp_path):
    np.savetxt(tmp_path / "a.csv", GAMMA.sample(300, 1), header="x", comments="")
    link = DataLink("d", "x")
    failed = Checks((Finding("Trend", "problem", "The values drift."),))
    project = Project(datasets=(Dataset("d", "a", ogive.read_table(tmp_path / "a.csv")),))
    for fields in (
        {},
        {"distribution": ogive.distribution("exponential", mean=60)},
        {"comparison": Comparison(link, (), failed)},
        {"comparison": Comparison(replace(link, rounding=1), ())},
        {"distribution": ogive.distribution("normal", mean=2, sd=1), "data": None, "unit": "h"},
    ):
        project = edits.add_input(project, "x", **{"data": link, "distribution": GAMMA, **fields})
    sound, misfit, drifting, stale, negative = rows = input_rows(project, "ciw")
    assert (sound.n, sound.warning) == (300, "")
    assert misfit.warning.startswith("The exponential")
    assert drifting.warning == "The values drift."
    assert "data have changed" in stale.warning
    assert negative.warning == "2.3% of the times that it draws are negative."
    assert "# Warning: The values drift." in labelled_text(rows, "ciw")
    assert "# Left out: Ciw draws nothing below 0" in labelled_text(rows, "ciw")


@pytest.mark.parametrize("target", TITLES)
def test_the_copied_text_holds_every_name_and_expression(clinic, target):
    rows = input_rows(clinic, target)
    text = labelled_text(rows, target)
    assert all(row.name in text and row.expression in text for row in rows)
    assert "X-ray" in text


def test_arena_gets_valid_names_and_the_meaning_of_each_number(clinic):
    lines = labelled_text(input_rows(clinic, "arena"), "arena").splitlines()
    assert "Triage_time\tGAMM(3.0, 2.0)\tTriage time (min)." in lines
    assert "1 is “X-ray”, 2 is “=Home”" in next(x for x in lines if x.startswith("Route\t"))


def test_identifiers_are_plain_and_distinct():
    found = identifiers([*ODD_NAMES, "age < 5", "age > 5"], ["class"])
    assert all(re.fullmatch("[A-Za-z][A-Za-z0-9_]*", word) for word in found)
    assert len({"class", *(word.lower() for word in found)}) == len(found) + 1
    assert found[-2:] == ["age_under_5", "age_over_5"]


def test_odd_names_stay_labels_in_copied_text():
    project = project_of(dict.fromkeys(ODD_NAMES, GAMMA))
    text = {to: labelled_text(input_rows(project, to), to) for to in ("numpy", "excel", "anylogic")}
    names = {}
    exec(text["numpy"], names)
    made = [node.name for node in ast.parse(text["numpy"]).body if type(node) is ast.FunctionDef]
    assert len({names[name]() for name in made}) == len(ODD_NAMES)
    cells = list(csv.reader(io.StringIO(text["excel"]), delimiter="\t"))
    assert [row[1:] for row in cells] == [["=GAMMA.INV(RAND(), 2.0, 3.0)"]] * len(ODD_NAMES)
    assert not any(row[0].startswith("=") for row in cells)
    code = {line for line in text["anylogic"].splitlines() if not line.startswith("//")}
    assert code == {"", "gamma(2.0, 3.0, 0.0)"} and "\\" not in text["anylogic"]


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
def test_r_runs_the_copied_text(tmp_path):
    project = with_arrivals(project_of({**dict.fromkeys(ODD_NAMES, GAMMA), "Route": ROUTE}))
    calls = "set.seed(1); cat(mean(rgamma_2(9999)), mean(Route(9999) == 'X-ray'), min(arrivals()))"
    (tmp_path / "a.R").write_text(labelled_text(input_rows(project, "r"), "r") + calls, "utf-8")
    printed = subprocess.check_output(["Rscript", tmp_path / "a.R"], text=True)
    mean, share, first = map(float, printed.split())
    assert (mean, share) == pytest.approx((6, 0.3), rel=0.05) and 8 < first < 10


def test_the_workbook_has_numbers_as_numbers_and_text_as_text(clinic, tmp_path):
    for name in ODD_NAMES[:3]:
        clinic = edits.add_input(clinic, name, distribution=GAMMA)
    save_workbook(input_rows(clinic, "excel"), "excel", tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)
    rows = {row[0].strip(): row for row in book["Inputs"].values}
    assert rows.keys() == {"Input", *clinic.names}
    assert rows["=1+1"][4:7] == (6, pytest.approx(18**0.5), "=GAMMA.INV(RAND(), 2.0, 3.0)")
    steps = [row[1:4] for row in book["Rate tables"].values][1:]
    assert steps == [(0, 8, 0), (8, 9, 5), (9, 10, 20), (10, 24, 0)]
    assert list(book["Categories"].values)[2] == ("Route", 2, "=Home", 0.7)
    assert list(book["Long expressions"].values)[2] == ("arrivals", 8, 9, 5)


def test_a_simpy_model_sees_the_curves_and_the_rates(clinic):
    inputs, env, seen = inputs_class(clinic)(seed=3), simpy.Environment(), []

    def patient():
        came = env.now
        yield env.timeout(inputs.Triage_time())
        seen.append((came, env.now - came, inputs.Wait(), inputs.Rest(), inputs["Route"]()))

    def source():
        for gap in inputs.arrivals():
            yield env.timeout(gap)
            env.process(patient())

    env.process(source())
    env.run(until=200 * 24 * 60)
    came, triage, waits, rests, routes = map(np.array, zip(*seen, strict=True))
    hourly = np.bincount((came // 60 % 24).astype(int)) / 200
    assert hourly == pytest.approx([0] * 8 + [5, 20], rel=0.08)
    assert stats.kstest(triage, stats.gamma(2, scale=3).cdf).pvalue > 0.01
    assert stats.kstest(rests, TWO_HUMPS.cdf).pvalue > 0.01
    assert [np.mean(waits == 0), np.mean(routes == "X-ray")] == pytest.approx([0.25, 0.3], abs=0.02)


def test_each_input_has_its_own_stream_and_times_share_a_unit(clinic):
    made = inputs_class(edits.change_input(clinic, "3", unit="h"))
    alone, mixed, hourly = made(1), made(1), made(1, time_unit="h")
    mixed.Wait()
    first = alone.Triage_time()
    assert first == mixed.Triage_time() == pytest.approx(60 * hourly.Triage_time())
    assert first != made(2).Triage_time()
    assert 1.6 * 60 < alone.Rest() < 5.1 * 60


@pytest.mark.parametrize("model", ["norta", "stanfield"])
def test_the_module_keeps_a_group_s_correlation(model):
    project = project_of({"a": GAMMA, "b": TWO_HUMPS})
    group = Group("9", ("1", "2"), ((1, 0.6), (0.6, 1)), model=model)
    inputs = inputs_class(replace(project, vectors=(group,)))()
    a, b = np.array([list(inputs.a_and_b().values()) for _ in range(4000)]).T
    assert np.corrcoef(a, b)[0, 1] == pytest.approx(0.6, abs=0.04)
    assert [a.mean(), b.mean()] == pytest.approx([6, TWO_HUMPS.moments().mean], rel=0.04)


def test_a_group_draws_categories_by_name_and_keeps_masses():
    group = Group("9", ("1", "2"), ((1, 0.3), (0.3, 1)))
    inputs = inputs_class(replace(project_of({"a": ROUTE, "b": WAITS}), vectors=(group,)))()
    drawn = [inputs.a_and_b() for _ in range(3000)]
    shares = np.mean([(each["a"] == "X-ray", each["b"] == 0) for each in drawn], axis=0)
    assert shares == pytest.approx([0.3, 0.25], abs=0.03)


def test_the_module_keeps_autocorrelation_and_each_day_s_random_volume():
    project = edits.change_input(project_of({"a": GAMMA}), "1", autocorrelations=(0.5, 0.1))
    week = Calendar("week", opens=8, closes=10, weekdays=(0, 2))
    project = with_arrivals(project, calendar=week, rates=(20.0,) * 4, volume_cv=0.3)
    inputs = inputs_class(project)()
    series = [inputs.a() for _ in range(8000)]
    found = [stats.spearmanr(series[lag:], series[:-lag])[0] for lag in (1, 2)]
    assert found == pytest.approx([0.5, 0.1], abs=0.04)
    hours = np.cumsum(np.fromiter(inputs.arrivals(), float, 60_000))
    days = np.bincount((hours // 24).astype(int))[: 7 * 700].reshape(-1, 7)
    assert days.mean(axis=0) == pytest.approx([40, 0, 40, 0, 0, 0, 0], rel=0.05)
    assert days[:, 0].var() == pytest.approx(40 + 12**2, rel=0.2)
    assert abs(np.corrcoef(days[:, 0], days[:, 2])[0, 1]) < 0.12


def test_odd_names_and_units_are_harmless_in_the_module():
    project = project_of(dict.fromkeys(ODD_NAMES, GAMMA), unit=ODD_NAMES[3])
    group = Group("99", ("4", "6"), ((1, 0.5), (0.5, 1)))
    inputs = inputs_class(replace(project, vectors=(group,)))()
    assert len({inputs[name]() for name in ODD_NAMES}) == len(ODD_NAMES)
    assert list(inputs[f"{ODD_NAMES[3]} and {{x}}"]()) == [ODD_NAMES[3], "{x}"]
