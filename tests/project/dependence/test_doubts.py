from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import ogive
from ogive.core.dependence.turns import Turn, clearest_turn
from ogive.core.uncertainty.records import Design
from ogive.project.dependence import edits, expectations, surfaces
from ogive.project.dependence.doubts import expert_conflict
from ogive.project.dependence.recipe import Recipe
from ogive.project.simulation.binding import Machine
from ogive.project.uncertainty.studies import run_study
from ogive.views.dependence import matrix


def paired(x, y):
    builder = ogive.ProjectBuilder(seed=1)
    builder.add_data({"x": x, "y": y})
    builder.correlate(builder.fit_input("x", "normal") + builder.fit_input("y", "normal"))
    builder.set_model("formula", "out = x * x * y")
    return replace(builder.project, drawing=replace(builder.project.drawing, draws=50))


def findings(project, group):
    project = edits.replace_group(project, group)
    return run_study(project, Design("direct", 40, 2), None, Machine()).findings[0]


def normals(rng, correlation, size):
    return rng.multivariate_normal([0, 0], [[1, correlation], [correlation, 1]], size)


def test_a_turn_is_found_with_its_direction():
    x, other, noise = np.random.default_rng(1).normal(size=(3, 150))
    assert clearest_turn(np.column_stack([x**2 + 0.5 * noise, other, x])) == Turn(2, 0, True)
    assert clearest_turn(np.column_stack([x, other > 0, noise / 2 - x**2])) == Turn(0, 2, False)


@pytest.mark.parametrize("size", [25, 500])
def test_rising_dependence_has_no_turn_whatever_its_ties_or_tails(size):
    rng = np.random.default_rng(2)
    for correlation in np.linspace(-0.95, 0.95, 15):
        scores = normals(rng, correlation, size)
        clayton = rng.gamma(0.3, size=(size, 1)) / rng.exponential(size=(size, 2))
        counts = stats.poisson.ppf(stats.norm.cdf(scores), 0.6)
        for rows in (scores, clayton, counts, np.maximum(scores, 0.5), scores > 0, scores * [0, 1]):
            assert clearest_turn(rows) is None


def test_a_study_is_not_sure_until_a_u_shape_has_its_surface():
    x, noise = np.random.default_rng(1).normal(size=(2, 100))
    project = paired(x, x**2 + 0.3 * noise)
    recipe = Recipe.of(project, project.vectors[0])
    assert "“y” is least where “x” is middling" in matrix.sentence(recipe, None).text
    flat = findings(project, recipe.group)
    assert not flat.sure and "middling" in flat.warnings[0]
    assert findings(project, surfaces.with_fitted_surface(recipe, 1)).sure


@pytest.mark.parametrize("model", ["johnson", "stanfield"])
def test_a_study_says_that_norta_stood_in(model):
    project = paired(*normals(np.random.default_rng(1), 0.5, 100).T)
    assert not findings(project, project.vectors[0]).warnings
    (warning,) = findings(project, replace(project.vectors[0], model=model)).warnings
    assert "NORTA" in warning and model.title() in warning


def test_an_expert_whom_the_data_contradict_is_pointed_out():
    project = paired(*normals(np.random.default_rng(1), 0.7, 100).T)

    def expecting(correlation, worth):
        target = np.array([[1, correlation], [correlation, 1]])
        group = expectations.with_expected(project.vectors[0], target)
        return Recipe.of(project, expectations.with_worth(group, worth))

    assert not expert_conflict(expecting(0.7, 1000)) and not expert_conflict(expecting(0, 2))
    assert "disagree on “x” and “y”" in matrix.prior_sentence(expecting(-0.5, 50)).text
    assert not findings(project, expecting(-0.5, 50).group).sure


@pytest.mark.parametrize(("expected", "disagrees"), [(0.8, False), (-0.4, True)])
def test_censoring_alone_does_not_contradict_an_expert(expected, disagrees):
    times = -stats.norm.logsf(normals(np.random.default_rng(1), 0.8, 300))
    ends = np.random.default_rng(2).exponential(1, times.shape)
    columns = np.column_stack([np.minimum(times, ends), times > ends]).T
    builder = ogive.ProjectBuilder(seed=1)
    builder.add_data(dict(zip(["x", "y", "x cut", "y cut"], columns, strict=True)))
    for name in "xy":
        builder.fit_input(name, "exponential", censored=f"{name} cut")
    builder.correlate(["x", "y"], expected)
    group = expectations.with_worth(builder.project.vectors[0], 500)
    assert bool(expert_conflict(Recipe.of(builder.project, group))) == disagrees


def test_a_nested_plan_is_not_sure_of_correlated_inputs():
    project = paired(*normals(np.random.default_rng(1), 0.5, 100).T)
    (found,) = run_study(project, Design("nested", inner=2, branches=3), None, Machine()).findings
    assert not found.sure and "automatic plan" in found.warnings[0]
