"""A project's paths, which belong to the folder that its file is in."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from ogive.core.decision.records import SavedSelection
from ogive.project.state import Project, Study
from ogive.runners import locations

Result = TypeVar("Result", Study, SavedSelection)


def moved_to(project: Project, folder: str) -> Project:
    """It means the same files as before, and its results stay current."""
    old, new = project.folder, locations.absolute("", folder)
    model = project.model and locations.moved(project.model, old, new)
    others = tuple(
        replace(each, model=locations.moved(each.model, old, new)) for each in project.set_aside
    )
    if (new, model, others) == (old, project.model, project.set_aside):
        return project
    return replace(project, folder=new, model=model, set_aside=others)


def as_saved(project: Project, folder: str) -> Project:
    project = moved_to(project, folder)
    return _with_loaded(project, lambda name: locations.relative(name, project.folder))


def as_opened(project: Project, folder: str, owner: str) -> Project:
    """`owner` is for a script or a command that was saved without one."""
    project = replace(project, folder=locations.absolute("", folder))
    if (model := project.model) and model.runs_code and not model.owner:
        project = replace(project, model=replace(model, owner=owner))
    return _with_loaded(project, lambda name: locations.absolute(name, project.folder))


def _with_loaded(project: Project, spelt: Callable[[str], str]) -> Project:
    def respelt(result: Result) -> Result:
        return replace(result, loaded={spelt(name): each for name, each in result.loaded.items()})

    return replace(
        project,
        study=project.study and respelt(project.study),
        exploration=project.exploration and respelt(project.exploration),
        contest=project.contest and respelt(project.contest),
    )
