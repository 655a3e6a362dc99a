from dataclasses import replace

import numpy as np
import pytest
import truths
from busy_days import arrivals_project
from scipy import stats

import ogive
from ogive.core.fitting.ranking.comparison import attempts, ranked
from ogive.core.fitting.ranking.search import compare_all
from ogive.core.fitting.request import FitRequest
from ogive.core.posterior.belief import Belief
from ogive.core.progress import no_progress
from ogive.core.uncertainty import repetition
from ogive.formats.tables.table import Column, Table
from ogive.project import edits
from ogive.project.data.edits import add_dataset
from ogive.project.data.observations import linked_sample
from ogive.project.posterior.basis import Basis
from ogive.project.simulation.examples import example_project
from ogive.project.state import Comparison, DataLink, Project
from ogive.project.uncertainty.procedure import procedure_of
from ogive.views.uncertainty.repetitions import held_fixed

RNG = np.random.default_rng
TRUTHS = pytest.mark.parametrize("truth", ["curves", "data"])


def project_of(values, other=None, link=None, labels=(), **fields):
    columns = [Column("x", "text" if labels else "number", values * 1.0, labels=labels)]
    if other is not None:
        columns.append(Column("other", "number", other * 1.0))
    table = Table(tuple(columns), np.arange(len(values)) + 2)
    project = add_dataset(Project(), "data", table)
    data = DataLink(project.datasets[0].id, "x", **(link or {}))
    curve = ranked(compare_all(linked_sample(table, data), False))[0].distribution
    fields = {"belief": Belief("auto")} | fields
    return edits.add_input(project, "x", data=data, distribution=curve, **fields)


def procedure(project):
    return procedure_of(project, Basis.of(project), no_progress)


def repeat(project, truth, monkeypatch):
    """The posterior of one repetition, and the data behind it."""
    seen, made = {}, repetition.fresh_subjects
    monkeypatch.setattr(repetition, "fresh_subjects", lambda *a: seen.update(made(*a)) or seen)
    found = procedure(project)
    return found.repeated(found.truth(truth, no_progress), RNG(5), no_progress), seen.get("x")


@TRUTHS
def test_masses_and_rounding_come_back(truth, monkeypatch):
    values = np.round(truths.zeros(RNG(1), 600), 2)
    found, fresh = repeat(project_of(values), truth, monkeypatch)
    assert (fresh.rows == 0).mean() == pytest.approx((values == 0).mean(), abs=0.06)
    assert np.array_equal(fresh.rows, np.round(fresh.rows, 2)) and len(fresh.rows) == 600
    assert found.curves["x"].cdf(0) == pytest.approx((fresh.rows == 0).mean())


@TRUTHS
def test_two_humps_are_found_again(truth, monkeypatch):
    values = truths.two_humps(RNG(1), 300)
    found, fresh = repeat(project_of(values), truth, monkeypatch)
    assert stats.ks_2samp(values, fresh.rows).pvalue > 0.01
    assert stats.kstest(fresh.rows, found.curves["x"].cdf).statistic < 0.06
    assert len(set(fresh.rows)) == 300


@TRUTHS
def test_a_category_that_is_not_seen_again_keeps_its_number(truth, monkeypatch):
    project = project_of(np.repeat([0, 1, 2], [60, 1, 39]), labels=("a", "b", "c"))
    found, fresh = repeat(project, truth, monkeypatch)
    assert found.member("x", 0).labels == ("a", "b", "c")
    assert found.curves["x"].cdf(1) == pytest.approx((fresh.rows == 1).mean())


@TRUTHS
def test_censoring_comes_back(truth, monkeypatch):
    values = RNG(1).exponential(1, 500)
    project = project_of(np.minimum(values, 1.5), values > 1.5, {"flag": "other"})
    sample = repeat(project, truth, monkeypatch)[1].sample
    assert sample.values[sample.censored].tolist() == [1.5] == [sample.span[1]]
    assert sample.weights[sample.censored].sum() == pytest.approx(np.exp(-1.5), abs=0.06)


@TRUTHS
def test_classes_come_back(truth, monkeypatch):
    lower = np.floor(RNG(1).gamma(4, 5, 200) / 10) * 10
    sample = repeat(project_of(lower, lower + 10, {"upper": "other"}), truth, monkeypatch)[1].sample
    assert sample.size == 200 and not (sample.lower % 10).any() and not sample.exact.any()


