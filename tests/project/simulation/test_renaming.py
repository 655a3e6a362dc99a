from dataclasses import replace

import pytest

from ogive.core.decision.records import Questions
from ogive.core.simulation.spec import ModelSpec
from ogive.project.simulation.edits import after_renaming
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
