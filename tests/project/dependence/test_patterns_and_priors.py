from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special, stats

import ogive
from ogive.core.posterior.joint import Paired, joint_posterior
from ogive.core.simulation.inputs import Inputs, World
from ogive.project.dependence import edits, expectations, surfaces
from ogive.project.dependence.correlations import estimated
from ogive.project.dependence.recipe import Recipe
from ogive.project.posterior.basis import Basis, posterior_of
from ogive.project.simpy_export import simpy_module
from ogive.project.simulation.variates import variate_blocks
from ogive.project.state import Drawing
from ogive.project.storage.archive import save_project
from ogive.views.dependence import comparison, matrix

RNG = np.random.default_rng


def paired(x, y, family="normal", **flags):
    builder = ogive.ProjectBuilder(seed=1)
    builder.add_data({"x": x, "y": y, **flags}, "log")
    builder.fit_input("x", family)
    builder.fit_input("y", family, censored=next(iter(flags), None))
    builder.correlate(["x", "y"])
    return replace(builder.project, drawing=Drawing(draws=300))


def recipe_of(project):
    return Recipe.of(project, project.vectors[0])


def depth(x, y):
    """How closely y follows x's distance from its median."""
    return stats.spearmanr(np.abs(x - np.median(x)), y).statistic


def reopened(project, folder):
    save_project(project, folder / "p.ogive")
    return ogive.open_project(folder / "p.ogive")


@pytest.fixture(scope="module")
def valley():
    x, noise = RNG(1).normal(size=(2, 200))
    project = paired(x, x**2 + 0.3 * noise)
    return edits.replace_group(project, surfaces.with_model(recipe_of(project), "bezier", 1))


def test_a_saved_surface_draws_samples_studies_and_the_simpy_module(valley, tmp_path):
    project = reopened(valley, tmp_path)
    assert project.vectors == valley.vectors
    written = np.vstack(list(variate_blocks(project, project.inputs, 2000, 1)))
    posterior = posterior_of(Basis.of(project))
    studied = Inputs(World(posterior, [7, 7]), {}, RNG(2)).sample(2000)
    module = {}
    exec(simpy_module(project, {}).text, module)
    draw = module["Inputs"]().x_and_y
    exported = np.array([list(draw().values()) for _ in range(2000)])
    depths = [depth(*written.T), depth(studied["x"], studied["y"]), depth(*exported.T)]
    assert_allclose(depths, depth(*recipe_of(project).rows.T), atol=0.08)
    assert posterior.known == ["the Bézier surface of x and y"]


def test_the_comparison_shows_the_surface_to_follow_what_norta_misses(valley):
    project = edits.replace_group(valley, surfaces.with_model(recipe_of(valley), "norta", 1))
    found = comparison.contenders(recipe_of(project), 1)
    misses = {kind: float(found[kind].pattern_miss.rstrip("%")) for kind in ("norta", "bezier")}
    assert misses["bezier"] < 3 and misses["norta"] > 8


def test_a_surface_is_never_silently_lost(valley):
    group, (first, second) = valley.vectors[0], valley.vectors[0].members
    turned = edits.set_members(valley, group.id, [second, first])
    assert depth(*recipe_of(turned).model().sample(1000, 1).T[::-1]) > 0.7
    with pytest.raises(ogive.OgiveError, match="drawn by its Bézier surface"):
        edits.with_entry(group, 0, 1, 0.5)
    pulled = surfaces.with_pull(recipe_of(valley), (0.5, 0.1), (0.5, 0.5))
    with pytest.raises(ogive.OgiveError, match="shaped by hand"):
        estimated(replace(recipe_of(valley), group=pulled), 1)
    damaged = replace(group, surface=replace(group.surface, weights=((0.5, 0.5), (0, 0))))
    with pytest.raises(ogive.OgiveError, match="would not keep"):
        replace(recipe_of(valley), group=damaged).model()


def test_an_experts_matrix_counts_as_its_worth_in_rows(tmp_path):
    project = paired(*RNG(2).normal(size=(2, 60)))
    observed = project.vectors[0].target[0][1]
    group = expectations.with_expected(project.vectors[0], np.array([[1, 0.8], [0.8, 1]]))
    group = expectations.with_worth(group, 60)
    project = reopened(edits.replace_group(project, group), tmp_path)
    halfway = pytest.approx(np.tanh(np.arctanh([observed, 0.8]).mean()), abs=0.04)
    assert estimated(recipe_of(project), 1).target[0][1] == halfway
    for sampler in ("vine", "ranks"):
        drawn = replace(project, drawing=Drawing(draws=300, sampler=sampler))
        assert posterior_of(Basis.of(drawn)).correlations[:, 0, 1].mean() == halfway
    alone = edits.replace_group(project, replace(group, shares_rows=False))
    drawn = posterior_of(Basis.of(alone)).correlations[:, 0, 1]
    assert_allclose([drawn.mean(), drawn.std()], [0.8, (1 - 0.8**2) / np.sqrt(60)], atol=0.01)
    perfect = expectations.with_expected(group, np.ones((2, 2)))
    assert matrix.prior_sentence(replace(recipe_of(project), group=perfect)).level == "error"


@pytest.mark.parametrize("kind", ["parametric", "auto"])
def test_a_censored_column_is_paired_and_errs_with_its_partner(kind):
    rng = RNG(3)
    scores = rng.multivariate_normal([0, 0], [[1, 0.8], [0.8, 1]], 300)
    x, y = -special.log_ndtr(-scores).T
    stops = rng.exponential(2, 300)
    project = paired(x, np.minimum(y, stops), "exponential", stopped=(y > stops) * 1.0)
    inputs = tuple(replace(i, belief=replace(i.belief, kind=kind)) for i in project.inputs)
    basis = Basis.of(replace(project, inputs=inputs))
    truth = pytest.approx(np.corrcoef(scores.T)[0, 1], abs=0.04)
    assert recipe_of(project).base_of(0, 1) == truth
    found = posterior_of(basis)
    means = [found.parameters[name]["mean"] for name in "xy"]
    assert found.correlations[:, 0, 1].mean() == truth
    assert means[1].mean() == pytest.approx(y.mean(), rel=0.12)
    assert 0.45 < stats.spearmanr(*means).statistic < 0.8
    bare = Paired(found.groups[0], recipe_of(project).rows)  # as fresh data come
    assert joint_posterior(basis.subjects, [bare], 100, 1).correlations[:, 0, 1].mean() == truth