@pytest.mark.parametrize("lags", [(), (0.7,)])
def test_a_series_comes_back_whole_whether_or_not_the_model_knows(lags, monkeypatch):
    noise, values = RNG(1).normal(size=800), np.zeros(800)
    for t in range(1, 800):
        values[t] = 0.7 * values[t - 1] + noise[t]
    found, fresh = repeat(project_of(values, autocorrelations=lags), "curves", monkeypatch)
    assert len(fresh.rows) == 800
    assert np.corrcoef(fresh.rows[1:], fresh.rows[:-1])[0, 1] == pytest.approx(0.7, abs=0.09)
    assert found.marginals["x"].worth < 300 and len(found.series) == len(lags)


def test_days_come_back_as_days(monkeypatch):
    days = np.repeat(np.arange(100), 8)
    values = RNG(1).normal(size=100)[days] + RNG(2).normal(size=800)
    project = project_of(values, days, belief=Belief("auto", blocks="other"))
    rows = repeat(project, "curves", monkeypatch)[1].rows.reshape(100, 8)
    assert rows.var(axis=1, ddof=1).mean() / rows.var() == pytest.approx(0.5, abs=0.13)


def test_a_chosen_family_is_kept_and_said(monkeypatch):
    project = project_of(truths.two_humps(RNG(1), 200), edited=True)
    uniform = ogive.distribution("uniform", low=0, high=3)
    project = edits.change_input(project, project.inputs[0].id, distribution=uniform, edited=True)
    project = edits.add_input(project, "guess", distribution=uniform)
    assert repeat(project, "data", monkeypatch)[0].curves["x"].family == "uniform"
    assert held_fixed(procedure(project), "data") == ["“guess”", "the family of “x”"]


@TRUTHS
def test_arrivals_get_fresh_logs_of_as_many_days(truth):
    found = procedure(arrivals_project(RNG(1), 20, 0.2))
    world, rng = found.truth(truth, no_progress), RNG(2)
    flows = [found.repeated(world, rng, no_progress).flows["arrivals"] for _ in range(60)]
    totals = [flow.process.mean_value(10) for flow in flows]
    true = world.flows["arrivals"].process
    mean = true.mean_value(10)
    assert np.std(totals) == pytest.approx(
        np.sqrt((mean + (true.volume_cv * mean) ** 2) / 20), rel=0.25
    )
    assert {round(flow.draws.worth, 6) for flow in flows} == {20}
    assert not held_fixed(found, truth)


def test_a_group_is_collected_by_the_row():
    found = procedure(example_project("inventory"))
    fresh = found.repeated(found.truth("data", no_progress), RNG(1), no_progress)
    (before,), (after,) = found.posterior.groups, fresh.groups
    assert 0 < np.abs(after.base - before.base).max() < 0.3 and after.worth == 100


def test_days_that_the_posterior_ignores_still_differ(monkeypatch):
    days = np.repeat(np.arange(100), 8)
    project = project_of(RNG(1).normal(size=100)[days] + RNG(2).normal(size=800))
    (dataset,) = project.datasets
    columns = (*dataset.table.columns, Column("when", "timestamp", 86_400.0 * days))
    project = replace(
        project, datasets=(replace(dataset, table=Table(columns, dataset.table.rows)),)
    )
    fresh = repeat(project, "curves", monkeypatch)[1]
    rows = fresh.rows.reshape(100, 8)
    assert fresh.blocks is None
    assert rows.var(axis=1, ddof=1).mean() / rows.var() == pytest.approx(0.5, abs=0.13)


@TRUTHS
def test_a_cut_curve_is_cut_again(truth, monkeypatch):
    values = RNG(1).normal(1, 2, 600)
    project = project_of(values[values > 0])
    item = project.inputs[0]
    sample = linked_sample(project.datasets[0].table, item.data)
    fits = tuple(
        c for c, _ in attempts(sample, [FitRequest("normal", limits=(0.0, None))], no_progress)
    )
    project = edits.change_input(
        project,
        item.id,
        distribution=fits[0].distribution,
        comparison=Comparison(item.data, (*compare_all(sample, False), *fits)),
    )
    found, fresh = repeat(project, truth, monkeypatch)
    assert fresh.rows.min() > 0 and found.curves["x"].family == "truncated"
