from dataclasses import replace

import numpy as np
import pytest
from busy_days import arrivals_project

import ogive
from ogive.core.decision.calibration import calibrate
from ogive.core.decision.data_plan import best_plan
from ogive.core.decision.records import Questions
from ogive.core.posterior.belief import Belief
from ogive.core.simulation.spec import ModelSpec
from ogive.core.uncertainty.records import Design, Findings
from ogive.formats.tables.table import Column, Table
from ogive.project import edits
from ogive.project.data.edits import add_dataset
from ogive.project.decision.data_plan import as_record, sources_of
from ogive.project.decision.metamodel import fit_metamodel
from ogive.project.posterior.basis import Basis, posterior_of
from ogive.project.simulation.binding import Bound, Machine
from ogive.project.state import DataLink, Project
from ogive.project.uncertainty.studies import run_study
from ogive.views.decision.data_plan import plan_view

RNG = np.random.default_rng
AUTO = Belief("auto")


def with_input(project, name, belief=AUTO):
    dataset = project.datasets[0]
    curve = ogive.fit(dataset.table[name], "normal").distribution
    link = DataLink(dataset.id, name)
    return edits.add_input(project, name, data=link, distribution=curve, belief=belief)


def table_project(**columns):
    made = tuple(Column(name, "number", values * 1.0) for name, values in columns.items())
    return add_dataset(Project(), "data", Table(made, np.arange(len(made[0].values)) + 2))


def sources(project, costs=()):
    """With an input variance of 1, equally shared."""
    posterior = posterior_of(Basis.of(project))
    shares = dict.fromkeys(posterior.factors, 1 / len(posterior.factors))
    found = Findings("y", 0, (-2, 2), 1, 1, 0, True, {}, np.zeros(1), 1000, shares)
    return sources_of(found, posterior, Questions(costs=costs), project), found


def test_a_week_of_a_log_is_priced_as_one_and_brings_its_service_times():
    project = with_input(arrivals_project(RNG(1), 28, 0.2, "week"), "service")
    weekly = len(project.datasets[0].table) / 4
    found, study = sources(project)
    assert found.names[:-1] == ("weeks of arrivals",) and found.costs[0] == round(weekly)
    plan = best_plan(found, 4.5 * weekly)
    assert found.left(plan).sum() == pytest.approx(0.5)
    assert as_record(found, plan) == {
        "service": 4 * weekly,
        "cycles of arrivals": 4,
        "runs of the model": 0,
    }
    said = f"4 more weeks of arrivals (with about {4 * weekly:,.0f} values of service)"
    assert said in plan_view(found, 4.5 * weekly, study).sentence
    assert "beyond this budget: 1 more week of" in plan_view(found, 200, study).sentence
    assert sources(project, (("cycles of arrivals", 50),))[0].costs[0] == pytest.approx(50)


def test_a_series_is_bought_by_the_value_not_by_its_worth():
    values = np.convolve(RNG(1).normal(size=409), np.ones(10), "valid")
    project = with_input(table_project(x=values), "x")
    assert posterior_of(Basis.of(project)).marginals["x"].worth < 100
    assert sources(project)[0].left(np.array([400, 0]))[0] == pytest.approx(0.5)


def test_days_are_bought_whole():
    days = np.repeat(np.arange(10), 20)
    project = table_project(x=RNG(1).normal(days % 3), day=days)
    found = sources(with_input(project, "x", Belief("auto", blocks="day")))[0]
    assert (found.names[0], found.counts[0], found.costs[0]) == ("days of x", 10, 20)


def test_a_row_brings_its_columns_but_not_a_short_list_beside_them():
    a, b, c = RNG(1).normal(size=(3, 100))
    project = table_project(a=a, b=b, c=np.where(np.arange(100) < 30, c, np.nan))
    for name in "abc":
        project = with_input(project, name)
    found = sources(project)[0]
    assert found.names[:-1] == ("rows of a and b", "c")
    assert found.counts[:-1].tolist() == [100, 30]
    assert found.variances[:-1] == pytest.approx([2 / 3, 1 / 3])


def test_an_opinion_counts_but_is_not_had():
    project = with_input(table_project(x=RNG(1).normal(size=60)), "x", Belief("auto", worth=20))
    found = sources(project)[0]
    assert found.purchases[0].have == 60 and found.counts[0] == pytest.approx(80, rel=0.03)


def test_the_default_posterior_can_be_modelled_and_calibrated():
    values = RNG(1).normal(10, 2, 100)
    project = with_input(table_project(x=values), "x")
    project = replace(project, model=ModelSpec("formula", text="y = 3 * x"))
    study = run_study(project, Design(runs=600), None, Machine())
    fitted = fit_metamodel(study, Bound.of(project), "y")
    means = fitted.draws["x: mean"]
    points = fitted.model.points(fitted.draws)
    assert np.polyfit(means, fitted.model.band(points)[1], 1)[0] == pytest.approx(3, rel=0.1)
    target = values.mean() + 0.2
    observed = 3 * target + np.linspace(-0.3, 0.3, 20)
    after = calibrate(fitted.model, points, observed, fitted.run_variance).points
    assert fitted.uncertain_in(after)["x: mean"].mean() == pytest.approx(target, abs=0.05)
