from dataclasses import replace

import pytest

from ogive.core.decision.records import Questions
from ogive.core.simulation.spec import ModelSpec
from ogive.project.simulation.renaming import after_renaming
from ogive.project.state import Project


@pytest.mark.parametrize(
    ("kind", "before", "after"),
    [
        ("formula", "y = log + logs * log(log)", "y = tree_trunk + logs * log(tree_trunk)"),
        (
            "network",
            "log after logs\nsaw after log, big log",
            "tree trunk after logs\nsaw after tree trunk, big log",
        ),
        ("command", "run log", "run log"),
    ],
)
def test_a_models_text_follows_a_renamed_input(kind, before, after):
    project = replace(Project(), model=ModelSpec(kind, text=before))
    assert after_renaming(project, "log", "tree trunk").model.text == after


def test_stocks_and_costs_follow_a_renamed_input():
    def project(name):
        stock = f"stock of {name}"
        questions = Questions(
            costs=((name, 3),), ranges=((stock, 1, 9),), alternatives=({stock: 5},)
        )
        return replace(
            Project(), model=ModelSpec("inventory", decisions={stock: 77}), questions=questions
        )

    found = after_renaming(project("bolts"), "bolts", "screws")
    wanted = project("screws")
    assert (found.model.decisions, found.questions) == (wanted.model.decisions, wanted.questions)


def test_prices_of_days_and_rows_follow_a_renamed_input():
    costs = (("x", 1.0), ("days of x", 2.0), ("rows of x", 3.0), ("weeks of xx", 4.0))
    project = Project(model=ModelSpec("table"), questions=Questions(costs=costs))
    renamed = dict(after_renaming(project, "x", "y").questions.costs)
    assert renamed == {"y": 1, "days of y": 2, "rows of y": 3, "weeks of xx": 4}
