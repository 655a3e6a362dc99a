"""Edits of a curve by hand."""

from ogive.core.distributions.base import Distribution
from ogive.project.edits import change_input, existing_input, set_distribution
from ogive.project.state import Project


def convert(project: Project, key: str, distribution: Distribution, origin: str) -> Project:
    """Work done by hand on the old curve still counts as that on the new one."""
    edited = existing_input(project, key).edited
    return change_input(set_distribution(project, key, distribution, origin), key, edited=edited)


def reshape(project: Project, key: str, distribution: Distribution) -> Project:
    if distribution == existing_input(project, key).distribution:
        return project
    return change_input(project, key, distribution=distribution, edited=True)
