"""Writes the projects that the labs start from. Run it after changing one."""

from dataclasses import replace

import numpy as np

import ogive
from ogive.formats.tables.table import Column, Table
from ogive.project import edits
from ogive.project.data.edits import add_dataset
from ogive.project.dependence.edits import replace_group, set_members
from ogive.project.resources import EXAMPLES, RESOURCES, Example
from ogive.project.simulation.examples import example_project
from ogive.project.state import DataLink, Project
from ogive.project.storage.archive import save_project


def from_example(example: Example) -> Project:
    ((name, unit),) = example.units.items()
    project = add_dataset(Project(), example.file, ogive.read_table(example.path), example.credit)
    return edits.add_input(project, name, unit=unit, data=DataLink("1", name))


def shape() -> Project:
    flat = ogive.distribution("bezier", x=[1.5, 2.75, 4, 5.25], z=[0, 1 / 3, 2 / 3, 1])
    return edits.change_input(
        from_example(EXAMPLES[0]), "2", distribution=flat, origin="a flat start"
    )


def correlation() -> Project:
    project = Project()
    for name, mean in (("drilling", 4), ("sanding", 6), ("painting", 9)):
        curve = ogive.distribution("exponential", mean=mean)
        project = edits.add_input(
            project, name, unit="min", distribution=curve, origin="illustrative"
        )
    project = set_members(project, edits.next_id(project), ["1", "2", "3"])
    return replace_group(project, replace(project.vectors[0], measure="pearson"))


def arrivals() -> Project:
    rng = np.random.default_rng(5)
    hours = rng.uniform(8, 18, rng.poisson(20 * 10 * 60))
    rate = 12 + 22 * np.exp(-((hours - 8.7) ** 2)) + 45 * np.exp(-((hours - 12.7) ** 2) / 1.2)
    hours = hours[rng.random(len(hours)) * 60 < rate]
    days = 20_150 + rng.integers(20, size=len(hours))  # from Monday 3 March 2025
    seconds = np.sort(np.floor(3600 * (24 * days + hours)))
    table = Table((Column("came in", "timestamp", seconds),), np.arange(2, len(seconds) + 2))
    return add_dataset(Project(), "café door", table, "Simulated, illustrative data")


def main() -> None:
    projects = {
        "1-shape": shape(),
        "2-fit": from_example(EXAMPLES[1]),
        "4-correlation": correlation(),
        "5-arrivals": arrivals(),
        "6-coverage": example_project("queue"),
    }
    for name, project in projects.items():
        save_project(project, RESOURCES / "labs" / f"{name}.ogive")


if __name__ == "__main__":
    main()
