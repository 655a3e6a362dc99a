"""Writes the projects that labs add a student's data to. Run it after changing one."""

from dataclasses import replace

import ogive
from ogive.core.posterior.belief import Belief
from ogive.core.simulation.spec import ModelSpec
from ogive.project import edits
from ogive.project.dependence.edits import replace_group, set_members
from ogive.project.elicitation.meeting import Meeting
from ogive.project.resources import RESOURCES
from ogive.project.state import Project
from ogive.project.storage.archive import save_project


def shape() -> Project:
    flat = ogive.distribution("bezier", x=[1, 9, 17, 25], z=[0, 1 / 3, 2 / 3, 1])
    return edits.add_input(Project(), "call time", distribution=flat, origin="a flat start")


def expert() -> Project:
    return edits.add_input(Project(), "repair time", unit="min", meeting=Meeting(noun="repair"))


def correlation() -> Project:
    project = Project()
    for name, mean in (("drilling", 4), ("sanding", 6), ("painting", 9)):
        curve = ogive.distribution("exponential", mean=mean)
        project = edits.add_input(
            project, name, unit="min", distribution=curve, origin="illustrative"
        )
    project = set_members(project, edits.next_id(project), ["1", "2", "3"])
    return replace_group(project, replace(project.vectors[0], measure="pearson"))


def with_formula(name: str, formula: str) -> Project:
    """A formula runs in a fraction of a queue's time, and a class waits for 60 studies of it."""
    project = edits.add_input(Project(), name, belief=Belief("parametric"))
    return replace(project, model=ModelSpec("formula", text=formula))


def main() -> None:
    projects = {
        "1-shape": shape(),
        "3-expert": expert(),
        "4-correlation": correlation(),
        "6-coverage": with_formula("repair time", "overtime = max(repair_time - 30, 0)"),
        "7-wrong-family": with_formula(
            "outage time", "percent_penalised = 100 * (outage_time > 360)"
        ),
    }
    for name, project in projects.items():
        save_project(project, RESOURCES / "labs" / f"{name}.ogive")


if __name__ == "__main__":
    main()
