"""What the Correlation page and the Series tab show in each state."""

from dataclasses import replace

import numpy as np

from ogive.core.distributions.families.normal import Normal
from ogive.formats.tables.read import read_table
from ogive.project.dependence.recipe import Recipe
from ogive.project.dependence.trials import try_model
from ogive.project.state import DataLink, Group, Input, Project
from ogive.views.dependence import groups, matrix, series, vine


def normals(target):
    names = tuple("abcdefghi"[: len(target)])
    group = Group("1", names, tuple(map(tuple, target)))
    return Recipe(group, names, (Normal(0, 1),) * len(names), None, ())


def test_only_the_target_is_shown_until_the_trial_ends():
    recipe = normals([[1, 0.5], [0.5, 1]])
    assert matrix.cells(recipe, None, "target").text(0, 1) == "0.50"
    assert matrix.cells(recipe, None, "base").text(0, 1) == ""
    trial = try_model(recipe, 1)
    assert matrix.cells(recipe, trial, "base").text(0, 1) == "0.50"
    assert matrix.problem(recipe, trial, print) is None
    assert "generated samples" in matrix.sentence(recipe, trial).text
    # Sheppard: 1/2 + arcsin(1/2)/π = 2/3.
    assert matrix.pair_facts(recipe, trial, 0, 1).same_side == "66.7"


def test_an_impossible_matrix_offers_a_possible_one():
    recipe = normals([[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]])
    trial, taken = try_model(recipe, 1), []
    assert matrix.cells(recipe, trial, "target").text(0, 1).startswith("0.90\n→ ")
    matrix.problem(recipe, trial, taken.append).offers[0][1]()
    assert np.linalg.eigvalsh(taken[0]).min() > 0


def test_a_large_vine_lists_one_tree():
    assert len(vine.pair_table(normals(np.eye(8)), np.eye(8), (0, 1)).rows) == 28
    table = vine.pair_table(normals(np.eye(9)), np.eye(9), (1, 2))
    assert (table.one_tree, table.tree, len(table.rows)) == (True, 2, 7)


def test_a_new_lag_leaves_the_series_as_it_was():
    item = Input(
        "1",
        "x",
        distribution=Normal(0, 1),
        autocorrelations=(0.5,),
        autocorrelation_measure="pearson",
    )
    trial = series.try_series(Project(inputs=(item,)), item)
    assert series.with_lags(item, trial, 3).tolist() == [0.5, 0.25, 0.125]
    assert series.lag_rows(item, None) == [["0.5"], [""], [""]]


def test_a_group_needs_two_inputs_with_curves():
    first, second = (Input(key, key, distribution=Normal(0, 1)) for key in "12")
    assert groups.way_to_start(Project(inputs=(first, second))) == "inputs"
    assert groups.way_to_start(Project(inputs=(first, Input("2", "bare")))) == "open"


def test_a_pair_gives_the_correlation_of_its_complete_rows(tmp_path):
    (path := tmp_path / "pairs.csv").write_text("a,b\n1.5,2\n2.5,1\n3.5,\n4.5,7\n90,3\n")
    links = DataLink("1", "a"), DataLink("1", "b")
    recipe = replace(normals(np.eye(2)), table=read_table(path), links=links)
    expected = np.corrcoef([1.5, 2.5, 4.5, 90], [2, 1, 7, 3])[0, 1]
    assert matrix.pair_facts(recipe, None, 0, 1).summary.endswith(f"data’s own {expected:.3f}")
