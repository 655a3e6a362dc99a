"""What in a project makes its study less sure than its intervals say."""

from ogive.core.posterior.model import Posterior
from ogive.core.uncertainty.records import Design
from ogive.core.wording import listed
from ogive.project.data.slips import slips_in
from ogive.project.dependence.doubts import expert_conflict, missed_turn
from ogive.project.dependence.recipe import MODELS, Recipe
from ogive.project.simulation.binding import Bound
from ogive.project.state import Project


def on_slips(project: Project, bound: Bound) -> str:
    """A posterior follows a mistyped value as faithfully as any other."""
    read = (item for item in project.inputs if bound.basis.project.find_input(item.id))
    if not (names := [f"“{item.name}”" for item in read if slips_in(project, item)]):
        return ""
    return f"The data of {listed(names[:5])} seem to hold slips. Look at them on All inputs."


def on_groups(bound: Bound) -> list[str]:
    """Dependence is of no account to a model that reads only one of a group."""
    project = bound.basis.project
    recipes = [Recipe.of(project, group) for group in project.vectors]
    read = [recipe for recipe in recipes if len(set(recipe.names) - bound.unread) > 1]
    return [text for each in read for text in (missed_turn(each), expert_conflict(each)) if text]


def on_nesting(design: Design, posterior: Posterior, bound: Bound) -> list[str]:
    """Nesting picks each input's draw on its own, which undoes the joint coupling."""
    if design.kind not in ("nested", "families") or posterior.coupling != "joint":
        return []
    varied = set(posterior.marginals) - bound.unread
    if not any(group.worth and len(varied & set(group.names)) > 1 for group in posterior.groups):
        return []
    return [
        "This plan varies correlated inputs one by one, though their data err together. For the "
        "interval, run the automatic plan."
    ]


def on_stand_ins(project: Project) -> list[str]:
    """The moment-matching models have no posterior."""
    names = {item.id: item.name for item in project.inputs}
    return [
        f"The group of “{names[group.members[0]]}” was drawn with each input’s own "
        f"curve (NORTA), since {MODELS[group.model][0]} cannot allow for doubt about the inputs."
        for group in project.vectors
        if group.model in ("johnson", "stanfield")
    ]
