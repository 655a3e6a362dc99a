"""The colour that an input keeps wherever several are shown together."""

from collections.abc import Mapping

from ogive.project.state import Project

Inks = Mapping[str, int]
"""Series' numbers, by name."""


def input_inks(project: Project) -> Inks:
    """By place in the project, with arrival processes after the inputs."""
    names = [item.name for item in project.inputs] + [item.name for item in project.arrivals]
    return {name: place for place, name in enumerate(names)}
